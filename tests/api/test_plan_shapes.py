from tests.support.shapes import load_shapes


def test_plans_and_quotes_of_every_shape(api):
    load_shapes()
    night = api.get("plans/night/")
    (version,) = night["versions"]

    assert (night["size"], night["service"], night["on_sale"]) == ("demand", "lighting", True)
    assert (version["base"], version["discounts"], version["sizes"]) == ({}, {}, [])
    assert version["other_discounts"] == {"all-electric": {"percent": "8.00", "cap": 3300}}
    assert len(version["figures"]["bands"]) == 3 and "holidays" in [row["key"] for row in version["price_rows"]]
    assert "no cap" in api.get("plans/spot/")["versions"][0]["warnings"][0]
    assert "ends_after_bills" in str(api.get("options/"))

    def quoted(**asked):
        return [(each["plan"], each["size"]) for each in api.post("quotes/", {"kwh": [300], **asked})["quotes"]]

    assert quoted(area="kansai") == [("west-home", "")]
    assert quoted(area="kansai", size="5kW") == quoted(plan="power", size="5") == [("power", "5kW")]
    assert api.refused("quotes/", {"plan": "power", "kwh": [1]}) == ("invalid_size", "size")

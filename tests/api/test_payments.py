from tests.support.api import Api

TRANSFER = {"reference": "T-1", "customer": "1007", "paid_on": "2024-12-28", "amount": 5000}


def test_a_transfer_is_recorded_once_and_shows_in_the_open_items_and_the_balance(api, book):
    assert api.post("payments/", TRANSFER, status=201) == api.post("payments/", TRANSFER, status=201)
    [payment] = api.get("payments/?customer=1007")["results"]
    assert (payment["reference"], payment["amount"], payment["unapplied"]) == ("listed:T-1", 5000, 0)
    assert [item["owed"] for item in api.get("open-items/?customer=1007")["results"]] == [3451]
    assert api.get("open-items/?due_before=2025-01-27")["results"] == []
    assert api.get("customers/1007/balance/")["balance"] == 3451

    assert api.refused("payments/", TRANSFER | {"amount": 1}) == ("duplicate_reference", "reference")
    assert api.refused("payments/", TRANSFER | {"customer": "9"}) == ("unknown_customer", "customer")
    Api("support").post("payments/", TRANSFER, status=403)

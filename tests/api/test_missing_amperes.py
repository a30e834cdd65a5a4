import pytest

from tests.factories import load_catalog


@pytest.fixture(autouse=True)
def _plans(api):
    load_catalog()


def test_an_application_for_an_ampere_plan_with_no_size_lacks_a_required_field(api):
    body = {name: value for name, value in api.application().items() if name != "amperes"}

    assert api.refused("applications/", body, status=400) == ("missing_value", "amperes")


def test_a_quote_for_ampere_plans_with_no_size_lacks_a_required_field(api):
    assert api.refused("quotes/", {"area": "tokyo", "kwh": [300]}, status=400) == ("missing_value", "amperes")

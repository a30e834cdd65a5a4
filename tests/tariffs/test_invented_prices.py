from datetime import date

import pytest
from django.urls import reverse

from kenshin.billing.models import Bill
from kenshin.billing.spot_table import spot_download, spot_segments
from kenshin.billing.statement import statement_of
from kenshin.common.calendar import days_from
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.tariffs.models import SpotDay, SpotFile
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import Household, quote
from kenshin.tariffs.rating.sizes import NO_SIZE
from kenshin.tariffs.spot.operations import store_prices, undo_revisions
from tests import factories
from tests.support import shapes
from tests.support.staff import client_for

JULY, NOTE = date(2024, 7, 1), "Some market prices were invented for the demo"


def store(sen, *, digest):
    days = days_from(date(2024, 5, 1), date(2024, 7, 24))
    store_prices({(area, day): sen for area in ("tokyo", "chubu") for day in days}, name="a.csv", digest=digest)


@pytest.fixture(autouse=True)
def invented(db, today):
    today(shapes.BILLING_DAY)
    shapes.load_shape_book()
    store([1500] * 48, digest=SpotFile.INVENTED)


def test_only_the_bills_that_rest_on_invented_prices_say_so():
    factories.bill_now()
    catalog = Catalog()
    statements = [statement_of(bill, catalog) for bill in Bill.objects.all()]

    marked = {each.bill.contract.terms.latest("start_on").plan.code for each in statements if each.invented}
    assert marked == {"spot", "shop", "bundle"}
    at_spot = next(each.bill for each in statements if spot_segments(each.bill, catalog))
    assert b"Area price invented for the demo" in b"".join(spot_download(at_spot, catalog=catalog, format="csv"))


def test_quotes_and_the_console_say_so_until_a_real_file_replaces_the_prices_and_again_when_it_is_undone():
    staff = client_for(ADMINISTRATOR)

    def marks():
        catalog = Catalog()
        notes = quote(
            catalog.plans_by_code["spot"], Household(kwh=[300], amperes=30), today=JULY, catalog=catalog
        ).notes
        pages = [staff.get(reverse("admin:spot_prices")), staff.get(reverse("admin:spot_day", args=[JULY]))]
        return catalog.invented_factors(JULY), {NOTE in text for text in (" ".join(notes), *(p.text for p in pages))}

    assert marks() == (["market", "spot"], {True})
    store([1200] * 48, digest="real")
    assert marks() == ([], {False})
    undo_revisions(SpotFile.objects.get(digest="real"), by="staff")
    assert marks() == (["market", "spot"], {True})


def test_a_quote_speaks_of_a_typical_day_only_where_the_time_of_day_matters():
    catalog = Catalog()

    def notes(plan, size):
        household = Household(kwh=[300], size=size)
        return " ".join(quote(catalog.plans_by_code[plan], household, today=JULY, catalog=catalog).notes)

    assert "typical home" in notes("night", NO_SIZE)
    assert "typical home" not in notes("power", catalog.prices_on(catalog.plans_by_code["power"].pk, JULY).sizes[5])


def test_no_invented_price_fills_a_gap_in_a_real_file():
    store([None] + [1500] * 47, digest="real")

    assert SpotDay.objects.current().get(area="tokyo", day=JULY).sen[:2] == [None, 1500]

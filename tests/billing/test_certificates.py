from datetime import date

import pytest

from kenshin.billing import certificates
from kenshin.billing.book import BOOK
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Terms
from kenshin.tariffs.models import Certificate, Plan, PowerMix
from kenshin.tariffs.operations.power_mix import delete_certificate
from kenshin.tariffs.power_mix import published_years
from tests.factories import add_contract, add_reading, bill_now, load_catalog, with_file
from tests.support.tariffs import AQUA


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2025-04-28")
    load_catalog()


def mix(plan=AQUA, kind="actual", shares='{ hydro-large = "40", hydro-small = "60" }', percent=100, co2=0):
    figures = f"shares = {shares}\ncertificates = {percent}\nco2 = {co2}"
    return f'[[plans.{plan}.power_mix]]\nfiscal_year = 2024\nkind = "{kind}"\n{figures}\n'


def bought(kwh, reference="A-1", plan=AQUA, year=2024):
    return f'[[plans.{plan}.certificates]]\nreference = "{reference}"\nfiscal_year = {year}\nkwh = {kwh}\n'


def load(text, status=0):
    return with_file("load_catalog", text, status=status).err


def bill(n, kwh, plan=AQUA, **days):
    add_reading(add_contract(n, plan=plan), kwh, **days)
    bill_now()


def billed(plan, year=2024):
    return BOOK.billed_kwh(Plan.objects.get(code=plan), year)


def test_each_segment_counts_for_its_own_plan():
    contract = add_contract(plan="standard-s")
    first = contract.terms.get()
    contract.terms.update(replaced_at="2024-11-01T00:00Z")
    same = {"contract": contract, "amperes": 30, "payment_method": "debit"}
    Terms.objects.create(start_on=first.start_on, end_on=date(2024, 11, 20), plan=first.plan, **same)
    Terms.objects.create(start_on=date(2024, 11, 20), plan=Plan.objects.get(code=AQUA), **same)
    add_reading(contract, "301.5")
    bill_now()

    assert (billed("standard-s"), billed(AQUA)) == (101, 201)


def test_a_segment_that_spans_1_april_is_shared_by_days():
    bill(1, 310, first="2025-03-10", last="2025-04-09")

    assert (billed(AQUA, 2024), billed(AQUA, 2025)) == (220, 90)


def test_actuals_are_blocked_until_the_last_kwh_is_covered():
    bill(1, 260)
    others = bought(999, "B-1", plan="standard-s") + bought(999, "B-2", year=2025)

    assert "Enter certificates for 1 kWh more" in load(others + bought(259) + mix(), status=1)
    assert not PowerMix.objects.filter(kind="actual").exists()
    load(bought(259) + bought(1, "A-2") + mix())


def test_a_partial_claim_needs_its_share_rounded_up():
    bill(1, 261, plan="standard-s")
    claim = mix("standard-s", shares="{ lng = 100 }", percent=10, co2="0.4")

    assert "certificates_short" in load(bought(26, plan="standard-s") + claim, status=1)
    load(bought(27, plan="standard-s") + claim)


def test_a_later_bill_shows_as_a_shortfall():
    bill(1, 260)
    load(bought(260) + mix())
    bill(2, 40)

    certificates.count_billed()

    [cover] = certificates.register()
    assert (cover.plan.code, cover.fiscal_year, cover.billed, cover.shortfall) == (AQUA, 2024, 300, 40)


def test_a_certificate_that_actuals_rest_on_cannot_shrink_or_go():
    bill(1, 260)
    load(bought(260) + bought(5, "spare") + mix())
    delete_certificate(Certificate.objects.get(reference="spare"), book=BOOK)

    assert "certificates_short" in load(bought(259), status=1)
    with pytest.raises(Refusal, match="certificates_short"):
        delete_certificate(Certificate.objects.get(), book=BOOK)


def test_a_certificate_counts_once():
    load(bought(100))
    load(bought(100))

    assert "already in the register" in load(bought(100, plan="standard-s"), status=1)
    assert "already in the register" in load(bought(1, "C") + bought(2, "C"), status=1)
    assert Certificate.objects.get().kwh == 100


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (mix(shares="{ hydro-small = 90, pumped-storage = 10 }"), "unknown_reference"),
        (mix(shares="{ hydro-small = 99.99 }"), "invalid_shares"),
        (mix(percent=99), "certificates_short"),
        (mix("standard-s", shares="{ solar = 100 }", percent=0), "certificates_short"),
    ],
    ids=["source", "sum", "renewable claim", "zero CO2"],
)
def test_a_mix_that_the_plan_may_not_claim_is_refused(text, code):
    assert f": {code}: " in load(text, status=1)


def test_the_public_sees_the_last_publication_of_each_kind():
    load(mix(kind="plan") + mix(shares="{ hydro-large = 100 }"))

    [year] = published_years()

    assert year.planned.named_shares == [("hydro-small", 60), ("hydro-large", 40)]
    assert year.actual.named_shares == [("hydro-large", 100)]

from datetime import date

import pytest
from django.db.models import Sum

from kenshin.billing.impact.differences import year_differences
from kenshin.billing.models import ACCOUNTS, Entry, Payment
from kenshin.billing.moving_in.arrears import open_arrears
from kenshin.billing.receivables.operations import reverse_payment
from kenshin.common import clock
from kenshin.contracts.districts import district_of
from kenshin.payments.books import summary
from kenshin.payments.books.reports import REPORTS, Span
from kenshin.payments.debits.requests import cancel_request
from kenshin.payments.models import DebitRequest
from kenshin.portal.usage.queries import PeriodUsage
from kenshin.runtime.sample.bank_files import debit_result
from kenshin.tariffs.models import Plan, PlanVersion
from kenshin.tariffs.option_terms import ExpectedOptions
from kenshin.tariffs.queries import Catalog
from tests.factories import add_reading, command, set_terms, with_file
from tests.support.contracts import ask, correct, end, move_out, refused, start
from tests.support.corrections import found, revise, set_subsidy, settle_all
from tests.support.options import PRICES, figures, holder, load_options, read
from tests.support.past_bills import add_past_bill
from tests.support.payments import balances, export, feed


@pytest.fixture(autouse=True)
def _options(db, today):
    today("2024-12-10")
    load_options()


def test_a_timed_discount_is_on_its_first_periods_even_if_one_is_held_or_reissued(today):
    contract = holder("welcome")
    today("2025-03-10")
    read(contract, 1, 2, 3)
    assert figures() == [1500, 2000, 2000]
    read(contract, 0)
    assert figures() == [1500, 1500, 2000, 2000]
    revise(contract, 110, "reissue")
    assert figures() == [1600, 1500, 2000, 2000]
    command("audit")


def test_the_bills_of_an_earlier_system_count_towards_a_timed_discount(today):
    contract = holder("welcome", start_on="2024-10-10", bill_from="2024-11-10")
    today("2025-01-10")
    read(contract, 0, 1)
    assert figures() == [1500, 2000]


def test_ending_a_timed_discount_and_starting_it_again_gives_only_the_bills_left(today):
    contract = holder("welcome")
    end(contract, "welcome", ask("2024-12-10"))
    start(contract, "welcome", ask("2025-01-10"))
    with refused("option_conflict", "only once"):
        start(contract, "welcome", ask("2025-02-10"))
    today("2025-03-10")
    read(contract, 0, 1, 2, 3)
    assert figures() == [1500, 2000, 1500, 2000]


def test_bills_on_a_plan_that_does_not_price_a_timed_discount_do_not_count(today):
    contract = holder("welcome", plan="standard-s")
    set_terms(contract, date(2024, 12, 10), plan=Plan.objects.get(code="home"))
    today("2025-03-10")
    read(contract, 0, 1, 2, 3)
    assert figures()[1:] == [1500, 1500, 2000]


def test_changing_the_number_of_bills_under_a_holder_is_questioned_and_opens_corrections(today):
    read(holder("welcome"), 0, 1)
    today("2025-01-10")
    figures()
    assert found() == []
    one_bill = "[options.welcome]\nends_after_bills = 1"
    assert "options.welcome.ends_after_bills" in with_file("load_catalog", one_bill, status=1).err
    with_file("load_catalog", one_bill, "--accept-unusual")
    assert [(str(one.month), one.difference) for one in found()] == [("2025-01-01", 500)]


def test_an_estimate_has_a_timed_discount_only_as_often_as_it_lasts_and_an_earned_one_after_a_debit():
    catalog = Catalog()
    prices, expected = catalog.prices_on(catalog.plans_by_code["home"].pk, clock.today()), ExpectedOptions(catalog)
    bills = [expected.next_bill(["welcome"], prices=prices, payment_method="debit") for _ in range(3)]
    assert bills == [["welcome"], ["by-debit", "welcome"], ["by-debit"]]


@pytest.fixture
def at_bank(today):
    """A contract, and the request that has its first bill. Its next three periods are read."""
    contract = holder()
    read(contract, 0, 1, 2, 3)
    assert figures() == [2000]
    request = export("2024-12-27")
    today("2025-01-06")
    return contract, request


def next_charge(today, day="2025-01-10"):
    today(day)
    return figures()[-1]


def test_a_first_debit_earns_the_discount_and_a_reissue_keeps_it_after_the_debit_is_undone(at_bank, today):
    contract, request = at_bank
    feed(debit_result(request, {}))
    assert next_charge(today) == 1945
    reverse_payment(Payment.objects.get(), today=clock.today(), by="staff", reason="Recalled by the bank")
    revise(contract, 110, "reissue", first="2024-12-10", last="2025-01-09")
    assert figures() == [2000, 2045]
    assert next_charge(today, "2025-02-10") == 2000
    command("audit")


@pytest.mark.parametrize(
    ("last", "charge"),
    [
        ({}, 1945),
        ({"unpaid": 9000, "due_on": date(2024, 12, 27)}, 1945),
        ({"unpaid": 9000, "due_on": date(2024, 11, 27)}, 2000),
    ],
)
def test_a_customer_who_paid_the_earlier_system_by_debit_keeps_the_discount_unless_overdue(last, charge):
    contract = holder()
    read(contract, 0)
    open_arrears([add_past_bill(contract, "2024-10"), add_past_bill(contract, "2024-11", **last)], today=clock.today())
    assert figures() == [charge]


def test_past_bills_earn_no_discount_once_a_bill_has_gone_to_the_bank(at_bank, today):
    contract, _request = at_bank
    add_past_bill(contract, "2024-10")
    assert next_charge(today) == 2000


def test_a_result_that_is_not_in_by_the_billing_day_earns_nothing_even_on_a_reissue(at_bank, today):
    contract, request = at_bank
    assert next_charge(today) == 2000
    feed(debit_result(request, {}))
    revise(contract, 110, "reissue", first="2024-12-10", last="2025-01-09")
    assert figures() == [2000, 2100]


def test_a_debit_collected_at_its_second_try_earns_nothing(at_bank, today):
    feed(debit_result(at_bank[1], {1001: "1"}))
    feed(debit_result(export("2025-01-06"), {}))
    assert balances().get(1001, 0) == 0
    assert next_charge(today) == 2000


@pytest.mark.parametrize(("failures", "options", "charge"), [({}, ["by-debit"], 1945), ({1001: "1"}, [], 2000)])
def test_the_forecast_expects_an_earned_discount_until_the_debit_fails(at_bank, today, failures, options, charge):
    contract, request = at_bank

    def expected():
        period = district_of(contract, Catalog()).period_on(clock.today())
        return PeriodUsage.of(contract, period, Catalog()).supply.options

    assert expected() == ["by-debit"]
    feed(debit_result(request, failures))
    assert (expected(), next_charge(today)) == (options, charge)


def test_a_cancelled_request_is_not_a_first_debit(at_bank, today):
    cancel_request(DebitRequest.objects.get(), by="staff", reason="Wrong day")
    feed(debit_result(export("2025-01-06"), {}))
    assert next_charge(today) == 1945


def test_someone_who_changes_to_a_card_has_the_earned_discount_once_more_and_pays_the_card_fee(at_bank, today):
    contract, request = at_bank
    feed(debit_result(request, {}))
    set_terms(contract, date(2025, 1, 6), payment_method="card")
    today("2025-02-10")
    assert figures() == [2000, 1945, 2000]
    assert next_charge(today, "2025-03-10") == 2000
    assert figures("fees") == [0, 110, 110, 110]


def ledger():
    return {name: yen for name, yen in Entry.objects.aggregate(**{f"{a}_": Sum(a) for a in ACCOUNTS}).items() if yen}


@pytest.mark.parametrize("action", ["reissue", "carry"])
@pytest.mark.parametrize(("held", "put_right", "difference"), [("", start, 330), ("cover", end, -330)])
def test_an_add_on_put_right_in_the_past_ends_in_the_same_books(today, action, held, put_right, difference):
    contract = holder(held)
    read(contract, 0, 1)
    figures()
    put_right(contract, "cover", correct("2024-12-01", today="2024-12-10"))
    assert [one.difference for one in found()] == [difference]
    settle_all(action)
    command("audit")
    today("2025-01-10")
    figures()
    addons = 0 if held else 660
    assert balances() == {1001: 2 * 2349 + addons}
    assert (ledger()["sales_"], ledger().get("sundry_", 0), ledger().get("unbilled_", 0)) == (-4000, -addons, 0)
    revise(contract, 110, "reissue")
    assert balances() == {1001: 2349 + 2483 + addons}
    command("audit")


def test_correcting_the_price_of_an_add_on_opens_a_correction_and_interest_goes_by_the_right_bill(today):
    contract = holder("cover", payment_method="transfer")
    read(contract, 0)
    figures()
    cheaper = PRICES.replace("cover = 330", "cover = 220")
    with_file("load_catalog", f'[[plans.home.versions]]\ncorrection = "Mistyped"\n{cheaper}')
    assert [one.difference for one in found()] == [-110]
    today("2025-11-10")
    feed("reference,customer,paid_on,amount\nT,1001,2025-11-10,2679\n")
    settle_all("carry")
    other = holder("cover", 2, payment_method="transfer")
    today("2024-12-10")
    read(other, 0)
    figures()
    today("2025-11-10")
    feed("reference,customer,paid_on,amount\nU,1002,2025-11-10,2569\n")
    corrected, right = (one.pending_items.get(kind="late_interest").amount for one in (contract, other))
    assert corrected == right > 0
    command("audit")


def test_an_impact_preview_counts_an_add_on_all_year_and_a_timed_discount_only_while_it_lasts(today):
    old_hand, newcomer = holder("welcome cover"), holder(n=2)
    start(newcomer, "welcome", ask("2025-03-10"))
    today("2025-02-10")
    read(old_hand, 0, 1, 2)
    read(newcomer, 0, 1, 2)
    figures()
    version = PlanVersion.objects.get(plan__code="home")
    version.pk, version.effective_on = None, date(2025, 4, 1)
    version.discounts, version.addons = version.discounts | {"welcome": 400}, {"cover": 350}
    differences = year_differences(version, [old_hand.pk, newcomer.pk], today=clock.today())
    assert (differences[old_hand.pk].yen, differences[newcomer.pk].yen) == (3 * 20, 2 * 100)


def test_a_fee_for_leaving_waits_for_the_final_bill(today):
    contract = holder("term")
    move_out(contract, ask("2025-01-20"))
    today("2025-01-20")
    read(contract, 0, 1)
    add_reading(contract, 30, first="2025-01-10", last="2025-01-19")
    assert figures("other") == [0, 0, 5000]


def test_the_levy_and_subsidy_reports_count_the_kwh_of_a_minimum_charge_and_sales_those_used():
    block = """
        [plans.block]
        name = "見本A"
        area = "tokyo"
        [[plans.block.versions]]
        effective_on = 2024-04-01
        block = { kwh = 15, amount = "500.00" }
        tiers = [{ price = "20.00" }]
    """
    with_file("load_catalog", block)
    set_subsidy("2.00")
    contract = holder(plan="block")
    read(contract, 0, kwh=4)
    figures()

    def totals():
        summary.summarise()
        span = Span(date(2024, 12, 1), date(2024, 12, 1))
        return [REPORTS[name].make(span, clock.today()).totals for name in ("sales", "levy", "subsidy")]

    assert totals() == [[1, 4, 470], [15, 52], [15, 30]]
    revise(contract, 20, "carry")
    assert totals() == [[1, 20, 560], [20, 69], [20, 40]]
    revise(contract, 0, "reissue")
    assert totals() == [[1, 0, 470], [15, 52], [15, 30]]

"""Joining and leaving a rider, and the options that it excludes or drops."""

import pytest

from kenshin.contracts.operations import changes, supply
from kenshin.contracts.queries import open_plans, still_on
from kenshin.contracts.timeline.fees import mid_term_fee
from kenshin.tariffs.models import Option
from kenshin.tariffs.queries import Catalog
from tests.factories import add_contract, add_reading, point, with_file
from tests.support.contracts import (
    AQUA,
    LONG_TERM,
    OTHER_PLAN,
    STANDARD,
    ask,
    billed,
    day,
    end,
    fees,
    fields,
    history,
    join,
    leave,
    move_out,
    plan,
    refused,
    start,
    terms,
    withdraw,
)


@pytest.mark.parametrize(
    ("since", "ends_on", "fee"),
    [
        ("2023-04-10", "2023-04-10", 0),
        ("2023-04-10", "2023-04-11", 5000),
        ("2023-04-10", "2025-02-09", 5000),
        ("2023-04-10", "2025-02-10", 0),
        ("2023-04-10", "2025-04-10", 0),
        ("2023-04-10", "2025-04-11", 5000),
        ("2023-04-10", "2027-02-09", 5000),
        ("2023-04-10", "2027-02-10", 0),
        ("2023-04-30", "2025-02-27", 5000),
        ("2023-04-30", "2025-02-28", 0),
        ("2024-02-29", "2026-03-01", 5000),
        ("2024-02-29", "2028-02-29", 0),
    ],
)
def test_there_is_no_mid_term_fee_from_two_months_before_each_renewal_through_that_day(since, ends_on, fee):
    option = Option(term_months=24, mid_term_fee=5000, free_last_months=2)
    assert mid_term_fee(option, since=day(since), ends_on=day(ends_on)) == fee


def test_a_rider_starts_on_the_first_metering_day_on_or_after_the_request(catalog):
    for n, (today, first) in enumerate([("2024-12-10", "2024-12-10"), ("2024-12-11", "2025-01-10")]):
        join(contract := add_contract(n), ask(today=today))
        assert history(contract) == {first: AQUA}


def test_another_day_needs_the_agreement_of_staff_and_a_reason(catalog):
    contract = add_contract()
    with refused("not_a_metering_day", "next metering day is 10 January 2025"):
        join(contract, ask("2024-12-11"))
    with refused("reason_required"):
        join(contract, ask("2024-12-11"), agreed_day=True)
    assert join(contract, ask("2024-12-11", reason="Meter replaced"), agreed_day=True).change.reason
    assert history(contract) == {"2024-12-11": AQUA}


def test_a_rider_needs_its_base_plan(catalog):
    with_file("load_catalog", OTHER_PLAN)
    for changed in [{"plan": "other"}, {"plan": AQUA}, {"plan": "air-water-b", "supply_point": point(9, "01")}]:
        with refused("not_eligible"):
            join(add_contract(len(changed["plan"]), **changed))


def test_joining_needs_consent_to_end_the_discount_on_every_contract_at_the_premises(catalog):
    home, shop = (add_contract(n, premises="here", options=LONG_TERM) for n in (1, 2))
    elsewhere = add_contract(3, customer=1001, options=LONG_TERM)
    with refused("option_conflict"):
        join(home)
    joined = join(home, agree=True)
    assert [one.contract for one in joined.amendments] == [home, shop]
    for contract in (home, shop):
        assert (history(contract, "options"), fees(contract)) == ({"2024-12-10": []}, [("2024-12-10", 5000)])
    assert not history(elsewhere, "options")
    withdraw(joined)
    assert not any([history(home), history(shop, "options"), fees(home), fees(shop)])


def test_the_fee_goes_once_onto_the_first_bill_of_the_discounts_own_contract_from_that_day_on(catalog, today):
    home = add_contract(1, premises="here")
    shop = add_contract(2, premises="here", options=LONG_TERM, metering_day=9, bill_from="2024-11-09")
    join(home, agree=True)
    add_reading(home)
    for first, last in [("2024-11-09", "2024-12-08"), ("2024-12-09", "2025-01-08"), ("2025-01-09", "2025-02-08")]:
        add_reading(shop, 260, first, last)
    today("2024-12-09")
    assert billed("month", "other") == [(2, "2024-12", 0)]
    today("2025-02-09")
    expected = [(1, "2024-12", 0), (2, "2024-12", 0), (2, "2025-01", 5000), (2, "2025-02", 0)]
    assert billed("month", "other") == expected


def test_the_fee_counts_the_term_from_the_day_the_discount_began(catalog):
    cases = {"2023-02-11": [("2024-12-10", 5000)], "2023-02-10": [], "2022-12-10": []}
    for n, (since, owed) in enumerate((cases | {"2022-12-09": [("2024-12-10", 5000)]}).items()):
        join(contract := add_contract(n, start_on=since, bill_from="2024-11-10", options=LONG_TERM), agree=True)
        assert fees(contract) == owed


def test_only_a_bill_of_our_own_keeps_another_contracts_discount_from_ending(catalog, today):
    late = ask(today="2024-12-28", received_on=day("2024-12-01"))
    taken_over = add_contract(1, premises="a", options=LONG_TERM, metering_day=20, bill_from="2024-12-20")
    join(add_contract(2, premises="a"), late, agree=True)
    assert fees(taken_over) == [("2024-12-10", 5000)]

    ours = add_contract(3, premises="b", options=LONG_TERM, metering_day=20, bill_from="2024-11-20")
    add_reading(ours, 260, "2024-11-20", "2024-12-19")
    today("2024-12-20")
    billed()
    with refused("already_billed", point(3)):
        join(add_contract(4, premises="b"), late, agree=True)


def test_a_discount_that_is_given_up_needs_no_second_consent_and_bears_one_fee(catalog):
    first, second = add_contract(1, premises="here", options=LONG_TERM), add_contract(2, premises="here")
    join(second, agree=True)
    join(first)
    assert (history(first), fees(first)) == ({"2024-12-10": AQUA}, [("2024-12-10", 5000)])


def test_consent_covers_a_discount_that_was_asked_for_twice_and_never_ran(catalog):
    contract = add_contract()
    start(contract, LONG_TERM, ask("2025-02-10"))
    start(contract, LONG_TERM, ask("2025-01-10"))
    with refused("option_conflict"):
        join(contract)
    join(contract, agree=True)
    assert not history(contract, "options") and not fees(contract)


def test_the_discount_cannot_be_added_at_premises_where_the_rider_runs_or_is_due_to_start(catalog):
    home = add_contract(1, premises="here", options=LONG_TERM)
    shop, leaving = add_contract(2, premises="here"), add_contract(3, premises="here", end_on="2024-12-20")
    join(home, ask("2025-01-10"), agree=True)
    leave(home, ask("2025-03-10"))
    for contract, on in [(home, "2024-12-10"), (leaving, "2024-12-10"), (shop, "2025-01-09"), (shop, "2025-03-09")]:
        with refused("option_conflict"):
            start(contract, LONG_TERM, ask(on))
    start(shop, LONG_TERM, ask("2025-03-10"))
    assert history(shop, "options") == {"2025-03-10": [LONG_TERM]}


def test_leaving_cannot_be_withdrawn_once_a_discount_counts_on_it(catalog):
    home, shop = add_contract(1, premises="here", plan=AQUA), add_contract(2, premises="here")
    left = leave(home)
    start(shop, LONG_TERM)
    with refused("option_conflict", "Withdraw that first"):
        withdraw(left)


def test_joining_drops_the_partner_options_of_that_contract_alone_and_bars_them_while_it_runs(catalog):
    both = ["partner-billing", "partner-discount"]
    home, shop = (add_contract(n, premises="here", options=" ".join(both)) for n in (1, 2))
    [amendment] = join(home).amendments
    assert fields(amendment) == ["plan", *(("option", code) for code in both)]
    leave(home, ask("2025-02-10"))
    for code, on in zip(both, ["2024-12-10", "2025-02-09"], strict=True):
        with refused("option_conflict"):
            start(home, code, ask(on))
    start(home, both[0], ask("2025-02-10"))
    assert history(home, "options") == {"2024-12-10": [], "2025-02-10": both[:1]}
    assert terms(shop, "2025-01-01").options == both


def test_an_option_ended_and_started_on_one_day_runs_on_with_its_term(catalog):
    contract = add_contract(start_on="2023-04-10", bill_from="2024-11-10", options=LONG_TERM)
    end(contract, LONG_TERM)
    assert fees(contract) == [("2024-12-10", 5000)]
    start(contract, LONG_TERM)
    end(contract, LONG_TERM, ask("2025-04-10"))
    assert (history(contract, "options"), fees(contract)) == ({"2025-04-10": []}, [])


def test_leaving_is_on_a_metering_day_not_before_the_request(catalog):
    contract = add_contract(plan=AQUA)
    with refused("not_a_metering_day", "10 December 2024"):
        leave(contract, ask("2024-12-09"))
    with refused("before_request"):
        leave(contract, ask("2024-12-10", today="2024-12-11"))
    leave(contract, ask("2024-12-10", today="2024-12-10"))
    assert history(contract) == {"2024-12-10": STANDARD}


def test_a_rider_ends_with_the_plan_or_the_supply_whichever_day_that_is(catalog):
    with_file("load_catalog", OTHER_PLAN)
    changed, gone = (add_contract(n, premises="here", plan=AQUA) for n in (1, 2))
    changes.change_plan(contract=changed, plan=plan("other"), request=ask("2024-12-15"))
    move_out(gone, ask("2024-12-17"))
    with refused("option_conflict"):
        start(changed, LONG_TERM, ask("2024-12-16"))
    start(changed, LONG_TERM, ask("2024-12-17"))
    assert history(changed) == {"2024-12-15": "other"}


def test_an_ending_rider_is_kept_for_six_calendar_months_from_each_customers_own_notice(catalog, today):
    today("2024-08-31")
    cases = {"2024-08-31": "2025-03-01", "2024-09-01": "2025-03-02", "2024-10-15": "2025-04-16"}
    contracts, outsider = [add_contract(n, plan=AQUA) for n in range(3)], add_contract(9)
    too_soon = with_file("load_catalog", f"[plans.{AQUA}]\nends_on = 2025-02-28", status=1)
    assert "notice_too_short" in too_soon.err
    with_file("load_catalog", f"[plans.{AQUA}]\nends_on = 2025-03-01")
    for contract, (notified_on, ends_on) in zip(contracts, cases.items(), strict=True):
        for on in (notified_on, "2024-12-01"):
            supply.record_plan_end_notice(contract=contract, plan=plan(AQUA), notified_on=day(on))
        assert (history(contract), contract.changes.count()) == ({ends_on: STANDARD}, 1)
    with refused("plan_closed"):
        join(outsider)
    with refused("not_withdrawable"):
        changes.withdraw_change(change=contracts[0].changes.get(), request=ask())


def test_an_ending_base_plans_customers_are_listed_until_each_has_moved_or_left(catalog):
    with_file("load_catalog", OTHER_PLAN)
    moved, gone, late, on_rider = add_contract(1), add_contract(2), add_contract(3), add_contract(4, plan=AQUA)
    with_file("load_catalog", f"[plans.{STANDARD}]\nends_on = 2025-10-01")
    supply.record_plan_end_notice(contract=late, plan=plan(STANDARD), notified_on=day("2024-12-01"))
    changes.change_plan(contract=moved, plan=plan("other"), request=ask("2025-10-01"))
    move_out(gone, ask("2025-10-01"))
    move_out(late, ask("2025-10-02"))
    assert set(still_on(plan(STANDARD), today=day("2024-12-01"))) == {late, on_rider}
    assert open_plans(Catalog(), on=day("2024-12-01"), area="tokyo") == [plan("other")]

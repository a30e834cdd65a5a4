"""Scheduled changes compose and can be withdrawn; corrections reach into the past."""

import random

import pytest

from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Amendment, Change, Contract, PendingItem
from kenshin.contracts.operations import changes, supply
from kenshin.contracts.operations.premises import preview
from kenshin.contracts.timeline.values import State
from tests.factories import add_contract, add_reading, command, with_file
from tests.support.contracts import (
    AQUA,
    LONG_TERM,
    OTHER_PLAN,
    STANDARD,
    ask,
    billed,
    correct,
    day,
    end,
    end_of,
    fees,
    fields,
    history,
    join,
    leave,
    move_out,
    plan,
    refused,
    set_amperes,
    start,
    withdraw,
)

pytestmark = pytest.mark.usefixtures("catalog")


def test_changes_compose_in_any_order_and_each_is_withdrawn_alone():
    contract = add_contract()
    joined = join(contract, ask("2025-02-10"))
    set_amperes(contract, 60, ask("2025-03-01"))
    earlier = set_amperes(contract, 40, ask("2025-01-05"))
    assert history(contract, "amperes") == {"2025-01-05": 40, "2025-03-01": 60}
    withdraw(earlier)
    assert (history(contract), history(contract, "amperes")) == ({"2025-02-10": AQUA}, {"2025-03-01": 60})
    withdraw(joined)
    assert (history(contract), history(contract, "amperes")) == ({}, {"2025-03-01": 60})


def test_a_change_that_would_break_a_scheduled_one_is_refused_and_names_it():
    with_file("load_catalog", OTHER_PLAN)
    joining, growing = add_contract(1), add_contract(2)
    join(joining, ask("2025-02-10"))
    set_amperes(growing, 60, ask("2025-02-10"))
    for contract, code in [(joining, "not_eligible"), (growing, "invalid_amperes")]:
        with refused(code, "scheduled for 10 February 2025. Withdraw that first"):
            changes.change_plan(contract=contract, plan=plan("other"), request=ask())
        assert contract.changes.count() == 1


def test_a_change_can_be_withdrawn_until_the_day_before_it_takes_effect():
    changed = set_amperes(add_contract(), 40, ask("2024-12-15"))
    with refused("already_effective"):
        withdraw(changed, ask(today="2024-12-15"))
    withdraw(changed, ask(today="2024-12-14"))
    with refused("already_withdrawn"):
        withdraw(changed)


def test_a_preview_shows_the_consequences_and_stores_nothing():
    contract = add_contract(options=LONG_TERM)
    [amendment] = preview(lambda: join(contract, agree=True)).amendments
    assert fields(amendment) == ["plan", ("option", LONG_TERM), ("fee", LONG_TERM)]
    assert not any([history(contract), fees(contract), Change.objects.count(), Amendment.objects.count()])


def test_a_move_out_overtakes_later_changes_and_their_fees_until_it_is_withdrawn():
    contract = add_contract(options=LONG_TERM)
    join(contract, ask("2025-01-10"), agree=True)
    gone = move_out(contract, ask("2025-01-10"))
    assert fields(gone.amendments[0]) == ["end_on", ("fee", LONG_TERM), ("scheduled", "join_rider")]
    assert not history(contract) and not fees(contract)
    with refused("not_supplied"):
        set_amperes(contract, 40, ask("2025-01-10"))
    withdraw(gone)
    assert (end_of(contract), history(contract), len(fees(contract))) == (None, {"2025-01-10": AQUA}, 1)


def test_changes_take_effect_by_date_with_nothing_run_in_between(today):
    contract = add_contract()
    join(contract)
    set_amperes(contract, 40, ask("2025-01-10"))
    leave(contract, ask("2025-02-10"))
    for first, last in [("2024-12-10", "2025-01-09"), ("2025-01-10", "2025-02-09"), ("2025-02-10", "2025-03-09")]:
        add_reading(contract, 260, first, last)
    today("2025-03-10")
    bases = [(lines[0]["plan"], lines[0]["amount"]) for _n, _month, lines in billed("month", "lines")]
    assert bases == [(AQUA, "1760.25"), (AQUA, "2347.00"), (STANDARD, "1247.00")]


def rebill_from(outcome):
    return [one.rebill_from and str(one.rebill_from) for one in outcome.amendments]


def test_a_correction_asks_for_a_new_bill_only_where_one_of_ours_is_touched(today):
    contracts = [add_contract(n) for n in range(5)]
    for contract in contracts[1:]:
        add_reading(contract)
    today("2024-12-10")
    billed()
    unbilled, earlier, last_day, after, mended = contracts
    with refused("reason_required"):
        set_amperes(earlier, 40, ask("2024-12-09", today="2024-12-20", correction=True))
    assert rebill_from(set_amperes(unbilled, 40, correct("2024-10-01"))) == [None]
    assert rebill_from(set_amperes(earlier, 40, correct("2024-10-01"))) == ["2024-11-10"]
    assert rebill_from(set_amperes(last_day, 40, correct("2024-12-09"))) == ["2024-12-09"]
    assert rebill_from(set_amperes(after, 40, correct("2024-12-10"))) == [None]
    set_amperes(mended, 40, correct("2024-11-10"))
    assert rebill_from(set_amperes(mended, 20, correct("2024-09-01"))) == [None]


def test_a_start_moves_freely_until_billed_and_then_asks_for_the_wrong_or_missing_bill(today):
    unbilled, earlier, later = (add_contract(n, start_on="2024-11-15") for n in range(3))
    taken_over = add_contract(3)
    for contract in (earlier, later, taken_over):
        add_reading(contract, 200, contract.bill_from)
    today("2024-12-10")
    billed()
    with refused("already_billed"):
        supply.move_start(contract=later, request=ask("2024-12-12"))
    for contract, on, expected in [
        (unbilled, "2024-11-01", None),
        (earlier, "2024-11-01", "2024-11-01"),
        (later, "2024-12-12", "2024-11-15"),
        (taken_over, "2024-03-01", None),
    ]:
        assert rebill_from(supply.move_start(contract=contract, request=correct(on))) == [expected]


def test_a_fee_follows_its_rider_when_the_start_of_supply_moves():
    shop = add_contract(1, premises="here", options=LONG_TERM)
    home = add_contract(2, premises="here", start_on="2024-12-05")
    join(home, agree=True)
    supply.move_start(contract=home, request=ask("2024-12-11"))
    assert (history(home), fees(shop)) == ({"2025-01-10": AQUA}, [("2025-01-10", 5000)])


def test_undoing_a_move_out_after_the_final_bill_asks_for_that_bill_again_and_later_months_go_on(today):
    contract = add_contract()
    gone = move_out(contract, ask("2024-12-03"))
    add_reading(contract, 200, last="2024-12-02")
    today("2024-12-03")
    billed()
    assert rebill_from(withdraw(gone, correct())) == ["2024-11-10"]
    add_reading(contract, 60, "2024-12-03", "2024-12-09")
    add_reading(contract, 260, "2024-12-10", "2025-01-09")
    today("2025-01-10")
    assert billed("month") == [(1, "2024-12"), (1, "2025-01")]
    command("audit")


def test_a_billed_fee_that_a_correction_undoes_is_given_back(today):
    contract = add_contract(options=LONG_TERM)
    joined = join(contract, agree=True)
    add_reading(contract)
    today("2024-12-10")
    billed()
    withdraw(joined, correct())
    assert fees(contract) == [("2024-12-10", 5000), ("2024-12-10", -5000)]


DAYS = ["2024-12-10", "2024-12-20", "2025-01-10", "2025-02-10"]
OPTIONS = [LONG_TERM, LONG_TERM, "partner-billing", "gas-set"]


def random_request(rng, contracts, made):
    contract, request = rng.choice(contracts), ask(rng.choice(DAYS))
    return rng.choice(
        [
            *[lambda: join(contract, request, agree=rng.random() < 0.8)] * 3,
            *[lambda: start(contract, rng.choice(OPTIONS), request, gas=True)] * 2,
            *[lambda: withdraw(rng.choice(made))] * min(len(made), 2),
            lambda: leave(contract, request),
            lambda: end(contract, rng.choice(OPTIONS), request),
            lambda: set_amperes(contract, rng.choice([30, 40, 60]), request),
            lambda: changes.change_plan(contract=contract, plan=plan(STANDARD), request=request),
            lambda: changes.record_gas_plan(contract=contract, gas=False, request=request),
            lambda: move_out(contract, request),
        ]
    )()


def stored(premises):
    contracts = Contract.objects.filter(premises=premises).order_by("pk")
    return [(one, list(one.terms.live().order_by("start_on"))) for one in contracts]


def check_invariants(premises, aqua):
    contracts = stored(premises)
    for contract, rows in contracts:
        assert [row.start_on for row in rows] + [None] == [contract.start_on] + [row.end_on for row in rows]
    for on in map(day, DAYS):
        now = [
            row
            for contract, rows in contracts
            for row in rows
            if contract.is_supplied_on(on) and row.start_on <= on and (not row.end_on or on < row.end_on)
        ]
        assert not (any(row.plan_id == aqua for row in now) and any(LONG_TERM in row.options for row in now))
        assert not any(row.plan_id == aqua and "partner-billing" in row.options for row in now)
        assert all(row.gas and row.together for row in now if "gas-set" in row.options)


@pytest.mark.parametrize("seed", range(5))
def test_any_order_of_requests_keeps_the_terms_whole_and_withdrawing_them_all_restores_the_opening(seed):
    rng, made, aqua = random.Random(seed), [], plan(AQUA).pk
    openings = [{"options": "partner-billing"}, {"options": LONG_TERM}, {"start_on": "2024-12-20"}]
    contracts = [add_contract(n, premises="here", **opening) for n, opening in enumerate(openings)]
    before = [[State.of(row) for row in rows] for _contract, rows in stored("here")]
    for _step in range(40):
        try:
            made.append(random_request(rng, contracts, made))
        except Refusal:
            continue
        check_invariants("here", aqua)
    assert len(made) >= 10

    while standing := list(Change.objects.standing().order_by("-pk")):
        withdrawn = 0
        for change in standing:
            try:
                withdrawn += bool(changes.withdraw_change(change=change, request=ask()))
            except Refusal:
                continue
            check_invariants("here", aqua)
        assert withdrawn, standing
    assert [[State.of(row) for row in rows] for _contract, rows in stored("here")] == before
    assert not PendingItem.objects.exists() and not any(map(end_of, contracts))

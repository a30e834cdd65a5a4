"""The simulation notices faults that are put into the product on purpose."""

from contextlib import nullcontext

import pytest

from kenshin.billing import operations
from kenshin.billing.corrections import finding, restating
from kenshin.billing.receivables import operations as receivables
from kenshin.common.calendar import DAY
from kenshin.contracts.models import Customer, Terms
from kenshin.notifications import claims
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.kinds.bill_ready import BillReady
from kenshin.payments.dunning import ladder
from tests.factories import with_file
from tests.simulation import office
from tests.simulation.running import Simulation


def with_drafts(monkeypatch, spoil):
    def draft_bills(*args, real=operations.draft_bills, **kwargs):
        drafts = real(*args, **kwargs)
        drafts.bills = spoil(drafts.bills)
        return drafts

    monkeypatch.setattr(operations, "draft_bills", draft_bills)


def a_day_billed_twice(monkeypatch):
    def with_the_next_day(draft):
        *others, last = draft.supply.segments
        return draft._replace(supply=draft.supply._replace(segments=[*others, last._replace(end_on=last.end_on + DAY)]))

    with_drafts(monkeypatch, lambda bills: list(map(with_the_next_day, bills)))
    return "has the days and kWh"


def a_period_skipped(monkeypatch):
    with_drafts(monkeypatch, lambda bills: bills[1:])
    return "is neither billed nor held"


def a_revision_overlooked(monkeypatch):
    monkeypatch.setattr(finding, "check_bills", lambda *args, **kwargs: [])
    return "but should have|no correction says so"


def a_payment_posted_to_a_neighbour(monkeypatch):
    def add_credit(payments, *, today, real=receivables.add_credit):
        others = Customer.objects.exclude(pk__in=[one.customer_id for one in payments])
        return real([one._replace(customer_id=others.first().pk, bill_id=None) for one in payments], today=today)

    monkeypatch.setattr(receivables, "add_credit", add_credit)
    return r"customer \d+ (paid|should owe)"


def money_posted_on_another_day(monkeypatch):
    def add_credit(payments, *, today, real=receivables.add_credit):
        return real([one._replace(posted_on=today + DAY) for one in payments], today=today)

    monkeypatch.setattr(receivables, "add_credit", add_credit)
    return "and the money that moved"


def a_notice_lost(monkeypatch):
    monkeypatch.setattr(BillReady, "watches", [])
    return "notices are missing.*bill_ready"


def a_notice_to_the_wrong_people(monkeypatch):
    monkeypatch.setattr(Announcement, "reached", lambda self: Terms.objects.live())
    return "notices are not owed.*change_coming"


# Each fault shows on one of these two days.
SCRIPT = {70: [office.revise_tariff], 71: [office.revise_billed_usage, office.pay]}


def test_the_script_passes_while_no_fault_is_planted(transactional_db, smtp):
    simulation = Simulation(smtp, seed=5, crashes=0)
    simulation.follow(SCRIPT | {110: [simulation.lose_a_sender]})


@pytest.mark.parametrize(
    "plant",
    [
        *(a_day_billed_twice, a_period_skipped, a_revision_overlooked),
        *(a_payment_posted_to_a_neighbour, money_posted_on_another_day, a_notice_lost, a_notice_to_the_wrong_people),
    ],
)
def test_the_simulation_catches_it(db, smtp, monkeypatch, plant):
    with pytest.raises(AssertionError, match=plant(monkeypatch)):
        Simulation(smtp, seed=5, crashes=0).follow(SCRIPT)


def a_carry_not_restated(monkeypatch):
    monkeypatch.setattr(restating, "_restate", lambda *args, **kwargs: None)
    return "the reports and the corrected facts"


def a_lowered_bill_chased_in_full(monkeypatch):
    for module in (restating, ladder):
        monkeypatch.setattr(module, "give_reductions", lambda *args, **kwargs: None)
    return "is asked for"


def lower_every_bill_and_carry(world):
    with_file("load_catalog", '[subsidy]\n"2024-06" = "9.00"')
    finding.find_corrections(today=world.today)
    office.carry_all(world)


@pytest.mark.parametrize("plant", [None, a_carry_not_restated, a_lowered_bill_chased_in_full])
def test_the_simulation_catches_a_fault_in_a_carry(db, smtp, monkeypatch, plant):
    with pytest.raises(AssertionError, match=plant(monkeypatch)) if plant else nullcontext():
        Simulation(smtp, seed=5, crashes=0).follow({70: [], 110: [lower_every_bill_and_carry]})


def test_the_simulation_catches_a_fault_that_only_a_crash_brings_out(transactional_db, smtp, monkeypatch):
    monkeypatch.setattr(claims, "settle_for_the_dead", dict)
    simulation = Simulation(smtp, seed=5, crashes=0)
    with pytest.raises(AssertionError, match="notices still wait"):
        simulation.follow({70: [], 110: [simulation.lose_a_sender]})


def test_a_random_history_that_fails_says_how_to_replay_it(db, smtp, stripe, monkeypatch):
    with pytest.raises(AssertionError, match=a_period_skipped(monkeypatch)) as caught:
        Simulation(smtp, seed=5, steps=20, crashes=0, stripe=stripe).run()
    assert caught.value.__notes__[-1] == "Replay it with: make simulate SEED=5 STEPS=20"

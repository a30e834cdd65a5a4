from itertools import permutations

import pytest

from kenshin.common import clock
from kenshin.contracts.operations import supply
from kenshin.contracts.operations.payment import confirm_payment_setup
from kenshin.payments.debits.requests import cancel_request
from kenshin.payments.queries import collected_by, first_attempts
from kenshin.tariffs.models import Retailer
from tests.dunning.steps import answer, request_debits, save_card, switch, takers
from tests.support.notices import request


def told_as(bill):
    return collected_by([bill.pk], today=clock.today()).get(bill.pk)


@pytest.mark.parametrize(("old", "new"), list(permutations(["debit", "card", "transfer"], 2)))
def test_an_open_bill_follows_the_present_method_and_goes_to_one_collector(bills, today, old, new):
    bill = bills[old]
    save_card(bill)
    today("2024-12-15")
    switch(bill, new)

    assert (takers(bill), told_as(bill)) == (([], None) if new == "transfer" else ([new], new))


def test_the_earlier_method_collects_until_the_new_one_is_set_up_also_after_the_contract_has_ended(bills, today):
    bill = bills["debit"]
    save_card(bill)
    supply.move_out(contract=bill.contract, request=request("2024-12-12"))
    today("2024-12-15")
    change = switch(bill, "card", set_up=False)
    assert takers(bill) == ["debit"]

    confirm_payment_setup(change=change, request=request())
    assert takers(bill) == ["card"]


@pytest.mark.parametrize("freed_by", ["failure", "cancelling"])
def test_a_bill_at_the_bank_stays_there_and_follows_the_new_method_once_it_is_freed(bills, freed_by):
    bill, made = bills["debit"], request_debits()
    save_card(bill)
    switch(bill, "card")
    assert (takers(bill), told_as(bill)) == ([], "debit")

    if freed_by == "failure":
        answer(made, bill, "1")
    else:
        cancel_request(made, by="staff", reason="Wrong day")
    assert (takers(bill), told_as(bill)) == (["card"], "card")
    assert bool(first_attempts([bill.pk])) == (freed_by == "cancelling")


def test_nobody_is_told_to_do_nothing_where_kenshin_cannot_collect(bills, settings):
    assert told_as(bills["card"]) is None
    save_card(bills["card"])
    assert (told_as(bills["card"]), told_as(bills["debit"])) == ("card", "debit")

    settings.STRIPE_SECRET_KEY = ""
    Retailer.objects.update(debit_consignor_code="")
    assert (told_as(bills["card"]), told_as(bills["debit"])) == (None, None)


@pytest.mark.parametrize(("saved_on", "is_first"), [("2025-01-19", True), ("2025-01-20", False)])
def test_a_card_saved_after_the_days_of_grace_does_not_excuse_the_lateness(bills, today, saved_on, is_first):
    today(saved_on)
    save_card(bills["card"])

    assert bool(first_attempts([bills["card"].pk])) == is_first

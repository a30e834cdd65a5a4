"""Payment methods, combined billing and the gas set."""

import pytest

from kenshin.contracts.operations import changes, payment
from tests.factories import add_contract, add_reading
from tests.support.contracts import ask, billed, fields, history, refused, start, terms, withdraw

pytestmark = pytest.mark.usefixtures("catalog")


def pay_by(contract, method):
    return payment.change_payment_method(contract=contract, method=method, request=ask())


def combine(contract, together=True, on=None):
    return payment.set_combined_billing(contract=contract, together=together, request=ask(on))


def gas_plan(contract, gas, on):
    return changes.record_gas_plan(contract=contract, gas=gas, request=ask(on))


def test_the_earlier_method_and_its_fee_stay_until_the_new_one_is_set_up(today):
    for n, set_up_on in enumerate([None, "2024-12-11", "2024-12-10"]):
        add_reading(contract := add_contract(n, payment_method="transfer"))
        waiting = pay_by(contract, "card").change
        if set_up_on:
            payment.confirm_payment_setup(change=waiting, request=ask(set_up_on))
    add_reading(by_debit := add_contract(3))
    pay_by(by_debit, "card")
    today("2024-12-10")
    assert billed("fees") == [(0, 220), (1, 220), (2, 0), (3, 0)]


def test_a_new_request_takes_the_place_of_one_that_still_waits():
    contract = add_contract(payment_method="transfer")
    with refused("missing_value"):
        pay_by(contract, "debit")
    card = pay_by(contract, "card").change
    pay_by(contract, "sms")
    with refused("not_waiting"):
        payment.confirm_payment_setup(change=card, request=ask())
    withdraw(pay_by(contract, "card"))
    assert history(contract, "payment_method") == {"2024-12-01": "sms"}


def test_bills_collected_together_come_with_the_months_last_with_one_fee_and_one_due_date(today):
    for n, read_on in [(1, 10), (2, 20)]:
        values = {"customer": 7, "payment_method": "transfer", "metering_day": read_on}
        combine(contract := add_contract(n, bill_from=f"2024-11-{read_on}", **values))
        add_reading(contract, 260, f"2024-11-{read_on}", f"2024-12-{read_on - 1:02}")
    today("2024-12-19")
    assert billed() == []
    today("2024-12-20")
    assert billed("fees", "due_on") == [(1, 220, "2025-01-20"), (2, 0, "2025-01-20")]


def test_a_gas_set_needs_both_a_gas_plan_at_the_premises_and_combined_billing(today):
    home, shop = (add_contract(n, premises="here") for n in (1, 2))
    combine(home)
    with refused("option_conflict"):
        start(home, "gas-set", ask("2024-12-09"))
    gas_plan(shop, True, "2024-12-09")
    for contract, on in [(home, "2024-12-08"), (shop, "2024-12-09")]:
        with refused("option_conflict"):
            start(contract, "gas-set", ask(on))
    start(home, "gas-set", ask("2024-12-09"))
    add_reading(home)
    add_reading(shop)
    today("2024-12-10")
    assert billed("total") == [(1, 8868 - 102), (2, 8868)]


def test_a_gas_set_ends_with_the_gas_plan_or_with_combined_billing(today):
    for n, on in enumerate(["2024-12-09", "2024-12-10"]):
        no_gas, apart = add_contract(n, options="gas-set"), add_contract(n + 2, options="gas-set")
        gas_plan(no_gas, False, on)
        combine(apart, False, on)
        for contract in (no_gas, apart):
            assert history(contract, "options") == {on: []}
            add_reading(contract)
    today("2024-12-10")
    assert billed("total") == [(0, 8868), (1, 8766), (2, 8868), (3, 8766)]


def test_another_customer_hears_of_the_gas_plan_only_when_it_ends_their_gas_set():
    home, neighbour, bystander = (add_contract(n, premises="here") for n in (1, 2, 3))
    assert [one.contract for one in start(home, "gas-set", gas=True).amendments] == [home]
    assert terms(bystander, "2024-12-10").gas
    start(neighbour, "gas-set", gas=True)
    _own, theirs = gas_plan(home, False, "2025-01-15").amendments
    assert (theirs.contract, fields(theirs)) == (neighbour, [("option", "gas-set")])
    assert not bystander.amendments.exists()

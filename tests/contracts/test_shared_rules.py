"""Rules that every door gets from an operation."""

import pytest

from kenshin.contracts.models import Change, Customer
from kenshin.contracts.operations import changes, supply
from tests.factories import add_contract, with_file
from tests.support.contracts import AQUA, OTHER_PLAN, STANDARD, ask, day, end_of, history, plan, refused, set_amperes

pytestmark = pytest.mark.usefixtures("catalog")


def test_a_switch_joins_leaves_or_changes_according_to_the_plan_of_its_day():
    with_file("load_catalog", OTHER_PLAN)
    contract = add_contract()
    steps = {"2024-12-10": AQUA, "2025-01-10": STANDARD, "2025-02-10": "other", "2025-03-10": STANDARD}

    made = [changes.switch_plan(contract=contract, plan=plan(code), request=ask(on)) for on, code in steps.items()]

    assert [one.change.kind for one in made] == ["join_rider", "leave_rider", "change_plan", "change_plan"]
    assert history(contract) == steps


def test_withdrawing_a_decision_needs_a_reason_and_withdrawing_a_customer_s_change_does_not():
    contract = add_contract()
    decision = changes.record_gas_plan(contract=contract, gas=True, request=ask()).change

    with refused("reason_required"):
        changes.withdraw_on_request(change=decision, request=ask())
    changes.withdraw_on_request(change=decision, request=ask(reason="Entered wrongly"))
    changes.withdraw_on_request(change=set_amperes(contract, 40).change, request=ask())

    assert not Change.objects.standing().exists()


def test_a_refused_move_out_leaves_the_postal_address_as_it_was():
    contract = add_contract()
    before = Customer.objects.get().address

    with refused("invalid_dates"):
        supply.move_out_after(contract=contract, last_day=day("2072-01-31"), new_address="見本市1-1", request=ask())

    assert (end_of(contract), Customer.objects.get().address) == (None, before)

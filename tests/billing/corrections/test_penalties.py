from datetime import date

import pytest

from kenshin.billing.corrections.penalties import assess_penalty, charge_penalty, withdraw_penalty
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import PendingItem
from tests.factories import add_reading
from tests.support.corrections import JANUARY, bill_january, found, revise

STAFF = {"by": "staff", "reason": "Meter bypassed"}


def assess(contract, first="2024-12", last="2024-12", *, known=True):
    first_month, last_month = (date.fromisoformat(f"{month}-01") for month in (first, last))
    return assess_penalty(
        contract=contract, first_month=first_month, last_month=last_month, span_known=known, today=clock.today()
    )


def charge(assessed):
    return charge_penalty(assessed, **STAFF, today=clock.today())


def test_the_penalty_is_three_times_what_the_span_falls_short(contract, today):
    bill_january(contract, today)
    add_reading(contract, 400)
    add_reading(contract, 500, **JANUARY)

    december, january = (one.difference for one in found())

    assert assess(contract, "2024-12", "2025-01").amount == 3 * (december + january)
    assert assess(contract, "2025-01", "2025-01").amount == 3 * january


def test_it_goes_untaxed_onto_the_next_bill_once_and_is_given_back_if_withdrawn(contract, today):
    shortfall = revise(contract, 400).difference
    assessed = assess(contract)
    penalty = charge(assessed)
    with pytest.raises(Refusal, match="already_charged"):
        charge(assessed)

    bill = bill_january(contract, today)
    assert (bill["other"], bill["tax"]) == (3 * shortfall, (bill["total"] - 3 * shortfall) * 10 // 110)

    for _twice in range(2):
        withdraw_penalty(penalty, **STAFF, today=clock.today())
    assert PendingItem.objects.get(bill_number="").amount == -3 * shortfall


def test_an_unknown_span_has_six_months_at_most(contract):
    add_reading(contract, 400)

    assert assess(contract, "2024-07", known=False).amount == assess(contract, "2024-06").amount
    with pytest.raises(Refusal, match="span_too_long"):
        assess(contract, "2024-06", known=False)


def test_it_is_refused_with_no_shortfall_with_usage_that_cannot_be_billed_and_once_the_figures_move(contract):
    with pytest.raises(Refusal, match="no_shortfall"):
        assess(contract)
    add_reading(contract, 90_000)
    with pytest.raises(Refusal, match=r"held: December 2024: .* breaker"):
        assess(contract)
    add_reading(contract, 400)
    assessed = assess(contract)
    add_reading(contract, 500)
    with pytest.raises(Refusal, match="difference_changed"):
        charge(assessed)

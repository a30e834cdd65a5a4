"""Asking for contract changes, and reading what they did, in few words."""

from contextlib import contextmanager
from datetime import date
from itertools import pairwise

import pytest

from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Contract
from kenshin.contracts.operations import changes, supply
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.queries import terms_on
from kenshin.tariffs.models import Option, Plan
from tests.factories import bill_now

AQUA, STANDARD, LONG_TERM = "aqua-energy-100", "standard-s", "long-term"
OTHER_PLAN = """
[plans.other]
name = "見本プラン"
area = "tokyo"
[[plans.other.versions]]
effective_on = 2024-04-01
base = { 30 = "900.00", 40 = "1200.00" }
tiers = [{ price = "30.00" }]
"""

day = date.fromisoformat


def ask(on=None, *, today="2024-12-01", **more):
    return Request(today=day(today), effective_on=on and day(on), **more)


def correct(on=None, *, today="2024-12-20"):
    return ask(on, today=today, correction=True, reason="Entered wrongly")


def plan(code):
    return Plan.objects.get(code=code)


def join(contract, request=None, **more):
    return changes.join_rider(contract=contract, rider=plan(AQUA), request=request or ask(), **more)


def leave(contract, request=None):
    return changes.leave_rider(contract=contract, request=request or ask())


def set_amperes(contract, amperes, request=None):
    return changes.change_amperes(contract=contract, amperes=amperes, request=request or ask())


def start(contract, code, request=None, **more):
    option = Option.objects.get(code=code)
    return changes.start_option(contract=contract, option=option, request=request or ask(), **more)


def end(contract, code, request=None):
    return changes.end_option(contract=contract, option=Option.objects.get(code=code), request=request or ask())


def move_out(contract, request):
    return supply.move_out(contract=contract, request=request)


def withdraw(outcome, request=None):
    return changes.withdraw_change(change=outcome.change, request=request or ask())


@contextmanager
def refused(code, saying=None):
    with pytest.raises(Refusal, match=saying) as caught:
        yield
    assert caught.value.code == code, caught.value


def terms(contract, on):
    return terms_on(Contract.objects.get(pk=contract.pk), day(on))


def history(contract, field="plan__code"):
    """Each value that a field of the live terms takes after the first, as {its first day: the value}."""
    rows = list(contract.terms.live().order_by("start_on").values_list("start_on", field))
    return {str(since): value for (_, was), (since, value) in pairwise(rows) if value != was}


def end_of(contract):
    end_on = Contract.objects.get(pk=contract.pk).end_on
    return end_on and str(end_on)


def fees(contract):
    return [(str(item.charge_from), item.amount) for item in contract.pending_items.order_by("pk")]


def fields(amendment):
    return [(item["field"], item["code"]) if item["code"] else item["field"] for item in amendment.items]


def billed(*names):
    """Run billing, and give these fields of each bill after the number given to `point`."""
    return sorted((int(bill["supply_point"][2:]), *(bill[name] for name in names)) for bill in bill_now())

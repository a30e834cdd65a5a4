"""Making bills wrong, and putting them right."""

from datetime import date

from kenshin.billing.corrections.deciding import decide_one
from kenshin.billing.corrections.finding import find_corrections
from kenshin.billing.models import Correction
from kenshin.common import clock
from kenshin.contracts.operations.premises import Request
from tests.factories import add_reading, bill_now, with_file

JANUARY = {"first": "2024-12-10", "last": "2025-01-09"}


def found():
    """The open corrections, once all that has changed has been looked at."""
    find_corrections(today=clock.today())
    return list(Correction.objects.open().order_by("bill_id"))


def settle_all(action):
    for correction in found():
        decide_on(correction, action)


def decide_on(correction, action):
    difference = correction.difference
    decide_one(correction, action, difference=difference, by="staff", reason="As agreed", today=clock.today())


def revise(contract, kwh, action=None, **days):
    add_reading(contract, kwh, **days)
    [correction] = found()
    if action:
        decide_on(correction, action)
    return correction


def bill_january(contract, today):
    add_reading(contract, **JANUARY)
    today("2025-01-10")
    return bill_now()[-1]


def set_subsidy(unit):
    with_file("load_catalog", f'[subsidy]\n"2024-12" = "{unit}"')


def correcting(day):
    return Request(today=clock.today(), effective_on=date.fromisoformat(day), correction=True, reason="Entered wrongly")

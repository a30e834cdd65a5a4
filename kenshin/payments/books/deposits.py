"""Deposits that the ledger has before a statement shows them: payouts, and the total of a direct debit."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.text import format_day, format_yen
from kenshin.payments.models import DebitRequest, Payout, Receipt

# A payout may be dated by the day it was sent, and a bank credits a direct debit some days after it.
NEAR = timedelta(days=10)


class KnownDeposit(NamedTuple):
    reference: str
    day: date
    amount: int
    label: str

    def fits(self, *, day: date, amount: int) -> bool:
        return amount == self.amount and abs(day - self.day) <= NEAR


def known_deposits(first: date, last: date) -> Iterator[KnownDeposit]:
    """Those that a statement's line of these days may repeat."""
    span = (first - NEAR, last + NEAR)
    for payout in Payout.objects.filter(undone_on=None, paid_on__range=span).order_by("paid_on", "pk"):
        yield KnownDeposit(payout.reference, payout.paid_on, payout.net, str(payout))
    # One debit alone is as likely to equal some other customer's transfer.
    for request in DebitRequest.objects.filter(paid_count__gt=1, debit_on__range=span).order_by("debit_on"):
        values = {"day": format_day(request.debit_on), "amount": format_yen(request.paid_amount)}
        label = _("The direct debit of %(day)s, %(amount)s") % values
        yield KnownDeposit(f"debit-request:{request.pk}", request.debit_on, request.paid_amount, label)


def unseen_deposits(first: date, last: date) -> list[KnownDeposit]:
    """Those that no statement's line has been paired with yet."""
    known = list(known_deposits(first, last))
    paired = Receipt.objects.filter(resembles__in=[one.reference for one in known]).exclude(resembles="")
    seen = set(paired.values_list("resembles", flat=True))
    return [one for one in known if one.reference not in seen]

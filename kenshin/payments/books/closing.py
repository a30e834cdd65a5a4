"""Closing the books through a month, after which nothing can be posted in it."""

from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models import ClosedMonth
from kenshin.billing.receivables.posting import first_open_day
from kenshin.common import locks
from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_month
from kenshin.payments.books.bank import BankTie
from kenshin.payments.books.summary import summarise_if_quick
from kenshin.payments.models import DebitRequest, Receipt
from kenshin.payments.models.receipts import NEW_MONEY


def is_closed(month: date) -> bool:
    return month < first_open_day()


def check_over(month: date, *, today: date) -> None:
    if month >= month_of(today):
        message = _("%(month)s is not over yet. Choose an earlier month.")
        raise Refusal("month_not_over", message % {"month": format_month(month)}, place=("month",))


def loose_ends(month: date) -> list[str]:
    """What to look at before closing: money that is not posted or has no owner, and a gap against the bank."""
    after, tie = add_months(month, 1), BankTie(month)
    requests = DebitRequest.objects.filter(status=DebitRequest.Status.WAITING, debit_on__lt=after)
    waiting = Receipt.objects.filter(status=Receipt.Status.WAITING, paid_on__lt=after)
    posted, unposted = waiting.filter(NEW_MONEY), waiting.exclude(NEW_MONEY)
    found: dict[str, QuerySet[Any]] = {
        _("Debit requests whose result is not imported: %(count)s. Their money will go into the open month."): requests,
        _("Receipts in the matching queue: %(count)s. The month will close with their money in suspense."): posted,
        _(
            "Rows in the matching queue that are not posted: %(count)s. Any change will go into the open month."
        ): unposted,
    }
    said = [message % {"count": count} for message, rows in found.items() if (count := rows.count())]
    if not summarise_if_quick(before=after):
        return [*said, _("The latest entries are not in the totals yet, so the bank's balance could not be checked.")]
    return said if tie.difference == 0 else [*said, tie.verdict()]


@transaction.atomic
def close_month(month: date, *, today: date, by: str) -> None:
    """Close this month and all before it, for good. Doing so twice does it once."""
    check_over(month, today=today)
    # Whoever posts holds this lock from before they look for the open month until they commit.
    locks.BOOK.take()
    if not is_closed(month):
        ClosedMonth.objects.create(month=month, closed_on=today, by=by)

"""Closing the books through a month, after which nothing can be posted in it."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.models import ClosedMonth
from kenshin.billing.receivables.posting import first_open_day
from kenshin.common import locks
from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_month
from kenshin.payments.models import DebitRequest, Receipt


def is_closed(month: date) -> bool:
    return month < first_open_day()


def check_over(month: date, *, today: date) -> None:
    if month >= month_of(today):
        message = _("%(month)s is not over yet. Choose an earlier month.")
        raise Refusal("month_not_over", message % {"month": format_month(month)}, place=("month",))


def loose_ends(month: date) -> list[str]:
    """Money of this month or before that is not in the ledger yet, and would be posted to the open month."""
    after = add_months(month, 1)
    requests = DebitRequest.objects.filter(status=DebitRequest.Status.WAITING, debit_on__lt=after).count()
    receipts = Receipt.objects.filter(status=Receipt.Status.WAITING, paid_on__lt=after).count()
    found = {
        _("Debit requests whose result is not imported: %(count)s. Their money will go into the open month."): requests,
        _("Receipts in the matching queue: %(count)s. Their money will go into the open month."): receipts,
    }
    return [message % {"count": count} for message, count in found.items() if count]


@transaction.atomic
def close_month(month: date, *, today: date, by: str) -> None:
    """Close this month and all before it, for good. Doing so twice does it once."""
    check_over(month, today=today)
    # Whoever posts holds this lock from before they look for the open month until they commit.
    locks.BOOK.take()
    if not is_closed(month):
        ClosedMonth.objects.create(month=month, closed_on=today, by=by)

"""Proving that the ledger holds what the matching queue and the payouts say it should."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet, Sum, Value
from django.utils.translation import gettext as _

from kenshin.billing.audit import Difference, further_check
from kenshin.billing.models import Entry
from kenshin.common.text import format_yen
from kenshin.payments.books.reports import account_label
from kenshin.payments.books.suspense import ACCOUNT_BY_STATUS
from kenshin.payments.models import Payout, Receipt
from kenshin.payments.models.receipts import NEW_MONEY


@further_check
def cash_differences() -> Iterator[Difference]:
    payouts = Payout.objects.filter(undone_on=None)
    listed = {
        **{
            account: _total(Receipt.objects.filter(NEW_MONEY, status=status), "amount", sign=-1)
            for status, account in ACCOUNT_BY_STATUS.items()
        },
        "charges": _total(payouts, "charges"),
        "card_fees": _total(payouts, "exempt_charges"),
    }
    for account, total in listed.items():
        # One query reads both sides, so that a payment made meanwhile is in both or in neither.
        posted = _total(Entry.objects.all(), account, sign=-1)
        if gap := sum(yen for (yen,) in total.union(posted, all=True)):
            message = _("The ledger differs by %(amount)s from the matching queue and the payouts.")
            yield Difference(account_label(account), message % {"amount": format_yen(abs(gap))})


def _total(rows: QuerySet[Any], column: str, *, sign: int = 1) -> QuerySet[Any]:
    total: QuerySet[Any] = rows.values(whole=Value(1)).annotate(yen=Sum(column, default=0) * sign).values_list("yen")
    return total

"""The bank could not collect a direct debit, so its bills are still to be paid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models.sql import first_revision_sql
from kenshin.common import db
from kenshin.common.text import format_day, format_yen
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Paragraph
from kenshin.notifications.kinds.asking import Asking
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.models import Notice, Source
from kenshin.payments.models import FailedDebit

# With any other cause, asking the bank again will fail again.
_MAY_PASS = (FailedDebit.Cause.FUNDS, FailedDebit.Cause.WITHDRAWN)
# The bills of each failure that are still open, in whichever revision, the oldest first.
_OPEN_BILLS = f"""
    SELECT failure.id, item.bill_id
    FROM payments_faileddebit failure JOIN payments_debit debit USING (request_id, line)
    JOIN billing_openitem item
        ON item.customer_id = failure.customer_id AND {first_revision_sql("item.bill_id")} = debit.bill_id
    WHERE failure.id = ANY(%s::bigint[]) ORDER BY item.due_on, item.bill_id
"""


class DebitFailed(Kind):
    name = "debit_failed"
    label = gettext_lazy("Debit failed")
    legal = False
    watches = [Source.FAILED_DEBIT]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        failures = FailedDebit.objects.filter(pk__in=sweep.new(Source.FAILED_DEBIT))
        yield Owed(failures, subject=F("id"), customer=F("customer_id"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        """The customer has paid in the meantime."""
        rows = db.fetch(_OPEN_BILLS, [[int(notice.subject) for notice in notices]])
        unpaid = {str(id_) for id_, _number in rows}
        return [notice for notice in notices if notice.subject not in unpaid]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        ids = [int(notice.subject) for notice in notices]
        failures, bills = FailedDebit.objects.select_related("request").in_bulk(ids), defaultdict(list)
        for id_, number in db.fetch(_OPEN_BILLS, [ids]):
            bills[id_].append(number)
        asking = Asking([number for numbers in bills.values() for number in numbers], whole=whole, today=today)
        again = _("We will try again on the next debit day. Please have the money in your account by the day before.")
        mend = _("Please check your account with your bank, and pay this in another way.")
        for failure in map(failures.__getitem__, ids):
            facts = [(_("Debit day"), format_day(failure.request.debit_on)), (_("Cause"), failure.get_cause_display())]
            blocks: list[Block] = [
                Paragraph(_("Your bank could not pay the direct debit for your electricity.")),
                Highlight(_("Amount not collected"), format_yen(failure.amount)),
                Facts(facts),
                *asking.listing(bills[failure.pk]),
                Paragraph(again if failure.cause in _MAY_PASS else mend),
                *asking.ways(bills[failure.pk]),
                asking.interest_warning(bills[failure.pk]),
            ]
            yield Document(_("We could not collect your direct debit"), blocks, slip=asking.slip(bills[failure.pk]))

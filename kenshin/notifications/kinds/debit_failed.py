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
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Paragraph, Table
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.paying import pay_links
from kenshin.notifications.models import Notice, Source
from kenshin.payments.models import FailedDebit

# With any other cause, asking the bank again will fail again.
_MAY_PASS = (FailedDebit.Cause.FUNDS, FailedDebit.Cause.WITHDRAWN)
# The bills of each failure. Any revision of one may be the one that is open.
_BILLS = f"""
    SELECT failure.id, debit.bill_id, due_on, debit.amount, (
        SELECT min(item.bill_id) FROM billing_openitem item WHERE item.customer_id = failure.customer_id
        AND {first_revision_sql("item.bill_id")} = debit.bill_id)
    FROM payments_faileddebit failure JOIN payments_debit debit USING (request_id, line)
    JOIN billing_bill ON number = debit.bill_id WHERE failure.id = ANY(%s::bigint[]) ORDER BY debit.bill_id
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
        rows = db.fetch(_BILLS, [[int(notice.subject) for notice in notices]])
        unpaid = {str(id_) for id_, *_bill, is_open in rows if is_open}
        return [notice for notice in notices if notice.subject not in unpaid]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        ids = [int(notice.subject) for notice in notices]
        failures, bills = FailedDebit.objects.select_related("request").in_bulk(ids), defaultdict(list)
        rows = db.fetch(_BILLS, [ids])
        ways: dict[int, list[Block]] = defaultdict(list)
        links = pay_links([row[-1] for row in rows if row[-1]], whole=whole, today=today)
        for id_, number, due_on, amount, still_open in rows:
            ways[id_] += links.get(still_open, [])
            bills[id_].append((number, format_day(due_on), format_yen(amount)))
        again = _("We will try again on the next debit day. Please have the money in your account by the day before.")
        mend = _("Please check your account with your bank, or contact us to pay in another way.")
        late = _("Payment after the due date may bear late interest. If you have already paid, please ignore this.")
        for failure in map(failures.__getitem__, ids):
            facts = [(_("Debit day"), format_day(failure.request.debit_on)), (_("Cause"), failure.get_cause_display())]
            blocks: list[Block] = [
                Paragraph(_("Your bank could not pay the direct debit for your electricity.")),
                Highlight(_("Amount not collected"), format_yen(failure.amount)),
                Facts(facts),
                Table([_("Bill number"), _("Due date"), _("Amount")], bills[failure.pk]),
                Paragraph(again if failure.cause in _MAY_PASS else mend),
                *ways[failure.pk],
                Paragraph(late, small=True),
            ]
            yield Document(_("We could not collect your direct debit"), blocks)

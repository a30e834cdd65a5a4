"""A bill has been issued: what is left to pay, by when and how, with the bill itself."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache, partial

from django.conf import settings
from django.db.models import Exists, F, OuterRef, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.models.sql import IsReplaced
from kenshin.billing.pdf import render_bill
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.contracts.models import PaymentMethod, Terms
from kenshin.notifications.documents import Attachment, Block, Document, Facts, Highlight, Paragraph
from kenshin.notifications.kinds._bills_told import BILL_READY, never_had
from kenshin.notifications.kinds.asking import Asking
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.paying import card_page
from kenshin.notifications.models import Notice, Source
from kenshin.payments.models import Card, CollectionSettings
from kenshin.tariffs.queries import Catalog


class BillReady(Kind):
    name = BILL_READY
    label = gettext_lazy("Bill ready")
    legal = False
    watches = [Source.BILL]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        slip = Terms.objects.live().filter(
            Q(end_on=None) | Q(end_on__gt=OuterRef("billed_on")),
            contract=OuterRef("contract"),
            start_on__lte=OuterRef("billed_on"),
            paper=True,
        )
        bills = Bill.objects.issued_here().filter(pk__in=sweep.new(Source.BILL))
        paper = Q(Exists(slip))
        if sweep.new(Source.BILL) and not settings.SITE_URL and CollectionSettings.current().takes_slips:
            # A mail could have no link to the store's barcode, so the slip is posted.
            paper |= Q(Exists(OpenItem.objects.filter(bill=OuterRef("pk"))), inputs__payment_method=PaymentMethod.STORE)
        yield Owed(bills, subject=F("number"), contract=F("contract_id"), deadline=F("due_on"), paper=paper)

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        """A bill that was replaced before its notice went out: the revision has a notice of its own."""
        bills = Bill.objects.filter(IsReplaced("pk"), pk__in=[notice.subject for notice in notices])
        replaced = set(bills.values_list("pk", flat=True))
        return [notice for notice in notices if notice.subject in replaced]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        rows = Bill.objects.filter(pk__in=[notice.subject for notice in notices]).values_list(
            *("number", "month", "start_on", "end_on", "kwh", "total", "due_on", "replaces", "inputs__payment_method"),
            named=True,
        )
        bills = {row.number: row for row in rows}
        # The same few words and dates come up in every bill, and looking them up would be most of the work.
        day, month, catalog = cache(format_day), cache(format_month), cache(Catalog)
        methods = {method.value: str(method.label) for method in PaymentMethod}
        attach = whole or settings.ATTACH_BILLS
        labels = _("Bill number"), _("Period of use"), _("Electricity used"), _("Payment method")
        titles = _("Your electricity bill for %(month)s"), _("Your invoice")
        opening = Paragraph(_("Thank you for choosing us for your electricity. Your bill is ready."))
        details = Paragraph(_("The bill that comes with this notice shows how each amount is worked out."), small=True)
        amount, due, span = _("Amount billed"), _("Due on %(day)s"), _("%(first)s to %(last)s")

        asking = Asking(bills, whole=whole, today=today)
        by_card = {n.customer_id for n in notices if bills[n.subject].inputs__payment_method == PaymentMethod.CARD}
        with_card = set(
            Card.objects.filter(customer__in=by_card, status=Card.Status.ACTIVE).values_list("customer", flat=True)
        )

        unseen = never_had([bill.replaces for bill in bills.values() if bill.replaces])

        def render(number: str) -> bytes:
            return render_bill(Bill.objects.get(pk=number), catalog())

        for notice in notices:
            bill = bills[notice.subject]
            facts = [(labels[0], bill.number)]
            if bill.start_on and bill.end_on:
                facts.append((labels[1], span % {"first": day(bill.start_on), "last": day(bill.end_on - DAY)}))
                facts.append((labels[2], f"{bill.kwh:,} kWh"))
            facts.append((labels[3], methods[asking.collected.get(bill.number, bill.inputs__payment_method)]))
            left, amounts = asking.left([bill.number]), asking.amounts([bill.number])
            note = due % {"day": day(bill.due_on)} if left else _("There is nothing to pay.")
            headline = (_("Still to pay"), format_yen(left)) if amounts else (amount, format_yen(bill.total))
            blocks: list[Block] = [opening, Highlight(*headline, note), *amounts, Facts(facts)]
            blocks += asking.ways([bill.number])
            if left and bill.inputs__payment_method == PaymentMethod.CARD and notice.customer_id not in with_card:
                blocks += card_page(notice, _("We have no card of yours yet. Save one, and we will charge it."))
            if bill.replaces and bill.replaces not in unseen:
                correction = _("This is a corrected bill. It replaces bill %(number)s.")
                blocks.insert(1, Paragraph(correction % {"number": bill.replaces}))
            yield Document(
                titles[0] % {"month": month(bill.month)} if bill.start_on else titles[1],
                [*blocks, details] if attach else blocks,
                Attachment(f"{bill.number}.pdf", partial(render, bill.number), stored=False) if attach else None,
                slip=asking.slip([bill.number]),
            )

    def render_attachment(self, notice: Notice) -> bytes:
        return render_bill(Bill.objects.get(pk=notice.subject))

"""Payouts from the card company and the collector, and the bank's own charges."""

from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.text import format_day, format_yen
from kenshin.console.base import DayField, OperationPage, Page, page_of
from kenshin.console.payments.base import ReasonForm, YenField, back_in_queue
from kenshin.console.payments.queue import PAY_OUT, ReceiptPage
from kenshin.console.registry import Link, Section, nav, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.payments.books import payouts
from kenshin.payments.models import Payout, Receipt

VIEW = "payments.view_payout"
TITLE = gettext_lazy("Payouts and charges")
_FIGURES = ("gross", "charges", "exempt_charges")

nav(Section.BOOKS, TITLE, "admin:payouts", icon="account_balance", permission=VIEW, order=15)


@route("books/payouts/", name="payouts")
class Payouts(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/books/payouts.html"

    def context(self) -> dict[str, Any]:
        return {
            "page": page_of(self.request, Payout.objects.order_by("-paid_on", "-pk")),
            "due": payouts.due_from_agents(),
        }


class PayoutForm(forms.Form):
    sender = forms.ChoiceField(label=gettext_lazy("paid out by"), choices=Payout.Sender, widget=forms.RadioSelect)
    paid_on = DayField(label=gettext_lazy("day at the bank"))
    gross = YenField(
        label=gettext_lazy("amount before charges"),
        required=False,
        help_text=gettext_lazy("Customers' payments less refunds. Leave it empty for charges that are taken apart."),
    )
    charges = YenField(
        label=gettext_lazy("charges with consumption tax"),
        required=False,
        help_text=gettext_lazy("With the tax included. The collector's and the bank's charges are usually these."),
    )
    exempt_charges = YenField(
        label=gettext_lazy("charges with no consumption tax"),
        required=False,
        help_text=gettext_lazy("Card fees are usually these. Go by the tax that the invoice shows."),
    )
    note = forms.CharField(label=gettext_lazy("note"), max_length=200, required=False)


@route("books/payouts/new/", name="payout_record")
class RecordPayout(OperationPage):
    permission = PAY_OUT
    title = submit_label = gettext_lazy("Record a payout or charges")
    intro = gettext_lazy(
        "Copy the figures from the payout's report. A statement that shows it will not count it again."
    )
    done_message = gettext_lazy("It is recorded.")
    form_class = PayoutForm

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:payouts"))]

    def get_initial(self) -> dict[str, Any]:
        return {"paid_on": self.today}

    def facts(self) -> list[tuple[str, object]]:
        return [(_("due from card companies and stores"), format_yen(payouts.due_from_agents()))]

    def act(self, data: Data) -> Consequence:
        return self._record(data, receipt=None)

    def _record(self, data: Data, *, receipt: Receipt | None) -> Consequence:
        figures = {name: data[name] or 0 for name in _FIGURES}
        payout = Payout(sender=data["sender"], paid_on=data["paid_on"], note=data["note"], by=self.by, **figures)
        taken = payouts.record_payout(payout, today=self.today, receipt=receipt)
        message = (
            _("%(amount)s came into the bank on %(day)s.")
            if payout.net >= 0
            else _("%(amount)s left the bank on %(day)s.")
        )
        found = Consequence(warnings=[*payouts.payout_doubts(payout, today=self.today)])
        found.notes.append(message % {"amount": format_yen(abs(payout.net)), "day": format_day(payout.paid_on)})
        if taken:
            message = _("The deposit from %(payer)s on %(day)s is this money. It leaves the queue, and counts once.")
            found.notes.append(message % {"payer": taken.payer, "day": format_day(taken.paid_on)})
        return found


@route("receipts/<int:pk>/payout/", name="receipt_payout")
class DepositAsPayout(ReceiptPage, RecordPayout):
    title = submit_label = gettext_lazy("Record as a payout")
    intro = gettext_lazy("Copy the figures from the payout's report. Less its charges, it must equal the deposit.")

    def get_initial(self) -> dict[str, Any]:
        return {}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        del form.fields["paid_on"]
        form.fields["sender"].choices = [one for one in Payout.Sender.choices if one[0] != Payout.Sender.BANK]
        form.fields["gross"].required, form.fields["gross"].help_text = True, ""
        return form

    def act(self, data: Data) -> Consequence:
        return self._record({**data, "paid_on": self.receipt.paid_on}, receipt=self.receipt)


@route("books/payouts/<int:pk>/undo/", name="payout_undo")
class UndoPayout(OperationPage):
    permission = "payments.change_payout"
    title = submit_label = gettext_lazy("Undo the payout")
    intro = gettext_lazy("For one entered by mistake. It stays on record, and no longer counts.")
    done_message = gettext_lazy("It is undone.")
    form_class = ReasonForm
    dangerous = True

    @cached_property
    def payout(self) -> Payout:
        return get_object_or_404(Payout, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:payouts"))]

    def facts(self) -> list[tuple[str, object]]:
        return [(_("payout"), self.payout), (_("amount before charges"), format_yen(self.payout.gross))]

    def act(self, data: Data) -> Consequence:
        line = payouts.undo_payout(self.payout, today=self.today, by=self.by, reason=data["reason"])
        return Consequence(notes=[_("The payout and its charges are taken out of the books."), *back_in_queue(line)])

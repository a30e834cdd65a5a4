"""One customer's payments, and what staff can do about them. Each page shows its consequences first."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Exists, F, OuterRef, Sum
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import Bill, Entry, InterestWaiver, OpenItem, Payment
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.common.text import format_day, format_month, format_yen, one_line
from kenshin.console.base import DayField, OperationPage, page_of
from kenshin.console.links import customer_crumbs
from kenshin.console.payments.base import ReasonForm, YenField, account_changes
from kenshin.console.payments.reversing import case_field, reverse_money
from kenshin.console.registry import Link, action, allowed, panel, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Customer, PendingItem
from kenshin.payments.cards.refunds import bank_credit, card_credit, charge_of
from kenshin.payments.queries import debit_days, refundable
from kenshin.payments.receipts.deciding import QUEUED_KINDS
from kenshin.payments.receipts.entering import enter_payment, resemblance
from kenshin.payments.receipts.table import MAX_REFERENCE, listed_reference
from kenshin.payments.receipts.twins import KnownTransfer

VIEW, RECORD, REVERSE = "billing.view_payment", "billing.add_payment", "billing.change_payment"
REFUND, WRITE_OFF, WAIVE = "billing.add_refund", "billing.delete_openitem", "billing.add_interestwaiver"
SHOWN = 24


def _open_items(customer: Customer) -> dict[str, Any]:
    items = list(customer.open_items.annotate(month=F("bill__month")).order_by("due_on", "pk")[:SHOWN])
    days = debit_days(item.pk for item in items)
    return {"items": [(item, days.get(item.pk)) for item in items], "today": clock.today()}


@panel(Customer, gettext_lazy("unpaid bills"), "console/payments/unpaid.html", permission=VIEW, order=8)
def unpaid_bills(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    context = _open_items(customer)
    return context if context["items"] else None


@panel(Customer, gettext_lazy("payments"), "console/payments/account.html", permission=VIEW, order=35, tab="payments")
def account(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    waived = InterestWaiver.objects.filter(bill=OuterRef("code"), withdrawn_on=None)
    interest = PendingItem.objects.filter(contract__customer=customer, kind=PendingItem.Kind.LATE_INTEREST)
    return _open_items(customer) | {
        "page": page_of(request, customer.payments.order_by("-paid_on", "-pk")),
        "credit": refundable(customer),
        "card_credit": card_credit(customer.pk),
        "interest": interest.annotate(waived=Exists(waived)).order_by("-pk")[:SHOWN],
        "refunds": customer.refunds.filter(undoing=None).order_by("-pk")[:SHOWN],
        "failures": customer.failed_debits.select_related("request").order_by("-pk")[:SHOWN],
    }


@panel(Bill, gettext_lazy("payments"), "console/payments/bill.html", permission=VIEW, order=20, side=True)
def bill_payments(request: HttpRequest, bill: Bill) -> dict[str, Any] | None:
    payments = Payment.objects.filter(entries__bill=bill, entries__kind=Entry.Kind.SETTLEMENT)
    context = {
        "parts": payments.annotate(part=-Sum("entries__receivable")).exclude(part=0).order_by("paid_on", "pk"),
        "item": OpenItem.objects.filter(bill=bill).first(),
        "debit_on": debit_days([bill.pk]).get(bill.pk),
        "waiver": InterestWaiver.objects.filter(bill=first_revision(bill.pk), withdrawn_on=None).first(),
    }
    return context if any(context.values()) else None


class AccountPage(OperationPage):
    edits_stored = False
    tab = ("payments", gettext_lazy("payments"))

    @cached_property
    def customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        url = reverse("admin:customer", args=[self.customer.pk])
        slug, title = self.tab
        return [*customer_crumbs(self.customer), Link(title, f"{url}?tab={slug}")]

    def facts(self) -> list[tuple[str, object]]:
        return [(_("customer"), self.customer), (_("customer number"), self.customer.number)]

    def act(self, data: Data) -> Consequence:
        return Consequence(warnings=[*account_changes(self.customer, lambda: self.perform(self.form))])

    def new_reference(self, data: Data) -> str:
        """For money that has no reference of its own."""
        return str(data["token"].hex) if data["token"] else self.once


def bill_choices(customer: Customer) -> list[tuple[str, str]]:
    items = customer.open_items.select_related("bill").order_by("due_on", "pk")
    bills = [
        (one.pk, f"{format_month(one.bill.month)} · {one.bill.shown_number} · {format_yen(one.owed)}") for one in items
    ]
    return [("", _("The oldest due first")), *bills]


class OnceForm(forms.Form):
    """An amount. A program that posts the form may name its payment or refund with a `token`."""

    token = forms.UUIDField(widget=forms.HiddenInput, required=False)
    amount = YenField(label=gettext_lazy("Amount (yen)"))


class PaymentForm(OnceForm):
    paid_on = DayField(
        label=gettext_lazy("paid on"), help_text=gettext_lazy("The day the customer paid. Late interest goes by it.")
    )
    kind = forms.ChoiceField(
        label=gettext_lazy("kind"), choices=[(k, k.label) for k in (Payment.Kind.TRANSFER, Payment.Kind.OTHER)]
    )
    bill = forms.ChoiceField(label=gettext_lazy("bill"), required=False)
    reference = forms.CharField(
        label=gettext_lazy("reference"),
        max_length=MAX_REFERENCE,
        required=False,
        help_text=gettext_lazy("If an imported file later has this reference, the payment is not counted again."),
    )
    reason = forms.CharField(label=gettext_lazy("note"), max_length=2000, required=False)


@route("customers/<int:pk>/payments/new/", name="payment_record")
class Record(AccountPage):
    permission = RECORD
    title = submit_label = gettext_lazy("Record a payment")
    intro = gettext_lazy("For money that will not come in a bank's or a store's file.")
    done_message = gettext_lazy("The payment is recorded.")
    form_class = PaymentForm
    resembles: KnownTransfer | None = None

    def get_initial(self) -> dict[str, Any]:
        return {"paid_on": self.today}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["bill"].choices = bill_choices(self.customer)
        return form

    def act(self, data: Data) -> Consequence:
        found = super().act(data)
        if known := self.resembles:
            found.warnings.insert(0, resemblance(known))
            if known.customer_id and known.at_bank:
                found.consent = _("I have checked that this is further money.")
        return found

    def perform(self, form: PaymentForm) -> None:
        data = form.cleaned_data
        payment = NewPayment(
            customer_id=self.customer.pk,
            kind=data["kind"],
            reference=listed_reference(one_line(data["reference"]) or self.new_reference(data)),
            amount=data["amount"],
            paid_on=data["paid_on"],
            bill_id=data["bill"] or None,
            by=self.by,
            reason=data["reason"],
        )
        _stored, self.resembles = enter_payment(
            payment, today=self.today, further_money=True, accept_unusual=self.accept_unusual
        )


class RefundForm(OnceForm):
    reason = forms.CharField(label=gettext_lazy("note"), max_length=2000, required=False)


@route("customers/<int:pk>/refund/", name="refund")
class Refund(AccountPage):
    permission = REFUND
    title = submit_label = gettext_lazy("Record a refund")
    intro = gettext_lazy("Send the money from your bank, and record it here.")
    done_message = gettext_lazy("The refund is recorded.")
    form_class = RefundForm

    def get_initial(self) -> dict[str, Any]:
        return {"amount": bank_credit(self.customer) or None}

    def facts(self) -> list[tuple[str, object]]:
        return [*super().facts(), (_("Credit that can be refunded"), format_yen(refundable(self.customer)))]

    def act(self, data: Data) -> Consequence:
        by_card = data["amount"] - bank_credit(self.customer)
        found = super().act(data)
        if by_card > 0:
            message = _("%(amount)s of this came by card. Unless it has left your bank already, refund it to the card.")
            found.warnings.insert(0, message % {"amount": format_yen(by_card)})
        return found

    def perform(self, form: RefundForm) -> None:
        data = form.cleaned_data
        particulars = {"amount": data["amount"], "reference": self.new_reference(data), "reason": data["reason"]}
        operations.refund(customer=self.customer, today=self.today, by=self.by, **particulars)


@route("payments/<int:pk>/reverse/", name="payment_reverse")
class Reverse(AccountPage):
    permission = REVERSE
    title = submit_label = gettext_lazy("Reverse the payment")
    intro = gettext_lazy("It stays on record, and the bills that it settled are open again.")
    done_message = gettext_lazy("The payment is reversed.")
    form_class = ReasonForm
    dangerous = True

    @cached_property
    def payment(self) -> Payment:
        return get_object_or_404(Payment, pk=self.kwargs["pk"])

    @cached_property
    def customer(self) -> Customer:
        return self.payment.customer

    def facts(self) -> list[tuple[str, object]]:
        return [
            *super().facts(),
            (_("kind"), self.payment.get_kind_display()),
            (_("paid on"), format_day(self.payment.paid_on)),
            (_("amount"), format_yen(self.payment.amount)),
        ]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        """Reversing a charge would leave its money at Stripe."""
        if allowed(request, self.permission) and charge_of(self.payment):
            return redirect("admin:payment_card_refund", self.payment.pk)
        return super().dispatch(request, *args, **kwargs)

    def fields(self) -> dict[str, forms.Field]:
        return {"case": case_field(self.payment)} if self.payment.kind in QUEUED_KINDS else {}

    def act(self, data: Data) -> Consequence:
        if "case" in data:
            said: list[str] = []
            changes = account_changes(
                self.customer, lambda: said.extend(reverse_money(self.payment, today=self.today, by=self.by, **data))
            )
            return Consequence(warnings=[*said, *changes])
        found = super().act(data)
        if self.payment.kind == Payment.Kind.CARD:
            found.warnings.insert(0, _("This sends no money back to the card. It changes only the record."))
        return found

    def perform(self, form: ReasonForm) -> None:
        operations.reverse_payment(self.payment, today=self.today, by=self.by, **form.cleaned_data)


class BillAccountPage(AccountPage):
    form_class = ReasonForm

    @cached_property
    def bill(self) -> Bill:
        return get_object_or_404(Bill, pk=one_line(self.kwargs["number"]))

    @cached_property
    def customer(self) -> Customer:
        return self.bill.contract.customer

    def facts(self) -> list[tuple[str, object]]:
        return [
            *super().facts(),
            (_("bill number"), self.bill.shown_number),
            (_("Amount billed"), format_yen(self.bill.total)),
            (_("due on"), format_day(self.bill.due_on)),
        ]


@route("bills/<str:number>/write-off/", name="write_off")
class WriteOff(BillAccountPage):
    permission = WRITE_OFF
    title = submit_label = gettext_lazy("Write off")
    intro = gettext_lazy("What is left of the bill becomes a bad debt. If it is paid after all, reverse the write-off.")
    done_message = gettext_lazy("The bill is written off.")
    dangerous = True

    def perform(self, form: ReasonForm) -> None:
        operations.write_off(self.bill, today=self.today, by=self.by, **form.cleaned_data)


@route("bills/<str:number>/waive-interest/", name="waive_interest")
class Waive(BillAccountPage):
    permission = WAIVE
    title = submit_label = gettext_lazy("Waive late interest")
    done_message = gettext_lazy("Late interest on the bill is waived.")

    def act(self, data: Data) -> Consequence:
        found = super().act(data)
        found.warnings.insert(0, _("This bill will bear no late interest, whenever it is paid."))
        return found

    def perform(self, form: ReasonForm) -> None:
        operations.waive_interest(self.bill, today=self.today, by=self.by, **form.cleaned_data)


def _is_open(bill: Bill, today: date) -> bool:
    return OpenItem.objects.filter(bill=bill).exists()


def _may_bear_interest(bill: Bill, today: date) -> bool:
    if bill.is_old_debt:
        return False
    first = first_revision(bill.pk)
    charged = PendingItem.objects.filter(kind=PendingItem.Kind.LATE_INTEREST, code=first)
    return (_is_open(bill, today) or charged.exists()) and not InterestWaiver.objects.filter(
        bill=first, withdrawn_on=None
    ).exists()


action(Bill, Waive.title, "admin:waive_interest", permission=WAIVE, icon="money_off", possible=_may_bear_interest)
action(Bill, WriteOff.title, "admin:write_off", permission=WRITE_OFF, icon="block", possible=_is_open)

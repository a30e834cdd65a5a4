"""Money whose owner is in doubt, until a person decides."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.db.models import Sum
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from kenshin.billing.models import Payment
from kenshin.common.text import bracketed, format_day, format_yen, narrow, one_line
from kenshin.console.base import DayField, OperationPage, Page, page_of
from kenshin.console.payments.base import ReasonForm, account_changes
from kenshin.console.registry import Attention, Link, Section, allowed, attention, nav, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Customer
from kenshin.contracts.search import find_customers
from kenshin.payments.books.deposits import known_deposits
from kenshin.payments.models import Receipt
from kenshin.payments.models.receipts import NEW_MONEY
from kenshin.payments.receipts import booking, deciding
from kenshin.payments.receipts.as_deposit import assign_as_deposit
from kenshin.payments.receipts.booking import check_is_money, check_status
from kenshin.payments.receipts.suggestions import SameAmount, owing_the_amount
from kenshin.payments.receipts.table import customer_numbered
from kenshin.tariffs.queries import Catalog

VIEW, DECIDE, PAY_OUT = "payments.view_receipt", "payments.change_receipt", "payments.add_payout"
TITLE = gettext_lazy("Matching queue")
COUNTED = 10_000
_FOUND = 10
_TABS = {
    "": (gettext_lazy("To match"), Receipt.Status.WAITING),
    "aside": (pgettext_lazy("tab", "Set aside"), Receipt.Status.SET_ASIDE),
    "returned": (Receipt.Status.RETURNED.label, Receipt.Status.RETURNED),
    "same": (Receipt.Status.DUPLICATE.label, Receipt.Status.DUPLICATE),
}

nav(Section.PAYMENTS, TITLE, "admin:receipts", icon="rule", permission=VIEW, order=40)


@route("receipts/", name="receipts")
class Queue(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/payments/queue.html"

    def context(self) -> dict[str, Any]:
        tab = tab if (tab := self.request.GET.get("tab", "")) in _TABS else ""
        receipts = Receipt.objects.filter(status=_TABS[tab][1])
        page = page_of(self.request, receipts.order_by("-pk" if tab else "pk"))
        return {
            "page": page,
            "rows": [(one, _resembled(one), self._links(one)) for one in page.rows],
            "tabs": [(name, label) for name, (label, _status) in _TABS.items()],
            "tab": tab,
            "in_suspense": None if tab else receipts.filter(NEW_MONEY).aggregate(yen=Sum("amount"))["yen"],
        }

    def _links(self, one: Receipt) -> list[Link]:
        """What can be done with it, the likeliest first."""
        if one.status != Receipt.Status.WAITING:
            assignable = one.status == Receipt.Status.SET_ASIDE and one.doubt != Receipt.Doubt.CANCELLATION
            names = ["reopen", *["assign", "same"] * assignable]
        elif one.doubt == Receipt.Doubt.CANCELLATION:
            names = ["set_aside"]
        elif one.doubt == Receipt.Doubt.TWIN:
            names = ["same", "assign", "further"]
        elif one.corrects:
            names = ["assign", "further", "set_aside"]
        else:
            names = ["assign", *["payout"] * one.is_deposit, "return", "set_aside", "same"]
        labels = {
            "assign": Assign.title,
            "payout": _("Record as a payout"),
            "return": ReturnToPayer.title,
            "set_aside": _set_aside_title(one),
            "same": SameMoney.title,
            "further": FurtherMoney.title,
            "reopen": ReopenReceipt.title,
        }
        return [
            Link(str(labels[name]), reverse(f"admin:receipt_{name}", args=[one.pk]))
            for name in names
            if allowed(self.request, PAY_OUT if name == "payout" else DECIDE)
        ]


def _resembled(receipt: Receipt) -> str:
    """In words, the money that it may repeat or that it corrects."""
    if not (reference := receipt.resembles or receipt.corrects):
        return ""
    other = Receipt.objects.filter(reference=reference).first()
    payment = (other and other.payment) or Payment.objects.filter(reference=reference, reversed_on=None).first()
    if payment:
        who = f"{payment.customer}{bracketed(payment.customer.number)}"
        return f"{who} · {format_day(payment.paid_on)} · {format_yen(payment.amount)}"
    if other:
        return " · ".join(filter(None, (other.payer, str(other), other.get_status_display())))
    known = known_deposits(receipt.paid_on, receipt.paid_on)
    return next((one.label for one in known if one.reference == reference), "")


def _set_aside_title(receipt: Receipt) -> str:
    return _("Not a customer's money") if receipt.is_new_money else _("Set aside")


class ReceiptPage(OperationPage):
    @cached_property
    def receipt(self) -> Receipt:
        return get_object_or_404(Receipt, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:receipts"))]

    def facts(self) -> list[tuple[str, object]]:
        one = self.receipt
        known = _resembled(one)
        return [
            (_("payer"), one.payer),
            (_("amount"), format_yen(one.amount)),
            (_("paid on"), format_day(one.paid_on)),
            (_("Why it waits"), one.get_doubt_display()),
            *([(_("Recorded already"), known)] if known else []),
            (_("Came with it"), one.detail),
            (_("Imported from"), one.file),
        ]

    def unposted_warnings(self) -> list[str]:
        """For a page that takes a row as real money."""
        if self.receipt.corrects:
            return [_("This takes the place of the amount first reported. Any payment made from that is reversed.")]
        if self.receipt.doubt == Receipt.Doubt.TWIN:
            return [_("This counts as further money, on top of what is recorded already.")]
        return []


class AssignForm(forms.Form):
    customer = forms.CharField(label=gettext_lazy("customer number"), max_length=40)
    bill = forms.CharField(
        label=gettext_lazy("bill number"),
        max_length=100,
        required=False,
        help_text=gettext_lazy("Left empty, the oldest due is settled first."),
    )


@route("receipts/<int:pk>/assign/", name="receipt_assign")
class Assign(ReceiptPage):
    permission = DECIDE
    title = submit_label = gettext_lazy("Assign to a customer")
    done_message = gettext_lazy("The payment is recorded.")
    template_name = "console/payments/assign.html"
    form_class = AssignForm

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("customer", "bill")}

    def fields(self) -> dict[str, forms.Field]:
        field = forms.BooleanField(label=_("Hold it as the customer's deposit, and settle no bill"), required=False)
        return {"as_deposit": field} if allowed(self.request, "billing.take_deposit") else {}

    def context(self) -> dict[str, Any]:
        """The customer who was chosen, or those who were searched for, or else the likely ones."""
        find, chosen = self.request.GET.get("find", "").strip(), self.request.GET.get("customer", "")
        if self.request.method == "POST":
            groups = {}
        elif find or chosen:
            found = find_customers(find, limit=_FOUND) if find else Customer.objects.filter(number=one_line(chosen))
            groups = {_("Customers found") if find else _("Chosen"): [SameAmount(one, "") for one in found]}
        else:
            candidates = Customer.objects.filter(pk__in=self.receipt.candidates).order_by("number")
            groups = {
                _("It may be from"): [SameAmount(one, "") for one in candidates],
                _("These owe the same amount"): owing_the_amount(self.receipt),
            }
        customers = Customer.objects.filter(pk__in=[one.customer.pk for group in groups.values() for one in group])
        owed = dict(customers.values_list("pk").annotate(yen=Sum("open_items__owed", default=0)))
        lists = [(title, [(*one, owed[one.customer.pk]) for one in group]) for title, group in groups.items() if group]
        return {"lists": lists, "find": find, "chosen": chosen and not find}

    def act(self, data: Data) -> Consequence:
        customer, bill = customer_numbered(data["customer"]), narrow(data["bill"]).upper() or None
        given: dict[str, Any] = {"customer": customer, "today": self.today, "by": self.by}
        assign: Callable[[], object] = partial(booking.assign, self.receipt, bill_id=bill, **given)
        if data.get("as_deposit"):
            assign = partial(assign_as_deposit, self.receipt, accept_unusual=self.accept_unusual, **given)
        return Consequence(warnings=[*self.unposted_warnings(), *account_changes(customer, assign)])


@route("receipts/<int:pk>/set-aside/", name="receipt_set_aside")
class SetAside(ReceiptPage):
    permission = DECIDE
    submit_label = gettext_lazy("Set aside")
    done_message = gettext_lazy("It is set aside. You can put it back in the queue.")
    form_class = ReasonForm

    def get_title(self) -> str:
        return _set_aside_title(self.receipt)

    def context(self) -> dict[str, Any]:
        self.intro = (
            _("For money such as the bank's interest. It stays in the bank, and leaves the suspense account.")
            if self.receipt.is_new_money
            else _("Nothing is posted for this row. Put right the payment that it is about, and then set it aside.")
        )
        return {}

    def perform(self, form: ReasonForm) -> None:
        booking.set_aside(self.receipt, by=self.by, **form.cleaned_data)


@route("receipts/<int:pk>/same-money/", name="receipt_same")
class SameMoney(ReceiptPage):
    permission = DECIDE
    title = submit_label = gettext_lazy("It is the same money")
    intro = gettext_lazy(
        "For money that is recorded in another way, or that the bank withdrew. This row will not count."
    )
    done_message = gettext_lazy("It does not count again. You can put it back in the queue.")
    form_class = ReasonForm

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["reason"].required = self.receipt.doubt != Receipt.Doubt.TWIN
        return form

    def perform(self, form: ReasonForm) -> None:
        deciding.confirm_same_money(self.receipt, by=self.by, **form.cleaned_data)


@route("receipts/<int:pk>/further-money/", name="receipt_further")
class FurtherMoney(ReceiptPage):
    permission = DECIDE
    title = submit_label = gettext_lazy("Post it with no owner yet")
    done_message = gettext_lazy("It is in the suspense account, and waits in the queue.")

    def act(self, data: Data) -> Consequence:
        warnings = self.unposted_warnings()
        if self.is_reading:
            check_status(self.receipt, Receipt.Status.WAITING)
            check_is_money(self.receipt)
        else:
            deciding.count_as_further(self.receipt, today=self.today, by=self.by)
        return Consequence(
            warnings=[*warnings], notes=[_("It goes into the suspense account, and stays in the queue.")]
        )


class ReturnForm(ReasonForm):
    returned_on = DayField(label=gettext_lazy("day at the bank"))
    field_order = ["returned_on"]


@route("receipts/<int:pk>/return/", name="receipt_return")
class ReturnToPayer(ReceiptPage):
    permission = DECIDE
    title = gettext_lazy("Return to the payer")
    submit_label = gettext_lazy("Record the return")
    intro = gettext_lazy("Send the whole amount back from your bank, and record it here.")
    done_message = gettext_lazy("The return is recorded.")
    form_class = ReturnForm

    def get_initial(self) -> dict[str, Any]:
        return {"returned_on": self.today}

    def perform(self, form: ReturnForm) -> None:
        deciding.return_to_payer(self.receipt, today=self.today, by=self.by, **form.cleaned_data)


@route("receipts/<int:pk>/reopen/", name="receipt_reopen")
class ReopenReceipt(ReceiptPage):
    permission = DECIDE
    title = submit_label = gettext_lazy("Put back in the queue")
    intro = gettext_lazy("For a decision made by mistake. Whatever it posted is taken back.")
    done_message = gettext_lazy("It is back in the queue.")
    form_class = ReasonForm

    def perform(self, form: ReasonForm) -> None:
        deciding.reopen_receipt(self.receipt, by=self.by, **form.cleaned_data)


@attention(permission=VIEW)
def waiting_receipts(today: date, catalog: Catalog) -> Iterator[Attention]:
    if count := Receipt.objects.filter(status=Receipt.Status.WAITING)[:COUNTED].count():
        yield Attention(
            _("Payments to match: %(count)s") % {"count": f"{count:,}{'+' * (count == COUNTED)}"},
            _("Until they are assigned, their bills count as unpaid."),
            reverse("admin:receipts"),
        )

"""Customers' deposits (保証金): the list, the card on a customer's page, and what staff can do with one."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, ExpressionWrapper, OuterRef, Sum
from django.db.models.fields import BooleanField
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.deposits import operations, queries
from kenshin.billing.models import DepositMove, OpenItem, Payment
from kenshin.billing.moving_in.balances import OpeningBalance, correct_balance, opening_balances
from kenshin.billing.receivables.settling import NewPayment, bills_for_deposits, owed_with_write_offs
from kenshin.common import clock
from kenshin.common.text import format_day, format_yen
from kenshin.console.base import DayField, Page, page_of
from kenshin.console.payments.account import REVERSE, SHOWN, VIEW, AccountPage, bill_choices
from kenshin.console.payments.base import ReasonForm, YenField
from kenshin.console.registry import Attention, Section, allowed, attention, nav, panel, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Customer
from kenshin.payments.receipts.as_deposit import receive_deposit
from kenshin.payments.receipts.table import listed_reference
from kenshin.tariffs.queries import Catalog

TAKE, APPLY, REFUND = "billing.take_deposit", "billing.apply_deposit", "billing.refund_deposit"
TITLE = gettext_lazy("Customers' deposits")

nav(Section.PAYMENTS, TITLE, "admin:deposits", icon="savings", permission=VIEW, order=55)


@route("deposits/", name="deposits")
class Deposits(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/payments/deposits.html"

    def context(self) -> dict[str, Any]:
        to_refund = self.request.GET.get("tab") == "refund"
        customers = queries.to_refund(self.today) if to_refund else queries.holders()
        rows = customers.annotate(
            has_left=ExpressionWrapper(queries.has_left(self.today), BooleanField()),
            awaits_bill=ExpressionWrapper(queries.is_still_to_be_billed(), BooleanField()),
            owes=Exists(OpenItem.objects.filter(customer=OuterRef("pk"))),
            in_credit=Exists(Payment.objects.filter(customer=OuterRef("pk"), unapplied__gt=0)),
        )
        return {
            "page": page_of(self.request, rows.order_by("number")),
            "to_refund": to_refund,
            "total": customers.aggregate(yen=Sum("deposit", default=0))["yen"],
        }


@attention(permission=REFUND)
def deposits_to_refund(today: date, catalog: Catalog) -> Iterator[Attention]:
    if queries.standing_moves().exists() and (count := queries.to_refund(today).count()):
        yield Attention(
            _("Deposits to refund: %(count)s") % {"count": f"{count:,}"},
            _("These customers have left, and have nothing more to pay."),
            f"{reverse('admin:deposits')}?tab=refund",
        )


@panel(
    Customer,
    gettext_lazy("Customer's deposit"),
    "console/payments/deposit.html",
    permission=VIEW,
    order=36,
    tab="deposit",
)
def deposit(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    moves = customer.deposit_moves.order_by("-pk")[:SHOWN]
    has_left = Customer.objects.filter(queries.has_left(clock.today()), pk=customer.pk).exists()
    fixed = [DepositMove.Kind.PUT_BACK, *[DepositMove.Kind.APPLIED, DepositMove.Kind.SETTLED] * has_left]
    return {
        "held": queries.deposit_of(customer.pk),
        "owed": owed_with_write_offs([customer.pk])[customer.pk],
        "brought": opening_balances([customer.pk])[customer.pk],
        "moves": [
            (one, not one.undone_on and one.kind not in fixed and allowed(request, one.permission)) for one in moves
        ],
    }


class DepositForm(forms.Form):
    amount = YenField(label=gettext_lazy("Amount (yen)"))
    reason = forms.CharField(label=gettext_lazy("note"), max_length=2000, required=False)


class DepositPage(AccountPage):
    tab = ("deposit", gettext_lazy("Customer's deposit"))

    @property
    def held(self) -> int:
        return queries.deposit_of(self.customer.pk)

    def facts(self) -> list[tuple[str, object]]:
        return [*super().facts(), (_("Deposit held"), format_yen(self.held))]

    def particulars(self, data: Data) -> dict[str, Any]:
        given = {"amount": data["amount"], "reason": data["reason"], "accept_unusual": self.accept_unusual}
        return given | {"today": self.today, "by": self.by}


class TakeDepositForm(DepositForm):
    payment = forms.ChoiceField(label=gettext_lazy("Where the money is"), required=False)
    paid_on = DayField(
        label=gettext_lazy("paid on"), help_text=gettext_lazy("Only for money that is not recorded yet.")
    )
    field_order = ["payment", "amount", "paid_on"]


@route("customers/<int:pk>/deposit/take/", name="deposit_take")
class TakeDeposit(DepositPage):
    permission = TAKE
    title = submit_label = gettext_lazy("Take a deposit")
    intro = gettext_lazy("It is held apart, and no bill takes it. Money in the matching queue is assigned from there.")
    done_message = gettext_lazy("The deposit is recorded.")
    form_class = TakeDepositForm

    def get_initial(self) -> dict[str, Any]:
        return {"paid_on": self.today}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        payments = [
            (one.pk, f"{format_day(one.paid_on)} · {one.get_kind_display()} · {format_yen(yen)}")
            for one, yen in queries.yen_to_take(self.customer.pk).items()
        ]
        form.fields["payment"].choices = [("", _("A transfer that is not recorded yet")), *payments[:SHOWN]]
        return form

    def perform(self, form: TakeDepositForm) -> None:
        data = form.cleaned_data
        if data["payment"]:
            operations.take_deposit(self.customer.payments.get(pk=data["payment"]), **self.particulars(data))
            return
        payment = NewPayment(
            customer_id=self.customer.pk,
            kind=Payment.Kind.TRANSFER,
            reference=listed_reference(self.once),
            amount=data["amount"],
            paid_on=data["paid_on"],
            by=self.by,
            reason=data["reason"],
        )
        receive_deposit(payment, today=self.today, accept_unusual=self.accept_unusual)


class ApplyDepositForm(DepositForm):
    bill = forms.ChoiceField(label=gettext_lazy("bill"), required=False)
    field_order = ["amount", "bill"]


@route("customers/<int:pk>/deposit/apply/", name="deposit_apply")
class ApplyDeposit(DepositPage):
    permission = APPLY
    title = submit_label = gettext_lazy("Apply the deposit")
    done_message = gettext_lazy("The deposit is applied.")
    form_class = ApplyDepositForm

    def get_initial(self) -> dict[str, Any]:
        return {"amount": min(self.held, bills_for_deposits([self.customer.pk])[self.customer.pk].total()) or None}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["bill"].choices = bill_choices(self.customer)
        return form

    def perform(self, form: ApplyDepositForm) -> None:
        data = form.cleaned_data
        operations.apply_deposit(self.customer, bill_id=data["bill"] or None, **self.particulars(data))


class RefundDepositForm(DepositForm):
    refunded_on = DayField(label=gettext_lazy("refunded on"))
    field_order = ["amount", "refunded_on"]


@route("customers/<int:pk>/deposit/refund/", name="deposit_refund")
class RefundDeposit(DepositPage):
    permission = REFUND
    title = submit_label = gettext_lazy("Refund the deposit")
    intro = gettext_lazy("Send the money from your bank, and record it here.")
    done_message = gettext_lazy("The refund is recorded.")
    form_class = RefundDepositForm

    def get_initial(self) -> dict[str, Any]:
        return {"amount": self.held or None, "refunded_on": self.today}

    def perform(self, form: RefundDepositForm) -> None:
        data = form.cleaned_data
        operations.refund_deposit(self.customer, refunded_on=data["refunded_on"], **self.particulars(data))


@route("deposits/<int:pk>/undo/", name="deposit_undo")
class UndoDepositMove(DepositPage):
    permission = REVERSE
    title = submit_label = gettext_lazy("Undo the change in the deposit")
    done_message = gettext_lazy("The change is undone.")
    form_class = ReasonForm
    dangerous = True

    @cached_property
    def move(self) -> DepositMove:
        move = get_object_or_404(DepositMove, pk=self.kwargs["pk"])
        if not allowed(self.request, move.permission):
            raise PermissionDenied
        return move

    @cached_property
    def customer(self) -> Customer:
        return self.move.customer

    def facts(self) -> list[tuple[str, object]]:
        move = self.move
        return [
            *super().facts(),
            (move.get_kind_display(), f"{format_day(move.moved_on)} · {format_yen(abs(move.amount))}"),
        ]

    def act(self, data: Data) -> Consequence:
        found = super().act(data)
        if self.move.kind == DepositMove.Kind.TAKEN:
            found.warnings.append(_("The money stays the customer's. If it never came, reverse its payment instead."))
        return found

    def perform(self, form: ReasonForm) -> None:
        operations.undo_deposit_move(self.move, today=self.today, by=self.by, reason=form.cleaned_data["reason"])


class OpeningBalanceForm(ReasonForm):
    credit = YenField(label=gettext_lazy("customers' credit (yen)"))
    deposit = YenField(label=gettext_lazy("customers' deposits (yen)"))
    field_order = ["credit", "deposit"]


@route("customers/<int:pk>/brought-over/", name="opening_balance")
class CorrectOpeningBalance(DepositPage):
    permission = "intake.import_balances"
    title = submit_label = gettext_lazy("Correct what was brought over")
    intro = gettext_lazy("Give the yen with which the earlier system closed, or 0 to take a figure back.")
    done_message = gettext_lazy("The figures are corrected.")
    form_class = OpeningBalanceForm
    edits_stored = True

    def get_initial(self) -> dict[str, Any]:
        return opening_balances([self.customer.pk])[self.customer.pk]._asdict()

    def perform(self, form: OpeningBalanceForm) -> None:
        data = form.cleaned_data
        balance = OpeningBalance(credit=data["credit"], deposit=data["deposit"])
        correct_balance(self.customer.pk, balance, today=self.today, by=self.by, reason=data["reason"])

"""The month-end page that ties the books to the bank's balance, and what staff enter for it."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.console.base import DayField, OperationPage, Page
from kenshin.console.books.months import TITLE, month_named
from kenshin.console.books.reports import VIEW, still_summing
from kenshin.console.payments.base import ReasonForm, YenField
from kenshin.console.registry import Link, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.payments.books import bank
from kenshin.payments.books.reports import account_label
from kenshin.payments.books.summary import summarise_if_quick
from kenshin.payments.models import OutsideMovement


def _tie_link(month: date) -> Link:
    title = _("Tie to the bank: %(month)s") % {"month": format_month(month)}
    return Link(title, reverse("admin:bank_tie", args=[f"{month:%Y-%m}"]))


class _OfMonth(Page):
    @cached_property
    def month(self) -> date:
        return month_named(self.kwargs["month"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:months")), _tie_link(self.month)]


@route("books/<str:month>/bank/", name="bank_tie")
class TiePage(_OfMonth):
    permission = VIEW
    template_name = "console/books/bank.html"

    def get_title(self) -> str:
        return str(_tie_link(self.month).label)

    def crumbs(self) -> list[Link]:
        return super().crumbs()[:1]

    def context(self) -> dict[str, Any]:
        tie = bank.BankTie(self.month)
        warning = "" if summarise_if_quick(before=tie.end_on) else still_summing()
        return {
            "tie": tie,
            "warning": warning,
            "causes": list(tie.likely_causes()) if tie.difference != 0 else [],
            "held": [(account_label(account), yen) for account, yen in tie.held.items()],
            "code": f"{self.month:%Y-%m}",
        }


class _TieForm(_OfMonth, OperationPage):
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.summed = summarise_if_quick(before=date.max)  # Outside the form's transaction, which may be rolled back.
        return super().post(request, *args, **kwargs)

    def outcome(self, month: date) -> Consequence:
        """How the month stands now, so that a mistyped figure shows before it is saved."""
        if not self.summed:
            return Consequence(
                notes=[_("The latest entries are not in the totals yet, so the bank's balance could not be checked.")]
            )
        tie = bank.BankTie(month)
        return Consequence(warnings=[tie.verdict()]) if tie.difference else Consequence(notes=[tie.verdict()])


class BankBalanceForm(forms.Form):
    closing = YenField(label=gettext_lazy("the statement's closing balance"))
    opening = YenField(
        label=gettext_lazy("the statement's opening balance"),
        required=False,
        help_text=gettext_lazy("Give it for the first month that you tie. Later months carry on from that one."),
    )
    note = forms.CharField(label=gettext_lazy("note"), max_length=200, required=False)


@route("books/<str:month>/bank/balance/", name="bank_balance")
class EnterBankBalance(_TieForm):
    permission = "payments.change_bankbalance"
    title = gettext_lazy("Enter the bank's balance")
    intro = gettext_lazy("Copy it from the bank's statement. If customers pay into several accounts, add them up.")
    form_class = BankBalanceForm

    def get_initial(self) -> dict[str, Any]:
        statement = bank.BankTie(self.month).statement
        return {name: getattr(statement, name) for name in BankBalanceForm.base_fields} if statement else {}

    def act(self, data: Data) -> Consequence:
        earlier = bank.BankTie(add_months(self.month, -1))
        bank.enter_balance(self.month, today=self.today, by=self.by, **data)
        found = self.outcome(self.month)
        if data["opening"] is not None and earlier.start:
            found.warnings.append(_("An opening balance starts the tie afresh, which hides any gap of earlier months."))
        return found


class OutsideMovementForm(forms.Form):
    direction = forms.TypedChoiceField(
        label=gettext_lazy("kind"),
        choices=[(-1, gettext_lazy("Money out")), (1, gettext_lazy("Money in"))],
        coerce=int,
        widget=forms.RadioSelect,
    )
    moved_on = DayField(label=gettext_lazy("day at the bank"))
    amount = YenField(label=gettext_lazy("Amount (yen)"), validators=[MinValueValidator(1)])
    note = forms.CharField(label=gettext_lazy("What it was"), max_length=200)


@route("books/<str:month>/bank/movements/new/", name="bank_movement")
class AddOutsideMovement(_TieForm):
    permission = "payments.add_outsidemovement"
    title = gettext_lazy("Add a movement outside Kenshin")
    intro = gettext_lazy("For a sweep to another account, a withdrawal and the like. It is not put in the journal.")
    form_class = OutsideMovementForm

    def get_initial(self) -> dict[str, Any]:
        return {"direction": -1, "moved_on": min(add_months(self.month, 1) - DAY, self.today)}

    def act(self, data: Data) -> Consequence:
        day, amount = data["moved_on"], data["direction"] * data["amount"]
        alike = OutsideMovement.objects.filter(moved_on=day, amount=amount, undone_on=None).exists()
        bank.add_movement(moved_on=day, amount=amount, note=data["note"], today=self.today, by=self.by)
        found = self.outcome(month_of(day))
        if alike:
            found.warnings.append(
                _("The same amount is recorded for this day already. Check that this is a second one.")
            )
        if month_of(day) != self.month:
            found.warnings.append(_("%(day)s is in another month, and counts there.") % {"day": format_day(day)})
        return found


@route("books/bank/movements/<int:pk>/undo/", name="bank_movement_undo")
class UndoOutsideMovement(_TieForm):
    permission = "payments.change_outsidemovement"
    title = submit_label = gettext_lazy("Undo the movement")
    intro = gettext_lazy("For one entered by mistake. It stays on record, and no longer counts.")
    done_message = gettext_lazy("It is undone.")
    form_class = ReasonForm
    dangerous = True

    @cached_property
    def movement(self) -> OutsideMovement:
        return get_object_or_404(OutsideMovement, pk=self.kwargs["pk"])

    @cached_property
    def month(self) -> date:
        return month_of(self.movement.moved_on)

    def facts(self) -> list[tuple[str, object]]:
        one = self.movement
        return [
            (_("day at the bank"), format_day(one.moved_on)),
            (_("amount"), format_yen(one.amount)),
            (_("What it was"), one.note),
        ]

    def perform(self, form: ReasonForm) -> None:
        bank.undo_movement(self.movement, today=self.today, by=self.by, **form.cleaned_data)

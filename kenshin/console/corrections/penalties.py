"""Charging and withdrawing the penalty for theft of power."""

from datetime import date

from django import forms
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.corrections.penalties import assess_penalty, charge_penalty, withdraw_penalty
from kenshin.billing.models import Penalty
from kenshin.common.refusal import MAX_REASON
from kenshin.common.text import format_yen
from kenshin.console.base import MonthField, OperationPage
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, action, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Contract

CHARGE = "billing.add_penalty"
TITLE = gettext_lazy("Charge a penalty for theft")


def _billed(contract: Contract, today: date) -> bool:
    return contract.mark.billed_until > contract.bill_from


action(Contract, TITLE, "admin:charge_penalty", icon="gavel", permission=CHARGE, possible=_billed, order=98)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=MAX_REASON, widget=forms.Textarea({"rows": 3}))


class PenaltyForm(ReasonForm):
    first_month = MonthField(label=gettext_lazy("first bill month"))
    last_month = MonthField(label=gettext_lazy("last bill month"))
    span_known = forms.BooleanField(label=gettext_lazy("the span of the theft is known"), required=False)
    field_order = ["first_month", "last_month", "span_known"]


@route("contracts/<int:pk>/penalty/", name="charge_penalty")
class ChargePenalty(OperationPage):
    permission = CHARGE
    title = TITLE
    intro = gettext_lazy("Record the right usage or terms first. The penalty comes from rating these months again.")
    submit_label = gettext_lazy("Charge the penalty")
    done_message = gettext_lazy("The penalty goes onto the next bill. The shortfall itself waits under Corrections.")
    form_class = PenaltyForm
    dangerous = True
    assessed: Penalty

    @cached_property
    def contract(self) -> Contract:
        return get_object_or_404(Contract, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.contract.customer)

    def facts(self) -> list[tuple[str, object]]:
        return [(_("place of supply"), self.contract.address), (_("supply point number"), self.contract)]

    def act(self, data: Data) -> Consequence:
        span = {name: data[name] for name in PenaltyForm.field_order}
        penalty = self.assessed = assess_penalty(contract=self.contract, **span, today=self.today)
        each = _("Bill %(number)s charged %(charged)s, and should have charged %(right)s.")
        total = _("The penalty is %(factor)s × %(shortfall)s = %(amount)s, with no consumption tax.")
        figures = {"shortfall": format_yen(penalty.shortfall), "amount": format_yen(penalty.amount)}
        said = [
            each % {"number": number, "charged": format_yen(was), "right": format_yen(now)}
            for number, was, now in penalty.bills
        ]
        if self.confirming:
            charge_penalty(penalty, reason=data["reason"], by=self.by, today=self.today)
        return Consequence(warnings=[*said, total % {"factor": penalty.factor, **figures}])


@route("penalties/<int:pk>/withdraw/", name="withdraw_penalty")
class WithdrawPenalty(OperationPage):
    permission = "billing.change_penalty"
    title = submit_label = gettext_lazy("Withdraw the penalty")
    intro = gettext_lazy("If it is billed already, the next bill gives it back.")
    form_class = ReasonForm

    @cached_property
    def penalty(self) -> Penalty:
        return get_object_or_404(Penalty, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.penalty.contract.customer)

    def facts(self) -> list[tuple[str, object]]:
        return [(_("bill month"), self.penalty), (_("amount"), format_yen(self.penalty.amount))]

    def perform(self, form: ReasonForm) -> None:
        withdraw_penalty(self.penalty, **form.cleaned_data, by=self.by, today=self.today)

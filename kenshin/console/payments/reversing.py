"""Reversing money that is at the bank or due from a store: staff say whether it came at all."""

from datetime import date

from django import forms
from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.common.text import format_day, format_yen
from kenshin.console.payments.base import back_in_queue
from kenshin.payments.receipts import deciding

_QUEUE, _NEVER = "queue", "never"


def case_field(payment: Payment) -> forms.Field:
    return forms.ChoiceField(
        label=_("What happened to the money"),
        choices=[
            (_QUEUE, _("It came, but is not this customer's")),
            (_NEVER, _("It never came, was entered twice, or was withdrawn by the bank")),
        ],
        initial=_likelier(payment),
        required=False,
        widget=forms.RadioSelect,
    )


def reverse_money(payment: Payment, *, case: str, today: date, by: str, reason: str) -> list[str]:
    """Reverse it, and say what became of the money."""
    values = {"amount": format_yen(payment.amount), "day": format_day(payment.paid_on)}
    if (case or _likelier(payment)) == _QUEUE:
        deciding.send_back_to_queue(payment, today=today, by=by, reason=reason)
        return [_("%(amount)s stays in the bank, and goes to the matching queue to be assigned or returned.") % values]
    reported = deciding.was_reported(payment)
    line = deciding.strike_out_payment(payment, today=today, by=by, reason=reason)
    said = [_("%(amount)s is taken off the money received on %(day)s.") % values, *back_in_queue(line)]
    if reported and not line:
        said.append(_("A bank or a store has reported this money. Go on only if it was withdrawn or is counted twice."))
    return said


def _likelier(payment: Payment) -> str:
    return _QUEUE if deciding.was_reported(payment) else _NEVER

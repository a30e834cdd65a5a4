"""What the payment pages share: fields, and saying what an operation would do to a customer's account."""

from collections.abc import Callable
from typing import NamedTuple

from django import forms
from django.db.models import Sum
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.deposits.queries import deposit_of
from kenshin.billing.models import Bill
from kenshin.billing.queries import balance_of
from kenshin.common.text import format_day, format_yen
from kenshin.console.base import NumberField
from kenshin.contracts.models import Change, Customer, PendingItem
from kenshin.contracts.operations.premises import preview
from kenshin.payments.models import Receipt
from kenshin.payments.receipts.table import parse_yen


class YenField(NumberField):
    widget = forms.TextInput({"inputmode": "numeric"})
    parse = staticmethod(parse_yen)  # type: ignore[assignment]


class ReasonForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("reason"), max_length=2000, widget=forms.Textarea({"rows": 3}))


class _Account(NamedTuple):
    balance: int
    owed: dict[str, int]
    interest: int
    terminations: int
    deposit: int


def _account(customer: Customer) -> _Account:
    interest = PendingItem.objects.filter(
        contract__customer=customer, kind=PendingItem.Kind.LATE_INTEREST, bill_number=""
    )
    return _Account(
        balance_of(customer.pk),
        dict(customer.open_items.values_list("bill", "owed")),
        interest.aggregate(yen=Sum("amount", default=0))["yen"],
        Change.objects.standing().filter(contract__customer=customer, kind__in=Change.TERMINATIONS).count(),
        deposit_of(customer.pk),
    )


def effects(customer: Customer, operation: Callable[[], object]) -> list[str]:
    """What `account_changes` would say, changing nothing."""
    return preview(lambda: account_changes(customer, operation))


def account_changes(customer: Customer, operation: Callable[[], object]) -> list[str]:
    """Call the operation, and say what it did to the customer's account."""
    before = _account(customer)
    operation()
    after = _account(customer)
    said = []
    if after.deposit != before.deposit:
        message = _("The deposit held goes from %(old)s to %(new)s.")
        said.append(message % {"old": format_yen(before.deposit), "new": format_yen(after.deposit)})
    for number, bill in sorted(Bill.objects.defer("lines").in_bulk([*before.owed, *after.owed]).items()):
        if (left := after.owed.get(number, 0)) != before.owed.get(number, 0):
            message = _("Bill %(number)s will have %(left)s to pay.") if left else _("Bill %(number)s will be settled.")
            said.append(message % {"number": bill.shown_number, "left": format_yen(left)})
    if after.interest != before.interest:
        message = _("Late interest for the next bill goes from %(old)s to %(new)s.")
        said.append(message % {"old": format_yen(before.interest), "new": format_yen(after.interest)})
    if after.terminations < before.terminations:
        said.append(_("The termination for debt is withdrawn."))
    if after.balance != before.balance:
        message = _("The balance of %(name)s goes from %(old)s to %(new)s.")
        said.append(message % {"name": customer, "old": _balance(before.balance), "new": _balance(after.balance)})
    return said or [_("No amount changes now.")]


def back_in_queue(line: Receipt | None) -> list[str]:
    """For undoing something that a statement's line was taken to repeat."""
    message = _("The statement's deposit of %(amount)s on %(day)s goes to the matching queue, and stays in the bank.")
    return [message % {"amount": format_yen(line.amount), "day": format_day(line.paid_on)}] if line else []


def _balance(yen: int) -> str:
    return format_yen(yen) if yen >= 0 else _("%(amount)s in credit") % {"amount": format_yen(-yen)}

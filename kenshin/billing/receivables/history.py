"""A customer's ledger as people read it: each thing that changed what they owe, with the balance after it."""

from typing import Any

from django.db.models import Case, F, OuterRef, QuerySet, Subquery, Sum, When, Window
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, Entry, Payment
from kenshin.common.text import format_month


def balance_history(customer_id: int) -> QuerySet[Any]:
    """Entries with `change`, `balance` and the `number` of any bill, newest first. Applying credit changes nothing."""
    entries = Entry.objects.filter(customer=customer_id).annotate(change=F("receivable") + F("advances"))
    # A cancellation is posted just after the bill that replaces it, and reads better just before.
    revision = Entry.objects.filter(kind=Entry.Kind.BILL, bill__replaces=OuterRef("bill")).values("pk")
    place = Case(When(kind=Entry.Kind.CANCELLATION, then=Subquery(revision)), default=F("pk"))
    balance = Window(Sum("change"), order_by=["posted_on", place, "-pk"])
    shown = entries.exclude(change=0).annotate(balance=balance, number=Coalesce("bill", "payment__bill"))
    shown = shown.select_related("bill", "payment").defer("bill__lines", "bill__inputs")
    return shown.order_by("-posted_on", place.desc(), "pk")


def describe_entry(entry: Entry) -> str:
    if entry.payment:
        return _describe_money(entry, entry.payment)
    assert entry.bill
    if entry.bill.kind == Bill.Kind.SEPARATE:
        return _("Separate invoice")
    if entry.bill.is_old_debt:
        if getattr(entry, "receivable", 0) < 0:
            message = _("Unpaid bill for %(month)s from the earlier system, taken back")
        else:
            message = _("Unpaid bill for %(month)s from the earlier system")
        return message % {"month": format_month(entry.bill.month)}
    if entry.kind == Entry.Kind.CANCELLATION:
        message = _("Bill for %(month)s cancelled, to be replaced")
    else:
        message = _("Corrected bill for %(month)s") if entry.bill.replaces_id else _("Bill for %(month)s")
    return message % {"month": format_month(entry.bill.month)}


def _describe_money(entry: Entry, payment: Payment) -> str:
    kind = {"kind": payment.get_kind_display()}
    if entry.kind == Entry.Kind.REFUND:
        return _("Paid back to the customer") if getattr(entry, "advances", 0) > 0 else _("Refund cancelled")
    if entry.kind == Entry.Kind.DEPOSIT:
        return _("Moved into the deposit") if getattr(entry, "advances", 0) > 0 else _("Moved out of the deposit")
    if entry.kind == Entry.Kind.REVERSAL:
        return _("Undone: %(kind)s") % kind
    return kind["kind"] if payment.kind in Payment.NOT_MONEY else _("Paid: %(kind)s") % kind

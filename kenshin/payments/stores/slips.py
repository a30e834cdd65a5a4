"""The slip with which a customer pays one bill or several at a convenience store."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from pathlib import Path

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.old_debts import wrapped_number
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import db, pdf
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.payments.models import CollectionSettings, Slip
from kenshin.payments.queries import debit_days, payable
from kenshin.payments.stores import barcode
from kenshin.tariffs.models import Logo

TEMPLATE = Path(__file__).with_name("slip.typ")


@transaction.atomic
def slip_for(bills: Iterable[Bill], *, today: date, up_to: int | None = None, good_through: date | None = None) -> Slip:
    """One slip for what is left of these bills of one customer, or for `up_to` yen, paid in this order.

    A bill that has been paid, or is at the bank, is left out. A slip already issued is reused while it is still right,
    and stores take it through `good_through`.
    """
    bills = list(bills)
    items = _locked_items(bills)
    if up_to is not None:
        items.sort(key=lambda item: [bill.pk for bill in bills].index(item.pk))
    at_bank = debit_days(item.pk for item in items)
    # With nothing left, `payable` gives the reason.
    items = [item for item in items if item.pk not in at_bank] or [payable(items[0].bill)]
    return _issue(items, today=today, up_to=up_to, good_through=good_through)


@transaction.atomic
def issue_slip(bill: Bill, *, today: date) -> Slip:
    """A slip for what is left of one bill, even if it is at the bank."""
    return _issue(_locked_items([bill]), today=today, up_to=None)


def _locked_items(bills: Sequence[Bill]) -> list[OpenItem]:
    if not CollectionSettings.current().takes_slips:
        raise Refusal("missing_settings", _("Payment at convenience stores is not set up. Choose another way to pay."))
    customer_ids = {bill.contract.customer_id for bill in bills}
    if len(customer_ids) > 1:
        raise ValueError("A slip is for the bills of one customer.")
    lock_customers(customer_ids)
    if not (items := list(OpenItem.objects.filter(bill__in=bills).order_by("due_on", "pk"))):
        raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
    return items


def _issue(items: Sequence[OpenItem], *, today: date, up_to: int | None, good_through: date | None = None) -> Slip:
    settings = CollectionSettings.current()
    amount = sum(item.owed for item in items)
    if up_to is not None:
        amount = min(amount, up_to)
        items = [item for at, item in enumerate(items) if sum(one.owed for one in items[:at]) < amount]
    if not items:
        raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
    if amount > barcode.MAX_AMOUNT:
        message = _("Convenience stores take no more than %(most)s. Choose another way to pay.")
        raise Refusal("too_much_for_a_store", message % {"most": format_yen(barcode.MAX_AMOUNT)})
    facts = {"bill_id": items[0].pk, "further_bills": [item.pk for item in items[1:]], "amount": amount}
    codes = f"91{settings.store_issuer}{settings.store_company}"
    needed_on = good_through or today + timedelta(days=1)
    if earlier := Slip.objects.filter(pay_by__gte=needed_on, barcode__startswith=codes, **facts).last():
        return earlier
    (serial,) = db.reserve_ids(Slip, 1)
    pay_by = max(needed_on, max(today, *(item.due_on for item in items)) + timedelta(days=settings.slip_days))
    digits = barcode.number(
        issuer=settings.store_issuer, company=settings.store_company, serial=serial, pay_by=pay_by, amount=amount
    )
    return Slip.objects.create(pk=serial, barcode=digits, issued_on=today, pay_by=pay_by, **facts)


def render_slip(slip: Slip, *, named: bool = True) -> bytes:
    """An A4 page. One that is not `named` says nothing of the customer, for whoever holds a payment link."""
    return pdf.render(TEMPLATE, slip_data(slip, named=named), logo=Logo.for_pdf())


def slip_data(slip: Slip, *, named: bool = True) -> dict[str, object]:
    """What `slip.typ` prints."""
    bills = list(Bill.objects.filter(pk__in=slip.bill_numbers).order_by("due_on", "pk"))
    oldest, latest = bills[0], bills[-1]
    further = f" ほか{len(bills) - 1}件" if slip.further_bills else ""
    with translation.override("ja"):
        return {
            "title": "払込票（コンビニエンスストア用）",
            "issued_on": slip.issued_on,
            "issuer": latest.basis.data["issuer"],
            "reference": f"請求書番号 {oldest.shown_number}{further}",
            "name": latest.addressee.name if named else "ご契約者",
            "address": latest.addressee.address if named else "",
            "subject": _subject(bills),
            "customer": latest.contract.customer.number if named else "―",
            "bill": wrapped_number(oldest) + further.replace(" ", "\n"),
            "amount": f"{slip.amount:,}",
            "issued": format_day(slip.issued_on),
            "due_on": format_day(oldest.due_on) + ("（最も早いご請求）" if oldest.due_on != latest.due_on else ""),
            "pay_by": format_day(slip.pay_by),
            "bears_interest": not all(bill.is_old_debt for bill in bills),
            "stamp": slip.amount >= barcode.STAMP_FROM,
            "bars": barcode.bars(slip.barcode),
            "digits": barcode.caption(slip.barcode),
        }


def _subject(bills: Sequence[Bill]) -> str:
    months = [f"{format_month(month)}分" for month in sorted({bill.month for bill in bills if bill.is_for_a_month})]
    parts = [f"{'、'.join(months)} 電気料金"] if months else []
    if not all(bill.is_for_a_month for bill in bills):
        parts.append("電気のご契約に伴うご請求")
    return "、".join(parts)

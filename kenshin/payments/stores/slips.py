"""The slip with which a customer pays one bill at a convenience store."""

from datetime import date, timedelta
from pathlib import Path

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import db, pdf
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.payments.models import CollectionSettings, Slip
from kenshin.payments.stores import barcode

TEMPLATE = Path(__file__).with_name("slip.typ")


@transaction.atomic
def issue_slip(bill: Bill, *, today: date) -> Slip:
    """A slip for what is left to pay on the bill: the one already issued, if that is still right."""
    settings = CollectionSettings.current()
    if not settings.takes_slips:
        raise Refusal("missing_settings", _("Payment at convenience stores is not set up. Choose another way to pay."))
    lock_customers([bill.contract.customer_id])
    item = OpenItem.objects.filter(bill=bill).first()
    if item is None:
        raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
    if item.owed > barcode.MAX_AMOUNT:
        message = _("Convenience stores take no more than %(most)s. Choose another way to pay.")
        raise Refusal("too_much_for_a_store", message % {"most": format_yen(barcode.MAX_AMOUNT)})
    codes = f"91{settings.store_issuer}{settings.store_company}"
    if earlier := Slip.objects.filter(bill=bill, amount=item.owed, pay_by__gt=today, barcode__startswith=codes).last():
        return earlier
    (serial,) = db.reserve_ids(Slip, 1)
    pay_by = max(item.due_on, today) + timedelta(days=settings.slip_days)
    digits = barcode.number(
        issuer=settings.store_issuer, company=settings.store_company, serial=serial, pay_by=pay_by, amount=item.owed
    )
    return Slip.objects.create(pk=serial, bill=bill, barcode=digits, amount=item.owed, issued_on=today, pay_by=pay_by)


def render_slip(slip: Slip, *, named: bool = True) -> bytes:
    """One that is not `named` says nothing of the customer, for whoever holds a payment link."""
    bill, digits = slip.bill, slip.barcode
    with translation.override("ja"):
        data = {
            "title": "払込票（コンビニエンスストア用）",
            "issued_on": slip.issued_on,
            "issuer": bill.basis.data["issuer"],
            "reference": f"請求書番号 {bill.number}",
            "name": bill.addressee.name if named else "ご契約者",
            "address": bill.addressee.address if named else "",
            "subject": f"{format_month(bill.month)}分 電気料金" if bill.start_on else "電気のご契約に伴うご請求",
            "customer": bill.contract.customer.number if named else "―",
            "bill": bill.number,
            "amount": f"{slip.amount:,}",
            "issued": format_day(slip.issued_on),
            "due_on": format_day(bill.due_on),
            "pay_by": format_day(slip.pay_by),
            "stamp": slip.amount >= barcode.STAMP_FROM,
            "bars": barcode.bars(digits),
            "digits": [
                f"(91){digits[2:8]}-{digits[8:30]}",
                f"{digits[30:36]}-{digits[36]}-{digits[37:43]}-{digits[43]}",
            ],
        }
    return pdf.render(TEMPLATE, data)

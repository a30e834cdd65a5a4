"""`payments.csv`: transfers that somebody has listed, usually with their customers."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.billing.receivables.operations import record_payments
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.imports import Report
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.text import compact, narrow
from kenshin.common.values import parse_day, parse_int, quoted
from kenshin.contracts.models import Customer
from kenshin.contracts.parsing import CUSTOMER, parse_customer_number
from kenshin.payments.receipts import booking
from kenshin.payments.receipts.booking import Arrival
from kenshin.payments.receipts.matching import Transfer, match

MAX_REFERENCE = 100
PAYMENTS = (
    Column("reference", ("照会番号", "参照番号", "入金番号", "取引番号", "整理番号")),
    CUSTOMER,
    Column("paid_on", ("入金日", "支払日", "お支払日", "振込日")),
    Column("amount", ("金額", "入金額", "入金金額", "支払額")),
    Column("bill", ("請求書番号", "請求番号", "bill_number"), required=False),
    Column("payer", ("振込依頼人名", "振込名義", "振込人名", "依頼人名"), required=False),
)


class _Listed(NamedTuple):
    customer: str | None
    arrival: Arrival


def listed_reference(text: str) -> str:
    """The same for a file and for the console, so that a payment entered through both counts once."""
    return f"listed:{narrow(text)[:140]}"


def parse_yen(text: str) -> int:
    return parse_int(text, units=("円", "¥", "\\"))


def import_listed(rows: Iterable[Row], *, report: Report, today: date) -> None:
    unnamed = []
    for batch in report.batches(rows, _parse):
        _record([one for one in batch if one.customer], report, today)
        unnamed += [one.arrival for one in batch if not one.customer]
    new = booking.new_only(unnamed, report=report, today=today)
    match([Transfer(one, "", one.detail) for one in new])
    booking.book(new, report=report, today=today)
    report.added += len(new)


def _parse(row: Row) -> _Listed:
    payer = row.text("payer", limit=100, required=False)
    bill = narrow(row.text("bill", limit=24, required=False)).upper()
    customer = (row.optional if payer or bill else row.get)("customer", parse_customer_number)
    reference = listed_reference(row.text("reference", limit=MAX_REFERENCE))
    paid_on, amount = row.get("paid_on", parse_day), row.get("amount", parse_yen)
    return _Listed(customer, Arrival(row.line, reference, Payment.Kind.TRANSFER.value, paid_on, amount, payer, bill))


def _record(listed: Sequence[_Listed], report: Report, today: date) -> None:
    ids = dict(Customer.objects.filter(number__in={one.customer for one in listed}).values_list("number", "pk"))
    lines, payments, refused = [], [], report.refused
    for number, one in listed:
        if number in ids:
            lines.append(one.line)
            payments.append(
                NewPayment(ids[number], one.kind, one.reference, one.amount, one.paid_on, one.detail or None)
            )
        else:
            report.refuse(one.line, _unknown_customer(number))
    added = record_payments(payments, today=today, on_refusal=lambda index, why: report.refuse(lines[index], why))
    booking.mark_matched(added)
    report.added += len(added)
    report.skipped += len(listed) - len(added) - (report.refused - refused)


def customer_numbered(number: str) -> Customer:
    if customer := Customer.objects.filter(number=compact(number)).first():
        return customer
    raise _unknown_customer(number)


def _unknown_customer(number: object) -> Refusal:
    message = _("There is no customer %(value)s. Check the number, and any zeros at its start.")
    return Refusal("unknown_customer", message % {"value": quoted(number)}, place=("customer",))

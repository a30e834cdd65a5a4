"""`payments.csv`: transfers that somebody has listed, usually with their customers."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common._import_steps import CUSTOMERS_AT_ONCE, steps_of
from kenshin.common.imports import Report
from kenshin.common.references import reference_key
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.text import narrow
from kenshin.common.values import parse_day, quoted
from kenshin.common.values import parse_yen as parse_yen
from kenshin.contracts.models import Customer
from kenshin.contracts.parsing import CUSTOMER, customer_number_key, parse_customer_number
from kenshin.payments._import_locks import booking_step
from kenshin.payments.models import Receipt
from kenshin.payments.receipts import booking
from kenshin.payments.receipts._slips import typed_references, without_misdated
from kenshin.payments.receipts.booking import Arrival
from kenshin.payments.receipts.entering import twins_of_entered
from kenshin.payments.receipts.matching import Transfer
from kenshin.payments.receipts.summary import Summary
from kenshin.payments.receipts.transfers import book_transfers
from kenshin.payments.receipts.twins import mark_twin, take_place_of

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


def import_listed(rows: Iterable[Row], *, report: Report, today: date) -> None:
    unnamed, unstored, summary, spellings = [], [], Summary(report), typed_references()
    for batch in steps_of(report.batches(rows, _parse), report=report, size=CUSTOMERS_AT_ONCE, subjects=_subjects):
        arrivals = [one.arrival for one in batch]
        ids = dict(Customer.objects.filter(number__in={one.customer for one in batch}).values_list("number", "pk"))
        for number, one in batch:
            one.customer_id = ids.get(number or "")
        waiting = Q(status=Receipt.Status.WAITING, amount__in={one.amount for one in arrivals})
        with booking_step(arrivals, report=report, touching=waiting):
            for one, reference in zip(arrivals, spellings.of([one.reference for one in arrivals]), strict=True):
                one.reference = reference
            new = _record([one for one in batch if one.customer], summary=summary, report=report, today=today)
        unstored += new if report.dry_run else []
        unnamed += [Transfer(one.arrival, "", one.arrival.detail) for one in batch if not one.customer]
    unnamed.sort(key=lambda one: one.arrival.line)
    book_transfers(unnamed, summary=summary, report=report, today=today, unstored=unstored)
    summary.finish()


def _subjects(one: _Listed) -> list[str]:
    return [reference_key(one.arrival.reference), *filter(None, [one.customer])]


def _parse(row: Row) -> _Listed:
    payer = row.text("payer", limit=100, required=False, intact=True)
    bill = narrow(row.text("bill", limit=100, required=False)).upper()
    customer = (row.optional if payer or bill else row.get)("customer", parse_customer_number)
    reference = listed_reference(row.text("reference", limit=MAX_REFERENCE, intact=True))
    paid_on, amount = row.get("paid_on", parse_day), row.get("amount", parse_yen)
    return _Listed(customer, Arrival(row.line, reference, Payment.Kind.TRANSFER.value, paid_on, amount, payer, bill))


def _record(listed: Sequence[_Listed], *, summary: Summary, report: Report, today: date) -> list[Arrival]:
    """Return those that were new."""
    arrivals = []
    for number, one in listed:
        one.bill_id = one.detail or None
        if one.customer_id:
            arrivals.append(one)
        else:
            report.refuse(one.line, _unknown_customer(number))
    references = {one.reference for one in arrivals}
    recorded = set(Payment.objects.filter(reference__in=references).values_list("reference", flat=True))
    arrivals = without_misdated(arrivals, known=recorded, report=report)
    doubts = dict(Receipt.objects.filter(reference__in=references - recorded).values_list("reference", "doubt"))
    fresh = [one for one in arrivals if one.reference not in recorded and one.reference not in doubts]
    pairs = twins_of_entered(fresh, seen=references)
    twins = {reference for reference, doubt in doubts.items() if doubt == Receipt.Doubt.TWIN}
    for one, known in pairs:
        if known.customer_id:
            mark_twin(one, known)
            twins.add(one.reference)
    queued = booking.new_only([one for one in arrivals if one.reference in twins], report=report, today=today)
    booking.book(queued, report=report, today=today)
    paid = _pay([one for one in arrivals if one.reference not in twins], report=report, today=today)
    lines = {one.line for one in (*queued, *paid)}
    for one, known in pairs:
        if not known.customer_id and one.line in lines:
            take_place_of(known, arrival=one)
    report.added += len(lines)
    summary.count_arrivals([one.arrival for one in listed], new_lines=lines)
    return [*queued, *paid]


def _pay(arrivals: Sequence[Arrival], *, report: Report, today: date) -> list[Arrival]:
    """Record their payments, and return those that were new."""
    payments = [
        NewPayment(one.customer_id or 0, one.kind, one.reference, one.amount, one.paid_on, one.bill_id)
        for one in arrivals
    ]
    added = booking.record_listed(
        payments, today=today, on_refusal=lambda at, why: report.refuse(arrivals[at].line, why)
    )
    refused = report.refused_lines()
    sound = [one for one in arrivals if one.line not in refused]
    first = {one.reference: one for one in reversed(sound) if one.reference in added}
    report.skipped += len(sound) - len(first)
    return list(first.values())


def customer_numbered(number: str) -> Customer:
    if customer := Customer.objects.filter(number=customer_number_key(number)).first():
        return customer
    raise _unknown_customer(number)


def _unknown_customer(number: object) -> Refusal:
    message = _("There is no customer %(value)s. Check the number, and any zeros at its start.")
    return Refusal("unknown_customer", message % {"value": quoted(number)}, place=("customer",))

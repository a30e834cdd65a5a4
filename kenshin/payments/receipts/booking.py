"""Storing what files report, and what staff decide about the doubtful ones."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.billing.receivables.operations import check_facts, record_payment, record_payments, reverse_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import db, locks
from kenshin.common.imports import BATCH, Report
from kenshin.common.refusal import Refusal, require_reason
from kenshin.contracts.models import Customer
from kenshin.payments.models import Receipt

_COLUMNS = ("reference", "kind", "paid_on", "amount", "payer", "detail", "provisional", "doubt", "resembles")


@dataclass(slots=True)
class Arrival:
    """A receipt on its way in. With a `customer_id` it becomes a payment, and with a `doubt` it joins the queue."""

    line: int
    reference: str
    kind: str
    paid_on: date
    amount: int
    payer: str = ""
    detail: str = ""
    provisional: bool = False
    customer_id: int | None = None
    bill_id: str | None = None
    doubt: str = ""
    candidates: Sequence[int] = ()
    resembles: str = ""

    @property
    def status(self) -> str:
        if self.customer_id:
            return Receipt.Status.MATCHED.value
        return (Receipt.Status.WAITING if self.doubt else Receipt.Status.CANCELLED).value


def new_only(arrivals: Sequence[Arrival], *, report: Report, today: date) -> list[Arrival]:
    """Those that are sound and not known yet. The others are counted or reported."""
    known: dict[str, tuple[date, int]] = {}
    for start in range(0, len(arrivals), BATCH):
        references = [one.reference for one in arrivals[start : start + BATCH]]
        for model in (Receipt, Payment):
            rows = model.objects.filter(reference__in=references).values_list("reference", "paid_on", "amount")
            known |= {row[0]: row[1:] for row in rows}
    new = []
    for one in arrivals:
        if known.get(one.reference) == (one.paid_on, one.amount):
            report.skipped += 1
            continue
        with report.row(one.line):
            check_facts(amount=one.amount, paid_on=one.paid_on, taken=one.reference in known, today=today)
            known[one.reference] = (one.paid_on, one.amount)
            new.append(one)
    return new


def book(arrivals: Sequence[Arrival], *, report: Report, today: date) -> None:
    """Store arrivals that are new and checked, and record the payments of those that are matched."""

    def refuse(index: int, refusal: Refusal) -> None:
        raise refusal

    file = Path(report.name).name[-255:]
    for start in range(0, len(arrivals), BATCH):
        batch = arrivals[start : start + BATCH]
        db.copy_rows(
            Receipt,
            (*_COLUMNS, "status", "candidates", "file"),
            (
                (*(getattr(one, name) for name in _COLUMNS), one.status, db.id_array(one.candidates), file)
                for one in batch
            ),
        )
        payments = [_payment(one, one.customer_id, one.bill_id) for one in batch if one.customer_id]
        record_payments(payments, today=today, on_refusal=refuse)
        report.on_progress(report.added + report.skipped + start + len(batch))


def cancel(reference: str, *, today: date, reason: str) -> None:
    """Its sender has withdrawn a receipt. Refuses, changing nothing, if some of the money was refunded."""
    if payment := Payment.objects.filter(reference=reference).first():
        reverse_payment(payment, today=today, by="", reason=reason)
    Receipt.objects.filter(reference=reference).update(status=Receipt.Status.CANCELLED)


def mark_matched(references: Collection[str]) -> None:
    """Payments were recorded under these references, so any receipts of theirs leave the queue."""
    Receipt.objects.filter(reference__in=references).update(status=Receipt.Status.MATCHED)


@transaction.atomic
def assign(receipt: Receipt, *, customer: Customer, bill_id: str | None, today: date, by: str) -> Payment:
    """Staff have found whose money this is. One that was set aside may still be assigned."""
    _hold(receipt, Receipt.Status.WAITING, Receipt.Status.SET_ASIDE)
    if receipt.doubt == Receipt.Doubt.CANCELLATION:
        message = _("A cancellation is not money received. Reverse the payment that it is about, and set this aside.")
        raise Refusal("not_a_payment", message)
    Receipt.objects.filter(pk=receipt.pk).update(status=Receipt.Status.MATCHED, decided_by=by)
    return record_payment(_payment(receipt, customer.pk, bill_id)._replace(by=by), today=today)


@transaction.atomic
def set_aside(receipt: Receipt, *, by: str, reason: str) -> None:
    """It is no customer's payment, or has been dealt with in another way."""
    require_reason(reason)
    _hold(receipt, Receipt.Status.WAITING)
    Receipt.objects.filter(pk=receipt.pk).update(status=Receipt.Status.SET_ASIDE, decided_by=by, reason=reason)


def _hold(receipt: Receipt, *statuses: str) -> None:
    locks.BOOK.take(shared=True)
    receipt.refresh_from_db(from_queryset=Receipt.objects.select_for_update())
    if receipt.status not in statuses:
        raise Refusal("already_decided", _("This receipt has been dealt with. Reload the queue."))


def _payment(one: Arrival | Receipt, customer_id: int, bill_id: str | None) -> NewPayment:
    return NewPayment(
        customer_id, one.kind, one.reference, one.amount, one.paid_on, bill_id, provisional=one.provisional
    )

"""Putting past bills right, and taking them back. Debts and measured contract power follow."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import NamedTuple

import pgtrigger
from django.db import transaction
from django.db.models import Count, F, Q, QuerySet, Sum
from django.utils.translation import gettext as _

from kenshin.billing.models import Cause, OpenItem, PastBill, PastBillFile, Recheck
from kenshin.billing.models.corrections import RECHECK_SIZE, on_demand_sql
from kenshin.billing.moving_in._history_contracts import check_not_ours, holders_at
from kenshin.billing.moving_in._history_rows import PastFigures, check_figures, figure_doubts
from kenshin.billing.moving_in.arrears import open_arrears, withdraw_arrears
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import db, locks
from kenshin.common.calendar import add_months
from kenshin.common.references import spelt_alike
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_yen
from kenshin.common.unusual import question
from kenshin.common.values import quoted
from kenshin.tariffs.queries import Catalog

_AT_ONCE = 5000


class PastPeak(NamedTuple):
    contract_id: int
    month: date


class PastTotals(NamedTuple):
    """`settled` counts the debts that have been paid or written off here, in whole or part."""

    bills: int
    unpaid: int
    settled: int

    def sentences(self) -> list[str]:
        """What taking them back does."""
        taken = _("Past bills taken back: %(count)s. The debts brought over fall by %(unpaid)s.")
        found = [taken % {"count": f"{self.bills:,}", "unpaid": format_yen(self.unpaid)}]
        if self.settled:
            paid = _("Debts among them that were paid or written off here: %(count)s. What was paid becomes credit.")
            found.append(paid % {"count": f"{self.settled:,}"})
        return found


def lock_past_bills() -> None:
    """Before any customer's lock. One process at a time then writes past bills."""
    locks.BOOK.take(shared=True)
    locks.MONEY_IMPORT.take()


def past_bill_numbered(reference: str) -> PastBill:
    found: PastBill | None = None if "\0" in reference else spelt_alike(PastBill.objects.all(), [reference]).first()
    if found:
        return found
    message = _("No past bill has the number %(value)s. Check it against the file that was imported.")
    raise Refusal("unknown_bill", message % {"value": quoted(reference)}, place=("reference",))


def files_with_totals() -> list[tuple[PastBillFile, int, int]]:
    """Each import, newest first, with how many of its bills are left and what was unpaid of them."""
    rows = PastBill.objects.values_list("file").annotate(count=Count("*"), owed=Sum("unpaid")).order_by()
    totals = {file_id: (count, unpaid) for file_id, count, unpaid in rows}
    return [(file, *totals.get(file.pk, (0, 0))) for file in PastBillFile.objects.order_by("-pk")]


def totals_of_past(bills: QuerySet[PastBill]) -> PastTotals:
    found = bills.aggregate(count=Count("*"), owed=Sum("unpaid", default=0))
    return PastTotals(bills=found["count"], unpaid=found["owed"], settled=_settled(bills))


def partly_settled(ids: Collection[int]) -> int:
    return _settled(PastBill.objects.filter(pk__in=ids)) if ids else 0


def settled_warning(count: int) -> str:
    message = _(
        "Lowered debts that were paid or written off here too: %(count)s. "
        "Check that no payment now counts twice, since any excess becomes the customer's credit."
    )
    return message % {"count": f"{count:,}"}


def _settled(bills: QuerySet[PastBill]) -> int:
    debts = bills.exclude(bill=None)
    untouched = OpenItem.objects.filter(bill__in=debts.values("bill"), owed=F("bill__total"))
    return debts.count() - untouched.count()


@transaction.atomic
def change_past_bill(past: PastBill, *, figures: PastFigures, today: date, accept_unusual: bool = False) -> None:
    lock_past_bills()
    if not (found := _locked(PastBill.objects.filter(pk=past.pk))):
        raise Refusal("unknown_bill", _("This past bill has been taken back meanwhile."))
    (past,) = found
    check_figures(figures, today=today)
    number = past.contract.supply_point.number
    holder = next((one for one in holders_at([number])[number] if one.id == past.contract_id), None)
    if holder is None:
        raise Refusal("erased", _("This customer's data has been erased, so their past bills cannot be changed."))
    check_not_ours(figures, holder, Catalog())
    question(figure_doubts(figures, today=today), accept_unusual=accept_unusual)
    PastBill.objects.filter(pk=past.pk).update(**figures._asdict())
    open_arrears([past], today=today)
    if (past.peak_kw, past.month) != (figures.peak_kw, figures.month):
        recheck_peaks([PastPeak(past.contract_id, month) for month in (past.month, figures.month)])


@transaction.atomic
def withdraw_past_bills(bills: QuerySet[PastBill], *, today: date) -> None:
    """Delete them, so that their references are free. What was paid of their debts becomes credit."""
    lock_past_bills()
    costly = _locked(bills.filter(Q(unpaid__gt=0) | Q(peak_kw__isnull=False)))
    ids = db.id_array(bills.values_list("pk", flat=True))
    withdraw_arrears([past for past in costly if past.unpaid], today=today)
    db.fetch("DELETE FROM billing_pastbill WHERE id = ANY(%s::bigint[])", [ids])
    recheck_peaks([PastPeak(past.contract_id, past.month) for past in costly if past.peak_kw])


def withdraw_file(file: PastBillFile, *, today: date) -> None:
    """Take back the bills that one import added, in short transactions. If it is stopped, call it again."""
    last = 0
    while ids := list(file.past_bills.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True)[:_AT_ONCE]):
        part, last = file.past_bills.filter(pk__range=(ids[0], ids[-1])), ids[-1]
        with transaction.atomic():
            lock_past_bills()
            # The history keeps those that a debt or a bill may rest on, and is spared millions of others.
            withdraw_past_bills(part.filter(Q(unpaid__gt=0) | Q(peak_kw__isnull=False)), today=today)
            with pgtrigger.ignore("billing.PastBill:delete_delete"):
                withdraw_past_bills(part, today=today)


def _locked(bills: QuerySet[PastBill]) -> list[PastBill]:
    if customer_ids := set(bills.values_list("contract__customer", flat=True)):
        lock_customers(customer_ids)
    return list(bills) if customer_ids else []


def recheck_peaks(peaks: Sequence[PastPeak]) -> None:
    """Have the bills rated again whose contract power these may set, or have set. The caller holds the customers."""
    if not peaks:
        return
    billed = f"""
        SELECT id FROM contracts_contract contract WHERE id = ANY(%s::bigint[])
        AND bill_from < (SELECT billed_until FROM contracts_billingmark WHERE contract_id = contract.id)
        AND {on_demand_sql("contract.id")}
    """
    ids = [id_ for (id_,) in db.fetch(billed, [db.id_array({peak.contract_id for peak in peaks})])]
    months = {peak.month for peak in peaks}
    days = {"start_on": add_months(min(months), -1), "end_on": add_months(max(months), 1)}
    Recheck.objects.bulk_create(
        Recheck(cause=Cause.USAGE, contract_ids=ids[at : at + RECHECK_SIZE], **days)
        for at in range(0, len(ids), RECHECK_SIZE)
    )

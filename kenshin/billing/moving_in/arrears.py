"""Old debts: what was unpaid of the earlier system's bills, as open items against the opening account.

Each is a `Bill` of the kind `EARLIER`, so it is paid, collected and aged as any other. A debt that changes gets a
revision, which keeps its payments, debits, disputes and instalments. One that is taken back is revised to 0 yen.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import NamedTuple

import orjson
from django.db import transaction
from django.db.models import Max

from kenshin.billing import stored
from kenshin.billing.debts import bills_at_bank
from kenshin.billing.models import Bill, Entry, PastBill
from kenshin.billing.models.bills import OLD_DEBT_MARK, is_old_debt
from kenshin.billing.queries import current_revisions
from kenshin.billing.receivables.bills import Issued, open_bills
from kenshin.billing.receivables.operations import lock_customers
from kenshin.billing.receivables.posting import first_open_day
from kenshin.billing.run.issuing import _addressee_ids
from kenshin.common import db
from kenshin.common.calendar import month_of
from kenshin.common.references import reference_key
from kenshin.contracts.models import Terms
from kenshin.tariffs.queries import Catalog


class _Figures(NamedTuple):
    contract_id: int
    customer_id: int
    reference: str
    month: date
    due_on: date
    amount: int


class _Revision(NamedTuple):
    """`past_id` is None for the last one of a debt that is taken back. `replaced` is the amount of `replaces`."""

    past_id: int | None
    figures: _Figures
    replaces: str | None = None
    replaced: int = 0


_WANTED = ("contract", "contract__customer", "reference", "month", "due_on", "unpaid")
_POSTED = ("contract", "contract__customer", "inputs__reference", "month", "due_on", "total")
_ZEROS = ("kwh", "charge", "levy", "fees", "tax")
_COLUMNS = (
    *("number", "kind", "contract_id", "month", "revision", "replaces_id", "billed_on", "due_on", "other", "total"),
    *("lines", "inputs", "basis_id", "addressee_id", *_ZEROS),
)


@transaction.atomic
def open_arrears(past_bills: Iterable[PastBill], *, today: date, catalog: Catalog | None = None) -> None:
    """Make the books agree with these past bills as they are stored now, and set each one's `bill`.

    Call it after adding or changing past bills. It opens what is newly `unpaid`, revises a debt whose amount,
    due date, month, reference or contract has changed, and takes back one whose `unpaid` is now 0. It does nothing to
    the rest. What was paid beyond the new amount becomes credit. All is posted `today`, and ages from its due date.
    """
    given = {past.pk: past for past in past_bills}
    rows = PastBill.objects.filter(pk__in=list(given)).exclude(unpaid=0, bill=None)
    owners = rows.values_list("contract__customer", "bill__contract__customer")
    if not (customer_ids := {id_ for pair in owners for id_ in pair if id_}):
        return
    lock_customers(customer_ids)
    wanted = list(rows.order_by("pk").values_list("pk", "bill", *_WANTED))
    bills = Bill.objects.filter(pk__in=[row[1] for row in wanted if row[1]])
    posted = {number: _Figures(*rest) for number, *rest in bills.values_list("pk", *_POSTED)}
    revisions, links, at_bank = [], {}, _taken_back_at_bank(customer_ids)
    for id_, number, *rest in wanted:
        new, old = _Figures(*rest), posted.get(number)
        links[id_] = number if new == old else None
        if old and (not new.amount or new.contract_id != old.contract_id):
            revisions.append(_Revision(None, old._replace(amount=0), replaces=number, replaced=old.amount))
            old = None
        if new.amount and new != old:
            replaces = number if old else at_bank.get((new.contract_id, reference_key(new.reference)))
            revisions.append(_Revision(id_, new, replaces=replaces, replaced=old.amount if old else 0))
    if revisions:
        numbers = _issue(revisions, today=today, catalog=catalog or Catalog())
        links |= {one.past_id: number for one, number in zip(revisions, numbers, strict=True) if one.past_id}
        db.fetch(
            "UPDATE billing_pastbill past SET bill_id = link.number "
            "FROM unnest(%s::bigint[], %s::text[]) link(id, number) "
            "WHERE past.id = link.id AND past.bill_id IS DISTINCT FROM link.number",
            [list(links), list(links.values())],
        )
    for id_, number in links.items():
        given[id_].bill_id = number


@transaction.atomic
def withdraw_arrears(past_bills: Iterable[PastBill], *, today: date) -> None:
    """Take back their debts, so that the past bills count as paid and may be deleted."""
    past_bills = list(past_bills)
    unpaid = PastBill.objects.filter(pk__in=[past.pk for past in past_bills], unpaid__gt=0)
    lock_customers(set(unpaid.values_list("contract__customer", flat=True)))
    unpaid.update(unpaid=0)
    for past in past_bills:
        past.unpaid = 0
    open_arrears(past_bills, today=today)


def _taken_back_at_bank(customer_ids: Collection[int]) -> dict[tuple[int, str], str]:
    """By contract and reference. If one is imported again, it must stay the same debt, or it would be debited twice."""
    current = current_revisions(filter(is_old_debt, bills_at_bank(customer_ids)))
    rows = Bill.objects.filter(pk__in=current.values(), total=0).values_list("contract", "inputs__reference", "pk")
    return {(contract_id, reference_key(reference)): number for contract_id, reference, number in rows}


def _issue(revisions: Sequence[_Revision], *, today: date, catalog: Catalog) -> list[str]:
    """Store and post them, and return their numbers."""
    contract_ids = {one.figures.contract_id for one in revisions}
    # Of a basis only the issuer is read, for store slips. This month's is one that the bill run shares.
    (basis_id,) = stored.basis_ids({month_of(today)}, catalog).values()
    addressees, methods = _addressee_ids(contract_ids, today=today), _payment_methods(contract_ids, today=today)
    serials, posted_on = _last_serials(contract_ids), max(today, first_open_day())
    bills, entries, issued = [], [], []
    for _past_id, debt, replaces, replaced in revisions:
        serials[debt.contract_id, debt.month] += 1
        serial = serials[debt.contract_id, debt.month]
        number = _next_number(replaces) if replaces else _first_number(debt, serial=serial)
        line = {"kind": Bill.Kind.EARLIER.value, "label": "旧システムの未収金", "amount": str(debt.amount)}
        inputs = {"reference": debt.reference, "payment_method": methods[debt.contract_id]}
        bills.append(
            (
                *(number, Bill.Kind.EARLIER.value, debt.contract_id, debt.month, serial, replaces, today, debt.due_on),
                *(debt.amount, debt.amount, orjson.dumps([line | {"taxable": False}]).decode()),
                *(orjson.dumps(inputs).decode(), basis_id, addressees[debt.contract_id], *[0] * len(_ZEROS)),
            )
        )
        for bill_id, yen in ((replaces, -replaced), (number, debt.amount)):
            if yen:
                entries.append((Entry.Kind.OPENING.value, posted_on, debt.customer_id, bill_id, yen, -yen))
        issued.append(
            Issued(
                number=number, customer_id=debt.customer_id, due_on=debt.due_on, total=debt.amount, replaces=replaces
            )
        )
    db.copy_rows(Bill, _COLUMNS, bills)
    db.copy_rows(Entry, ("kind", "posted_on", "customer_id", "bill_id", "receivable", "opening"), entries)
    open_bills(issued, today=today)
    return [one.number for one in issued]


def _first_number(debt: _Figures, *, serial: int) -> str:
    return f"{debt.month.year:04}{debt.month.month:02}-{debt.contract_id:07}{OLD_DEBT_MARK}{serial}-1"


def _next_number(number: str) -> str:
    stem, _dash, revision = number.rpartition("-")
    return f"{stem}-{int(revision) + 1}"


def _last_serials(contract_ids: Collection[int]) -> Counter[tuple[int, date]]:
    """A contract can have several old debts in a month, so the column `revision` counts the revisions of them all."""
    debts = Bill.objects.filter(contract__in=contract_ids, kind=Bill.Kind.EARLIER).values_list("contract", "month")
    return Counter({(contract_id, month): last for contract_id, month, last in debts.annotate(Max("revision"))})


def _payment_methods(contract_ids: Collection[int], *, today: date) -> dict[int, str]:
    """An ended contract keeps its last method, and one that has not started has its first."""
    terms = Terms.objects.live().filter(contract__in=contract_ids).order_by("start_on")
    methods: dict[int, str] = {}
    for contract_id, start_on, method in terms.values_list("contract", "start_on", "payment_method"):
        if start_on <= today or contract_id not in methods:
            methods[contract_id] = method
    return methods

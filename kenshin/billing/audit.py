"""Proving the bills and the ledger: each bill is rated again from its stored inputs, and set against its entry."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing import stored
from kenshin.billing.corrections.audit import carried_differences
from kenshin.billing.exports import AMOUNTS
from kenshin.billing.ledger import BILL_ACCOUNTS, bill_postings
from kenshin.billing.models import ACCOUNTS, Basis, Bill, Entry
from kenshin.billing.receivables.audit import account_differences
from kenshin.common import db
from kenshin.common.commands import OnProgress, no_progress
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Line, MissingFactor
from kenshin.tariffs.rating.periods import due_date

BATCH = 2000


class Difference(NamedTuple):
    subject: str
    message: str


def audit(*, on_progress: OnProgress = no_progress) -> Iterator[Difference]:
    yield from _bills(on_progress)
    yield from _coverage()
    yield from map(Difference._make, account_differences())
    yield from map(Difference._make, carried_differences())
    for basis in Basis.objects.iterator():
        if basis.digest != stored.digest_of(basis.data):
            yield Difference(f"basis {basis.pk}", _("The factors or issuer that its bills stored have been changed."))
    misposted = (
        "SELECT bill.number FROM billing_entry entry JOIN billing_bill bill ON bill.number = entry.bill_id "
        "JOIN contracts_contract contract ON contract.id = bill.contract_id "
        "WHERE entry.kind = 'bill' AND (entry.customer_id, entry.posted_on) <> (contract.customer_id, bill.billed_on)"
    )
    for (number,) in db.fetch(misposted):
        yield Difference(number, _("It is posted to another customer, or on another day."))
    unbalanced = f"SELECT id FROM billing_entry WHERE {' + '.join(ACCOUNTS)} <> 0"
    for (entry_id,) in db.fetch(unbalanced):
        yield Difference(f"entry {entry_id}", _("The ledger entry does not balance."))


def _bills(on_progress: OnProgress) -> Iterator[Difference]:
    done, total, after = 0, Bill.objects.count(), ""
    while bills := list(Bill.objects.filter(pk__gt=after).order_by("pk")[:BATCH]):
        catalog, bases = Catalog(), Basis.objects.in_bulk({bill.basis_id for bill in bills})
        posted: dict[str, list[tuple[int, ...]]] = {bill.pk: [] for bill in bills}
        entries = Entry.objects.filter(kind=Entry.Kind.BILL, bill__gt=after, bill__lte=bills[-1].pk)
        for number, *amounts in entries.values_list("bill", *BILL_ACCOUNTS):
            posted.setdefault(number, []).append(tuple(amounts))
        for bill in bills:
            for message in _differences(bill, bases[bill.basis_id], posted[bill.pk], catalog):
                yield Difference(bill.number, message)
        done, after = done + len(bills), bills[-1].pk
        on_progress(done, total)


def _figures(lines: list[Line]) -> list[dict[str, object]]:
    """Lines without their labels, since an option or adjustment may have been renamed."""
    return [{**line, "label": ""} for line in lines]


def _differences(bill: Bill, basis: Basis, posted: list[tuple[int, ...]], catalog: Catalog) -> Iterator[str]:
    try:
        rating = stored.rerate(bill, basis, catalog)
        due_on = due_date(date.fromisoformat(bill.inputs["due_from"]), stored.rules_of(basis))
        segments = bill.inputs.get("segments")
        days: Sequence[date | None] = (
            [date.fromisoformat(day) for day in (segments[0][0], segments[-1][1])] if segments else [None, None]
        )
        figures = _figures(bill.lines)
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError, MissingFactor):
        yield _("Its stored inputs cannot be rated.")
        return
    for name, expected in [
        *zip(AMOUNTS, rating, strict=False),
        ("due_on", due_on),
        ("start_on", days[0]),
        ("end_on", days[1]),
    ]:
        if getattr(bill, name) != expected:
            values = {"name": name, "stored": getattr(bill, name), "expected": expected}
            yield _("%(name)s is %(stored)s, but its inputs give %(expected)s.") % values
    if figures != _figures(rating.lines):
        yield _("Its lines differ from those that its inputs give.")
    if posted != [bill_postings(rating, stored.carried_of(bill.inputs))]:
        yield _("It is not posted to the ledger exactly once with these amounts.")


def _coverage() -> Iterator[Difference]:
    """No day is on two current bills, and none that counts as billed is on no bill, unless a correction says so."""
    current = "kind = 'period' AND NOT EXISTS (SELECT FROM billing_bill next WHERE next.replaces_id = bill.number)"
    checked = "contract_id NOT IN (SELECT unnest(contract_ids) FROM billing_recheck WHERE cause <> 'usage')"
    redated = """
        billing_correction correction WHERE correction.bill_id = bill.number AND status <> 'lapsed'
        AND (correction.start_on, correction.end_on) IS DISTINCT FROM (bill.start_on, bill.end_on)
    """
    for (number,) in db.fetch(
        f"""
        SELECT number FROM (
            SELECT number, contract_id, start_on, max(end_on) OVER (
                PARTITION BY contract_id ORDER BY start_on, number ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
            ) AS billed_until FROM billing_bill bill WHERE {current} AND NOT EXISTS (SELECT FROM {redated})
        ) ordered WHERE start_on < billed_until AND {checked}
        """
    ):
        yield Difference(number, _("Some of its days are on another bill too."))
    for (number,) in db.fetch(
        f"""
        SELECT point.number FROM contracts_contract contract
        JOIN contracts_billingmark mark ON mark.contract_id = contract.id
        JOIN contracts_supplypoint point ON point.id = contract.supply_point_id
        LEFT JOIN (
            SELECT contract_id, range_agg(daterange(start_on, end_on)) AS days FROM (
                SELECT contract_id, start_on, end_on FROM billing_bill bill WHERE {current}
                UNION ALL SELECT correction.contract_id, correction.start_on, correction.end_on
                FROM billing_bill bill, {redated} AND {current}
            ) spans WHERE start_on IS NOT NULL GROUP BY 1
        ) covered USING (contract_id)
        WHERE {checked} AND NOT coalesce(days, '{{}}')
            @> daterange(bill_from, greatest(bill_from, least(unbilled_from, end_on)))
        """
    ):
        yield Difference(number, _("Some days count as billed but are on no bill."))

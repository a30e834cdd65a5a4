"""Checking the bills and the ledger. Each bill is rated and posted again by the formats that it was issued in."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext as _

from kenshin.billing import formats, stored
from kenshin.billing._audit_measures import UNREADABLE, measure_differences
from kenshin.billing.corrections.audit import carried_differences
from kenshin.billing.formats import inputs_2
from kenshin.billing.formats.inputs_1 import ExpectedBill, read_segments
from kenshin.billing.models import ACCOUNTS, Basis, Bill, Entry
from kenshin.billing.models.sql import replaced_sql
from kenshin.billing.moving_in._audit_arrears import old_debt_differences
from kenshin.billing.receivables.audit import account_differences
from kenshin.common import db
from kenshin.common.commands import OnProgress, no_progress
from kenshin.common.refusal import Refusal
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import MissingFactor
from kenshin.tariffs.rating.lines import WORDING_KEYS

BATCH = 2000


class Difference(NamedTuple):
    subject: str
    message: str


_Check = Callable[[], Iterator[Difference]]
_further_checks: list[_Check] = []


def further_check(check: _Check) -> _Check:
    """Adds a later package's check to `audit`. Put it in that package's `audit` module, which is found by its name."""
    _further_checks.append(check)
    return check


def audit(*, on_progress: OnProgress = no_progress) -> Iterator[Difference]:
    yield from _bills(on_progress)
    yield from _coverage()
    yield from map(Difference._make, account_differences())
    yield from map(Difference._make, carried_differences())
    yield from map(Difference._make, old_debt_differences())
    for basis in Basis.objects.iterator():
        if basis.digest != stored.digest_of(basis.data):
            yield Difference(f"basis {basis.pk}", _("The factors or issuer that its bills stored have been changed."))
    yield from _misposted()
    unbalanced = f"SELECT id FROM billing_entry WHERE {' + '.join(ACCOUNTS)} <> 0"
    for (entry_id,) in db.fetch(unbalanced):
        yield Difference(f"entry {entry_id}", _("The ledger entry does not balance."))
    autodiscover_modules("audit")
    for check in _further_checks:
        yield from check()


def _bills(on_progress: OnProgress) -> Iterator[Difference]:
    done, total, after = 0, Bill.objects.issued_here().count(), ""
    while bills := list(Bill.objects.issued_here().filter(pk__gt=after).order_by("pk")[:BATCH]):
        catalog, bases = Catalog(), Basis.objects.in_bulk({bill.basis_id for bill in bills})
        posted: dict[str, list[dict[str, int]]] = {bill.pk: [] for bill in bills}
        entries = Entry.objects.filter(kind=Entry.Kind.BILL, bill__gt=after, bill__lte=bills[-1].pk)
        for number, *amounts in entries.values_list("bill", *ACCOUNTS):
            posted.setdefault(number, []).append(dict(zip(ACCOUNTS, amounts, strict=True)))
        passed = []
        for bill in bills:
            messages = list(_differences(bill, basis=bases[bill.basis_id], posted=posted[bill.pk], catalog=catalog))
            yield from (Difference(bill.number, message) for message in messages)
            if not messages:
                passed.append(bill)
        yield from map(Difference._make, measure_differences(passed, catalog=catalog))
        done, after = done + len(bills), bills[-1].pk
        on_progress(done, total)


def _differences(bill: Bill, *, basis: Basis, posted: list[dict[str, int]], catalog: Catalog) -> Iterator[str]:
    try:
        expected = _expected(bill, basis=basis, catalog=catalog)
        postings = formats.POSTINGS.of(basis)(expected, bill.inputs)
        lines = _without_words(bill.lines)
    except Refusal as refusal:
        yield refusal.message
        return
    except inputs_2.WrongContractPower:
        yield _("Its contract power does not follow from the peak that it stored.")
        return
    except (*UNREADABLE, MissingFactor):
        yield _("Its stored inputs cannot be rated.")
        return
    due_on = bill.due_on if bill.due_on in expected.due_dates else expected.due_dates[-1]
    for name, value in (expected.columns | {"due_on": due_on}).items():
        if getattr(bill, name) != value:
            values = {"name": name, "stored": getattr(bill, name), "expected": value}
            yield _("%(name)s is %(stored)s, but its inputs give %(expected)s.") % values
    if lines != expected.lines:
        yield _("Its lines differ from those that its inputs give.")
    if posted != [dict.fromkeys(ACCOUNTS, 0) | postings]:
        yield _("It is not posted to the ledger exactly once with these amounts.")


def _expected(bill: Bill, *, basis: Basis, catalog: Catalog) -> ExpectedBill:
    try:
        return formats.INPUTS.of(basis)(bill.inputs, basis.data, catalog.versions)
    except inputs_2.UnknownCharge:
        # A kind of charge that a retailer added has no frozen copy.
        columns = stored.rerate(bill, basis, catalog)._asdict()
        lines, segments = _without_words(columns.pop("lines")), read_segments(bill.inputs)
        days = {"start_on": segments[0].start_on, "end_on": segments[-1].end_on}
        # Through JSON, as the bill's own lines went.
        return ExpectedBill(columns | days, json.loads(json.dumps(lines)), inputs_2.due_dates(bill.inputs, basis.data))


def _without_words(lines: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Words are not compared: an option or an adjustment may have been renamed, and erasure blanks some labels."""
    return [{key: value for key, value in line.items() if key not in WORDING_KEYS} for line in lines]


def _misposted() -> Iterator[Difference]:
    """A bill is posted on its billing day, and cancelled on the billing day of the bill that replaces it.

    If that day's month was closed by then, the entry is on the first open day. Entries are numbered in order and a
    closed month takes none, so such an entry must come after every entry of the closed months.
    """
    for (number,) in db.fetch(
        """
        WITH days AS (
            SELECT posted_on, max(id) AS last_id FROM billing_entry GROUP BY 1
        ), openings AS MATERIALIZED (
            SELECT first_open, (SELECT coalesce(max(last_id), 0) FROM days WHERE posted_on < first_open) AS last_closed
            FROM (SELECT (month + interval '1 month')::date AS first_open FROM billing_closedmonth) closed
        ), dated AS (
            SELECT entry.id, bill_id, customer_id, posted_on, contract_id, billed_on
            FROM billing_entry entry JOIN billing_bill bill ON bill.number = bill_id WHERE entry.kind = 'bill'
            UNION ALL
            SELECT entry.id, bill_id, customer_id, posted_on, contract_id, billed_on
            FROM billing_entry entry JOIN billing_bill next ON next.replaces_id = bill_id
            WHERE entry.kind = 'cancellation'
        )
        SELECT DISTINCT bill_id FROM dated
        JOIN contracts_contract contract ON contract.id = contract_id LEFT JOIN openings ON first_open = posted_on
        WHERE dated.customer_id <> contract.customer_id
            OR (posted_on = billed_on OR posted_on > billed_on AND dated.id > last_closed) IS NOT TRUE
        ORDER BY 1
        """
    ):
        yield Difference(number, _("It is posted to another customer, or on another day."))


def _coverage() -> Iterator[Difference]:
    """Each billed day is on exactly one current bill. Days that a correction or a recheck will move are excused."""
    current = f"kind = 'period' AND NOT {replaced_sql('bill.number')}"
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

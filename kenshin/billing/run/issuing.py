"""Writing bills, their ledger entries and holds, with COPY."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import orjson

from kenshin.billing import stored
from kenshin.billing.ledger import BILL_ACCOUNTS, bill_postings
from kenshin.billing.models import Bill, Entry, Hold, SettledAtIssue
from kenshin.billing.receivables.bills import Issued, open_bills
from kenshin.billing.receivables.posting import first_open_day
from kenshin.billing.run.drafting import Draft
from kenshin.billing.run.supplies import Held
from kenshin.billing.settled import settled_parts
from kenshin.common import db
from kenshin.contracts.addressing import post_for_contracts
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import due_date


class _BillRow(NamedTuple):
    number: str
    kind: str
    contract_id: int
    month: date
    revision: int
    replaces_id: str | None
    start_on: date | None
    end_on: date | None
    billed_on: date
    due_on: date
    kwh: int
    charge: int
    levy: int
    fees: int
    other: int
    total: int
    tax: int
    lines: str
    inputs: str
    basis_id: int
    addressee_id: int


BILL_COLUMNS = _BillRow._fields
ENTRY_COLUMNS = ("kind", "posted_on", "customer_id", "bill_id", *BILL_ACCOUNTS)


def issue(drafts: Sequence[Draft], *, catalog: Catalog, today: date) -> None:
    """Store the drafts as bills and post them. The caller holds their contracts' locks."""
    if not drafts:
        return
    bases = stored.bases_for({(draft.month, draft.factor_month) for draft in drafts}, catalog)
    addressees = _addressee_ids({draft.contract_id for draft in drafts}, today=today)
    # Work that began on the last day of a month can still be going when that month is closed.
    posted_on = max(today, first_open_day())
    bills, entries, issued = [], [], []
    for draft in drafts:
        number, supply, rating = draft.number, draft.supply, draft.rating
        inputs = stored.inputs_of(supply, draft.carried, payment_method=draft.payment_method, due_from=draft.due_from)
        due_on = due_date(draft.due_from, catalog.rules)
        issued.append(
            Issued(
                number=number,
                customer_id=draft.customer_id,
                due_on=due_on,
                total=rating.total,
                replaces=draft.replaces,
                offsets=draft.offsets,
            )
        )
        bills.append(
            _BillRow(
                number=number,
                kind=draft.kind,
                contract_id=draft.contract_id,
                month=draft.month,
                revision=draft.revision,
                replaces_id=draft.replaces,
                start_on=supply.segments[0].start_on if supply else None,
                end_on=supply.segments[-1].end_on if supply else None,
                billed_on=today,
                due_on=due_on,
                kwh=rating.kwh,
                charge=rating.charge,
                levy=rating.levy,
                fees=rating.fees,
                other=rating.other,
                total=rating.total,
                tax=rating.tax,
                lines=_to_json(rating.lines),
                inputs=_to_json(inputs),
                basis_id=bases[draft.month, draft.factor_month],
                addressee_id=addressees[draft.contract_id],
            )
        )
        entries.append(("bill", posted_on, draft.customer_id, number, *bill_postings(rating, draft.carried)))
    db.copy_rows(Bill, BILL_COLUMNS, bills)
    db.copy_rows(Entry, ENTRY_COLUMNS, entries)
    settled = settled_parts(open_bills(issued, today=today))
    db.copy_rows(SettledAtIssue, ("bill_id", "paid", "reduced"), ((number, *part) for number, part in settled.items()))


def replace_holds(contract_ids: Sequence[int], holds: Sequence[tuple[int, date, Held]], *, today: date) -> None:
    """Replace the contracts' holds with these. A month that was already held keeps its `since` date."""
    sql = "DELETE FROM billing_hold WHERE contract_id = ANY(%s::bigint[]) RETURNING contract_id, month, since"
    since = {(contract_id, month): day for contract_id, month, day in db.fetch(sql, [db.id_array(contract_ids)])}
    db.copy_rows(
        Hold,
        ("contract_id", "month", "reason", "detail", "since"),
        (
            (id_, month, str(held.reason), _to_json(held.detail), since.get((id_, month), today))
            for id_, month, held in holds
        ),
    )


def _addressee_ids(contract_ids: set[int], *, today: date) -> dict[int, int]:
    """Each contract's addressee as of now, adding one only where the name or an address has changed."""
    post = [(id_, to.name, str(to.address)) for id_, to in post_for_contracts(contract_ids, on=today).items()]
    return dict(
        db.fetch(
            """
            WITH wanted AS (
                SELECT contract.id AS contract_id, post ->> 1 AS name, post ->> 2 AS address, contract.address AS place
                FROM jsonb_array_elements(%s::jsonb) post
                JOIN contracts_contract contract ON contract.id = (post ->> 0)::bigint
            ), found AS MATERIALIZED (
                SELECT *, (
                    SELECT id FROM billing_addressee known
                    WHERE (known.contract_id, known.name, known.address, known.place)
                        = (wanted.contract_id, wanted.name, wanted.address, wanted.place)
                    LIMIT 1
                ) AS id FROM wanted
            ), added AS (
                INSERT INTO billing_addressee (contract_id, name, address, place)
                SELECT contract_id, name, address, place FROM found WHERE id IS NULL RETURNING contract_id, id
            )
            SELECT contract_id, id FROM found WHERE id IS NOT NULL UNION ALL SELECT * FROM added
            """,
            [_to_json(post)],
        )
    )


def _to_json(value: object) -> str:
    return orjson.dumps(value, default=list).decode()

"""Writing bills, their ledger entries and holds, with COPY."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from kenshin.billing import stored
from kenshin.billing._past_months import chart_of, earlier_kwh_to_chart
from kenshin.billing.ledger import BILL_ACCOUNTS, bill_postings
from kenshin.billing.models import Addressee, Bill, Entry, Hold, SettledAtIssue
from kenshin.billing.receivables.bills import Issued, open_bills
from kenshin.billing.receivables.posting import first_open_day
from kenshin.billing.run.drafting import Draft
from kenshin.billing.run.supplies import Held
from kenshin.billing.settled import settled_parts
from kenshin.common import db
from kenshin.contracts.addressing import posts_with_places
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
    lines: bytes
    inputs: bytes
    basis_id: int
    addressee_id: int


BILL_COLUMNS = _BillRow._fields
ENTRY_COLUMNS = ("kind", "posted_on", "customer_id", "bill_id", *BILL_ACCOUNTS)
_ADDRESSEE_COLUMNS = ("id", "contract_id", "name", "address", "place")


def issue(drafts: Sequence[Draft], *, catalog: Catalog, today: date) -> None:
    """Store the drafts as bills and post them. The caller holds their contracts' locks."""
    if not drafts:
        return
    bases = stored.bases_for({(draft.month, draft.factor_month) for draft in drafts}, catalog)
    addressees = _addressee_ids({draft.contract_id for draft in drafts}, today=today)
    earlier = earlier_kwh_to_chart(addressees.keys(), since=min(month for month, _factor_month in bases))
    # Work that began on the last day of a month can still be going when that month is closed.
    posted_on = max(today, first_open_day())
    bills, entries, issued = [], [], []
    for draft in drafts:
        number, supply, rating = draft.number, draft.supply, draft.rating
        inputs = stored.inputs_of(supply, draft.carried, payment_method=draft.payment_method, due_from=draft.due_from)
        if draft.contract_id in earlier and supply and (kwh := chart_of(earlier[draft.contract_id], until=draft.month)):
            inputs["earlier_kwh"] = kwh  # Past bills can change, and the PDF must not.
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
                lines=db.jsonb(rating.lines),
                inputs=db.jsonb(inputs),
                basis_id=bases[draft.month, draft.factor_month],
                addressee_id=addressees[draft.contract_id],
            )
        )
        entries.append(("bill", posted_on, draft.customer_id, number, *bill_postings(rating, draft.carried)))
    db.compress_quickly()
    db.copy_binary(Bill, BILL_COLUMNS, bills)
    db.copy_binary(Entry, ENTRY_COLUMNS, entries)
    settled = settled_parts(open_bills(issued, today=today))
    db.copy_rows(SettledAtIssue, ("bill_id", "paid", "reduced"), ((number, *part) for number, part in settled.items()))


def replace_holds(contract_ids: Sequence[int], holds: Sequence[tuple[int, date, Held]], *, today: date) -> None:
    """Replace the contracts' holds with these. A month that was already held keeps its `since` date."""
    sql = "DELETE FROM billing_hold WHERE contract_id = ANY(%s::bigint[]) RETURNING contract_id, month, since"
    since = {(contract_id, month): day for contract_id, month, day in db.fetch(sql, [db.id_array(contract_ids)])}
    db.copy_binary(
        Hold,
        ("contract_id", "month", "reason", "detail", "since"),
        (
            (id_, month, str(held.reason), db.jsonb(held.detail), since.get((id_, month), today))
            for id_, month, held in holds
        ),
    )


def _addressee_ids(contract_ids: set[int], *, today: date) -> dict[int, int]:
    """Each contract's addressee as of now, adding one only where the name or an address has changed."""
    sql = f"SELECT {', '.join(_ADDRESSEE_COLUMNS)} FROM billing_addressee WHERE contract_id = ANY(%s::bigint[])"
    known = {row[1:]: row[0] for row in db.fetch(sql, [db.id_array(contract_ids)])}
    wanted = [(id_, to.name, str(to.address), place) for id_, to, place in posts_with_places(contract_ids, on=today)]
    if new := [one for one in wanted if one not in known]:
        known.update(zip(new, db.reserve_ids(Addressee, len(new)), strict=True))
        db.copy_binary(Addressee, _ADDRESSEE_COLUMNS, ((known[one], *one) for one in new))
    return {one[0]: known[one] for one in wanted}

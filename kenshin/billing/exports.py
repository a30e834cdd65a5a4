"""Bills and holds as the records that commands and the API give out."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from kenshin.billing.models import Bill, Hold
from kenshin.billing.queries import cure_of, with_parties
from kenshin.billing.statement import statement_of
from kenshin.tariffs.queries import Catalog

AMOUNTS = ("kwh", "charge", "levy", "fees", "other", "total", "tax")
BILL_FIELDS = ("number", "supply_point", "customer", "month", "from", "to", "billed_on", "due_on", *AMOUNTS)


def current_bills(month: date | None = None) -> Iterator[Bill]:
    bills = with_parties(Bill.objects.current().issued_here()).order_by("number")
    if month:
        bills = bills.filter(number__startswith=f"{month:%Y%m}-")
    return bills.iterator(chunk_size=1000)


def bill_summary(bill: Bill) -> dict[str, Any]:
    parties = (bill.contract.supply_point.number, bill.contract.customer.number)
    days = (f"{bill.month:%Y-%m}", bill.start_on, bill.last_day, bill.billed_on, bill.due_on)
    values = (bill.number, *parties, *days, *(getattr(bill, name) for name in AMOUNTS))
    return dict(zip(BILL_FIELDS, values, strict=True))


def bill_record(bill: Bill, catalog: Catalog) -> dict[str, Any]:
    lines, statement = [], statement_of(bill, catalog)
    for stored, line in zip(bill.lines, statement.lines, strict=True):
        record = {"kind": line.kind, "label": stored["label"], "amount": stored["amount"]}
        if line.segment and line.is_per_segment:
            record |= {"from": line.segment.start_on, "to": line.segment.last_day, "days": line.segment.days}
            if line.segment.size.value and not line.segment.amperes:
                record["size"] = str(line.segment.size)
        record |= {key: stored[key] for key in ("of_days", "quantity", "unit_price", "code") if key in stored}
        if line.segment:
            record |= {"plan": line.segment.plan, "version": line.segment.effective_on}
        lines.append(record | {"arithmetic": line.arithmetic})
    notes = [
        {"from": one.start_on, "to": one.last_day, "text": text} for one in statement.segments for text in one.notes
    ]
    record = bill_summary(bill) | {"kind": bill.kind, "replaces": bill.replaces_id, "lines": lines}
    if bill.is_old_debt:
        record["reference"] = bill.shown_number
    return record | ({"notes": notes} if notes else {})


def hold_records() -> Iterator[dict[str, Any]]:
    catalog = Catalog()
    for hold in Hold.objects.select_related("contract__supply_point").order_by("contract_id", "month").iterator():
        yield {
            "supply_point": hold.contract.supply_point.number,
            "month": f"{hold.month:%Y-%m}",
            "reason": hold.reason,
            "since": hold.since,
            "cure": cure_of(hold, catalog, with_codes=True),
        }

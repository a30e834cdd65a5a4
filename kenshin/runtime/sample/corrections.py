"""Four readings that the grid operator revised after billing: one reissued, one carried, and two left to decide.

Two of their contracts get a one-off item, of which one awaits approval.
"""

from kenshin.billing.corrections.deciding import decide_one
from kenshin.billing.corrections.finding import find_corrections
from kenshin.billing.items.operations import add_item
from kenshin.billing.models import Bill, Correction, Decision, OneOffItem, Recheck
from kenshin.common.calendar import add_months, month_of
from kenshin.metering.imports.usage import import_usage
from kenshin.runtime.sample.state import Sample, import_rows

REVISIONS = [(-38, Decision.Action.REISSUE), (24, Decision.Action.CARRY), (57, None), (-16, None)]
_ITEMS = [
    ("お詫びの値引き", -1000, "請求の訂正でご迷惑をかけたため"),
    ("設備移設費", 44_000, "お客さまのご希望による工事"),
]


def fill(sample: Sample) -> None:
    # All usage so far came before its bills. A scheduler would have dropped the notes of it as they came.
    Recheck.objects.filter(contract_ids=None).delete()
    running = Bill.objects.periodic().filter(contract__end_on=None, kwh__gt=100)
    bills = running.filter(month=add_months(month_of(sample.today), -1)).order_by("pk")[4::3]
    revisions = list(zip(bills, REVISIONS, strict=False))
    rows = [
        {"supply_point": str(bill.contract), "from": bill.start_on, "to": bill.last_day, "kwh": bill.kwh + more}
        for bill, (more, _action) in revisions
    ]
    import_rows(import_usage, "revised-readings.csv", rows, today=sample.today)
    find_corrections(today=sample.today)
    for bill, (_more, action) in revisions:
        if action:
            correction = Correction.objects.open().get(bill=bill)
            decide_one(correction, action, difference=correction.difference, by="admin", today=sample.today)
    for bill, (label, amount, reason) in zip(bills, _ITEMS, strict=False):
        item = OneOffItem(reference=f"sample:{bill.pk}", contract=bill.contract, taxable=True, by="billing")
        item.label, item.amount, item.reason = label, amount, reason
        add_item(item, today=sample.today)

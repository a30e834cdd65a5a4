"""Format 1 of a bill's PDF: a qualified invoice in Japanese. Frozen: see docs/formats.md."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from kenshin.billing.formats.inputs_1 import StoredSegment, read_items, read_segments, untaxed_of
from kenshin.billing.formats.pdf_1 import wording
from kenshin.billing.models import Bill
from kenshin.common.pdf import engine_1
from kenshin.tariffs.models import PlanVersion

TEMPLATE = Path(__file__).with_name("bill.typ")
_PER_SEGMENT = ("base", "energy", "adjustment", "subsidy", "minimum")
# The lines of the charge that belong to no one segment.
_CLOSING = ("discount", "rounding")


class BilledParty(NamedTuple):
    """Whom a bill is made out to, and for which place, as on its billing day."""

    name: str
    address: str
    place: str
    customer_number: str
    supply_point_number: str


def render(bill: Bill, party: BilledParty, versions: Mapping[int, PlanVersion]) -> bytes:
    return engine_1.render(TEMPLATE, data(bill, party, versions))


def data(bill: Bill, party: BilledParty, versions: Mapping[int, PlanVersion]) -> dict[str, Any]:
    """All that the template reads."""
    basis, segments, untaxed = bill.basis.data, read_segments(bill.inputs), untaxed_of(bill.inputs)
    any_untaxed = any(not line.get("taxable", True) for line in bill.lines)
    return {
        "title": "請求書（適格請求書）" if basis["issuer"]["invoice_number"] else "請求書",
        "issued_on": bill.billed_on,
        "issuer": basis["issuer"],
        "reference": f"請求書番号 {bill.number}",
        "subject": _subject(bill, segments),
        "billed_on": wording.day(bill.billed_on),
        "due_on": wording.day(bill.due_on),
        "name": party.name,
        "address": party.address,
        "replaces": bill.replaces_id,
        "invented": any(line.get("code", line["kind"]) in basis["invented"] for line in bill.lines),
        "total": bill.total,
        "payment_method": wording.PAYMENT_METHODS[bill.inputs["payment_method"]],
        "facts": _facts(bill, party, segments, versions),
        "groups": _groups(bill, segments, versions),
        "tax_percent": basis["rules"]["tax_percent"],
        "amounts": {
            "total": wording.signed(f"{bill.total:,}"),
            "taxable": wording.signed(f"{bill.total - untaxed:,}円"),
            "tax": wording.signed(f"{bill.tax:,}円"),
            "untaxed": wording.signed(f"{untaxed:,}円") if any_untaxed else None,
        },
        "usage": _usage(bill) if segments else None,
    }


def _subject(bill: Bill, segments: Sequence[StoredSegment]) -> str:
    if bill.kind == "separate":
        return "電気のご契約に伴うご請求"
    revised = "（訂正）" if segments else "（取消）"
    return f"{bill.month.year}年{bill.month.month}月分 電気料金{revised if bill.replaces_id else ''}"


def _plan_name(bill: Bill, version: PlanVersion) -> str:
    return str(bill.basis.data["plans"][version.plan.code])


def _facts(
    bill: Bill, party: BilledParty, segments: Sequence[StoredSegment], versions: Mapping[int, PlanVersion]
) -> list[tuple[str, str]]:
    facts = [
        ("お客さま番号", party.customer_number),
        ("供給地点特定番号", party.supply_point_number),
        ("ご使用場所", party.place),
    ]
    if not segments:
        return [*facts, ("取引年月日", wording.day(bill.billed_on))]
    terms = groupby(f"{_plan_name(bill, versions[each.version_id])}（{each.amperes}A）" for each in segments)
    return [
        *facts,
        ("ご契約内容", " → ".join(name for name, _same in terms)),
        ("ご使用期間", wording.days(segments[0].start_on, segments[-1].end_on)),
    ]


def _groups(bill: Bill, segments: Sequence[StoredSegment], versions: Mapping[int, PlanVersion]) -> list[dict[str, Any]]:
    """The lines: those of each segment under its days and tariff version, then the charge's total, then the rest."""
    # Carried items come last. One of them is never part of the charge, whatever its kind is called.
    first_item = len(bill.lines) - len(read_items(bill.inputs))
    rows: list[list[dict[str, Any]]] = [[] for _segment in segments]
    closing: list[dict[str, Any]] = []
    rest: list[dict[str, Any]] = []
    for index, line in enumerate(bill.lines):
        kind = line["kind"] if index < first_item else None
        group = rows[line["segment"]] if kind in _PER_SEGMENT else closing if kind in _CLOSING else rest
        group.append(
            {
                "label": line["label"] + ("" if line.get("taxable", True) else " ※"),
                "arithmetic": wording.signed(wording.arithmetic(line)),
                "amount": _amount(Decimal(line["amount"]), whole=group is rest),
            }
        )
    groups: list[dict[str, Any]] = []
    for segment, own in zip(segments, rows, strict=True):
        version = versions[segment.version_id]
        heading = f"{_plan_name(bill, version)}（{wording.day(version.effective_on)}実施の料金）　{segment.amperes}A"
        days = f"{wording.days(segment.start_on, segment.end_on)}　{segment.kwh:,} kWh"
        groups.append({"heading": heading, "days": days, "rows": own})
    if segments:
        groups.append({"rows": closing, "subtotal": _amount(Decimal(bill.charge), whole=True)})
    return [*groups, {"rows": rest}]


def _amount(amount: Decimal, *, whole: bool) -> list[str]:
    """The yen and the sen apart, so that a column of them lines up on the decimal point."""
    yen, point, sen = wording.signed(f"{int(amount):,}" if whole else wording.sen(amount)).partition(".")
    return [yen, point + sen]


def _usage(bill: Bill) -> dict[str, Any]:
    """The kWh of 13 bill months. Ledger entries are numbered in order, so they tell which bills came before this."""
    posted = bill.entries.filter(kind="bill").values("pk")[:1]
    earlier = Bill.objects.filter(
        kind="period",
        contract=bill.contract_id,
        month__range=(bill.month.replace(year=bill.month.year - 1), bill.month),
        entries__kind="bill",
        entries__pk__lte=posted,
    )
    billed = {(month.year, month.month): kwh for month, kwh in earlier.order_by("revision").values_list("month", "kwh")}
    months = []
    for back in reversed(range(13)):
        year, index = divmod(bill.month.year * 12 + bill.month.month - 1 - back, 12)
        kwh = billed.get((year, index + 1))
        months.append({"year": year, "month": index + 1, "kwh": kwh, "label": "" if kwh is None else f"{kwh:,}"})
    return {"kwh": f"{bill.kwh:,}", "months": months}

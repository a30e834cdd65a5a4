"""The contract and the lines, as PDF format 2 prints them for a plan of any shape. Frozen: see docs/formats.md."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import groupby
from typing import Any

from kenshin.billing.formats import pdf_1
from kenshin.billing.formats.inputs_1 import Json, StoredSegment, read_items, read_segments
from kenshin.billing.formats.inputs_2 import read_measured
from kenshin.billing.formats.pdf_2 import wording
from kenshin.billing.models import Bill
from kenshin.tariffs.models import PlanVersion


def _segments(bill: Bill, versions: Mapping[int, PlanVersion]) -> list[tuple[StoredSegment, PlanVersion, Json, str]]:
    """Each with its version, its measures and its size in words."""
    found = []
    for segment, measures in zip(read_segments(bill.inputs), read_measured(bill.inputs), strict=True):
        version = versions[segment.version_id]
        size = wording.size(version.plan.size, segment.amperes or measures.get("capacity", 0))
        found.append((segment, version, measures, size))
    return found


def contract_facts(bill: Bill, versions: Mapping[int, PlanVersion]) -> list[tuple[str, str]]:
    segments = _segments(bill, versions)
    terms = (pdf_1._plan_name(bill, version) + (size and f"（{size}）") for _each, version, _measures, size in segments)
    facts = [("ご契約内容", " → ".join(name for name, _same in groupby(terms)))]
    # One contract power serves the whole bill.
    if measured := [measures for _each, version, measures, _size in segments if version.plan.size == "demand"]:
        facts.append(("契約電力の算定", wording.peak(measured[0].get("peak"))))
    return facts


def groups(bill: Bill, versions: Mapping[int, PlanVersion]) -> list[dict[str, Any]]:
    """The lines: those of each segment under its days and tariff version, then the charge's total, then the rest."""
    segments, charged = _segments(bill, versions), _levy_place(bill)
    found: list[dict[str, Any]] = []
    for segment, version, measures, size in segments:
        prices = f"{pdf_1._plan_name(bill, version)}（{pdf_1.wording.day(version.effective_on)}実施の料金）"
        found.append(
            {
                "heading": f"{prices}　{size}" if size else prices,
                "days": f"{pdf_1.wording.days(segment.start_on, segment.end_on)}　{segment.kwh:,} kWh",
                "note": wording.EVEN if measures.get("even") and segment.kwh else None,
                "rows": [],
            }
        )
    if segments:
        found.append({"rows": [], "subtotal": pdf_1._amount(Decimal(bill.charge), whole=True)})
    for line in bill.lines[:charged]:
        # A line of any kind of charge names its segment. A discount names one only for its version.
        own = "segment" in line and line["kind"] != "discount"
        found[line["segment"] if own else -1]["rows"].append(_row(line, whole=False))
    return [*found, {"rows": [_row(line, whole=True) for line in bill.lines[charged:]]}]


def billed_kwh(bill: Bill) -> int:
    """What the levy goes by, which a minimum-charge block can raise above the metered kWh."""
    return int(bill.lines[_levy_place(bill)]["quantity"])


def _levy_place(bill: Bill) -> int:
    """The lines before the levy make up the charge. A carried item is never the levy, whatever its kind is called."""
    rated = bill.lines[: len(bill.lines) - len(read_items(bill.inputs))]
    return next((index for index, line in enumerate(rated) if line["kind"] == "levy"), 0)


def _row(line: Json, *, whole: bool) -> dict[str, Any]:
    return {
        "label": line["label"] + ("" if line.get("taxable", True) else " ※"),
        "arithmetic": pdf_1.wording.signed(wording.arithmetic(line)),
        "amount": pdf_1._amount(Decimal(line["amount"]), whole=whole),
    }

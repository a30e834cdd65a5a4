"""A rated line in words: its name in the reader's language, and the arithmetic that gives its amount.

This is for screens and exports. Each PDF format of a bill has its own wording.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_sen, in_language, is_japanese
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Line, Segment
from kenshin.tariffs.rating.rounding import half_up

# A line stores its Japanese label, as the invoice prints it. These are the same labels for readers of English.
_LABELS = {
    "base": "Base charge",
    "energy": "Energy charge",
    "subsidy": "Government subsidy",
    "minimum": "Top-up to the minimum charge",
    "rounding": "Rounding",
    "levy": "Renewable energy levy",
    "fee:transfer": "Payment slip fee",
    "fee:sms": "Payment link fee",
    "fee:store": "Convenience-store slip fee",
    "fee:paper": "Paper slip fee",
    "mid_term_fee": "Mid-term fee",
    "late_interest": "Late interest",
    "correction": "Difference from a correction",
    "penalty": "Penalty",
    "construction": "Construction costs",
}
_TAXABLE = {True: gettext_lazy("Includes consumption tax"), False: gettext_lazy("Not subject to consumption tax")}


@dataclass(frozen=True)
class ExplainedSegment:
    start_on: date
    last_day: date
    days: int
    plan: str
    plan_name: str
    version_id: int
    effective_on: date
    amperes: int
    kwh: int

    @property
    def version(self) -> str:
        return _("%(plan)s, prices from %(day)s") % {"plan": self.plan_name, "day": format_day(self.effective_on)}


@dataclass(frozen=True)
class ExplainedLine:
    """`segment` gives the tariff version that the line came from; the levy and carried items come from none."""

    kind: str
    label: str
    arithmetic: str
    amount: Decimal
    segment: ExplainedSegment | None

    @property
    def is_per_segment(self) -> bool:
        return self.kind in ("base", "energy", "adjustment", "subsidy", "minimum")


def explain_segments(
    segments: Sequence[Segment], catalog: Catalog, plan_names: Mapping[str, str] | None = None
) -> list[ExplainedSegment]:
    """`plan_names` are the Japanese names that a bill stored; a quote uses today's."""
    explained, counted = [], 0
    for segment in segments:
        plan, reached = catalog.plans_by_code[segment.prices.plan], int(half_up(segment.metered))
        explained.append(
            ExplainedSegment(
                start_on=segment.start_on,
                last_day=segment.end_on - DAY,
                days=(segment.end_on - segment.start_on).days,
                plan=plan.code,
                plan_name=in_language(plan_names[plan.code] if plan_names else plan.name, plan.name_en),
                version_id=segment.prices.id,
                effective_on=segment.prices.effective_on,
                amperes=segment.amperes,
                kwh=reached - counted,
            )
        )
        counted = reached
    return explained


def explain_lines(lines: Sequence[Line], segments: Sequence[ExplainedSegment], catalog: Catalog) -> list[ExplainedLine]:
    return [
        ExplainedLine(
            kind=line["kind"],
            label=_label(line, catalog.english_names),
            arithmetic=_arithmetic(line),
            amount=Decimal(line["amount"]),
            segment=segments[line["segment"]] if "segment" in line else None,
        )
        for line in lines
    ]


def _label(line: Line, english_names: Mapping[str, str]) -> str:
    if is_japanese():
        return line["label"]
    kind, code = line["kind"], line.get("code", "")
    return _LABELS.get(kind) or _LABELS.get(f"{kind}:{code}") or english_names.get(code) or line["label"]


def _arithmetic(line: Line) -> str:
    kind = line["kind"]
    if kind in ("base", "minimum"):
        text = _prorated(line)
        if line.get("halved"):
            text = _("%(charge)s × 1/2 (no use)") % {"charge": text}
        return f"{text} − {format_sen(line['before'])}" if kind == "minimum" else text
    if "quantity" in line:
        text = f"{line['quantity']:,} kWh × {format_sen(line['unit_price'])}"
        exact = line["quantity"] * Decimal(line["unit_price"])
        if exact != Decimal(line["amount"]):
            return _("%(product)s = %(exact)s, cut down to whole yen") % {"product": text, "exact": format_sen(exact)}
        return text + _tier(line)
    if kind == "rounding":
        before = Decimal(line["before"])
        return _("%(before)s cut down to %(after)s") % {"before": format_sen(before), "after": f"{int(before):,}"}
    if kind == "discount" and Decimal(line["amount"]) != -Decimal(line["unit_price"]):
        return _("%(discount)s, limited to the charge") % {"discount": format_sen(line["unit_price"])}
    if kind in ("discount", "fee"):
        return _("%(amount)s a month") % {"amount": format_sen(abs(Decimal(line["amount"])))}
    return str(_TAXABLE[line["taxable"]])


def _prorated(line: Line) -> str:
    values = {"monthly": format_sen(line["unit_price"]), "days": line["days"], "of_days": line["of_days"]}
    if line["days"] == line["of_days"]:
        return _("%(monthly)s × 1 month") % values
    return _("%(monthly)s × %(days)s/%(of_days)s days") % values


def _tier(line: Line) -> str:
    above, up_to = line.get("above", 0), line.get("up_to")
    values = {"above": above, "up_to": up_to}
    if up_to is None:
        return _(" (over %(above)s kWh)") % values if above else ""
    return (_(" (over %(above)s, up to %(up_to)s kWh)") if above else _(" (up to %(up_to)s kWh)")) % values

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
from kenshin.common.text import format_day, in_language, is_japanese
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import NO_SIZE, Line, Segment, Size
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.rating.per_bill import FEES
from kenshin.tariffs.rating.rounding import half_up

# A carried item stores its Japanese label, as the invoice prints it. These are the same labels for readers of English.
_LABELS = {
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
    size: Size = NO_SIZE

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
        return self.kind in LINE_KINDS and LINE_KINDS[self.kind].per_segment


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
                size=segment.size,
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
    if kind == "fee":
        return FEES[code].en
    if code or kind not in LINE_KINDS:
        return _LABELS.get(kind) or english_names.get(code) or line["label"]
    # A label that is not the kind's own was given by the retailer, who may have given no English one.
    name = LINE_KINDS[kind].name
    return line.get("label_en") or (name.en if line["label"].startswith(name.ja) else line["label"])


def _arithmetic(line: Line) -> str:
    kind = LINE_KINDS.get(line["kind"])
    return in_language(*kind.working(line)) if kind else str(_TAXABLE[line["taxable"]])

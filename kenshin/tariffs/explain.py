"""A rated line in words: its name in the reader's language, and the arithmetic that gives its amount.

This is for screens and exports. Each PDF format of a bill has its own wording.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_month, in_language, is_japanese
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import NO_SIZE, Line, Segment, Size
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.rating.per_bill import FEES
from kenshin.tariffs.rating.rounding import half_up
from kenshin.tariffs.rating.words import plain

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
    notes: tuple[str, ...] = ()

    @property
    def size_in_words(self) -> str:
        """Spaced like the kWh beside it, in either language."""
        return self.size.words.en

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
        return self.kind in LINE_KINDS and LINE_KINDS[self.kind].per_segment and self.segment is not None


def explain_segments(
    segments: Sequence[Segment],
    catalog: Catalog,
    plan_names: Mapping[str, str] | None = None,
    *,
    lines: Sequence[Line] = (),
) -> list[ExplainedSegment]:
    """`plan_names` are the Japanese names that a bill stored; a quote uses today's. Notes need the `lines`."""
    explained, counted = [], 0
    for index, segment in enumerate(segments):
        own = [line for line in lines if line.get("segment") == index]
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
                notes=tuple(_notes(segment, kwh=reached - counted, lines=own)) if own else (),
            )
        )
        counted = reached
    return explained


def _notes(segment: Segment, *, kwh: int, lines: Sequence[Line]) -> Iterator[str]:
    if segment.prices.size_unit == "demand":
        yield _peak_note(segment.measures.get("peak"), power=in_language(*segment.size.words))
    if kwh and segment.measures.get("even"):
        yield _(
            "The meter's half-hours could not be used: some are missing, all are zero, or the usage was agreed. "
            "So every half-hour counts alike."
        )
    for charge in segment.prices.charges:
        yield from (in_language(*words) for words in charge.notes(segment, kwh=kwh, lines=lines))


def _peak_note(peak: Mapping[str, Any] | None, *, power: str) -> str:
    if not peak:
        return _("No half-hour has been metered, so the contract power is the least, %(power)s.") % {"power": power}
    if "kw" in peak:
        month = format_month(date.fromisoformat(f"{peak['month'][:7]}-01"))
        text = _("The contract power of %(power)s comes from the peak of %(kw)s kW on the bill for %(month)s.")
        return text % {"power": power, "kw": plain(peak["kw"]), "month": month}
    text = _(
        "The contract power of %(power)s is twice the largest half-hour of the last 12 bill months, rounded: "
        "%(kwh)s kWh on %(day)s, %(start)s to %(end)s."
    )
    start, end = (f"{slot // 2}:{slot % 2 * 30:02}" for slot in (peak["slot"], peak["slot"] + 1))
    day, kwh = format_day(date.fromisoformat(peak["day"])), plain(Decimal(peak["wh"]) / 1000)
    return text % {"power": power, "kwh": kwh, "day": day, "start": start, "end": end}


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

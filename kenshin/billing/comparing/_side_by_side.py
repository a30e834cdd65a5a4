"""One bill of theirs beside our arithmetic, rated afresh so that it shows what has been mended since."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.comparing._causes import why_not_rated
from kenshin.billing.comparing._groups import CauseGroup
from kenshin.billing.comparing._rating import pair_bills
from kenshin.billing.comparing._theirs import TheirBill
from kenshin.billing.run.supplies import Held
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, in_language
from kenshin.tariffs.explain import ExplainedLine, ExplainedSegment, explain_lines, explain_segments
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Rating
from kenshin.tariffs.rating.per_bill import LEVY


class BothFigures(NamedTuple):
    label: str
    theirs: Decimal | int | None
    ours: int | None

    @property
    def apart(self) -> Decimal | int | None:
        return None if self.theirs is None or self.ours is None else self.theirs - self.ours


@dataclass(frozen=True)
class SideBySide:
    """It has our `rating`, or else says why it is `held`."""

    theirs: TheirBill
    contract_id: int | None
    rating: Rating | None = None
    held: CauseGroup | None = None
    on_their_kwh: bool = False
    taxable: int = 0
    tax_percent: int = 0
    segments: list[ExplainedSegment] = field(default_factory=list)
    lines: list[ExplainedLine] = field(default_factory=list)

    @property
    def figures(self) -> list[BothFigures]:
        theirs, ours = self.theirs, self.rating
        return [
            BothFigures(_("Usage (kWh)"), None if theirs.kwh is None else Decimal(theirs.kwh), ours and ours.kwh),
            BothFigures(_("electricity charge"), theirs.charge, ours and ours.charge),
            BothFigures(_("renewable energy levy"), theirs.levy, ours and ours.levy),
            BothFigures(_("Amount billed"), theirs.total, ours and ours.total),
        ]

    @property
    def our_days(self) -> str:
        return _days(self.segments[0].start_on, self.segments[-1].last_day) if self.segments else ""

    @property
    def their_days(self) -> str:
        first, end = self.theirs.start_on, self.theirs.end_on
        return _days(date.fromisoformat(first), date.fromisoformat(end) - DAY) if first and end else ""

    @property
    def charged(self) -> int:
        """How many lines make up the electricity charge."""
        return [line.kind for line in self.lines].index(LEVY)


def _days(first: date, last: date) -> str:
    return in_language("〜", " – ").join(map(format_day, (first, last)))


def side_by_side(bill: TheirBill, *, catalog: Catalog, today: date) -> SideBySide:
    [(theirs, contract_id, ours, _other_days)] = pair_bills([bill], catalog=catalog, today=today)
    if isinstance(ours, Held):
        finding, example = why_not_rated(theirs, ours.reason, ours.stored), (contract_id, theirs.month, ours.stored)
        return SideBySide(theirs, contract_id, held=CauseGroup(finding, bills=1, example=example))
    segments = explain_segments(ours.supply.segments, catalog, lines=ours.rating.lines)
    lines = explain_lines(ours.rating.lines, segments, catalog)
    return SideBySide(
        theirs=theirs,
        contract_id=contract_id,
        rating=ours.rating,
        on_their_kwh=ours.on_their_kwh,
        taxable=ours.rating.total - sum(item.amount for item in ours.supply.carried if not item.taxable),
        tax_percent=catalog.rules.tax_percent,
        segments=segments,
        lines=lines,
    )

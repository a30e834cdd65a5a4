"""What became of a file's money, in rows and in yen."""

from collections.abc import Collection, Sequence
from datetime import date

from django.db import models
from django.utils.translation import pgettext_lazy

from kenshin.common.imports import Placement, Report, Tally
from kenshin.payments.models import Receipt
from kenshin.payments.receipts.booking import Arrival

PLACEMENTS_KEPT = 300  # For each fate.


class Fate(models.TextChoices):
    TOTAL = "total", pgettext_lazy("statement", "Money in")
    MATCHED = "matched", pgettext_lazy("statement", "Matched to customers")
    QUEUED = "queued", pgettext_lazy("statement", "To the matching queue")
    TWIN = "twin", pgettext_lazy("statement", "Perhaps recorded already, so queued")
    KNOWN = "known", pgettext_lazy("statement", "Imported before")
    PASSED_OVER = "passed_over", pgettext_lazy("statement", "No customer's transfer, so passed over")
    REFUSED = "refused", pgettext_lazy("statement", "Refused")
    CANCELLATION = "cancellation", pgettext_lazy("statement", "Cancellations")
    WITHDRAWAL = "withdrawal", pgettext_lazy("statement", "Money out, passed over")


_PARTS = (Fate.MATCHED, Fate.QUEUED, Fate.TWIN, Fate.KNOWN, Fate.PASSED_OVER, Fate.REFUSED)  # Of the total.
_UNLISTED = (Fate.KNOWN, Fate.REFUSED, Fate.WITHDRAWAL)


class Summary:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._tallies = {fate: Tally(fate.value, str(fate.label), is_part=fate in _PARTS) for fate in Fate}

    def count(
        self,
        fate: Fate,
        *,
        line: int,
        day: date,
        payer: str,
        yen: int,
        remark: str = "",
        customer_id: int | None = None,
    ) -> None:
        for counted in [fate, Fate.TOTAL] if fate in _PARTS else [fate]:
            self._tallies[counted].rows += 1
            self._tallies[counted].yen += yen
        if fate not in _UNLISTED and self._tallies[fate].rows <= PLACEMENTS_KEPT:
            self._report.placements.append(
                Placement(line, day.isoformat(), payer, yen, fate.value, remark, customer_id)
            )

    def count_arrival(self, one: Arrival, fate: Fate) -> None:
        is_twin = one.doubt == Receipt.Doubt.TWIN
        owner = one.candidates[0] if is_twin and len(one.candidates) == 1 else one.customer_id
        remark = str(Receipt.Doubt(one.doubt).label) if one.doubt and not is_twin else ""
        self.count(
            fate, line=one.line, day=one.paid_on, payer=one.payer, yen=one.amount, remark=remark, customer_id=owner
        )

    def count_arrivals(self, arrivals: Sequence[Arrival], *, new_lines: Collection[int]) -> None:
        """Call it once they are booked, and before the report's problems are flushed."""
        refused = self._report.refused_lines()
        for one in arrivals:
            if one.line not in new_lines:
                fate = Fate.REFUSED if one.line in refused else Fate.KNOWN
            elif one.doubt == Receipt.Doubt.TWIN:
                fate = Fate.TWIN
            else:
                fate = Fate.MATCHED if one.customer_id else Fate.QUEUED
            self.count_arrival(one, fate)

    def finish(self) -> None:
        self._report.tallies = [tally for fate, tally in self._tallies.items() if tally.rows or fate == Fate.TOTAL]

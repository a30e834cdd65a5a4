"""The rows of a usage page, and how they become a chart and the columns of a download."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.common.text import bracketed, labelled, listed
from kenshin.portal.frame.bands import BandLegend
from kenshin.portal.frame.charts import Bar, Chart
from kenshin.portal.usage._bands import BandShare, summed


class Row(NamedTuple):
    """`key` is for CSV, `name` for the table, and `label` goes under the bar. A half-hour has one `band`."""

    key: str
    name: str
    label: str
    kwh: Decimal | int | None
    before: Decimal | int | None = None
    tone: str = ""
    note: str = ""
    url: str = ""
    shares: Sequence[BandShare] = ()
    band: BandLegend | None = None
    mark: str = ""


@dataclass(frozen=True)
class Series:
    title: str
    rows: list[Row]
    earlier: str | None = None
    later: str | None = None
    bounds: tuple[int, ...] = ()
    before_is_earlier: bool = False  # Some figure for a year earlier is from the earlier system.

    @property
    def total(self) -> Decimal | int:
        return sum(row.kwh or 0 for row in self.rows)

    @property
    def shares(self) -> list[BandShare]:
        """Empty unless some of the usage is priced by band."""
        shares = summed(share for row in self.rows for share in row.shares)
        return shares if any(share.band.number for share in shares) else []

    @property
    def has_price_change(self) -> bool:
        return len({share.band.number for share in self.shares}) < len(self.shares)

    @property
    def change(self) -> str | None:
        """In percent, over the rows that both years have."""
        pairs = [(row.kwh, row.before) for row in self.rows if row.kwh is not None and row.before is not None]
        now, before = sum(pair[0] for pair in pairs), sum(pair[1] for pair in pairs)
        return f"{Decimal(now - before) / before:+.0%}".replace("-", "−") if before else None

    def chart(self, *, height: int = 220) -> Chart:
        banded = bool(self.shares)
        bars = [_bar(row if banded else row._replace(shares=(), mark="")) for row in self.rows]
        tones = {"missing" if row.kwh is None and row.tone != "blank" else row.tone for row in self.rows}
        tones |= {"before" for row in self.rows if row.before is not None} | {"rule" for _bound in self.bounds}
        tones -= {""} if banded else set()
        meanings = {
            "": _("Electricity used"),
            "earlier": _("Earlier system"),
            "before": _("A year earlier"),
            "provisional": _("Provisional"),
            "strong": _("A new price tier began"),
            "rule": _("Boundary of a price tier"),
            "missing": pgettext("portal", "No data"),
        }
        legend = [pair for pair in meanings.items() if pair[0] in tones] if tones - {"", "blank"} else []
        return Chart(self.title, "kWh", bars, [(bound, str(bound)) for bound in self.bounds], legend, height)


def _bar(row: Row) -> Bar:
    text = row.name if row.kwh is None else labelled(row.name, f"{row.kwh:,} kWh")
    if row.shares:
        text += bracketed(row.band.name if row.band else listed(f"{one.name} {kwh:,} kWh" for one, kwh in row.shares))
    parts = [(band.css_class, "" if row.band else str(band.number or ""), kwh) for band, kwh in row.shares]
    return Bar(row.label, row.kwh, text, before=row.before, tone=row.tone, url=row.url, parts=parts, mark=row.mark)


def band_columns(series: Series) -> dict[str, list[object]]:
    """For CSV: each half-hour's band, or else each band's kWh."""
    if any(row.band for row in series.rows):
        return {_("Band of hours"): [row.band and row.band.name for row in series.rows]}
    return {
        f"{name} (kWh)": [
            None if row.kwh is None else sum(kwh for band, kwh in row.shares if band.name == name)
            for row in series.rows
        ]
        for name in dict.fromkeys(share.band.name for share in series.shares)
    }

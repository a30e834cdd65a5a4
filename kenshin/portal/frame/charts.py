"""Bar charts as SVG. Across, everything is placed in percent, so that a chart fits any width and its text stays put."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from typing import Any

Number = Decimal | int


@dataclass(frozen=True)
class Bar:
    label: str  # Under the bar; may be empty.
    value: Number | None  # None is shown as missing.
    text: str  # All that the bar says, in words.
    before: Number | None = None  # A paler bar beside it.
    tone: str = ""  # "provisional", "strong", or "blank" for a place where no value is due.
    url: str = ""
    parts: Sequence[tuple[str, str, Number]] = ()  # The value split, from the bottom: a CSS class, a sign and a share.
    mark: str = ""  # Above the chart.


@dataclass(frozen=True)
class Chart:
    title: str
    unit: str
    bars: Sequence[Bar]
    rules: Sequence[tuple[Number, str]] = ()  # Dashed lines across, with short labels for the axis.
    legend: Sequence[tuple[str, str]] = ()  # A tone ("", "before", "missing", …) and what it means.
    height: int = 200

    def drawn(self) -> dict[str, Any]:
        values = [value for bar in self.bars for value in (bar.value, bar.before) if value is not None]
        most = Decimal(max([*values, *(value for value, _label in self.rules), 0]) or 1)
        steps = (Decimal(lead).scaleb(power) for power in count(-2) for lead in (1, 2, 5))
        step = next(step for step in steps if step * 5 >= most)
        ticks = [step * n for n in range(int(most // step) + (2 if most % step else 1))]
        slot = 100 / max(len(self.bars), 1)

        def y(value: Number) -> float:
            return float(self.height * (1 - max(value, 0) / ticks[-1]))

        def box(place: int, left: float, width: float, value: Number) -> dict[str, str]:
            across = {"x": f"{(place + left) * slot:.2f}%", "width": f"{width * slot:.2f}%"}
            return across | {"y": f"{y(value):.1f}", "height": f"{self.height - y(value):.1f}"}

        def stacked(place: int, bar: Bar) -> Iterator[dict[str, Any]]:
            (left, width), below = _across(bar), Decimal(0)
            for css_class, sign, value in bar.parts:
                top, height = y(below + value), y(below) - y(below + value)
                below += value
                yield {
                    "box": box(place, left, width, below) | {"height": f"{height:.1f}"},
                    "class": css_class,
                    "sign": sign if height > 13 else "",
                    "x": f"{(place + left + width / 2) * slot:.2f}%",
                    "y": f"{top + height / 2:.1f}",
                }

        def is_clear(tick: Number) -> bool:
            return all(abs(y(tick) - y(value)) > 12 for value, _label in self.rules)

        return {
            "ticks": [(f"{y(tick):.1f}", tick if is_clear(tick) else None) for tick in ticks],
            "rules": [(f"{y(value):.1f}", label) for value, label in self.rules],
            "columns": [
                {
                    "bar": bar,
                    "middle": f"{(place + 0.5) * slot:.2f}%",
                    "slot": box(place, 0, 1, ticks[-1]),
                    "now": box(place, *_across(bar), bar.value or 0),
                    "parts": list(stacked(place, bar)),
                    "before": None if bar.before is None else box(place, 0.14, 0.24, bar.before),
                }
                for place, bar in enumerate(self.bars)
            ],
        }


def _across(bar: Bar) -> tuple[float, float]:
    """Its left edge and width, as shares of its place."""
    return (0.16, 0.68) if bar.before is None else (0.42, 0.44)

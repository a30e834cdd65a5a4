"""The weather, which moves an area's usage and its spot prices together."""

import math
from datetime import date
from functools import cache

# How much more than on a mild day is used at the height of winter, and of summer.
_CLIMATES = {
    "hokkaido": (0.66, 0.12),
    "tohoku": (0.7, 0.3),
    "tokyo": (0.62, 0.58),
    "kansai": (0.58, 0.64),
    "chugoku": (0.6, 0.58),
    "kyushu": (0.52, 0.66),
    "okinawa": (0.08, 0.8),
}


@cache
def extra_load(area: str, day: date) -> float:
    """The extra load of heating or cooling, which a whole area shares."""

    def near(peak: int, width: int) -> float:
        return math.exp(-((((day.timetuple().tm_yday - peak + 182) % 365 - 182) / width) ** 2))

    winter, summer = _CLIMATES[area]
    spell = 1 + 0.2 * math.sin(day.toordinal() / 1.7) + 0.15 * math.sin(day.toordinal() / 4.3)
    return (winter * near(25, 55) + summer * near(218, 32)) * spell

"""Rating: a pure function from frozen values to lines that explain themselves.

Nothing here knows Django, the database or today's date. The bill run, quotes, previews and the audit all call `rate`.
"""

from kenshin.tariffs.rating.bill import rate, rate_items
from kenshin.tariffs.rating.sizes import NO_SIZE, Size
from kenshin.tariffs.rating.values import (
    Carried,
    Factors,
    Line,
    MissingFactor,
    Period,
    Prices,
    Rating,
    Rules,
    Segment,
    Supply,
    Tier,
)

__all__ = [
    "NO_SIZE",
    "Carried",
    "Factors",
    "Line",
    "MissingFactor",
    "Period",
    "Prices",
    "Rating",
    "Rules",
    "Segment",
    "Size",
    "Supply",
    "Tier",
    "rate",
    "rate_items",
]

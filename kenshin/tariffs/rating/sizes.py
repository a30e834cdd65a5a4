"""The size of a contract, in whichever unit its plan is sold by."""

from decimal import Decimal
from typing import NamedTuple

from kenshin.tariffs.rating.words import Phrase, plain

AMPERES = (10, 15, 20, 30, 40, 50, 60)
HALF_KW = Decimal("0.5")
# By a plan's `size`, the sizes that a contract can ask for. `demand` and `none` take no size.
CHOICES: dict[str, tuple[Decimal | int, ...]] = {
    "amperes": AMPERES,
    "kva": tuple(range(1, 50)),
    "kw": (HALF_KW, *range(1, 50)),
}
SIZE_NAMES = {
    "amperes": Phrase("契約電流", "Contract current"),
    "kva": Phrase("契約容量", "Contract capacity"),
    "kw": Phrase("契約電力", "Contract power"),
    "demand": Phrase("契約電力（実量制）", "Measured contract power"),
}
_SYMBOLS = {"amperes": "A", "kva": "kVA", "kw": "kW", "demand": "kW"}


class Size(NamedTuple):
    """A contract on a `demand` or `none` plan has `NO_SIZE`. Only a segment of a bill has a size in `demand`."""

    unit: str
    value: Decimal | int

    def __str__(self) -> str:
        """As files write it, such as `30A` or `0.5kW`; empty for no size."""
        return self.words.ja

    @property
    def words(self) -> Phrase:
        if self.unit not in _SYMBOLS:
            return Phrase("", "")
        return Phrase("{n}{symbol}", "{n} {symbol}").fill(n=plain(self.value), symbol=_SYMBOLS[self.unit])

    @property
    def amperes(self) -> int:
        return int(self.value) if self.unit == "amperes" else 0

    @property
    def units(self) -> Decimal:
        """The kVA or kW that a price by size is multiplied by. 10 A count as 1."""
        return Decimal(self.value) / 10 if self.unit == "amperes" else Decimal(self.value)


NO_SIZE = Size("none", 0)


def one_unit(size_unit: str) -> Phrase:
    """What a price by size is the price of: 10 A, 1 kVA or 1 kW."""
    return Size(size_unit, 10 if size_unit == "amperes" else 1).words


def contract_power(peak_wh: int) -> Decimal:
    """Twice the largest half-hour, half-up to whole kW. A result of 0 counts as 0.5."""
    return Decimal((2 * peak_wh + 500) // 1000) or HALF_KW

"""The roundings that the terms prescribe, all exact."""

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

SEN = Decimal("0.01")


def half_up(value: Decimal, to: Decimal = Decimal(1)) -> Decimal:
    """Round the magnitude half up and keep the sign. Adding zero turns -0.00 into 0.00."""
    return value.quantize(to, ROUND_HALF_UP) + 0


def prorate_kwh(kwh: int, days: int, of_days: int) -> int:
    return (2 * kwh * days + of_days) // (2 * of_days)


def prorate_yen(yen: Decimal, days: int, of_days: int) -> Decimal:
    """A share of an amount, cut off below the sen."""
    return yen * 100 * days // of_days * SEN


def included_tax(amount: int, percent: int) -> int:
    """The consumption tax inside an amount, cut down to whole yen."""
    tax = abs(amount) * percent // (100 + percent)
    return tax if amount >= 0 else -tax


def read_fraction(text: str) -> Fraction:
    """One that was stored as `602/3` or `200`. This spares the pattern that `Fraction(text)` matches."""
    return Fraction(*map(int, text.split("/")))

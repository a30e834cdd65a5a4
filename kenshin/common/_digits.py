"""Decimals as people read them. This has no Django, so that rating can use it."""

from decimal import Decimal
from functools import lru_cache


@lru_cache(maxsize=4096)  # A run prints the same few prices on every bill.
def sen(amount: Decimal | str) -> str:
    """Yen with thousands separators and at least two decimals; no digit is dropped."""
    amount = Decimal(amount) or Decimal(0)
    return f"{amount:,.2f}" if amount == round(amount, 2) else plain(amount)


def plain(number: Decimal | str | int) -> str:
    """With thousands separators and no trailing zeros."""
    return f"{Decimal(number).normalize():,f}"

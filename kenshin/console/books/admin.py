"""The books: reports, payouts, the tie to the bank, closing months, and the journal."""

from kenshin.console.books import bank, months, payouts, reports

__all__ = ["bank", "months", "payouts", "reports"]

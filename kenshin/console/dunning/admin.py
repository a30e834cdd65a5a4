"""Debts: overdue bills, proposed terminations, disputes and credit sharing."""

from kenshin.console.dunning import disputes, overdue, proposals, sharing

__all__ = ["disputes", "overdue", "proposals", "sharing"]

"""Debts: overdue bills, proposed terminations, instalment plans, disputes and credit sharing."""

from kenshin.console.dunning import disputes, instalments, old_debts, overdue, proposals, sharing, uncollected

__all__ = ["disputes", "instalments", "old_debts", "overdue", "proposals", "sharing", "uncollected"]

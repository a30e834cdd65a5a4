"""Money coming in: debit requests, the matching queue, and each customer's account."""

from kenshin.console.payments import account, debits, deposits, listing, proofs, queue, settings, transfer, undoing

__all__ = ["account", "debits", "deposits", "listing", "proofs", "queue", "settings", "transfer", "undoing"]

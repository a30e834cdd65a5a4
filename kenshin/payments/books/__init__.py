"""The accountant's side of the ledger: reports, closing a month, and the journal for an accounting product.

Everything goes by the day on which an entry was posted, so the figures of a closed month never change.
"""

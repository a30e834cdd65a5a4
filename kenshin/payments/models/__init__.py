from kenshin.payments.models.debits import Debit, DebitRequest, FailedDebit
from kenshin.payments.models.receipts import Receipt, Slip
from kenshin.payments.models.settings import CollectionSettings

__all__ = [
    "CollectionSettings",
    "Debit",
    "DebitRequest",
    "FailedDebit",
    "Receipt",
    "Slip",
]

from kenshin.payments.models.cards import Card, CardAttempt
from kenshin.payments.models.debits import Debit, DebitRequest, FailedDebit
from kenshin.payments.models.links import LinkRequest
from kenshin.payments.models.receipts import Receipt, Slip
from kenshin.payments.models.settings import CollectionSettings

__all__ = [
    "Card",
    "CardAttempt",
    "CollectionSettings",
    "Debit",
    "DebitRequest",
    "FailedDebit",
    "LinkRequest",
    "Receipt",
    "Slip",
]

from kenshin.contracts.models.contracts import BillingMark, Contract, PaymentMethod, PendingItem, SupplyPoint, Terms
from kenshin.contracts.models.customers import BankAccount, Customer

__all__ = [
    "BankAccount",
    "BillingMark",
    "Contract",
    "Customer",
    "PaymentMethod",
    "PendingItem",
    "SupplyPoint",
    "Terms",
]

from kenshin.payments.models.books import DayTotal, DueTotal, JournalAccount, SalesTotal, Summary
from kenshin.payments.models.cards import Card, CardAttempt, CardMovement, CardRefund
from kenshin.payments.models.cash import BankBalance, OutsideMovement, Payout
from kenshin.payments.models.debits import Debit, DebitRequest, FailedDebit
from kenshin.payments.models.dunning import (
    ChasedOldDebt,
    CreditExport,
    Dispute,
    DunningStep,
    Ladder,
    OldDebtDecision,
    Proposal,
    Rung,
    SharedDebt,
    UncollectedBill,
)
from kenshin.payments.models.instalments import Instalment, InstalmentPlan, PlannedBill
from kenshin.payments.models.links import LinkRequest
from kenshin.payments.models.receipts import Receipt, Slip
from kenshin.payments.models.settings import CollectionSettings

__all__ = [
    "BankBalance",
    "Card",
    "CardAttempt",
    "CardMovement",
    "CardRefund",
    "ChasedOldDebt",
    "CollectionSettings",
    "CreditExport",
    "DayTotal",
    "Debit",
    "DebitRequest",
    "Dispute",
    "DueTotal",
    "DunningStep",
    "FailedDebit",
    "Instalment",
    "InstalmentPlan",
    "JournalAccount",
    "Ladder",
    "LinkRequest",
    "OldDebtDecision",
    "OutsideMovement",
    "Payout",
    "PlannedBill",
    "Proposal",
    "Receipt",
    "Rung",
    "SalesTotal",
    "SharedDebt",
    "Slip",
    "Summary",
    "UncollectedBill",
]

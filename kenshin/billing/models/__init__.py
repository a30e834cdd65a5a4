from kenshin.billing.models.bills import Addressee, Basis, Bill
from kenshin.billing.models.certificates import BilledMonth
from kenshin.billing.models.comparisons import BillComparison, ComparedBill, ComparisonChunk, ComparisonPiece
from kenshin.billing.models.construction import Construction
from kenshin.billing.models.corrections import Cause, Correction, Decision, Noticed, Penalty, Recheck
from kenshin.billing.models.deposits import DepositMove
from kenshin.billing.models.first_debits import FirstDebit
from kenshin.billing.models.going_live import GoLive
from kenshin.billing.models.impact import Impact, ImpactChunk
from kenshin.billing.models.items import OneOffItem
from kenshin.billing.models.ledger import ACCOUNTS, ClosedMonth, Entry
from kenshin.billing.models.past import PastBill, PastBillFile
from kenshin.billing.models.payments import InterestWaiver, OpenItem, Payment, Refund, UndoneRefund
from kenshin.billing.models.peaks import KnownPeaks
from kenshin.billing.models.restatements import Restatement
from kenshin.billing.models.runs import AcceptedCharge, Chunk, Hold, Run, RunStop
from kenshin.billing.models.settled_at_issue import SettledAtIssue

__all__ = [
    "ACCOUNTS",
    "AcceptedCharge",
    "Addressee",
    "Basis",
    "Bill",
    "BillComparison",
    "BilledMonth",
    "Cause",
    "Chunk",
    "ClosedMonth",
    "ComparedBill",
    "ComparisonChunk",
    "ComparisonPiece",
    "Construction",
    "Correction",
    "Decision",
    "DepositMove",
    "Entry",
    "FirstDebit",
    "GoLive",
    "Hold",
    "Impact",
    "ImpactChunk",
    "InterestWaiver",
    "KnownPeaks",
    "Noticed",
    "OneOffItem",
    "OpenItem",
    "PastBill",
    "PastBillFile",
    "Payment",
    "Penalty",
    "Recheck",
    "Refund",
    "Restatement",
    "Run",
    "RunStop",
    "SettledAtIssue",
    "UndoneRefund",
]

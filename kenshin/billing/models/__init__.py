from kenshin.billing.models.bills import Addressee, Basis, Bill
from kenshin.billing.models.ledger import ACCOUNTS, Entry
from kenshin.billing.models.runs import Chunk, Hold, Run

__all__ = ["ACCOUNTS", "Addressee", "Basis", "Bill", "Chunk", "Entry", "Hold", "Run"]

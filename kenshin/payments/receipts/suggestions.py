"""Who may have sent money that waits in the queue, going by its amount."""

from difflib import SequenceMatcher
from typing import NamedTuple

from kenshin.common import db
from kenshin.contracts.models import Customer
from kenshin.payments.models import Receipt
from kenshin.payments.receipts.matching import names_of
from kenshin.payments.zengin.kana import name_key

_SHOWN = 10
# In a large book hundreds owe any usual amount. So many of them are compared by name.
_COMPARED = 1000
_OWING = """
    (SELECT customer_id, bill_id::text FROM billing_openitem WHERE owed = %(amount)s
     ORDER BY due_on, bill_id LIMIT %(most)s)
    UNION ALL
    (SELECT customer_id, '' FROM billing_openitem GROUP BY 1
     HAVING count(*) > 1 AND sum(owed) = %(amount)s LIMIT %(most)s)
"""


class SameAmount(NamedTuple):
    """With no `bill`, the amount is what is left of all the customer's bills."""

    customer: Customer
    bill: str


def owing_the_amount(receipt: Receipt) -> list[SameAmount]:
    """Those whose name is most like the payer's come first."""
    bills = dict(reversed(db.fetch(_OWING, {"amount": receipt.amount, "most": _COMPARED})))
    payer, names = name_key(receipt.payer), names_of(bills)

    def likeness(customer_id: int) -> float:
        return max((SequenceMatcher(None, payer, name).ratio() for name in names[customer_id]), default=0)

    likeliest = sorted(sorted(bills), key=likeness, reverse=True)[:_SHOWN]
    customers = Customer.objects.in_bulk(likeliest)
    return [SameAmount(customers[pk], bills[pk]) for pk in likeliest]

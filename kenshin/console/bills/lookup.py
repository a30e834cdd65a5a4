import re

from kenshin.billing.models import Bill
from kenshin.billing.old_debts import past_bills_named
from kenshin.contracts.search import key_of


def find_bill(text: str) -> Bill | None:
    """The bill with this number, however it was typed. Without hyphens, the revision may have one digit or two.

    An old debt is found by its reference, unless that is bare digits, which may be a customer's number.
    """
    key = key_of(text).upper()
    matches = (re.fullmatch(rf"(\d{{6}})(\d{{7,}})(S?\d{{{digits}}})", key, re.ASCII) for digits in (1, 2))
    numbers = ["-".join(match.groups()) for match in matches if match]
    if not text.isdigit() and (past := past_bills_named([text]).get(text)) and past.number:
        numbers.append(past.number)
    return Bill.objects.filter(pk__in=numbers).first()

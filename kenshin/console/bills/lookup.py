import re

from kenshin.billing.models import Bill
from kenshin.contracts.search import key_of


def find_bill(text: str) -> Bill | None:
    """The bill with this number, however it was typed. Without hyphens, the revision may have one digit or two."""
    key = key_of(text).upper()
    matches = (re.fullmatch(rf"(\d{{6}})(\d{{7,}})(S?\d{{{digits}}})", key, re.ASCII) for digits in (1, 2))
    return Bill.objects.filter(pk__in=["-".join(match.groups()) for match in matches if match]).first()

"""Finding a customer from whatever a caller can say."""

from kenshin.common.text import one_line, search_key
from kenshin.contracts.models import Contract, Customer

MAX_LENGTH = 100
# Fewer digits would be the start of nearly every supply point number in an area.
_SUPPLY_POINT_PREFIX = 12


def key_of(text: str) -> str:
    return search_key(one_line(text[:MAX_LENGTH]))


def find_customers(text: str, *, limit: int) -> list[Customer]:
    """Up to `limit` customers: by customer or supply point number, or else by part of a name, phone or mail address.

    Numbers are found by index. The rest reads the table until it has enough, so it is asked for in no order.
    """
    key = key_of(text)
    if not key:
        return []
    found: list[Customer] = []
    if key.isascii() and key.isdigit():
        found += Customer.objects.filter(number=key)
        if len(key) >= _SUPPLY_POINT_PREFIX:
            contracts = Contract.objects.filter(supply_point__number__startswith=key).select_related("customer")
            found += [contract.customer for contract in contracts[:limit]]
    if not found:
        found = sorted(Customer.objects.filter(search_text__contains=key)[:limit], key=lambda c: (c.kana, c.name))
    return list(dict.fromkeys(found))[:limit]

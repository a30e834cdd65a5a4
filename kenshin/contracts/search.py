"""Finding a customer from whatever a caller can say."""

from django.db.models.expressions import RawSQL

from kenshin.common.text import one_line, search_key
from kenshin.contracts.models import Contract, Customer
from kenshin.contracts.models.customers import SEARCH_WORDS

MAX_LENGTH = 100
# Fewer digits would be the start of nearly every supply point number in an area.
_SUPPLY_POINT_PREFIX = 12


def key_of(text: str) -> str:
    return search_key(one_line(text[:MAX_LENGTH]))


def matching(text: str, *, limit: int | None = None) -> RawSQL:
    """The ids of customers with this in their name, or at the start of their mail address, phone or its last groups."""
    key = key_of(text).replace("\\", "\\\\").replace("'", "''")
    # OFFSET 0 hides the limit from the planner, which would hope for early matches and read the whole table.
    found = f"SELECT id FROM contracts_customer WHERE {SEARCH_WORDS} @@ %s::tsquery OFFSET 0"
    return RawSQL(f"SELECT id FROM ({found}) found LIMIT %s", [f"'{key}':*" if key else None, limit])


def find_customers(text: str, *, limit: int) -> list[Customer]:
    """Up to `limit` customers: by customer or supply point number, or else as `matching` finds them."""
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
        found = sorted(Customer.objects.filter(pk__in=matching(text, limit=limit)), key=lambda c: (c.kana, c.name))
    return list(dict.fromkeys(found))[:limit]

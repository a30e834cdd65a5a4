from collections.abc import Callable, Iterator
from typing import TypeVar

from django.db.models import Model, QuerySet

from kenshin.contracts.models import ERASED, Contract

M = TypeVar("M", bound=Model)
# Is told a supply point's number, and a sentence about what the export lacks there.
OnLoss = Callable[[str, str], None]

_CHUNK = 1000


def in_chunks(rows: QuerySet[M], *, by: str = "pk") -> Iterator[list[M]]:
    """In the order of a unique field. No cursor stays open between chunks."""
    chunk = list((rows := rows.order_by(by))[:_CHUNK])
    while chunk:
        yield chunk
        chunk = list(rows.filter(**{f"{by}__gt": getattr(chunk[-1], by)})[:_CHUNK])


def has_row(contract: Contract) -> bool:
    """One that never ran, or whose personal data has been erased, is not exported."""
    return contract.end_on != contract.start_on and contract.address != ERASED and not contract.customer.erased_on

"""The numbered formats in which bills are rated, posted and printed.

A bill is audited and printed by the formats that it was issued in, so today's code can change and leave it as it was.
Its basis holds the numbers; an absent number is 1. New bills get the highest numbers. See docs/formats.md.
"""

from dataclasses import dataclass
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from kenshin.billing.formats import inputs_1, inputs_2, pdf_1, pdf_2, postings_1
from kenshin.billing.models import Basis
from kenshin.common.refusal import Refusal

_Function = TypeVar("_Function")


@dataclass(frozen=True)
class FormatTable(Generic[_Function]):
    """The function for each format of one part of a bill. `key` names that part in `Basis.data["formats"]`."""

    key: str
    by_number: dict[int, _Function]

    @property
    def newest(self) -> int:
        return max(self.by_number)

    def of(self, basis: Basis) -> _Function:
        number = basis.data.get("formats", {}).get(self.key, 1)
        if number not in self.by_number:
            message = _(
                "This bill was issued by a newer release of Kenshin, in a format (%(number)s) that this one cannot "
                "read. Upgrade Kenshin."
            )
            raise Refusal("unknown_format", message % {"number": number})
        return self.by_number[number]


INPUTS = FormatTable("inputs", {1: inputs_1.rate, 2: inputs_2.rate})
POSTINGS = FormatTable("postings", {1: postings_1.postings})
PDF = FormatTable("pdf", {1: pdf_1.render, 2: pdf_2.render})


def for_new_bills() -> dict[str, dict[str, int]]:
    """What a new basis holds about formats. Format 1 is left out."""
    numbers = {table.key: table.newest for table in (INPUTS, POSTINGS, PDF) if table.newest > 1}
    return {"formats": numbers} if numbers else {}

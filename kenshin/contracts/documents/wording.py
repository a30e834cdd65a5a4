"""Clauses in the active language, and the blocks that a section is made of.

The clauses are kept in TOML, each language beside the other, so that a retailer's lawyer can read them without code.
Those printed as paragraphs can be reworded by a dated change: see `editing.py`.
"""

import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal, NotRequired, TypedDict

from kenshin.common import text as _text
from kenshin.common.text import in_language
from kenshin.contracts.signals import payment_methods_wanted
from kenshin.tariffs.models import Plan, Retailer, WordingChange
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rewording import Reworded, reworded

# The paragraph at the end of each section that is empty until the retailer writes it.
ADDITION = "addition"


class Block(TypedDict):
    """A paragraph, a subheading, or rows of a label and a value: words (`facts`) or numbers (`figures`)."""

    kind: Literal["text", "heading", "facts", "figures"]
    text: NotRequired[str]
    rows: NotRequired[list[list[str]]]


def plain(number: Decimal | int | str) -> str:
    return f"{Decimal(number).normalize():,f}"


def paragraph(text: str) -> Block:
    return {"kind": "text", "text": text}


def heading(text: str) -> Block:
    return {"kind": "heading", "text": text}


def table(kind: Literal["facts", "figures"], rows: Iterable[tuple[str, str]]) -> Block:
    return {"kind": kind, "rows": [list(row) for row in rows]}


def listed(names: Iterable[object]) -> str:
    """The released name of `common.text.listed`."""
    return _text.listed(names)


@cache
def clauses() -> dict[str, Any]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return {key: section for file in files for key, section in tomllib.loads(file.read_text("utf-8")).items()}


def built_in(section: str, clause: str) -> dict[str, str]:
    words: dict[str, str] = {"ja": "", "en": ""} if clause == ADDITION else clauses()[section][clause]
    return words


@dataclass(frozen=True)
class Writer:
    """What one section is written from. `printed` gathers the plan, section and name of each paragraph written."""

    section: str
    plan: Plan
    today: date
    retailer: Retailer
    catalog: Catalog
    rewordings: Sequence[WordingChange] = ()
    printed: list[tuple[int, str, str]] = field(default_factory=list)

    @cached_property
    def versions(self) -> list[Prices]:
        """The prices in force, then those announced for later."""
        return [found for _start, _end, found in self.catalog.prices_over(self.plan.pk, self.today, date.max) if found]

    @property
    def all_versions(self) -> list[Prices]:
        """Those in force or announced on any plan."""
        spans = (span for pk in self.catalog.plans for span in self.catalog.prices_over(pk, self.today, date.max))
        return [found for _start, _end, found in spans if found]

    @cached_property
    def payment_methods(self) -> list[str]:
        """Those that the retailer offers."""
        return [method for _receiver, offered in payment_methods_wanted.send(sender=None) for method in offered or ()]

    @cached_property
    def _reworded(self) -> Reworded:
        return reworded(self.rewordings, plan=self.plan, on=self.today)

    def say(self, clause: str, **values: object) -> str:
        words = self._reworded.get((self.section, clause)) or built_in(self.section, clause)
        wording = in_language(words["ja"], words["en"])
        return wording.format(plan=self.plan, base=self.plan.rider_of, policy=self.catalog.policy, **values)

    def paragraphs(self, *names: str, **values: object) -> list[Block]:
        self.printed.extend((self.plan.pk, self.section, name) for name in names)
        return [paragraph(text) for name in names if (text := self.say(name, **values))]

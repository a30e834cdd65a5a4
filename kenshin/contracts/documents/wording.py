"""Clauses in the active language, and the blocks that a section is made of.

The clauses are kept in TOML, each language beside the other, so that a retailer's lawyer can read them without code.
"""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal, NotRequired, TypedDict

from kenshin.common.text import in_language, is_japanese
from kenshin.tariffs.models import Plan, Retailer
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices


class Block(TypedDict):
    """A paragraph, a subheading, or rows of a label and a value: words (`facts`) or numbers (`figures`)."""

    kind: Literal["text", "heading", "facts", "figures"]
    text: NotRequired[str]
    rows: NotRequired[list[list[str]]]


def paragraph(text: str) -> Block:
    return {"kind": "text", "text": text}


def heading(text: str) -> Block:
    return {"kind": "heading", "text": text}


def table(kind: Literal["facts", "figures"], rows: Iterable[tuple[str, str]]) -> Block:
    return {"kind": kind, "rows": [list(row) for row in rows]}


def listed(names: Iterable[object]) -> str:
    return in_language("、", ", ").join(map(str, names))


@cache
def clauses() -> dict[str, Any]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return {key: section for file in files for key, section in tomllib.loads(file.read_text("utf-8")).items()}


@dataclass(frozen=True)
class Writer:
    """What one section is written from."""

    section: str
    plan: Plan
    today: date
    retailer: Retailer
    catalog: Catalog

    @cached_property
    def versions(self) -> list[Prices]:
        """The prices in force, then those announced for later."""
        return [found for _start, _end, found in self.catalog.prices_over(self.plan.pk, self.today, date.max) if found]

    def say(self, clause: str, **values: object) -> str:
        wording: str = clauses()[self.section][clause]["ja" if is_japanese() else "en"]
        return wording.format(plan=self.plan, base=self.plan.rider_of, policy=self.catalog.policy, **values)

    def paragraphs(self, *names: str, **values: object) -> list[Block]:
        return [paragraph(self.say(name, **values)) for name in names]

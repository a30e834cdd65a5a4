"""What a kind of charge is. A version is an ordered tuple of charges; see docs/charges.md for how to add a kind."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from kenshin.tariffs.rating.keys import Key
from kenshin.tariffs.rating.rounding import prorate_yen, read_fraction
from kenshin.tariffs.rating.sizes import Size
from kenshin.tariffs.rating.values import Factors, Line, Needs, Prices, Segment
from kenshin.tariffs.rating.words import Phrase

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Weights

KINDS: list[type["Charge"]] = []


class PriceRow(NamedTuple):
    """One figure or rule of a version, in words. Two versions that bill differently must differ in some row.

    `key` is the same in every version, and `order` places the row among those of its charge. A row that names an
    `adjustment` or an `option` is given that entry's name, and an adjustment's formula, when it is shown. A plan's
    summary leaves out each row that `is_detail`, and each that is `only_for` another size than its example's.

    `for_units` limits it to sizes above the first and up to the second, in kVA or kW. `otherwise` is what holds in a
    version that lacks the row, unless that is simply nothing. `in_documents` is another label and value, for
    the legal documents' price table.
    """

    key: str
    label: Phrase
    value: Phrase
    order: int = 0
    adjustment: str = ""
    option: str = ""
    is_detail: bool = False
    only_for: Size | None = None
    for_units: tuple[int, int] | None = None
    otherwise: Phrase | None = None
    in_documents: tuple[Phrase, Phrase] | None = None


class Spread(NamedTuple):
    """A charge's measure of a whole bill. A change in it from one bill to the next is shown under `heading`."""

    measure: Any
    heading: Phrase
    words: Phrase


class PlanFacts(NamedTuple):
    size_unit: str
    area: str


@dataclass(slots=True)
class RatedPart:
    """A segment while it is rated. `subtotal` is the sum of its lines so far.

    `kwh` is its whole metered kWh. A block sets `included`, the kWh that it pays for, and may raise `billed_kwh`.
    """

    index: int
    segment: Segment
    metered_before: Decimal
    kwh: int
    billed_kwh: int
    days: int
    of_days: int
    unused: bool
    tax_percent: int
    subtotal: Decimal = Decimal(0)
    included: int = 0
    has_minimum_block: bool = False

    @property
    def exact_kwh(self) -> Fraction:
        """`metered` is cut off at a millionth, so the measures hold a share of a reading as a fraction."""
        stored = self.segment.measures.get("kwh")
        return read_fraction(stored) if stored else Fraction(self.segment.metered - self.metered_before)

    def per_kwh(self, kind: str, label: str, quantity: int, unit: Decimal) -> Line:
        return {
            "kind": kind,
            "label": label,
            "amount": str(quantity * unit + 0),  # Adding zero turns -0.00 into 0.00.
            "segment": self.index,
            "quantity": quantity,
            "unit_price": str(unit),
        }

    def prorated(self, kind: str, label: str, monthly: Decimal, *, halved: bool = False) -> Line:
        line: Line = {
            "kind": kind,
            "label": label,
            "amount": str(prorate_yen(monthly, self.days, self.of_days * 2 if halved else self.of_days) + 0),
            "segment": self.index,
            "unit_price": str(monthly),
            "days": self.days,
            "of_days": self.of_days,
        }
        if halved:
            line["halved"] = True
        return line


class Charge(ABC):
    """Defining a subclass in a module of `charges/` adds the kind. `position` orders its lines among the others."""

    code: ClassVar[str]
    position: ClassVar[int]
    title: ClassVar[Phrase]
    keys: ClassVar[Mapping[str, Key]] = {}

    def __init_subclass__(cls) -> None:
        # A dataclass with slots is made twice, and the second class is the one in use.
        KINDS[:] = sorted([*(kind for kind in KINDS if kind.code != cls.code), cls], key=lambda kind: kind.position)

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        """Raise `BadFigure` unless its keys can be billed by. `figures` has all the version's keys, as stored."""
        return

    @classmethod
    @abstractmethod
    def of(cls, prices: Prices) -> Self | None:
        """The version's charge of this kind, if it has one."""

    def has_price_for(self, size: Size) -> bool:
        return True

    def needs(self) -> Needs:
        return Needs()

    def measure(self, weights: "Weights") -> Any:
        """Reduce a segment's half-hours to the JSON that `lines` finds under `code` in the segment's measures."""
        return None

    def spread_in(self, segments: Sequence[Segment]) -> Spread | None:
        """The measure of those segments of any bill taken together, if this charge can be rated with it."""
        return None

    @abstractmethod
    def lines(self, part: RatedPart, factors: Factors) -> Sequence[Line]: ...

    @abstractmethod
    def price_rows(self) -> Iterator[PriceRow]: ...

    def terms_of_sum(self) -> Iterator[Phrase]:
        """What the legal documents call it where they say what a bill is the sum of."""
        yield Phrase(self.title.ja, f"the {self.title.en.lower()}")

    def notes(self, segment: Segment, *, kwh: int, lines: Sequence[Line]) -> Iterator[Phrase]:
        """What a bill says of a segment besides each line's arithmetic. `kwh` and `lines` are the segment's own."""
        return iter(())

    def clauses(self) -> Iterator[Phrase]:
        """How it is worked out, for the legal documents."""
        return iter(())

    def warnings(self) -> Iterator[Phrase]:
        """A risk to the customer, which the legal documents and the plan's pages set apart."""
        return iter(())


def charge_keys() -> dict[str, Key]:
    """The keys that all the kinds add to a version."""
    return {name: key for kind in KINDS for name, key in kind.keys.items()}

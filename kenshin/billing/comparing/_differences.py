"""What is kept of a rated chunk until the causes can be named. All of it goes through JSON."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, TypedDict

from kenshin.billing import stored
from kenshin.billing.comparing._months import OurBill
from kenshin.billing.comparing._rating import Pair, pair_bills
from kenshin.billing.comparing._theirs import TheirBill
from kenshin.billing.run.supplies import Held
from kenshin.common.calendar import iso_day
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Line
from kenshin.tariffs.rating.per_bill import LEVY
from kenshin.tariffs.rating.rounding import half_up

# Lines whose figure goes by the month and not by the version, or is no figure of ours at all.
_NOT_A_PRICE = {"adjustment", "subsidy", "rounding", "minimum", "spot", LEVY}


class Workings(NamedTuple):
    """Our bill. `exact` is its charge before it is cut down to yen, and `billed_kwh` is what the levy goes by.

    `last_kwh` is the yen that its last kWh cost. `prices` has, for each figure of the version that could be wrong, how
    many times the bill counts it and the figure.
    """

    total: int
    kwh: int
    billed_kwh: int
    charge: int
    exact: str
    levy: int
    last_kwh: str
    plan: str
    version_id: int
    factor_month: str
    prices: dict[str, tuple[str, str]]
    inputs: dict[str, Any]
    on_their_kwh: bool
    other_days: bool


class Mismatch(NamedTuple):
    """It has our `workings`, or else is `held` with a reason and its details."""

    theirs: TheirBill
    contract_id: int | None
    workings: Workings | None
    held: tuple[str, dict[str, Any]] | None

    @classmethod
    def read(cls, data: Sequence[Any]) -> "Mismatch":
        theirs, contract_id, workings, held = data
        return cls(TheirBill._make(theirs), contract_id, workings and Workings._make(workings), held)

    @property
    def has_other_kwh(self) -> bool:
        ours, theirs = self.workings, self.theirs.kwh
        return ours is not None and theirs is not None and half_up(Decimal(theirs)) != ours.kwh


class RatedChunk(TypedDict):
    """The bills that agree are only counted: by plan and month, and by each version's figure that they have."""

    rows: int
    mismatches: list[Any]
    agreeing_months: list[tuple[str, str, int]]
    agreeing_prices: list[tuple[int, str, int]]


def rate_chunk(bills: Sequence[TheirBill], *, catalog: Catalog, today: date) -> RatedChunk:
    mismatches = []
    months: Counter[tuple[str, date]] = Counter()
    prices: Counter[tuple[int, str]] = Counter()
    for pair in pair_bills(bills, catalog=catalog, today=today):
        ours = pair.ours
        if isinstance(ours, Held):
            mismatches.append(Mismatch(pair.theirs, pair.contract_id, None, (ours.reason, ours.stored)))
        elif ours.rating.total != pair.theirs.total:
            mismatches.append(Mismatch(pair.theirs, pair.contract_id, _workings(pair, ours, today=today), None))
        elif ours.rating.kwh:
            version = ours.supply.segments[-1].prices
            months[version.plan, ours.factor_month] += 1
            for key, _line in _priced(ours):
                prices[version.id, key] += 1
    return RatedChunk(
        rows=len(bills),
        mismatches=mismatches,
        agreeing_months=[(plan, iso_day(month), count) for (plan, month), count in months.items()],
        agreeing_prices=[(id_, key, count) for (id_, key), count in prices.items()],
    )


def _priced(ours: OurBill) -> Iterable[tuple[str, Line | None]]:
    """Each figure of the version that the bill has, as `kind:name`. One that has no line is a figure of 0."""
    supply = ours.supply
    found: dict[str, Line | None] = {f"discount:{code}": None for code in supply.options}
    if supply.fee_for and not ours.rating.fees:
        found[f"fee:{supply.fee_for[0]}"] = None
    for line in ours.rating.lines if len(supply.segments) == 1 else ():
        if (kind := line["kind"]) not in _NOT_A_PRICE and "segment" in line:
            name = supply.segments[0].amperes or "" if kind == "base" else line.get("code") or line["label"]
            found[f"{kind}:{name}"] = line
            if kind == "addon":
                del found[f"discount:{name}"]
    return found.items()


def _count_and_figure(line: Line | None) -> tuple[str, str]:
    if line is None:
        return "1", "0"
    if "quantity" in line:
        return str(line["quantity"]), line["unit_price"]
    if "days" in line:
        return str(Decimal(line["days"]) / line["of_days"] / (2 if line.get("halved") else 1)), line["unit_price"]
    return "1", line["amount"]


def _workings(pair: Pair, ours: OurBill, *, today: date) -> Workings:
    supply, rating, version = ours.supply, ours.rating, ours.supply.segments[-1].prices
    by_kind = {line["kind"]: line for line in rating.lines}
    per_kwh = {(line["kind"], line.get("code")): line["unit_price"] for line in rating.lines if "quantity" in line}
    return Workings(
        total=rating.total,
        kwh=rating.kwh,
        billed_kwh=by_kind[LEVY]["quantity"],
        charge=rating.charge,
        exact=by_kind["rounding"]["before"] if "rounding" in by_kind else str(rating.charge),
        levy=rating.levy,
        last_kwh=str(sum(map(Decimal, per_kwh.values()))),
        plan=version.plan,
        version_id=version.id,
        factor_month=iso_day(ours.factor_month),
        prices={key: _count_and_figure(line) for key, line in _priced(ours)},
        inputs=stored.inputs_of(supply, supply.carried, payment_method="", due_from=today),
        on_their_kwh=ours.on_their_kwh,
        other_days=pair.other_days,
    )

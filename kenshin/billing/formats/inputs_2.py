"""Format 2 of a bill's inputs, for every shape of plan: format 1's layout and `measured`. Frozen: see docs/formats.md.

This repeats `tariffs.rating` on purpose. Lines have no words here, because `audit` does not compare those.
"""

from calendar import monthrange
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from math import floor
from typing import Any

from kenshin.billing.formats.inputs_1 import (
    ExpectedBill,
    Json,
    StoredSegment,
    _add,
    _due_dates,
    read_items,
    read_segments,
    untaxed_of,
)
from kenshin.tariffs.models import PlanVersion

_Lines = list[dict[str, Any]]
_SEN = Decimal("0.01")
_NO_PERIOD = {"kwh": 0, "charge": 0, "levy": 0, "fees": 0, "other": 0, "start_on": None, "end_on": None}
# The keys of `PlanVersion.figures` that this format rates.
_KEYS = {"halve_unused", "block", "seasons", "holidays", "bands", "spot", "charges"}


class UnknownCharge(Exception):
    """A version has a kind of charge that this format does not have."""


class WrongContractPower(ValueError):
    """A stored contract power does not follow from the stored peak."""


def read_measured(inputs: Json) -> list[Json]:
    """For each segment, its `capacity` in kVA or kW and what was measured of its half-hours."""
    return list(inputs.get("measured") or [{}] * len(inputs.get("segments", ())))


def rate(inputs: Json, basis: Json, versions: Mapping[int, PlanVersion]) -> ExpectedBill:
    lines: _Lines = []
    columns: dict[str, Any] = dict(_NO_PERIOD)
    if "period" in inputs:
        columns = _rate_period(lines, inputs, basis, versions)
    for item in read_items(inputs):
        _add(lines, item.kind, item.amount, taxable=item.taxable)
        columns["other"] += item.amount
    total = columns["charge"] + columns["levy"] + columns["fees"] + columns["other"]
    taxable, percent = total - untaxed_of(inputs), basis["rules"]["tax_percent"]
    tax = abs(taxable) * percent // (100 + percent) * (-1 if taxable < 0 else 1)
    return ExpectedBill(columns | {"total": total, "tax": tax}, lines, due_dates(inputs, basis))


def due_dates(inputs: Json, basis: Json) -> tuple[date, ...]:
    day = date.fromisoformat(inputs["due_from"]) + timedelta(days=basis["rules"]["due_days"])
    if wanted := basis["rules"].get("due_day_of_month"):
        while day.day != min(wanted, _days_in_month(day)):
            day += timedelta(days=1)
    return _due_dates(day)


def _days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def _rate_period(lines: _Lines, inputs: Json, basis: Json, versions: Mapping[int, PlanVersion]) -> dict[str, Any]:
    segments, measured = read_segments(inputs), read_measured(inputs)
    for segment, measures in zip(segments, measured, strict=True):
        if versions[segment.version_id].plan.size == "demand" and Decimal(measures["capacity"]) != _power(measures):
            raise WrongContractPower
    if any(versions[each.version_id].figures.keys() - _KEYS for each in segments):
        raise UnknownCharge
    kwh, last, version = sum(each.kwh for each in segments), len(segments) - 1, versions[segments[-1].version_id]
    of_days = _denominator(inputs, basis, segments, version.proration)

    billed_kwh = 0
    for index, (segment, measures) in enumerate(zip(segments, measured, strict=True)):
        part = _Part(index, segment, versions[segment.version_id], measures, of_days=of_days)
        part.rate(basis, unused=kwh == 0)
        lines += part.lines
        billed_kwh += part.billed_kwh
    for code in inputs["options"]:
        if given := version.discounts.get(code):
            full, operands = _discount(given, lines, kwh)
            discount = min(full, max(_sum(lines), Decimal(0)))
            _add(lines, "discount", -discount, segment=last, code=code, unit_price=str(full), **operands)
    charge = int(exact := _sum(lines))
    if charge != exact:
        _add(lines, "rounding", charge - exact, before=str(exact))
    levy = int(billed_kwh * Decimal(basis["levy"]))
    _add(lines, "levy", levy, quantity=billed_kwh, unit_price=basis["levy"])
    fees = addons = 0
    for code in inputs["fee_for"]:
        if fees := version.fees.get(code, 0):
            _add(lines, "fee", fees, segment=last, code=code)
            break
    for code in inputs["options"]:
        if yen := version.addons.get(code):
            _add(lines, "addon", yen, segment=last, code=code, taxable=True)
            addons += yen
    days = {"start_on": segments[0].start_on, "end_on": segments[-1].end_on}
    return {"kwh": kwh, "charge": charge, "levy": levy, "fees": fees, "other": addons, **days}


def _power(measures: Json) -> Decimal:
    """The peak is a half-hour's Wh, or the kW on a bill of an earlier system. Nothing metered gives no peak."""
    peak = measures.get("peak") or {"wh": 0}
    if peak.get("kw") == "0.5":  # That bill has rounded it already.
        return Decimal("0.5")
    kw = Decimal(peak["kw"]) if "kw" in peak else Decimal(peak["wh"]) / 500
    return kw.to_integral_value(ROUND_HALF_UP) or Decimal("0.5")


def _denominator(inputs: Json, basis: Json, segments: Sequence[StoredSegment], proration: str) -> int:
    start_on, end_on = segments[0].start_on, segments[-1].end_on
    if proration == "period":
        start_on, end_on = map(date.fromisoformat, inputs["period"])
    days, month = (end_on - start_on).days, 30 if proration == "thirty" else _days_in_month(start_on)
    return month if abs(days - month) > basis["rules"]["irregular_period_days"] else days


def _sum(lines: _Lines) -> Decimal:
    return sum([Decimal(line["amount"]) for line in lines], Decimal(0))


def _plain(number: Decimal) -> str:
    return f"{number.normalize():f}"


def _discount(given: Json | int, lines: _Lines, kwh: int) -> tuple[Decimal, dict[str, Json]]:
    """Its full amount, and the operands that its line has."""
    if isinstance(given, int):
        return Decimal(given), {}
    if "per_kwh" in given:
        return kwh * Decimal(given["per_kwh"]), {"operands": {**given, "kwh": kwh}}
    whole = _sum([line for line in lines if line["kind"] in ("base", "block", "energy", "band")])
    share = whole * Decimal(given["percent"]) / 100
    full = share.quantize(_SEN) if share % _SEN == 0 else share.normalize()
    if "cap" in given and given["cap"] < full:
        full = Decimal(given["cap"])
    return full, {"operands": {**given, "of": str(whole)}}


class _Part:
    """One segment. `included` is the kWh that a block pays for, and a minimum-charge block raises `billed_kwh`."""

    def __init__(self, index: int, segment: StoredSegment, version: PlanVersion, measures: Json, *, of_days: int):
        self.index, self.version, self.measures = index, version, measures
        self.days, self.of_days = (segment.end_on - segment.start_on).days, of_days
        self.amperes, self.kwh, self.billed_kwh, self.included = segment.amperes, segment.kwh, segment.kwh, 0
        self.units = Decimal(segment.amperes) / 10 or Decimal(measures.get("capacity", 0))
        self.lines: _Lines = []

    def rate(self, basis: Json, *, unused: bool) -> None:
        version, figures = self.version, self.version.figures
        if version.base:
            self._base(version.base, halved=unused and figures.get("halve_unused", True))
        block, has_minimum_block = figures.get("block", {}), False
        if block:
            self.included = self._share_of(block["kwh"])
            self._monthly("block", Decimal(block["amount"]), up_to=self.included)
            if has_minimum_block := block.get("kind", "minimum") == "minimum":
                self.billed_kwh = max(self.kwh, self.included)
        self._tiers("energy", version.tiers, self.kwh, block_kwh=block.get("kwh", 0))
        if figures.get("bands"):
            self._bands(figures["bands"])
        if "spot" in figures:
            self._spot(Decimal(figures["spot"]["loss_percent"]), basis["rules"]["tax_percent"])
        for charge in figures.get("charges", ()):
            self._further(charge["per"], Decimal(charge["price"]))
        for code in version.adjustments:
            unit = Decimal(basis["units"][code])
            if has_minimum_block and code in basis.get("block_units", {}):
                self._monthly("adjustment", Decimal(basis["block_units"][code]), code=code, up_to=self.included)
                if self.billed_kwh > self.included:
                    self._per_kwh("adjustment", self.billed_kwh - self.included, unit, code=code)
            else:
                self._per_kwh("adjustment", self.billed_kwh, unit, code=code)
        if subsidy := Decimal(basis["subsidy"]):
            self._per_kwh("subsidy", self.billed_kwh, -subsidy)
        if version.minimum is not None and (before := _sum(self.lines)) < (least := self._yen_of(version.minimum)):
            self._monthly("minimum", version.minimum, before=str(before))
            self.lines[-1]["amount"] = str(least - before)

    def _share_of(self, kwh: int) -> int:
        return (2 * kwh * self.days + self.of_days) // (2 * self.of_days)

    def _yen_of(self, monthly: Decimal, parts: int = 1) -> Decimal:
        # A decimal's // cuts toward zero, and adding zero turns -0.00 into 0.00.
        return monthly * 100 * self.days // (self.of_days * parts) * _SEN + 0

    def _monthly(self, kind: str, monthly: Decimal, **more: object) -> None:
        amount = self._yen_of(monthly, 2 if "halved" in more else 1)
        share = {"segment": self.index, "days": self.days, "of_days": self.of_days}
        _add(self.lines, kind, amount, unit_price=str(monthly), **share, **more)

    def _per_kwh(self, kind: str, kwh: int, unit: Decimal, **more: object) -> None:
        _add(self.lines, kind, kwh * unit + 0, segment=self.index, quantity=kwh, unit_price=str(unit), **more)

    def _base(self, base: Json, *, halved: bool) -> None:
        more: dict[str, object] = {"halved": True} if halved else {}
        if "amount" in base:
            monthly = Decimal(base["amount"])
        elif "steps" not in base and "per_unit" not in base:
            monthly = Decimal(base[str(self.amperes)])
        elif step := next((step for step in base.get("steps", ()) if self.units <= step["up_to"]), None):
            monthly = Decimal(step["amount"])
        else:
            last = (base.get("steps") or [{"up_to": 0, "amount": 0}])[-1]
            excess, per_unit = self.units - last["up_to"], Decimal(base["per_unit"])
            monthly = Decimal(last["amount"]) + per_unit * excess
            stepped = {"step": str(last["amount"])} if last["up_to"] else {}
            more["operands"] = {"per_unit": str(per_unit), "units": _plain(excess), **stepped}
        self._monthly("base", monthly, **more)

    def _tiers(self, kind: str, tiers: Sequence[Json], kwh: int, *, block_kwh: int = 0, **more: object) -> None:
        previous, above = block_kwh, self.included
        bound: int | None = None
        start = self.included
        for tier in tiers:
            if (up_to := tier.get("up_to")) is None:
                bound = None
            elif self.version.tier_proration == "width":
                bound = start = start + self._share_of(up_to - previous)
            else:
                bound = self._share_of(up_to)
            reached, previous = kwh if bound is None else min(kwh, bound), up_to or 0
            if reached > above:
                self._per_kwh(kind, reached - above, Decimal(tier["price"]), above=above, up_to=bound, **more)
                above = reached

    def _bands(self, bands: Sequence[Json]) -> None:
        weights, exact, left = self.measures["bands"], Fraction(self.measures["kwh"]), self.kwh
        used = [index for index, (_band, weight) in enumerate(zip(bands, weights, strict=True)) if weight]
        for index in used:
            rounded = floor(exact * weights[index] / sum(weights) + Fraction(1, 2))
            own = left if index == used[-1] else min(left, rounded)
            self._tiers("band", bands[index].get("tiers") or [bands[index]], own, operands={"band": index})
            left -= own

    def _spot(self, loss_percent: Decimal, tax_percent: int) -> None:
        (weighted_sen, weight), exact = self.measures["spot"], Fraction(self.measures["kwh"])
        mean = Fraction(weighted_sen, weight) / 100
        yen = exact * mean / (1 - Fraction(loss_percent) / 100) * (1 + Fraction(tax_percent, 100))
        operands = {"kwh": str(exact), "mean": str(mean), "loss_percent": str(loss_percent), "tax_percent": tax_percent}
        _add(self.lines, "spot", int(yen * 100) * _SEN, segment=self.index, operands=operands)

    def _further(self, per: str, price: Decimal) -> None:
        if per == "kwh":
            self._per_kwh("further", self.billed_kwh, price)
        elif per == "size":
            self._monthly("further", price * self.units, operands={"per_unit": str(price), "units": _plain(self.units)})
        else:
            self._monthly("further", price)

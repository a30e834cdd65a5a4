"""The likely cause of each difference: the one change to our bill that gives their total, once the slips are mended."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from kenshin.billing import stored
from kenshin.billing.comparing._differences import Mismatch, Workings
from kenshin.billing.comparing._slips import ZERO, Slips, moved_by, year_of
from kenshin.billing.comparing._theirs import TheirBill
from kenshin.billing.models import Hold
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Factors, Prices, Supply, rate, tiering
from kenshin.tariffs.rating.per_bill import PRORATIONS
from kenshin.tariffs.rating.periods import denominator_of

KWH, LEVY, UNIT, PRICE, DISCOUNT, FEE, ITEMS = "kwh", "levy", "unit", "price", "discount", "fee", "items"
PRORATION, DAYS, ROUNDING, UNEXPLAINED = "proration", "days", "rounding", "unexplained"
_CAUSE_OF_LINE = {"discount": DISCOUNT, "addon": DISCOUNT, "fee": FEE}


class Finding(NamedTuple):
    """What the bills of one group share. `yen` is their figure less ours."""

    cause: str
    plan: str = ""
    month: str = ""
    figure: str = ""
    yen: str = ""
    version_id: int = 0

    @property
    def key(self) -> str:
        return hashlib.sha256(repr(tuple(self)).encode()).hexdigest()[:12]


class Explained(NamedTuple):
    """`findings` has the bill's own cause first, and then the slips that it shares with others."""

    theirs: TheirBill
    contract_id: int | None
    ours: int | None
    findings: Sequence[Finding]
    held: dict[str, Any] | None


def explain(mismatches: Iterable[Sequence[Any]], *, slips: Slips, catalog: Catalog) -> Iterator[Explained]:
    causes = _Causes(slips, catalog)
    for one in map(Mismatch.read, mismatches):
        if one.workings:
            yield Explained(one.theirs, one.contract_id, one.workings.total, causes.of(one, one.workings), None)
        elif one.held:
            yield Explained(one.theirs, one.contract_id, None, [why_not_rated(one.theirs, *one.held)], one.held[1])


def why_not_rated(theirs: TheirBill, reason: str, detail: dict[str, Any]) -> Finding:
    if reason == Hold.Reason.MISSING_FACTOR:
        return Finding(str(reason), month=theirs.month, figure=" ".join([*detail["factors"], detail.get("area", "")]))
    return Finding(str(reason), plan=detail.get("plan", ""))


class _Causes:
    def __init__(self, slips: Slips, catalog: Catalog) -> None:
        self._slips, self._catalog = slips, catalog
        self._prorated: dict[tuple[int, str, str], Prices] = {}

    def of(self, one: Mismatch, ours: Workings) -> list[Finding]:
        if one.has_other_kwh:
            return [Finding(DAYS if ours.other_days and one.theirs.start_on else KWH)]
        theirs, (levy, unit), wrong_prices = one.theirs, self._slips.per_kwh(ours), self._slips.in_prices(ours)
        shared = self._shared(ours, levy=levy, unit=unit)
        left = theirs.total - ours.total - moved_by(ours, levy=levy, unit=unit, catalog=self._catalog)
        if theirs.levy is not None and theirs.levy - ours.levy == theirs.total - ours.total:
            return [Finding(ROUNDING)] if abs(left) == 1 and not levy else shared[-1:] if levy else [Finding(LEVY)]
        if not left:
            return shared

        supply = stored.supply_of(theirs.bill_month, ours.inputs, self._catalog.prices)
        assert supply is not None
        factors = self._catalog.factors(date.fromisoformat(ours.factor_month))
        factors = replace(factors, levy=(factors.levy or ZERO) + levy, subsidy=factors.subsidy - unit)
        in_prices = sum(wrong_prices.values(), ZERO)
        priced = [self._price_finding(ours, key) for key in wrong_prices]
        if priced and abs(left - in_prices) <= 1:
            return [*priced, *shared]
        # Where a wrong price is known too, a guess can only come within a yen.
        target, slack = theirs.total - in_prices, 1 if priced else 0
        for finding, other in self._other_supplies(supply, ours, left=left - in_prices):
            if abs(self._total(other, factors) - target) <= slack:
                return [finding, *priced, *shared]
        if abs(left) == 1:
            return shared or [Finding(ROUNDING)]
        now = self._total(supply, factors) if shared else ours.total
        if now == theirs.total:  # As with a minimum charge.
            return shared
        if (ours.version_id, f"flat:{left}") in self._slips.prices:
            return [Finding(DISCOUNT, plan=ours.plan, yen=str(left), version_id=ours.version_id), *shared]
        if theirs.kwh is None and self._fits_other_kwh(supply, factors, ours, now=now, total=target, slack=slack):
            return [Finding(KWH), *priced, *shared]
        return [self._last_guess(ours, supply=supply, left=left), *priced, *shared]

    def _total(self, supply: Supply, factors: Factors) -> int:
        return rate(supply, factors, self._catalog.rules).total

    def _shared(self, ours: Workings, *, levy: Decimal, unit: Decimal) -> list[Finding]:
        found = []
        if unit and ours.billed_kwh:
            figure = self._slips.figures[ours.plan, ours.factor_month]
            found.append(Finding(UNIT, plan=ours.plan, month=ours.factor_month, figure=figure, yen=str(unit)))
        if levy and ours.billed_kwh:
            found.append(Finding(LEVY, month=f"{year_of(ours.factor_month)}-05-01", yen=str(levy)))
        return found

    def _price_finding(self, ours: Workings, key: str) -> Finding:
        cause, yen = _CAUSE_OF_LINE.get(key.partition(":")[0], PRICE), self._slips.prices[ours.version_id, key]
        return Finding(cause, plan=ours.plan, figure=key, yen=str(yen), version_id=ours.version_id)

    def _other_supplies(self, supply: Supply, ours: Workings, *, left: Decimal) -> Iterator[tuple[Finding, Supply]]:
        """Our bill with one thing changed, for each thing that is often entered wrongly."""
        prices, held = supply.segments[-1].prices, supply.options
        if self._is_part_month(supply):
            # Our own setting for tiers comes first, so that two changes are named only where one is not enough.
            for_tiers = sorted(tiering.PRORATIONS, key=lambda name: name != prices.tier_proration)
            for_days = sorted(PRORATIONS, key=lambda name: name != prices.proration)
            for by_tiers, by_days in product(for_tiers, for_days):
                changed = [by_days] * (by_days != prices.proration) + [by_tiers] * (by_tiers != prices.tier_proration)
                if changed:
                    segments = [
                        one._replace(prices=self._with(one.prices, by_days, by_tiers)) for one in supply.segments
                    ]
                    finding = Finding(PRORATION, plan=ours.plan, figure=" ".join(changed), version_id=ours.version_id)
                    yield finding, supply._replace(segments=segments)
        if abs(left) <= 1:
            return
        # A fixed amount is worth rating only if it is about what is `left`, or more than the charge can bear.
        for code, figure in [*prices.discounts.items(), *prices.addons.items()]:
            is_likely = not isinstance(figure, int) or abs(abs(left) - figure) <= 2 or ours.charge < figure
            if is_likely and ((code in held) == (code in prices.addons)) == (left < 0):
                finding = Finding(DISCOUNT, figure=f"{'extra' if code in held else 'missing'}:{code}")
                yield finding, supply._replace(options=sorted({*held} ^ {code}))
        our_fee = next(filter(None, map(prices.fees.get, supply.fee_for)), 0)
        for code, yen in [("", 0), *prices.fees.items()]:
            if abs(yen - our_fee - left) <= 1:
                yield Finding(FEE), supply._replace(fee_for=(code,))
        if supply.carried:
            yield Finding(ITEMS), supply._replace(carried=())

    def _with(self, prices: Prices, by_days: str, by_tiers: str) -> Prices:
        if (key := (prices.id, by_days, by_tiers)) not in self._prorated:
            self._prorated[key] = replace(prices, proration=by_days, tier_proration=by_tiers)
        return self._prorated[key]

    def _is_part_month(self, supply: Supply) -> bool:
        first, days = supply.segments[0], (supply.period.end_on - supply.period.start_on).days
        return (first.end_on - first.start_on).days != days or denominator_of(supply, self._catalog.rules) != days

    def _fits_other_kwh(
        self, supply: Supply, factors: Factors, ours: Workings, *, now: int, total: Decimal, slack: int
    ) -> bool:
        """Whether some whole kWh gives their total. Each try draws a line through the last two."""
        if any(one.measures for one in supply.segments):
            return False
        tried = {ours.kwh: now}
        before, kwh = ours.kwh, max(ours.kwh + round((total - now) / (Decimal(ours.last_kwh) or 35)), 0)
        while kwh not in tried and len(tried) < 5:
            *earlier, last = supply.segments
            segments = [one._replace(metered=one.metered * kwh / (last.metered or 1)) for one in earlier]
            tried[kwh] = self._total(
                supply._replace(segments=[*segments, last._replace(metered=Decimal(kwh))]), factors
            )
            if abs(tried[kwh] - total) <= slack:
                return True
            if tried[kwh] == tried[before]:
                break
            step = round((total - tried[kwh]) * (kwh - before) / (tried[kwh] - tried[before]))
            before, kwh = kwh, max(kwh + step, 0)
        return False

    def _last_guess(self, ours: Workings, *, supply: Supply, left: int) -> Finding:
        if ours.other_days:
            return Finding(DAYS)
        if self._is_part_month(supply):
            return Finding(PRORATION, plan=ours.plan, version_id=ours.version_id)
        unpriced = [
            key for key, (_count, figure) in ours.prices.items() if key.startswith("discount") and figure == "0"
        ]
        if unpriced and left < 0:
            return Finding(DISCOUNT, plan=ours.plan, figure=unpriced[0], version_id=ours.version_id)
        return Finding(UNEXPLAINED, plan=ours.plan)

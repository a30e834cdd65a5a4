"""Rating a set of contracts' last twelve bills under two versions, on the terms that they will then have."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from kenshin.billing._remeasuring import Repriced, remeasure
from kenshin.billing.impact import _last_year
from kenshin.billing.impact._coming import ComingTerms, coming_terms
from kenshin.contracts.timed_options import TimedOptions, has_timed
from kenshin.tariffs.comparison import baseline
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.option_terms import ExpectedOptions
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import NO_SIZE, Factors, MissingFactor, Prices, Rating, Rules, Size, Supply, rate
from kenshin.tariffs.rating.bill import fee_reasons
from kenshin.tariffs.rating.half_hours import SPOT

MONTHS = _last_year.MONTHS


@dataclass(slots=True)
class YearDifference:
    """`old` and `new` are totals of the same `bills`, without carried items. `left_out` are those that one of the
    versions cannot rate, for want of a price for their size, an adjustment's unit or spot prices. `estimated` says
    that some half-hours had to be stood in for."""

    bills: int = 0
    left_out: int = 0
    kwh: int = 0
    old: int = 0
    new: int = 0
    amperes: int = 0
    size: Size = NO_SIZE
    estimated: bool = False

    @property
    def yen(self) -> int:
        return self.new - self.old


def year_differences(
    version: PlanVersion, contract_ids: Collection[int], *, today: date, against: PlanVersion | None = None
) -> dict[int, YearDifference]:
    """The difference by contract id, from the bills issued up to `today`, by us or by the earlier system.

    A contract with none has `bills` of 0.
    It is measured `against` a version, by default the baseline. Pass a few thousand contracts at a time.
    """
    differences = {id_: YearDifference() for id_ in contract_ids}
    if (against := against or baseline(version)) is None:
        return differences
    catalog = Catalog()
    old, new = against.prices({}), version.prices({})
    from_on = max(version.effective_on, today)
    if against.plan_id != version.plan_id:  # A rider ends, and its contracts return to this plan.
        from_on = max(from_on, catalog.plans[against.plan_id].ends_on or from_on)
    coming = coming_terms(differences, plan_id=version.plan_id, from_on=from_on)
    bills = list(_last_year.last_year(differences, versions=[old, new], today=today, catalog=catalog))
    holders = [id_ for id_, terms in coming.items() if has_timed(terms.options, catalog)]
    expected = {
        id_: ExpectedOptions(catalog, bills_had=timed.bills_had(on=from_on))
        for id_, timed in TimedOptions.by_contract(holders, catalog).items()
    }
    # A bill counts against a timed option if either version prices it.
    either = replace(
        new,
        discounts={code: figure for each in (old, new) for code, figure in each.discounts.items() if figure},
        addons={code: yen for each in (old, new) for code, yen in each.addons.items() if yen},
    )
    repriced = []
    for id_, billed, _factors, _rules in bills:
        terms = coming[id_]
        if id_ in expected:
            terms = terms._replace(options=expected[id_].next_bill(terms.options, prices=either, payment_method=""))
        repriced += [_repriced(id_, billed, prices=prices, terms=terms, catalog=catalog) for prices in (old, new)]
    measured = remeasure(repriced, catalog=catalog)
    # Where bands go by the season alone, sharing by days is the tariff's own rule and no stand-in.
    needs_half_hours = any(prices.needs.no_gaps or prices.size_unit == "demand" for prices in (old, new))
    for (contract_id, _billed, factors, rules), *pair in zip(bills, measured, measured, strict=True):
        difference, terms = differences[contract_id], coming[contract_id]
        difference.amperes, difference.size = terms.amperes, terms.size(new.size_unit)
        try:
            before, after = (_rated(each.supply, factors, rules) for each in pair)
        except (KeyError, MissingFactor):
            difference.left_out += 1
            continue
        difference.bills += 1
        difference.kwh += after.kwh
        difference.old += before.total
        difference.new += after.total
        difference.estimated |= needs_half_hours and any(each.estimated for each in pair)
    return differences


def _rated(supply: Supply | None, factors: Factors, rules: Rules) -> Rating:
    if supply is None:
        raise MissingFactor(SPOT)
    return rate(supply, factors, rules)


def _repriced(contract_id: int, billed: Supply, *, prices: Prices, terms: ComingTerms, catalog: Catalog) -> Repriced:
    """The bill's days and kWh alone are kept. Of bills that are collected together, one bears the fee.

    A discount that the bill earned counts while the debit goes on.
    """
    options = list(terms.options)
    options += [
        code
        for code in billed.options
        if code in catalog.options and catalog.options[code].earned_by == terms.payment_method
    ]
    bears_fee = billed.fee_for or not terms.together
    supply = Supply(
        period=billed.period,
        segments=[
            segment._replace(prices=prices, amperes=terms.amperes, capacity=terms.capacity, measures={})
            for segment in billed.segments
        ],
        options=sorted(options),
        fee_for=fee_reasons(terms.payment_method, paper=terms.paper) if bears_fee else (),
    )
    last = billed.segments[-1].size
    return Repriced(contract_id, supply, usual_power=Decimal(last.value) if last.unit == "demand" else None)

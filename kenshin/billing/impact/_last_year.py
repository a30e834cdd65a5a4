"""The last twelve months of some contracts, as they can be rated again."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

from kenshin.billing import stored
from kenshin.billing._past_months import EarlierPart, PastMonth, past_months
from kenshin.billing.models import Basis
from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.contracts.districts import factor_month_of
from kenshin.contracts.models import Contract
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import estimated_factors
from kenshin.tariffs.rating import Factors, Prices, Rules, Segment, Supply

MONTHS = 12


def last_year(
    contract_ids: Collection[int], *, versions: Sequence[Prices], today: date, catalog: Catalog
) -> Iterator[tuple[int, Supply, Factors, Rules]]:
    """`versions` are the prices that they will be rated at, beginning with those that the contracts have now."""
    # A year's bills reach back a thirteenth month while this month's is still to come.
    found = past_months(contract_ids, catalog=catalog, since=add_months(month_of(today), -MONTHS), billed_by=today)
    months = [(id_, one) for id_, own in found.items() for one in list(own.values())[:MONTHS]]
    bases = _bases({one.ours.basis_id for _id, one in months if one.ours}, catalog)
    moved = Contract.objects.in_bulk({id_ for id_, one in months if not one.ours})
    factors = cache(lambda month: _factors(month, versions=versions, today=today, catalog=catalog))
    for id_, one in months:
        if one.ours:
            if supply := stored.supply_of(one.month, one.ours.inputs, catalog.prices):
                yield id_, _with_earlier_part(supply, one), *bases[one.ours.basis_id]
        elif one.earlier and one.start_on < one.end_on:
            supply = _earlier_supply(one.earlier, prices=versions[0], catalog=catalog)
            yield id_, supply, factors(factor_month_of(moved[id_], one.month, catalog)), catalog.rules


def _with_earlier_part(supply: Supply, month: PastMonth) -> Supply:
    """Our bill, with the days and kWh that the earlier system billed before it."""
    if month.earlier is None:
        return supply
    first, *later = (one._replace(metered=one.metered + month.earlier.kwh) for one in supply.segments)
    period = supply.period._replace(start_on=min(supply.period.start_on, month.start_on))
    return supply._replace(period=period, segments=[first._replace(start_on=month.start_on), *later])


def _earlier_supply(part: EarlierPart, *, prices: Prices, catalog: Catalog) -> Supply:
    """It is taken to have earned each discount that its payment method can earn."""
    segment = Segment(
        start_on=part.start_on,
        end_on=part.end_on,
        prices=prices,
        amperes=0,
        metered=Decimal(part.kwh),
        capacity=part.peak_kw or 0,
    )
    earned = [code for code, option in catalog.options.items() if option.earned_by]
    return Supply(period=part.period, segments=[segment], options=earned)


def _factors(month: date, *, versions: Sequence[Prices], today: date, catalog: Catalog) -> Factors:
    """The month's own. A retailer that has just moved in may not have entered them, and then others stand in."""
    factors = catalog.factors(month)
    for source in (month, month_of(today), add_months(month_of(today), 1)):
        for prices in versions:
            with suppress(Refusal):
                borrowed, _months = estimated_factors(prices, source, catalog)
                factors = replace(_completed(factors, by=borrowed), levy=_first_known(factors.levy, borrowed.levy))
    return factors


def _first_known(own: Decimal | None, other: Decimal | None) -> Decimal | None:
    return other if own is None else own


def _completed(factors: Factors, *, by: Factors) -> Factors:
    blocks = {code: figure for code, figure in factors.block_units.items() if figure is not None}
    return replace(factors, units={**by.units, **factors.units}, block_units={**by.block_units, **blocks})


def _bases(ids: Collection[int], catalog: Catalog) -> dict[int, tuple[Factors, Rules]]:
    """A version may bring in an adjustment whose figures were entered only after the bills were issued."""
    bases = {}
    for id_, basis in Basis.objects.in_bulk(ids).items():
        used, rules = stored.factors_of(basis), stored.rules_of(basis)
        now = catalog.factors(stored.factor_month_in(basis), tax_percent=rules.tax_percent)
        bases[id_] = (_completed(used, by=now), rules)
    return bases

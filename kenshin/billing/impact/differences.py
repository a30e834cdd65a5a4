"""Rating a set of contracts' last twelve bills under two versions."""

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from kenshin.billing import stored
from kenshin.billing.models import Basis
from kenshin.billing.models.restatements import as_corrected_sql
from kenshin.common import db
from kenshin.common.calendar import add_months, month_of
from kenshin.tariffs.comparison import baseline
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Factors, MissingFactor, Prices, Rules, Supply, rate

MONTHS = 12

# A year's bills reach back a thirteenth month while this month's is still to come.
_BILLS = f"""
    SELECT contract.id, month, {as_corrected_sql("basis_id", bill="bill")},
           {as_corrected_sql("inputs", bill="bill")}::text
    FROM unnest(%(ids)s::bigint[]) contract(id), LATERAL (
        SELECT DISTINCT ON (month) number, month, basis_id, inputs FROM billing_bill
        WHERE contract_id = contract.id AND kind = 'period' AND month >= %(since)s AND billed_on <= %(today)s
        ORDER BY month DESC, revision DESC LIMIT %(months)s
    ) bill
"""


@dataclass(slots=True)
class YearDifference:
    """`old` and `new` are totals of the same `bills`, without carried items. `left_out` are those that one of the
    versions cannot rate, for want of a price for their contract current or of an adjustment's unit."""

    bills: int = 0
    left_out: int = 0
    kwh: int = 0
    old: int = 0
    new: int = 0

    @property
    def yen(self) -> int:
        return self.new - self.old


def year_differences(
    version: PlanVersion, contract_ids: Collection[int], *, today: date, against: PlanVersion | None = None
) -> dict[int, YearDifference]:
    """The difference by contract id, from the bills issued up to `today`. A contract with none has `bills` of 0.

    It is measured `against` a version, by default the baseline. Pass a few thousand contracts at a time.
    """
    differences = {id_: YearDifference() for id_ in contract_ids}
    if (against := against or baseline(version)) is None:
        return differences
    catalog = Catalog()
    old, new = against.prices({}), version.prices({})
    for contract_id, supply, factors, rules in _last_year(differences, today=today, catalog=catalog):
        difference = differences[contract_id]
        try:
            before, after = rate(_priced(supply, old), factors, rules), rate(_priced(supply, new), factors, rules)
        except (KeyError, MissingFactor):
            difference.left_out += 1
            continue
        difference.bills += 1
        difference.kwh += after.kwh
        difference.old += before.total
        difference.new += after.total
    return differences


def _priced(supply: Supply, prices: Prices) -> Supply:
    return supply._replace(segments=[segment._replace(prices=prices) for segment in supply.segments], carried=())


def _last_year(
    contract_ids: Collection[int], *, today: date, catalog: Catalog
) -> Iterator[tuple[int, Supply, Factors, Rules]]:
    since = add_months(month_of(today), -MONTHS)
    rows = db.fetch(_BILLS, {"ids": db.id_array(contract_ids), "since": since, "today": today, "months": MONTHS})
    bases = _bases({basis_id: month for _id, month, basis_id, _inputs in rows}, catalog)
    for contract_id, month, basis_id, inputs in rows:
        if supply := stored.supply_of(month, json.loads(inputs), catalog.prices):
            yield contract_id, supply, *bases[basis_id]


def _bases(months: Mapping[int, date], catalog: Catalog) -> dict[int, tuple[Factors, Rules]]:
    """A version may bring in an adjustment whose units were entered only after the bills were issued."""
    bases = {}
    for id_, basis in Basis.objects.in_bulk(months).items():
        factors = stored.factors_of(basis)
        bases[id_] = (
            replace(factors, units={**catalog.factors(months[id_]).units, **factors.units}),
            stored.rules_of(basis),
        )
    return bases

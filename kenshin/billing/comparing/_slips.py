"""Finding the wrong figures that many bills share, from a sample of those that differ. Totals alone are enough.

A wrong figure moves each bill by the same yen for each time that the bill counts it. So each bill votes for its
difference divided by that count, and a figure is believed if it explains more bills than speak against it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from kenshin.billing.comparing._differences import Mismatch, RatedChunk, Workings
from kenshin.billing.comparing._theirs import TheirBill
from kenshin.tariffs.queries import Catalog, levy_year
from kenshin.tariffs.rating.rounding import SEN, half_up

SAMPLE = 120  # For each plan and month.
ZERO = Decimal(0)
# The charge and the levy are each cut down to yen, so a right guess can be off by less than this.
_TOLERANCE = 2
_Group = tuple[str, str]  # A plan's code, and the month whose factors its bills take.


@dataclass
class Slips:
    """What to add to our figures to get theirs: by levy year, by plan and month, and by a version's id and figure."""

    levies: dict[int, Decimal] = field(default_factory=dict)
    units: dict[_Group, Decimal] = field(default_factory=dict)
    prices: dict[tuple[int, str], Decimal] = field(default_factory=dict)
    # For each of `units`, the adjustment's code, `subsidy`, or nothing where the plan's own prices are likelier.
    figures: dict[_Group, str] = field(default_factory=dict)

    def as_json(self) -> dict[str, Any]:
        return {
            "levies": [(year, str(yen)) for year, yen in self.levies.items()],
            "units": [(*group, str(yen), self.figures[group]) for group, yen in self.units.items()],
            "prices": [(*key, str(yen)) for key, yen in self.prices.items()],
        }

    @classmethod
    def read(cls, data: Mapping[str, Any]) -> "Slips":
        return cls(
            levies={year: Decimal(yen) for year, yen in data["levies"]},
            units={(plan, month): Decimal(yen) for plan, month, yen, _figure in data["units"]},
            prices={(id_, key): Decimal(yen) for id_, key, yen in data["prices"]},
            figures={(plan, month): figure for plan, month, _yen, figure in data["units"]},
        )

    def per_kwh(self, ours: Workings) -> tuple[Decimal, Decimal]:
        """What to add to this bill's levy, and to its other yen per kWh."""
        return self.levies.get(year_of(ours.factor_month), ZERO), self.units.get((ours.plan, ours.factor_month), ZERO)

    def in_prices(self, ours: Workings) -> dict[str, Decimal]:
        """The yen that each wrong price adds to this bill."""
        wrong = (key for key in ours.prices if (ours.version_id, key) in self.prices)
        return {key: self.prices[ours.version_id, key] * Decimal(ours.prices[key][0]) for key in wrong}


class _Sampled(NamedTuple):
    """`weight` is how many differing bills it stands for."""

    theirs: TheirBill
    ours: Workings
    weight: Decimal = Decimal(1)

    @property
    def yen(self) -> int:
        return self.theirs.total - self.ours.total


def year_of(factor_month: str) -> int:
    return levy_year(date.fromisoformat(factor_month))


def moved_by(ours: Workings, *, levy: Decimal, unit: Decimal, catalog: Catalog, yen: Decimal = ZERO) -> int:
    """How far our total would move with so much more levy and unit for each kWh, and so many `yen` more charge."""
    moved = int(Decimal(ours.exact) + ours.billed_kwh * unit + yen) - ours.charge
    if levy:
        our_unit = catalog.factors(date.fromisoformat(ours.factor_month)).levy or ZERO
        moved += int(ours.billed_kwh * (our_unit + levy)) - ours.levy
    return moved


def find_slips(chunks: Iterable[RatedChunk], *, catalog: Catalog) -> Slips:
    samples: dict[_Group, list[_Sampled]] = defaultdict(list)
    differing: Counter[_Group] = Counter()
    agreeing: Counter[_Group] = Counter()
    agreeing_prices: Counter[tuple[int, str]] = Counter()
    for chunk in chunks:
        agreeing.update({(plan, month): count for plan, month, count in chunk["agreeing_months"]})
        agreeing_prices.update({(id_, key): count for id_, key, count in chunk["agreeing_prices"]})
        for one in map(Mismatch.read, chunk["mismatches"]):
            if (ours := one.workings) and ours.billed_kwh and not one.has_other_kwh:
                differing[group := (ours.plan, ours.factor_month)] += 1
                if len(samples[group]) < SAMPLE:
                    samples[group].append(_Sampled(one.theirs, ours._replace(inputs={})))
    for group, sample in samples.items():
        sample[:] = [one._replace(weight=Decimal(differing[group]) / len(sample)) for one in sample]

    sums = dict.fromkeys(agreeing, ZERO) | _yen_per_kwh(samples, agreeing=agreeing)
    slips = Slips()
    for year in {year_of(month) for _plan, month in samples}:
        own = {group: yen for group, yen in sums.items() if year_of(group[1]) == year}
        if levy := _levy_slip(own, samples=samples, catalog=catalog):
            slips.levies[year] = levy
        slips.units |= {group: yen - levy for group, yen in own.items() if yen != levy and (yen or agreeing[group] > 1)}
    slips.figures = {group: _likely_figure(group, slips=slips, known=sums, catalog=catalog) for group in slips.units}

    by_version = defaultdict(list)
    for sample in samples.values():
        for sampled in sample:
            by_version[sampled.ours.version_id].append(sampled)
    for id_, sample in by_version.items():
        against = {key: count for (version_id, key), count in agreeing_prices.items() if version_id == id_}
        _add_price_slips(slips, sample, agreeing=against, catalog=catalog)
    return slips


def _yen_per_kwh(samples: Mapping[_Group, list[_Sampled]], *, agreeing: Counter[_Group]) -> dict[_Group, Decimal]:
    """For each plan and month, the yen per kWh by which its bills differ, levy and units together."""
    found = {}
    for group, sample in samples.items():
        votes = Counter(half_up(Decimal(one.yen) / one.ours.billed_kwh, SEN) for one in sample)
        near = {yen + step * SEN for yen, _count in votes.most_common(4) for step in (-1, 0, 1)}
        best = min(near, key=lambda yen: (-len(_hits(sample, yen)), _misfit(_hits(sample, yen), yen), abs(yen)))
        hits = _hits(sample, best)
        # Bills of about the same kWh that differ by the same yen would look like a wrong unit.
        alike = max(Counter(one.yen for one in hits).values(), default=0)
        is_shared = len(hits) > alike and 3 * len(hits) >= len(sample)
        is_flat = max(Counter(one.yen for one in sample).values()) >= len(hits)
        found[group] = best if is_shared and not is_flat and _outvotes(hits, sample, agreeing[group]) else ZERO
    # Too few bills to tell by themselves can still follow another plan or month.
    believed = [yen for yen, _count in Counter(filter(None, found.values())).most_common(20)]
    for group, sample in samples.items():
        if not found[group]:
            fitting = (yen for yen in believed if 2 * len(_hits(sample, yen)) >= len(sample))
            found[group] = next((y for y in fitting if _outvotes(_hits(sample, y), sample, agreeing[group])), ZERO)
    return found


def _hits(sample: Sequence[_Sampled], yen: Decimal) -> list[_Sampled]:
    return [one for one in sample if abs(one.yen - one.ours.billed_kwh * yen) < _TOLERANCE]


def _misfit(hits: Sequence[_Sampled], yen: Decimal) -> Decimal:
    return sum((abs(one.yen - one.ours.billed_kwh * yen) for one in hits), ZERO)


def _outvotes(hits: Sequence[_Sampled], sample: Sequence[_Sampled], agreeing: int) -> bool:
    return len(hits) * sample[0].weight > agreeing + len(_hits(sample, ZERO)) * sample[0].weight


def _levy_slip(
    sums: Mapping[_Group, Decimal], *, samples: Mapping[_Group, list[_Sampled]], catalog: Catalog
) -> Decimal:
    """The part of one levy year's `sums` that is the levy's.

    The file's own levy tells, if it has one. Otherwise the levy shows by being the same on every plan in every month,
    and by being cut down to yen on its own.
    """
    bills = [(one, yen) for group, yen in sums.items() for one in samples.get(group, ())]
    ours = catalog.factors(date.fromisoformat(next(iter(sums))[1])).levy or ZERO
    if stated := [(one.theirs.levy, one.ours.billed_kwh) for one, _yen in bills if one.theirs.levy is not None]:
        votes = Counter(half_up(Decimal(2 * levy + 1) / (2 * kwh), SEN) for levy, kwh in stated)
        units = [ours, *(unit for unit, _count in votes.most_common(4))]
        fits = {unit: sum(int(kwh * unit) == levy for levy, kwh in stated) for unit in units}
        best = max(fits, key=fits.__getitem__)
        return best - ours if 2 * fits[best] > len(stated) else ZERO

    def doubt(levy: Decimal) -> tuple[int, int, bool]:
        exact = sum(moved_by(one.ours, levy=levy, unit=yen - levy, catalog=catalog) == one.yen for one, yen in bills)
        wrong_figures = bool(levy) + len({(month, yen) for (_plan, month), yen in sums.items() if yen != levy})
        return -exact, wrong_figures, bool(levy)

    # A plan and month that agrees speaks against any wrong levy, unless it is a lone one among many.
    if 3 * sum(not yen for yen in sums.values()) > len(sums):
        return ZERO
    return min([ZERO, *(yen for yen, _count in Counter(sums.values()).most_common(6))], key=doubt)


def _likely_figure(group: _Group, *, slips: Slips, known: Iterable[_Group], catalog: Catalog) -> str:
    """The figure that the plans which are off by this much in this month have, and the others lack."""
    (plan, month), yen = group, slips.units[group]
    day = date.fromisoformat(month)

    def adjustments(code: str) -> Sequence[str]:
        versions = catalog.published[catalog.plans_by_code[code].pk]
        return next((one for one in reversed(versions) if one.effective_on <= day), versions[0]).adjustments

    plans = {code: slips.units.get((code, month), ZERO) for code, of in known if of == month}
    same = [code for code, own in plans.items() if own == yen]
    shared = [code for code in adjustments(plan) if all(code in adjustments(other) for other in same)]
    own = [code for code in shared if not any(code in adjustments(other) for other, off in plans.items() if not off)]
    months = [slips.units.get(other) for other in known if other[0] == plan]
    if len(months) > 2 and all(off == yen for off in months):
        return ""
    if all(plans.values()) and (not own or yen == catalog.factors(day).subsidy) and (len(same) > 1 or len(plans) == 1):
        return "subsidy"
    return own[0] if own else ""


def _add_price_slips(slips: Slips, sample: list[_Sampled], *, agreeing: Mapping[str, int], catalog: Catalog) -> None:
    """A version's figures that explain what the levy and the units leave, the one that explains most first."""
    version_id = sample[0].ours.version_id
    for _round in range(5):
        holders, lower = defaultdict(list), Counter[int]()
        for one in sample:
            levy, unit = slips.per_kwh(one.ours)
            yen = sum(slips.in_prices(one.ours).values(), ZERO)
            left = one.yen - moved_by(one.ours, levy=levy, unit=unit, yen=yen, catalog=catalog)
            lower[left] += left < -1 and (one.theirs.kwh is not None or not _is_whole_kwh(left, one.ours))
            for key, (count, _figure) in one.ours.prices.items():
                if Decimal(count) and (version_id, key) not in slips.prices:
                    holders[key].append((left, Decimal(count), one))
        found = [(key, *_best_price(key, own, agreeing=agreeing.get(key, 0))) for key, own in holders.items()]
        key, hits, yen = max(found, key=lambda one: (one[1], one[0].startswith("discount")), default=("", 0, ZERO))
        if not hits:
            break
        slips.prices[version_id, key] = yen
    # The same yen off several bills is a discount that our catalog may not have at all.
    for left, bills in lower.most_common(5):
        if bills > 1 and 20 * bills > lower.total():
            slips.prices[version_id, f"flat:{left}"] = Decimal(left)


def _is_whole_kwh(yen: int, ours: Workings) -> bool:
    last_kwh = Decimal(ours.last_kwh)
    return bool(last_kwh) and abs(yen - half_up(yen / last_kwh) * last_kwh) < _TOLERANCE


def _best_price(key: str, holders: Sequence[tuple[int, Decimal, _Sampled]], *, agreeing: int) -> tuple[int, Decimal]:
    """How many of the bills that have this figure one change of it explains, and that change. None explains 0."""
    votes = Counter(half_up(left / count, SEN) for left, count, _one in holders if abs(left) > 1)
    best = 0, ZERO
    for yen, _count in votes.most_common(3):
        figure = Decimal(holders[0][2].ours.prices[key][1]) + yen
        hits = [one for left, count, one in holders if abs(left) > 1 and abs(left - count * yen) <= 1]
        against = agreeing + sum(one.weight for left, count, one in holders if abs(left) <= 1 < abs(count * yen))
        is_possible = figure <= 0 if key.startswith("discount") else figure >= 0
        is_shared = len(hits) > 1 and 2 * len(hits) > len(holders) and sum(one.weight for one in hits) > 4 * against
        if is_possible and is_shared and len(hits) > best[0]:
            best = len(hits), yen
    return best

"""The days on which one contract's meter is read, over all its life."""

from datetime import date
from functools import lru_cache
from typing import Any, Protocol

from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import District, factor_month


class _Metered(Protocol):
    """A contract, or the bill run's copy of one."""

    @property
    def area(self) -> str: ...
    @property
    def metering_day(self) -> int: ...
    @property
    def earlier_metering_days(self) -> Any: ...


class _MovedDistrict(District):
    """`earlier` has each former district, with the first bill month that was no longer in it."""

    def __init__(self, latest: District, earlier: tuple[tuple[District, date], ...]) -> None:
        super().__init__(latest.metering_day)
        self._latest, self._earlier = latest, earlier

    def usual_day(self, month: date) -> int:
        return self._district_in(month).metering_day

    def read_on(self, month: date) -> date:
        return self._district_in(month).read_on(month)

    def _district_in(self, month: date) -> District:
        return next((district for district, until in self._earlier if month < until), self._latest)


_moved_district = lru_cache(maxsize=1024)(_MovedDistrict)


def district_of(contract: _Metered, catalog: Catalog) -> District:
    """With one catalog, the same days give the same object."""
    latest = catalog.district(contract.area, contract.metering_day)
    if not contract.earlier_metering_days:
        return latest
    earlier = tuple(
        (catalog.district(contract.area, one["day"]), date.fromisoformat(one["until"]))
        for one in contract.earlier_metering_days
    )
    return _moved_district(latest, earlier)


def factor_month_of(contract: _Metered, month: date, catalog: Catalog) -> date:
    """The month whose levy, subsidy and units the contract's bill of this month takes."""
    if not catalog.rules.first_counts_as_previous_month:  # Spares most bill runs the district.
        return month
    return factor_month(month, metering_day=district_of(contract, catalog).usual_day(month), rules=catalog.rules)

"""For queries over the whole book: the day on which a change reaches each contract. See `contracts.own_prices`."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from django.db.models import Case, DateField, Exists, F, OuterRef, Q, Subquery, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast, Coalesce

from kenshin.common.calendar import DAY, add_months
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract, Terms
from kenshin.contracts.own_prices import NEXT_PERIOD
from kenshin.tariffs.models import MeteringException, PlanVersion
from kenshin.tariffs.operations.publishing import AnyChange
from kenshin.tariffs.queries import Catalog


class OwnDays:
    """Unless the days `differ`, everyone counts from the change's date, even if they join later."""

    def __init__(self, change: AnyChange, catalog: Catalog) -> None:
        self.change, self.catalog = change, catalog
        self.differ = isinstance(change, PlanVersion) and change.starts == NEXT_PERIOD

    def plus(self, days: int = 0, *, via: str = "contract__") -> Combinable:
        """Each row's own day, moved by some days. `via` leads from the rows to their contract."""
        on_date = Value(self.change.effective_on + days * DAY)
        if not self.differ:
            return on_date
        metering_day = Case(
            *(
                When(Q(**{via + name: value for name, value in district.items()}), then=day + days * DAY)
                for district, day in self._by_district
            )
        )
        on = self.change.effective_on
        terms = Terms.objects.live().filter(contract=OuterRef(f"{via}pk"), plan=self.change.plan_id)
        joins = (
            terms.filter(start_on__gte=on)
            .order_by("start_on")
            .values(day=Cast(F("start_on") + days * DAY, DateField()))
        )
        return Case(
            When(Exists(terms.on(on - DAY)), then=metering_day),
            default=Coalesce(Subquery(joins[:1]), on_date),
            output_field=DateField(),
        )

    @cached_property
    def _by_district(self) -> Sequence[tuple[dict[str, object], date]]:
        """Conditions on a contract, of which the first that it meets gives its metering day."""
        on = self.change.effective_on
        moved = Contract.objects.exclude(earlier_metering_days=None)
        near = MeteringException.objects.filter(month__range=(add_months(on, -2), add_months(on, 2)))
        districts = [
            *moved.values("area", "metering_day", "earlier_metering_days").order_by().distinct(),
            *near.values("area", "metering_day").order_by().distinct(),
            *({"metering_day": day} for day in range(1, 32)),
        ]
        return [(dict(each), district_of(Contract(**each), self.catalog).first_metering_day(on)) for each in districts]

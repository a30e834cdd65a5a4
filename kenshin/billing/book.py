"""The facts about contracts and bills that the catalog's rules ask for."""

from collections.abc import Iterable
from datetime import date

from django.db.models import F, Q

from kenshin.billing import certificates
from kenshin.contracts.models import Application, Change, Contract, Terms
from kenshin.contracts.operations import _moved_readings, plan_ends
from kenshin.contracts.sizes import size_columns
from kenshin.tariffs.models import MeteringException, Option, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import Size


class StoredBook:
    def has_customers(self, plans: Iterable[Plan], *, from_on: date) -> bool:
        return Terms.objects.supplied_from(from_on).filter(plan__in=list(plans)).exists()

    def had_customers_before(self, plan: Plan, *, day: date) -> bool:
        return Terms.objects.supplied_from(day).filter(plan=plan, contract__entered_on__lt=day).exists()

    def holders_of_size(self, plans: Iterable[Plan], *, size: Size, from_on: date, until: date, today: date) -> int:
        """A contract under notice of termination counts, since paying up withdraws the termination."""
        sized = Q(plan__in=list(plans), start_on__lt=until, **size_columns(size))
        under_notice = Change.objects.scheduled(today).filter(kind=Change.Kind.TERMINATION).values("contract")
        may_stay = Terms.objects.live().filter(Q(end_on=None) | Q(end_on__gt=from_on), contract__in=under_notice)
        contracts = (Terms.objects.supplied_from(from_on) | may_stay).filter(sized).values("contract").distinct()
        return contracts.count() + Application.objects.filter(sized, status=Application.Status.RECEIVED).count()

    def follow_plan_end(self, plan: Plan, *, today: date, reason: str) -> None:
        plan_ends.follow_plan_end(plan, today=today, reason=reason)

    def follow_moved_reading(self, moved: MeteringException, *, before: Catalog, today: date) -> None:
        _moved_readings.follow_moved_reading(moved, before=before, today=today)

    def has_option(self, option: Option) -> bool:
        return Terms.objects.filter(options__contains=[option.code]).exists()

    def has_bills(self, *, area: str, metering_day: int, from_on: date) -> bool:
        billed = Q(mark__billed_until__gte=from_on) & Q(mark__billed_until__gt=F("bill_from"))
        return Contract.objects.in_district(area=area, metering_day=metering_day).filter(billed).exists()

    def billed_kwh(self, plan: Plan, fiscal_year: int) -> int:
        certificates.count_billed(fiscal_year)
        return certificates.counted_kwh().get((plan.pk, fiscal_year), 0)


BOOK = StoredBook()

"""The facts about contracts and bills that the catalog's rules ask for."""

from datetime import date

from django.db.models import F, Q

from kenshin.contracts.models import Contract, Terms
from kenshin.tariffs.models import Plan


class StoredBook:
    def has_customers(self, plan: Plan, *, from_on: date) -> bool:
        return Terms.objects.supplied_from(from_on).filter(plan=plan).exists()

    def has_bills(self, *, area: str, metering_day: int, from_on: date) -> bool:
        billed = Q(mark__billed_until__gte=from_on) & Q(mark__billed_until__gt=F("bill_from"))
        return Contract.objects.filter(billed, area=area, metering_day=metering_day).exists()


BOOK = StoredBook()

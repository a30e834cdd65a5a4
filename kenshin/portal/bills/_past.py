"""The earlier system's bills among our own."""

from typing import NamedTuple

from django.db.models import F, QuerySet
from django.urls import reverse

from kenshin.billing._past_months import PastMonth, own_past_bills, past_months
from kenshin.billing.models import Bill, PastBill
from kenshin.common.calendar import add_months
from kenshin.contracts.models import Contract
from kenshin.tariffs.queries import Catalog


class ListedBill(NamedTuple):
    """`number` is that of the bill on which anything is owed."""

    bill: Bill | PastBill
    number: str | None
    url: str


class TwoMonths(NamedTuple):
    before: PastMonth
    after: PastMonth

    @property
    def kwh(self) -> int:
        return self.after.kwh - self.before.kwh

    @property
    def yen(self) -> int:
        return self.after.total - self.before.total


def past_bills_of(contract: Contract) -> QuerySet[PastBill]:
    return own_past_bills().filter(contract=contract).order_by("-month", F("start_on").desc(nulls_last=True), "-pk")


def url_of(past: PastBill) -> str:
    """An unpaid one is shown at its debt's address, where it can be paid."""
    if past.bill_id:
        return reverse("portal:bill", args=[past.bill_id])
    return reverse("portal:past_bill", args=[past.contract_id, past.pk])


def with_past_bills(bills: QuerySet[Bill], contract: Contract) -> list[ListedBill]:
    """The newest first. In a month that has both, ours is the later."""
    ours = [ListedBill(bill, bill.pk, reverse("portal:bill", args=[bill.pk])) for bill in bills]
    past = [ListedBill(bill, bill.bill_id, url_of(bill)) for bill in past_bills_of(contract)]
    return sorted([*ours, *past], key=lambda one: one.bill.month, reverse=True)


def months_across_the_move(bill: Bill | PastBill, catalog: Catalog) -> TwoMonths | None:
    """The bill's month and the one before, if the earlier system billed any of them."""
    if isinstance(bill, Bill) and bill.kind != Bill.Kind.PERIOD:
        return None
    previous = add_months(bill.month, -1)
    months = past_months([bill.contract_id], catalog=catalog, since=previous)[bill.contract_id]
    before, after = months.get(previous), months.get(bill.month)
    return TwoMonths(before, after) if before and after and (before.earlier or after.earlier) else None

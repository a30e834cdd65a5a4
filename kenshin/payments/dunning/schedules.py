"""How an instalment plan stands: what is paid of each part, and what is due now.

Money pays the earliest parts. Anything else that lowers the bills, such as a correction or a write-off, comes off the
last parts. No part ever grows: if the bills do, the excess waits until the plan is over.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Sum, prefetch_related_objects

from kenshin.billing.models import Entry, OpenItem, Payment
from kenshin.billing.models.bills import first_revision
from kenshin.common.calendar import next_bank_day
from kenshin.payments.models import InstalmentPlan


class PlanPart(NamedTuple):
    """`in_time` says that it was paid in full by its day, or by the next bank day if banks were closed."""

    number: int
    due_on: date
    amount: int
    left: int
    in_time: bool

    @property
    def last_day(self) -> date:
        return next_bank_day(self.due_on)


@dataclass(frozen=True)
class PlanSchedule:
    """A plan on the day `today`. `items` are its bills that are still open, the oldest first."""

    plan: InstalmentPlan
    parts: list[PlanPart]
    items: list[OpenItem]
    today: date

    @property
    def left(self) -> int:
        return sum(part.left for part in self.parts)

    @property
    def excess(self) -> int:
        """What its bills owe beyond its parts, after a reissue or the reversal of an earlier payment."""
        return sum(item.owed for item in self.items) - self.left

    @property
    def next_part(self) -> PlanPart | None:
        """The earliest that is not paid in full."""
        return next((part for part in self.parts if part.left), None)

    @property
    def due_now(self) -> int:
        """What is left of the parts whose day has come."""
        return sum(part.left for part in self.parts if part.due_on <= self.today)

    @property
    def to_pay(self) -> int:
        """What to ask the customer for: all that is due now, or else the next part."""
        return self.due_now or (self.next_part.left if self.next_part else 0)

    @property
    def shares(self) -> dict[str, int]:
        """`to_pay` by the number of the bill that it pays."""
        shares, rest = {}, self.to_pay
        for item in self.items:
            if share := min(rest, item.owed):
                shares[item.pk], rest = share, rest - share
        return shares


def running_plan(customer_id: int, *, today: date) -> PlanSchedule | None:
    """The customer's plan, unless it has ended or all its parts are paid."""
    plans = InstalmentPlan.objects.filter(customer=customer_id, status=InstalmentPlan.Status.RUNNING)
    return next((schedule for schedule in schedules_of(plans, today=today) if schedule.left), None)


def schedules_of(plans: Iterable[InstalmentPlan], *, today: date) -> list[PlanSchedule]:
    """One for each plan, in order, with four queries for them all."""
    if not (plans := list(plans)):
        return []
    prefetch_related_objects(plans, "parts", "bills")
    customer_ids = {plan.customer_id for plan in plans}
    items = defaultdict(list)
    for item in OpenItem.objects.filter(customer__in=customer_ids).order_by("due_on", "pk"):
        items[item.customer_id].append(item)
    settlements = Entry.objects.filter(
        customer__in=customer_ids, kind=Entry.Kind.SETTLEMENT, payment__gt=min(plan.last_payment for plan in plans)
    ).exclude(payment__kind__in=Payment.NOT_MONEY)
    money = defaultdict(list)
    rows = settlements.values_list("customer", "bill", "payment", "payment__paid_on").annotate(yen=-Sum("receivable"))
    for customer_id, number, payment_id, paid_on, yen in rows:
        money[customer_id].append((first_revision(number), payment_id, paid_on, yen))

    schedules = []
    for plan in plans:
        planned = {one.bill_id for one in plan.bills.all()}
        own = [item for item in items[plan.customer_id] if first_revision(item.pk) in planned]
        paid = [
            (paid_on, yen)
            for first, payment_id, paid_on, yen in money[plan.customer_id]
            if first in planned and payment_id > plan.last_payment
        ]
        parts = _parts(plan, owed=sum(item.owed for item in own), paid=paid)
        schedules.append(PlanSchedule(plan=plan, parts=parts, items=own, today=today))
    return schedules


def _parts(plan: InstalmentPlan, *, owed: int, paid: list[tuple[date, int]]) -> list[PlanPart]:
    all_paid = sum(yen for _day, yen in paid)
    parts, so_far = [], 0
    for number, agreed in enumerate(plan.parts.all(), 1):
        if not (amount := min(agreed.amount, owed + all_paid - so_far)):
            break
        so_far += amount
        left = min(amount, max(so_far - all_paid, 0))
        by_its_day = sum(yen for day, yen in paid if day <= next_bank_day(agreed.due_on))
        parts.append(PlanPart(number, agreed.due_on, amount, left, in_time=by_its_day >= so_far))
    return parts

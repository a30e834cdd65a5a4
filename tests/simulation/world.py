"""The simulation's own account of what is true: who is supplied on what, what the meters read, and who has paid.

It takes from Kenshin only the requests as they were stored. Periods, terms and usage are worked out here, day by day.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from random import Random

from kenshin.common.calendar import DAY, add_months, day_of_month, month_of
from kenshin.contracts.models import Change, Contract
from tests.support.contracts import AQUA, STANDARD

FIRST_DAY, DAYS = date(2024, 5, 1), 3 * 365
ENDINGS = {"move_out", "termination", "vacated", "cooling_off"}
PLAN_AFTER = {"join_rider": AQUA, "leave_rider": STANDARD, "rider_termination": STANDARD, "change_plan": STANDARD}


def days_of(start_on, end_on):
    return [start_on + offset * DAY for offset in range((end_on - start_on).days)]


@dataclass
class Meter:
    """`readings` has the kWh that Kenshin was last given, by (first day, end). A smart meter gives single days."""

    number: str
    metering_day: int
    smart: bool
    readings: dict = field(default_factory=dict)

    def kwh(self, start_on, end_on):
        """None unless whole readings cover exactly these days."""
        inside = {days: kwh for days, kwh in self.readings.items() if start_on <= days[0] and days[1] <= end_on}
        covered = sum((end - first).days for first, end in inside)
        return sum(inside.values()) if covered == (end_on - start_on).days else None


@dataclass
class Supply:
    """A contract as it opened, and every request made for it."""

    id: int
    customer_id: int
    meter: Meter
    entered_on: date
    start_on: date
    plan: str
    amperes: int
    long_term: bool = False
    application: object = None
    requests: list = field(default_factory=list)

    @property
    def contract(self):
        return Contract.objects.get(pk=self.id)

    def standing(self, *kinds):
        found = [one for one in self.requests if one.kind in kinds and one.effective_on and not one.withdrawn_on]
        return sorted(found, key=lambda one: one.effective_on)

    @property
    def end_on(self):
        return max(self.start_on, min((one.effective_on for one in self.standing(*ENDINGS)), default=date.max))

    def _latest(self, day, *kinds):
        return [one for one in self.standing(*kinds) if one.effective_on <= day][-1:]

    def plan_on(self, day):
        return next((PLAN_AFTER[one.kind] for one in self._latest(day, *PLAN_AFTER)), self.plan)

    def amperes_on(self, day):
        return next((one.value["amperes"] for one in self._latest(day, "change_amperes")), self.amperes)

    def together_on(self, day):
        return any(one.value["together"] for one in self._latest(max(day, self.start_on), "combined_billing"))

    def has_plan(self, plan, start_on, end_on=date.max):
        """Whether it is supplied on the plan on any of these days."""
        first, end = max(start_on, self.start_on), min(end_on, self.end_on)
        days = [first, *(one.effective_on for one in self.standing(*PLAN_AFTER))]
        return any(self.plan_on(day) == plan for day in days if first <= day < end)

    def changed_plan_since(self, day):
        return any((one.withdrawn_on or one.received_on) >= day for one in self.requests if one.kind in PLAN_AFTER)

    def spans(self, until):
        """The supplied (first day, end) of each bill month that has a supplied day before `until`."""
        found, month, end_on = {}, month_of(self.start_on), self.end_on
        while (opens := day_of_month(add_months(month, -1), self.meter.metering_day)) < min(until, end_on):
            first, end = max(opens, self.start_on), min(day_of_month(month, self.meter.metering_day), end_on)
            if first < min(end, until):
                found[month] = (first, end)
            month = add_months(month, 1)
        return found


@dataclass
class Version:
    id: int
    plan: str
    effective_on: date
    published_on: date
    stands: bool = True
    withdrawn: bool = False

    @property
    def subject(self):
        return f"version-{self.id}"


class World:
    def __init__(self, seed, stripe=None):
        self.stripe = stripe
        self.random = Random(seed)
        self.today = FIRST_DAY
        self.supplies, self.versions = [], []
        self.applications = {}  # Each one's id, and the kind of notice that its outcome calls for.
        self.confirmations = defaultdict(lambda: [0, 0])  # By contract: how many must be sent, and how many may.
        self.cash = Counter()  # By customer: paid, less what was reversed or refunded.
        self.money = {"bank": Counter(), "agents": Counter()}  # By where it is held, what moved on each day.
        self.unowned = 0  # In the bank, and nobody's as yet.
        self.debit_request = None  # The day and the file, while the bank has it.
        self.fuel_known_through = date(2026, 10, 1)
        self.decisions = []  # Made, and left for the nightly work to carry out.
        self._serial = 0

    def serial(self):
        self._serial += 1
        return self._serial

    def moved(self, amount, *, on, account="bank", customer_id=None):
        self.money[account][on] += amount
        if customer_id:
            self.cash[customer_id] += amount

    def read_requests(self):
        requests = defaultdict(list)
        for change in Change.objects.order_by("pk"):
            requests[change.contract_id].append(change)
        for supply in self.supplies:
            supply.requests = requests[supply.id]

    def version_on(self, plan, day):
        in_force = [one for one in self.versions if one.stands and one.plan == plan and one.effective_on <= day]
        return max(in_force, key=lambda one: one.effective_on)

    def running(self):
        return [supply for supply in self.supplies if supply.end_on > max(self.today, supply.start_on)]

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, candidates):
        if not (candidates := list(candidates)):
            raise NothingToDo
        return self.random.choice(candidates)

    def in_days(self, days):
        return self.today + days * DAY

    def day_within(self, least, most):
        return self.in_days(self.random.randint(least, most))


class NothingToDo(Exception):
    """The action has nothing to act on just now."""

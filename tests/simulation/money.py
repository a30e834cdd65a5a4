"""What must be true of the cash, the reports and the reminders."""

import re
from collections import Counter

from django.db.models import Sum

from kenshin.billing.models import Bill, Correction, Entry, Payment
from kenshin.common.calendar import add_months, month_of
from kenshin.contracts.models import PendingItem
from kenshin.notifications.copies import wording_of
from kenshin.notifications.models import Notice
from kenshin.payments.books import summary
from kenshin.payments.books.reports import MAX_MONTHS, REPORTS, Span
from kenshin.payments.models import DunningStep, PlannedBill
from kenshin.tariffs.queries import Catalog
from tests.simulation.world import FIRST_DAY


def check_cash(world):
    for account, truly in world.money.items():
        posted = dict(Entry.objects.values_list("posted_on").annotate(Sum(account)))
        wrong = {day: (posted.get(day), truly[day]) for day in {*posted, *truly} if posted.get(day, 0) != truly[day]}
        assert not wrong, f"by day, the ledger's {account} and the money that moved: {wrong}"
    assert -_posted("suspense") == world.unowned, f"{world.unowned} has no known owner"


def _posted(account):
    return Entry.objects.aggregate(yen=Sum(account, default=0))["yen"]


def _as_decided():
    """Each current bill with its kWh and amount after any carried correction. `check_days` proves those figures."""
    carried = {one.bill_id: one for one in Correction.objects.filter(status="carried").order_by("pk")}
    for bill in Bill.objects.current().periodic().select_related("contract").defer("lines", "inputs"):
        last = carried.get(bill.pk)
        yield (bill, last.kwh, last.amount) if last else (bill, bill.kwh, bill.charge + bill.levy + bill.fees)


def _billed_items():
    return PendingItem.objects.exclude(bill_number="").exclude(kind="correction")


def _rows(name, today):
    first = month_of(FIRST_DAY)
    while first <= today:
        yield from REPORTS[name].make(Span(first, add_months(first, MAX_MONTHS - 1)), today).rows
        first = add_months(first, MAX_MONTHS)


def check_reports(world):
    summary.summarise()
    catalog, right, amount = Catalog(), Counter(), 0
    undecided = set(Correction.objects.filter(status__in=["open", "dismissed"]).values_list("month", flat=True))
    for bill, kwh, yen in _as_decided():
        factors, amount = catalog.factors(bill.month), amount + yen
        right.update({("kWh", bill.month): kwh, ("levy", bill.month): int(kwh * factors.levy)})
        right["subsidy", bill.month] += 0 if bill.month in undecided else kwh * factors.subsidy
    reported = Counter()
    for _posted_in, month, kwh, levy in _rows("levy", world.today):
        reported.update({("kWh", month): kwh, ("levy", month): levy})
    for _posted_in, month, _kwh, subsidy in _rows("subsidy", world.today):
        reported["subsidy", month] += 0 if month in undecided else subsidy
    wrong = {key: (reported[key], right[key]) for key in {*reported, *right} if reported[key] != right[key]}
    assert not wrong, f"the reports and the corrected facts: {wrong}"

    sales = sum(row[-1] for row in _rows("sales", world.today))
    assert sales - _posted("levy") - _posted("fees") == amount, "the reports' sales are not the corrected bills'"
    other_income = sum(_billed_items().filter(taxable=True).values_list("amount", flat=True))
    assert -_posted("sundry") == other_income, "a correction is in other income"


def check_chasing(world):
    """Today's steps, and the notices that were mailed today."""
    truly = Counter()
    for bill, _kwh, yen in _as_decided():
        truly[bill.contract.customer_id] += yen
    for customer_id, yen in _billed_items().values_list("contract__customer", "amount"):
        truly[customer_id] += yen
    truly.subtract(world.cash)
    for customer_id, yen in Payment.objects.filter(kind="write_off", reversed_on=None).values_list(
        "customer", "amount"
    ):
        truly[customer_id] -= yen

    asked = Counter()
    planned = set(PlannedBill.objects.filter(plan__status="running").values_list("bill__contract", "bill__month"))
    too_high = set(Correction.objects.open().filter(difference__lt=0).values_list("bill", flat=True))
    for step in DunningStep.objects.filter(taken_on=world.today).select_related("bill__contract"):
        asked[step.bill.contract.customer_id] += step.owed
        assert step.bill_id not in too_high, f"{step} asks for a bill that is known to be too high"
        assert step.bill.kind != "period" or (step.bill.contract_id, step.bill.month) not in planned, f"{step} is early"
    mailed = Notice.objects.filter(kind__in=["reminder", "final_notice"], status="sent", delivered_on=world.today)
    for notice in mailed:
        yen = int(re.search(r"([\d,]+)円|¥([\d,]+)", wording_of(notice).text)[0].strip("¥円").replace(",", ""))
        asked[notice.customer_id] = max(asked[notice.customer_id], yen)
    for customer_id, yen in asked.items():
        assert yen <= truly[customer_id], f"customer {customer_id} is asked for {yen}, and owes {truly[customer_id]}"

"""What must be true of the bills and the money."""

from collections import Counter, defaultdict
from datetime import date

from django.db.models import Sum

from kenshin.billing.audit import audit
from kenshin.billing.corrections.rerating import rerate_bills
from kenshin.billing.models import ACCOUNTS, Bill, Correction, Entry, Hold, OpenItem, Payment
from kenshin.billing.queries import all_balances
from kenshin.contracts.models import Customer, PendingItem
from kenshin.tariffs.models import Policy
from kenshin.tariffs.queries import Catalog
from tests.simulation.money import check_cash
from tests.simulation.world import days_of
from tests.support.contracts import STANDARD


def check_audit():
    differences = list(audit())
    assert not differences, f"audit fails: {differences}"


def check_money(world):
    """This holds at every moment, even straight after a crash."""
    sums = Entry.objects.values("customer").annotate(**{f"{name}_sum": Sum(name) for name in ACCOUNTS})
    ledger = {row.pop("customer"): Counter(row) for row in sums}
    billed = _totals(Bill.objects.current(), "contract__customer", "total")
    no_money = Payment.objects.filter(kind__in=["write_off", "correction"], reversed_on=None)
    let_off = _totals(no_money, "customer", "amount")
    owed, credit = _totals(OpenItem.objects, "customer", "owed"), _totals(Payment.objects, "customer", "unapplied")
    balances = dict(all_balances())
    for id_, number in Customer.objects.values_list("pk", "number"):
        accounts, paid = ledger.get(id_, Counter()), world.cash[id_]
        assert accounts.total() == 0, f"the ledger of customer {number} does not balance"
        received = accounts["bank_sum"] + accounts["agents_sum"] + accounts["suspense_sum"]
        assert received == paid, f"customer {number} paid {paid}: {accounts}"
        right = billed[id_] - paid - let_off[id_]
        assert balances[number] == owed[id_] - credit[id_] == right, f"customer {number} should owe {right}"
        assert not (owed[id_] and credit[id_]), f"customer {number} has both credit and an unpaid bill"
    charged = _totals(Bill.objects.filter(replaces=None), "contract", "other")
    assert charged == _totals(PendingItem.objects.exclude(bill_number=""), "contract", "amount"), "items billed once"
    check_cash(world)


def _totals(rows, key, amount):
    return Counter(dict(rows.order_by().values_list(key).annotate(Sum(amount))))


def check_days(world):
    """After the nightly work, each supplied day is billed once, is held for a true reason, or has a correction."""
    bills = list(Bill.objects.current().periodic().defer("lines"))
    corrections = defaultdict(dict)
    for correction in Correction.objects.order_by("pk"):
        corrections[correction.bill_id][correction.status] = correction
    holds = {(hold.contract_id, hold.month): hold.reason for hold in Hold.objects.all()}
    waiting = PendingItem.objects.filter(bill_number="", charge_from__lt=world.today)
    with_items = set(waiting.values_list("contract", flat=True))
    for supply in world.supplies:
        spans = supply.spans(world.today)
        own = {bill.month: bill for bill in bills if bill.contract_id == supply.id}
        for month, bill in own.items():
            _check_bill(world, supply, bill, spans.get(month), corrections[bill.pk])
        waits = False
        for month, days in spans.items():
            if month not in own and days[1] <= world.today:
                reason, name = holds.pop((supply.id, month), None), f"{month:%Y-%m} of contract {supply.id}"
                waits = waits or _waits_for_others(world, supply, month)
                assert reason or waits, f"{name} is neither billed nor held"
                assert not (reason and _can_be_rated(world, supply, month, days)), f"{name} is held for no cause"
        if supply.end_on <= world.today and spans.keys() <= own.keys():
            assert supply.id not in with_items, f"the ended contract {supply.id} has items that no bill took"
    assert not holds, f"held, though nothing is due: {holds}"

    for result in rerate_bills(bills, catalog=Catalog(), today=world.today):
        known = corrections[result.bill.pk]
        amounts = [known[status].amount for status in ("open", "dismissed") if status in known]
        assert result.right.amount in (result.charged, *amounts), f"{result.bill} is wrong, and no correction says so"


def _check_bill(world, supply, bill, days, corrections):
    """The bill, or the correction that speaks for it, has the supplied days and their kWh."""
    if "open" in corrections:
        accounts = [corrections["open"]]
    else:
        accounts = [corrections.get("carried", bill), *filter(None, [corrections.get("dismissed")])]
    found = [(one.start_on, one.end_on, one.kwh) for one in accounts]
    if days and days[1] > world.today:
        # A final bill, after which supply went on. It is put right when its period is over.
        ok = any(first is None or (first == days[0] and end <= world.today) for first, end, _kwh in found)
        assert ok, f"{bill} has {found}, but its period is {days}"
        return
    right = (None, None, 0)
    if days:
        right = (*days, supply.meter.kwh(*days) if _can_be_rated(world, supply, bill.month, days) else None)
    assert right in found, f"{bill} has the days and kWh {found}, but should have {right}"
    # Other terms can come to the same yen, which needs no correction. So they are compared on the day of issue.
    if days and bill.billed_on == world.today and corrections.keys() <= {"lapsed"}:
        for first, end, version, amperes, *_usage in bill.inputs["segments"]:
            for day in days_of(date.fromisoformat(first), date.fromisoformat(end)):
                right = (world.version_on(supply.plan_on(day), day).id, supply.amperes_on(day))
                assert (version, amperes) == right, f"{bill} has another version or current than {right} on {day}"


def _can_be_rated(world, supply, month, days):
    lacks_fuel_unit = month > world.fuel_known_through and supply.has_plan(STANDARD, *days)
    return supply.meter.kwh(*days) is not None and not lacks_fuel_unit


def _waits_for_others(world, supply, month):
    """Bills collected together are issued with the month's last, and wait some days for one that is held."""
    group = [one for one in world.supplies if one.customer_id == supply.customer_id and one.together_on(world.today)]
    given_up = world.in_days(-Policy.current().together_wait_days)
    return supply in group and any(
        days[1] > world.today or (days[1] > given_up and not _can_be_rated(world, other, month, days))
        for other in group
        if other is not supply and (days := other.spans(world.in_days(62)).get(month))
    )

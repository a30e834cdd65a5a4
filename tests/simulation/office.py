"""What the grid operator, the banks and the back office do."""

from decimal import Decimal

from django.db import transaction

from kenshin.billing import operations
from kenshin.billing.corrections import deciding
from kenshin.billing.corrections.queries import summary_of
from kenshin.billing.models import Bill, Correction, OpenItem, Payment
from kenshin.billing.receivables import operations as receivables
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.metering import operations as metering
from kenshin.metering.models import Source
from kenshin.notifications import paper
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations import publishing
from tests.factories import load_catalog, with_file
from tests.simulation.world import FIRST_DAY, Version, days_of
from tests.support import tariffs
from tests.support.contracts import AQUA, STANDARD

STAFF = {"by": "clerk", "reason": "Simulated"}


def open_catalog(world):
    load_catalog()
    with_file("load_catalog", '[levy]\n2027 = "4.00"')
    for version in PlanVersion.objects.filter(plan__code__in=[STANDARD, AQUA]).order_by("pk"):
        world.versions.append(Version(version.pk, version.plan.code, version.effective_on, FIRST_DAY))


def read_meters(world):
    """Send the usage of each period that is over, though some of it comes late, and withdraw what no longer fits."""
    readings = []
    for supply in world.supplies:
        meter = supply.meter
        for first, end in supply.spans(world.today).values():
            if end > world.today or meter.kwh(first, end) is not None or world.chance(0.15):
                continue
            if meter.smart:
                wanted = [(day, day + DAY) for day in days_of(first, end) if (day, day + DAY) not in meter.readings]
                readings += [(meter, days, world.random.randint(0, 15)) for days in wanted]
            else:
                misfits = [days for days in meter.readings if days[0] < end and first < days[1]]
                readings += [(meter, days, None) for days in misfits]
                readings.append((meter, (first, end), world.random.randint(0, 15 * (end - first).days)))
            _note(readings)
    _send(readings)


def _note(readings):
    for meter, days, kwh in readings:
        meter.readings[days] = kwh
        if kwh is None:
            del meter.readings[days]


@transaction.atomic
def _send(readings):
    def refuse(line, refusal):
        raise AssertionError(f"A reading was refused: {refusal}")

    source = Source.objects.create(name="grid")
    whole = [
        metering.NewReading(0, meter.number, *days, None if kwh is None else Decimal(kwh))
        for meter, days, kwh in readings
        if not meter.smart
    ]
    daily = [
        metering.NewDay(meter.number, days[0], f"{{{kwh * 1000}{',0' * 47}}}", kwh * 1000)
        for meter, days, kwh in readings
        if meter.smart
    ]
    if whole:
        metering.record_readings(whole, source=source, on_refusal=refuse)
    if daily:
        metering.record_days(daily, source=source)


def revise_usage(world):
    """Often the same reading again and again, and sometimes it is withdrawn."""
    meter = world.pick(one.meter for one in world.supplies if one.meter.readings)
    days = world.pick(sorted(meter.readings)[-90 if meter.smart else -3 :])
    withdrawn = not meter.smart and world.chance(0.2)
    revision = [(meter, days, None if withdrawn else world.random.randint(0, 15 * (days[1] - days[0]).days))]
    _note(revision)
    _send(revision)


def enter_factors(world):
    """The fuel units beyond the bundled ones, which may by now be holding bills, and a revised subsidy."""
    lines = ["[subsidy]", f'"{world.day_within(-90, 0):%Y-%m}" = "{world.random.randint(1, 4)}.50"']
    lines.append("[adjustments.tokyo-fuel.units]")
    while world.fuel_known_through <= month_of(world.today):
        world.fuel_known_through = add_months(world.fuel_known_through, 1)
        lines.append(f'"{world.fuel_known_through:%Y-%m}" = "-6.00"')
    with_file("load_catalog", "\n".join(lines))


def _publish(world, code, day, **more):
    tiers = [{"up_to": 300, "price": f"{20 + world.serial() / 100:.2f}"}, {"price": "35.00"}]
    version = tariffs.publish(tariffs.draft(str(day), plan=code, tiers=tiers, **more))
    world.versions.append(Version(version.pk, code, day, world.today))


def revise_tariff(world):
    _publish(world, world.pick([STANDARD, AQUA]), world.day_within(30, 150))


def withdraw_tariff(world):
    version = world.pick(one for one in world.versions if one.stands and one.effective_on > world.today)
    publishing.withdraw(PlanVersion.objects.get(pk=version.id), why="Simulated", today=world.today)
    version.stands, version.withdrawn = False, True


def correct_tariff(world):
    in_force = [world.version_on(code, world.today) for code in (STANDARD, AQUA)]
    wrong = world.pick(one for one in in_force if one.effective_on > FIRST_DAY)
    _publish(world, wrong.plan, wrong.effective_on, correction="Simulated")
    wrong.stands = False


def _decide(world, action):
    """One correction at once, or all of them as a decision that the nightly work carries out."""
    ready = Correction.objects.ready()
    one = world.pick(ready.order_by("contract", "month"))
    if action == "dismiss" or world.chance(0.3):
        deciding.decide_one(one, action, difference=one.difference, today=world.today, **STAFF)
    else:
        world.decisions.append(deciding.decide(ready, action, seen=summary_of(ready), **STAFF))


def reissue(world):
    _decide(world, "reissue")


def carry(world):
    _decide(world, "carry")


def dismiss(world):
    _decide(world, "dismiss")


def pay(world):
    """All that is owed, one bill, part of one or too much; perhaps some days before we hear of it."""
    item = world.pick(OpenItem.objects.order_by("bill"))
    everything = sum(OpenItem.objects.filter(customer=item.customer_id).values_list("owed", flat=True))
    amount = world.pick([everything, everything, everything + 3000, item.owed, item.owed // 2 + 1])
    named = world.pick([item.bill_id, None])
    facts = (world.pick(["transfer", "card"]), f"P-{world.serial()}", amount, world.day_within(-20, 0), named)
    for _again in range(world.pick([1, 1, 2])):
        receivables.record_payment(NewPayment(item.customer_id, *facts), today=world.today)
    world.cash[item.customer_id] += amount


def reverse_payment(world):
    standing = Payment.objects.filter(reversed_on=None).exclude(kind="negative_bill")
    payment = world.pick(standing.order_by("-pk")[:6])
    receivables.reverse_payment(payment, today=world.today, **STAFF)
    world.cash[payment.customer_id] -= 0 if payment.kind == "write_off" else payment.amount


def refund(world):
    credit = world.pick(Payment.objects.filter(unapplied__gt=0).order_by("pk"))
    amount, reference = world.pick([credit.unapplied, credit.unapplied // 2 + 1]), f"R-{world.serial()}"
    receivables.refund(customer=credit.customer, amount=amount, reference=reference, today=world.today, **STAFF)
    world.cash[credit.customer_id] -= amount


def write_off(world):
    receivables.write_off(world.pick(OpenItem.objects.order_by("bill")).bill, today=world.today, **STAFF)


def waive_interest(world):
    receivables.waive_interest(world.pick(Bill.objects.order_by("-pk")[:12]), today=world.today, **STAFF)


def bill_by_hand(world):
    """A run in the middle of the day, before anything has looked for corrections."""
    operations.run_billing(today=world.today)


def post_letters(world):
    batch, broken = paper.print_batch(by="clerk", today=world.today)
    assert not broken, broken
    paper.mark_posted(batch, posted_on=world.today, by="clerk", today=world.today)


ACTIONS = [
    *(revise_usage, revise_usage, enter_factors, revise_tariff, withdraw_tariff, correct_tariff),
    *(reissue, reissue, carry, carry, dismiss, bill_by_hand, post_letters),
    *(pay, pay, pay, pay, pay, reverse_payment, refund, write_off, waive_interest),
]

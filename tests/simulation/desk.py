"""What customers and the support desk do to contracts."""

from kenshin.billing import debts
from kenshin.billing.models import OpenItem
from kenshin.common.calendar import DAY
from kenshin.contracts.models import Change, Customer, Terms
from kenshin.contracts.operations import applications, changes, customers, payment, supply
from kenshin.contracts.operations.premises import Request
from kenshin.tariffs.models import Option
from tests.factories import add_contract, point
from tests.simulation.dealing import action
from tests.simulation.world import ENDINGS, FIRST_DAY, Meter, NothingToDo, Supply
from tests.support.contracts import AQUA, LONG_TERM, STANDARD, plan
from tests.support.notices import apply

MOST_RUNNING = 7


def take_over_book(world):
    """Four contracts from an earlier system. The first customer has two, read on different days. One gets paper."""
    for customer, code, more in [
        (1, STANDARD, {}),
        (1, AQUA, {}),
        (2, STANDARD, {"options": LONG_TERM}),
        (3, STANDARD, {"email": ""}),
    ]:
        n, meter = _new_meter(world)
        days = {"metering_day": meter.metering_day, "start_on": world.day_within(0, 20)}
        contract = add_contract(n, customer=1000 + customer, plan=code, **days, **more)
        world.supplies.append(_supply(contract, meter, entered_on=FIRST_DAY, plan=code, long_term="options" in more))


def _supply(contract, meter, **values):
    ids = {"id": contract.pk, "customer_id": contract.customer_id}
    return Supply(**ids, meter=meter, start_on=contract.start_on, amperes=30, **values)


def _new_meter(world):
    n = world.serial()
    return n, Meter(point(n), world.pick([1, 10, 17, 29, 31]), smart=world.chance(0.25))


def _request(world, on=None, *, correction=False, **more):
    return Request(today=world.today, effective_on=on, correction=correction, reason="Simulated", **more)


def _ahead(world):
    return _request(world, world.day_within(0, 50))


def _backdated(world):
    return _request(world, world.day_within(-90, -1), correction=True)


def _confirmed(world, outcome, *, surely=True):
    bounds = world.confirmations[outcome.change.contract_id]
    bounds[0] += surely
    bounds[1] += 1


def _running(world, code=None):
    return world.pick(one for one in world.running() if code in (None, one.plan_on(world.today))).contract


def _apply(world, n, *, plan, start_on, **values):
    application = apply(n, plan, start_on=start_on, **values)
    world.applications[application.pk] = None
    return application


def _accept(world, application, meter):
    contract = applications.accept_application(application, request=_request(world), metering_day=meter.metering_day)
    world.applications[application.pk] = "application_accepted"
    world.supplies.append(_supply(contract, meter, entered_on=world.today, plan=STANDARD, application=application))


def sell_one_more_place(world):
    """At the door, from today, to a customer who is supplied if there is one. Most actions can then be done."""
    n, meter = _new_meter(world)
    customer = Customer.objects.get(pk=world.pick(world.running() or world.supplies).customer_id)
    _accept(world, _apply(world, n, plan=STANDARD, start_on=world.today, channel="door", customer=customer), meter)


def make_room(world):
    if len(world.running()) >= MOST_RUNNING:
        leaver = world.pick(one for one in world.running() if one.start_on < world.today)
        _confirmed(world, supply.move_out(contract=leaver.contract, request=_request(world, world.today)))


@action(copies=2, needs=[make_room])
def sign_up(world):
    """A new customer, one more place for a known customer, or the next tenant of a place."""
    if len(world.running()) >= MOST_RUNNING:
        raise NothingToDo
    n, meter = _new_meter(world)
    start_on, known = world.day_within(0, 10), world.pick(world.supplies)
    values = {"channel": world.pick(["web", "door", "telephone"])}
    if known.end_on < world.in_days(60):
        meter, start_on = known.meter, max(known.end_on, world.today)
        n = int(meter.number[2:])
    elif world.chance(0.5):
        values["customer"] = Customer.objects.get(pk=known.customer_id)
    application = _apply(world, n, plan=world.pick([STANDARD, AQUA]), start_on=start_on, **values)
    if world.chance(0.1):
        applications.reject_application(application, request=_request(world))
        world.applications[application.pk] = "application_rejected"
    else:
        _accept(world, application, meter)


@action(needs=[sell_one_more_place])
def cool_off(world):
    """The customer's letter was sent in time, but may reach us after the first bills."""
    sold = world.pick(one for one in world.running() if one.application and one.application.has_cooling_off)
    _confirmed(world, applications.cool_off(sold.application, request=_request(world, received_on=sold.entered_on)))


@action(needs=[sell_one_more_place])
def move_start(world):
    new = world.pick(one for one in world.running() if one.application and (world.today - one.start_on).days < 120)
    day = new.start_on + world.random.randint(-25, 40) * DAY
    _confirmed(world, supply.move_start(contract=new.contract, request=_request(world, day, correction=True)))
    new.start_on = day


@action(needs=[sell_one_more_place])
def change_amperes(world, when=_ahead):
    amperes = world.pick([20, 30, 40, 60])
    _confirmed(world, changes.change_amperes(contract=_running(world), amperes=amperes, request=when(world)))


@action(needs=[sell_one_more_place])
def backdate_amperes(world):
    change_amperes(world, _backdated)


@action(needs=[sell_one_more_place])
def join_rider(world):
    contract, request = _running(world, STANDARD), world.pick([_ahead, _ahead, _backdated])(world)
    agreed = {"agree": world.chance(0.3), "agreed_day": world.chance(0.5)}
    request = request if agreed["agreed_day"] else _request(world)
    _confirmed(world, changes.join_rider(contract=contract, rider=plan(AQUA), request=request, **agreed))


@action(needs=[join_rider])
def leave_rider(world):
    contract = _running(world, AQUA)
    if world.chance(0.7):
        _confirmed(world, changes.leave_rider(contract=contract, request=_request(world)))
    else:
        _confirmed(world, changes.change_plan(contract=contract, plan=plan(STANDARD), request=_ahead(world)))


@action(needs=[sell_one_more_place])
def switch_option(world):
    contract, option = _running(world), Option.objects.get(code="partner-discount")
    held = Terms.objects.live().filter(contract=contract, end_on=None, options__contains=[option.code]).exists()
    switch = changes.end_option if held else changes.start_option
    _confirmed(world, switch(contract=contract, option=option, request=_ahead(world)))


@action(needs=[sell_one_more_place])
def change_payment(world):
    contract, request = _running(world), _request(world)
    if world.chance(0.2):
        _confirmed(world, payment.set_paper_slip(contract=contract, paper=world.chance(0.5), request=request))
    else:
        method = world.pick(["transfer", "sms"])
        _confirmed(world, payment.change_payment_method(contract=contract, method=method, request=request))


@action(needs=[sell_one_more_place])
def combine_bills(world):
    """All of a customer's contracts go over to combined billing, or leave it."""
    running = world.running()
    first = world.pick(one for one in running if sum(each.customer_id == one.customer_id for each in running) > 1)
    together = not first.together_on(world.today)
    customers.update_customer(Customer.objects.get(pk=first.customer_id), fixed_day=world.pick([None, 5, 31]))
    for one in running:
        if one.customer_id == first.customer_id and one.together_on(world.today) != together:
            outcome = payment.set_combined_billing(contract=one.contract, together=together, request=_request(world))
            _confirmed(world, outcome)


@action(needs=[sell_one_more_place])
def move_out(world):
    if len(world.running()) < 3:
        raise NothingToDo
    request = world.pick([_ahead, _ahead, _backdated])(world)
    _confirmed(world, supply.move_out(contract=_running(world), request=request))


@action(needs=[move_out])
def undo_move_out(world):
    _withdraw(world, ENDINGS - {"cooling_off"})


@action(needs=[change_amperes])
def withdraw_change(world):
    _withdraw(world, set(Change.Kind.values) - ENDINGS - Change.FINAL)


def _withdraw(world, kinds):
    """One that has taken effect is undone as a correction. One that altered nothing needs no confirmation."""

    def course():
        terms = Terms.objects.live().filter(contract=change.contract_id).order_by("start_on")
        rows = terms.values_list("start_on", "plan", "amperes", "options", "contract__end_on")
        return [row for row in rows if row[-1] is None or row[0] < row[-1]]  # Terms after the supply's end bind nobody.

    recent = world.in_days(-120)
    change = world.pick(one for each in world.supplies for one in each.standing(*kinds) if one.effective_on > recent)
    before = course()
    request = _request(world, correction=change.effective_on <= world.today)
    outcome = changes.withdraw_change(change=change, request=request)
    if change.kind not in Change.TERMINATIONS:
        _confirmed(world, outcome, surely=course() != before)


@action(needs=[sell_one_more_place])
def terminate(world):
    overdue = set(OpenItem.objects.filter(due_on__lt=world.today).values_list("customer", flat=True))
    debtor = world.pick(one for one in world.running() if one.customer_id in overdue)
    rider_only = debtor.plan_on(world.today) == AQUA and world.chance(0.5)
    request = _request(world, world.day_within(15, 60))
    debts.terminate(contract=debtor.contract, ground="debt", request=request, rider_only=rider_only)

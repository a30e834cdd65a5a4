"""Money that moves through the bank's files, the stores and the card company, and what is done about debts.

Each action writes what truly moved in the `World`, and gives Kenshin only the files and calls that it would get.
"""

from collections import Counter

from kenshin.billing.items.operations import add_item
from kenshin.billing.models import Bill, OneOffItem, OpenItem, Payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.calendar import DAY
from kenshin.contracts.models import BankAccount, Customer
from kenshin.contracts.operations import payment as methods
from kenshin.contracts.operations.premises import Request
from kenshin.payments.books.payouts import record_payout
from kenshin.payments.cards import refunds
from kenshin.payments.debits.requests import file_of, make_request
from kenshin.payments.dunning import instalments
from kenshin.payments.dunning.schedules import running_plan
from kenshin.payments.models import CardAttempt, InstalmentPlan, Payout, Receipt
from kenshin.payments.receipts import booking, deciding
from kenshin.payments.receipts.entering import enter_payment
from kenshin.payments.stores.slips import issue_slip
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement, store_row
from tests.factories import as_csv, command
from tests.simulation import desk, office
from tests.simulation.dealing import action
from tests.simulation.office import STAFF
from tests.simulation.world import NothingToDo
from tests.support.payments import feed
from tests.support.stripe import FAILS_TO_CHARGE, GOOD

_KANA = str.maketrans("0123456789", "ｱｲｳｴｵｶｷｸｹｺ")


def _open_item(world):
    return world.pick(OpenItem.objects.order_by("bill"))


def _switch(world, method, **more):
    """A running contract, by choice one with an open bill, goes over to the method. Returns it and the change."""
    owing = set(OpenItem.objects.values_list("bill__contract", flat=True))
    contract = world.pick([one for one in world.running() if one.id in owing] or world.running()).contract
    outcome = methods.change_payment_method(
        contract=contract, method=method, request=Request(today=world.today), **more
    )
    world.confirmations[contract.pk][1] += 3  # An earlier request that it replaces, the request, and its set-up.
    return contract, outcome.change


@action(needs=[desk.sell_one_more_place])
def go_over_to_debit(world):
    account = BankAccount(bank="0001", branch="001", account_type="1", account_number=f"{world.serial():07}")
    account.account_holder = "ﾐﾎﾝ ﾊﾅｺ"
    _contract, change = _switch(world, "debit", bank_account=account)
    methods.confirm_payment_setup(change=change, request=Request(today=world.today))


@action(copies=2, needs=[go_over_to_debit])
def request_debits(world):
    if world.debit_request:
        raise NothingToDo
    debit_on = world.day_within(1, 10)
    request = make_request(debit_on=debit_on, today=world.today, on_left_out=lambda *why: None)
    if not request.pk:
        raise NothingToDo
    world.debit_request = debit_on, b"".join(file_of(request))


@action(copies=2, needs=[request_debits])
def import_debit_result(world):
    if not world.debit_request or world.debit_request[0] > world.today:
        raise NothingToDo
    (debit_on, request), world.debit_request = world.debit_request, None
    asked = Counter()
    for record in request.splitlines()[1:-2]:
        asked[int(record[91:111])] += int(record[80:90])
    failed = {number: "1" for number in asked if world.chance(0.3)}
    feed(debit_result(request, failed))
    for number in asked.keys() - failed.keys():
        world.moved(asked[number], on=debit_on, customer_id=Customer.objects.get(number=number).pk)


@action(needs=[desk.sell_one_more_place])
def go_over_to_card(world):
    contract, _change = _switch(world, "card")
    world.stripe.save_card(contract.customer, world.pick([GOOD, GOOD, GOOD, FAILS_TO_CHARGE]))


@action(copies=2, needs=[go_over_to_card])
def charge_cards(world):
    before = {intent.id for intent in world.stripe.intents("succeeded")}
    command("charge_cards")
    if not (taken := [intent for intent in world.stripe.intents("succeeded") if intent.id not in before]):
        raise NothingToDo
    for intent in taken:
        customer_id = Bill.objects.get(pk=intent.metadata["bill"]).contract.customer_id
        world.moved(intent.amount, on=world.today, account="agents", customer_id=customer_id)


@action(needs=[charge_cards])
def refund_a_card(world):
    """From Kenshin, or in Stripe's dashboard with a webhook."""
    attempt = world.pick(one for one in CardAttempt.objects.order_by("pk") if refunds.refundable_parts(one))
    most = sum(refunds.refundable_parts(attempt).values())
    amount = world.pick([most, most // 3 + 1])
    if world.chance(0.5):
        refunds.send_refund(
            refunds.request_refund(attempt, amount=amount, today=world.today, **STAFF), today=world.today
        )
    else:
        world.stripe.notify(world.stripe.refund(attempt, amount))
    world.moved(-amount, on=world.today, account="agents", customer_id=attempt.customer_id)


@action(needs=[desk.sell_one_more_place])
def pay_at_a_store(world):
    item = _open_item(world)
    slip = issue_slip(item.bill, today=world.today)
    feed(as_csv([store_row(stage, slip.barcode, world.today) for stage in ("01", "02")]))
    world.moved(slip.amount, on=world.today, account="agents", customer_id=item.customer_id)


@action(needs=[pay_at_a_store])
def take_a_payout(world):
    if (gross := sum(world.money["agents"].values())) < 1000:
        raise NothingToDo
    payout = Payout(sender="card", paid_on=world.today, gross=gross, charges=110, exempt_charges=gross // 30)
    record_payout(payout, today=world.today)
    world.moved(-gross, on=world.today, account="agents")
    world.moved(gross - 110 - gross // 30, on=world.today)


def _transfer(world, amount, bill):
    serial = str(world.serial())
    return Sent(world.day_within(-5, 0), amount, f"ﾐﾎﾝ {serial.translate(_KANA)}", edi=bill, serial=serial.zfill(6))


def _as_a_website_gives_it(transfers):
    return as_csv([{"日付": one.day, "摘要": f"振込 {one.payer}", "お預入れ": one.amount} for one in transfers])


@action(copies=2, needs=[desk.sell_one_more_place])
def import_a_statement(world):
    """It has a bill's payment, a stranger's, and one that was entered by hand. A second download repeats them all."""
    item = _open_item(world)
    paid, stranger, entered = transfers = [
        _transfer(world, item.owed, item.pk),
        _transfer(world, 700_000 + world.serial(), ""),
        _transfer(world, 100 + world.serial(), item.pk),
    ]
    by_hand = NewPayment(item.customer_id, "transfer", f"listed:H-{world.serial()}", entered.amount, entered.day)
    enter_payment(by_hand, today=world.today, further_money=True)
    feed(statement(transfers))
    for twin in Receipt.objects.filter(status="waiting", doubt="twin", amount=paid.amount, paid_on=paid.day):
        booking.assign(twin, customer=item.customer, bill_id=item.pk, today=world.today, by="clerk")  # It is not one.
    feed(_as_a_website_gives_it(transfers) if world.chance(0.7) else statement(transfers))
    for twin in Receipt.objects.filter(status="waiting", doubt="twin"):
        deciding.confirm_same_money(twin, by="clerk")
    for one in transfers:
        world.moved(one.amount, on=one.day, customer_id=None if one is stranger else item.customer_id)
    world.unowned += stranger.amount


def _unowned(world):
    receipt = world.pick(Receipt.objects.filter(status="waiting").order_by("pk"))
    world.unowned -= receipt.amount
    return receipt


@action(needs=[import_a_statement])
def assign_wrongly_and_undo_it(world):
    receipt, customer = _unowned(world), world.pick(world.supplies).contract.customer
    payment = booking.assign(receipt, customer=customer, bill_id=None, today=world.today, by="clerk")
    deciding.send_back_to_queue(payment, today=world.today, **STAFF)
    world.unowned += receipt.amount


@action(needs=[import_a_statement])
def return_a_strangers_money(world):
    receipt = _unowned(world)
    deciding.return_to_payer(receipt, returned_on=world.today, today=world.today, **STAFF)
    world.moved(-receipt.amount, on=world.today)


@action(needs=[office.write_off])
def pay_a_written_off_bill(world):
    write_off = world.pick(Payment.objects.filter(kind="write_off", reversed_on=None).order_by("pk"))
    amount = world.pick([write_off.amount, write_off.amount // 2 + 1])
    office.pay_by_hand(world, write_off.customer_id, amount=amount, bill_id=write_off.bill_id)


@action(needs=[desk.sell_one_more_place])
def agree_instalments(world):
    customer = world.pick(OpenItem.objects.filter(due_on__lt=world.today).order_by("bill")).customer
    owed = dict(instalments.divisible(customer.pk, today=world.today).values_list("bill", "owed"))
    parts = instalments.equal_parts(total=sum(owed.values()), count=3, first_on=world.today + 20 * DAY)
    instalments.make_plan(customer=customer, bills=owed, parts=parts, today=world.today, **STAFF)


@action(copies=2, needs=[agree_instalments])
def pay_an_instalment(world):
    running = InstalmentPlan.objects.filter(status="running").order_by("pk")
    schedule = world.pick(filter(None, (running_plan(plan.customer_id, today=world.today) for plan in running)))
    office.pay_by_hand(world, schedule.plan.customer_id, amount=schedule.to_pay)


@action()
def add_a_one_off_item(world):
    item = OneOffItem(reference=f"I-{world.serial()}", contract=world.pick(world.supplies).contract, **STAFF)
    item.label, item.amount, item.taxable = "調整", world.pick([-9000, -500, 330]), world.chance(0.7)
    add_item(item, today=world.today)

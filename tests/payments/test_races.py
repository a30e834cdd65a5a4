from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

from django.db import connection

from kenshin.billing.models import Payment
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer
from kenshin.payments.audit import cash_differences
from kenshin.payments.models import Receipt
from kenshin.payments.receipts import booking, deciding
from kenshin.runtime.sample.bank_files import Sent, statement
from tests.payments.conftest import bill_the_examples
from tests.support.payments import export, feed


def twice_at_once(job):
    def run(name):
        try:
            return job(name)
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        return sorted(pool.map(run, "ab"))


def test_two_exports_at_once_make_one_request_and_two_imports_count_each_payment_once(transactional_db, today):
    today("2024-12-28")
    bill_the_examples()
    first, second = twice_at_once(lambda name: export())
    assert first == second and len(first.splitlines()) == 9

    content = statement([Sent(date(2024, 12, 28), amount, "ﾀｶｻｷ", code="1002") for amount in range(1, 301)])
    assert twice_at_once(lambda name: feed(content, name=name).out.split()[1]) == ["0", "300"]
    assert Payment.objects.count() == 300


def test_of_two_people_who_assign_and_return_a_deposit_at_once_only_one_succeeds(transactional_db, today):
    day = date(2024, 12, 28)
    today(str(day))
    bill_the_examples()
    feed(statement([Sent(day, 660, "ﾀﾞﾚｶ")]))
    both_loaded = Barrier(2)

    def decide(name):
        receipt, customer = Receipt.objects.get(), Customer.objects.get(number="1002")
        both_loaded.wait()
        try:
            if name == "a":
                booking.assign(receipt, customer=customer, bill_id=None, today=day, by=name)
            else:
                deciding.return_to_payer(receipt, returned_on=day, today=day, by=name, reason="Not ours")
        except Refusal as refusal:
            return refusal.code
        return "done"

    assert twice_at_once(decide) == ["already_decided", "done"]
    assert not list(cash_differences())

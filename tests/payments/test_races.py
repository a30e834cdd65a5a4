from concurrent.futures import ThreadPoolExecutor
from datetime import date

from django.db import connection

from kenshin.billing.models import Payment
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

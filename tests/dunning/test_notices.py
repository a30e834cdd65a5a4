import pytest

from kenshin.common import clock
from kenshin.contracts.models import Customer
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.dunning.instalments import cancel_plan
from kenshin.payments.models import CollectionSettings, Slip
from tests.asking.steps import THE_ACCOUNT, TRANSFER
from tests.dunning.steps import pay
from tests.dunning.test_instalments import plan_for
from tests.factories import with_file
from tests.support.corrections import revise
from tests.support.notices import print_letters, told


@pytest.fixture
def plan(bills, today):
    today("2025-01-12")
    with_file("load_catalog", TRANSFER)
    Customer.objects.update(language="en")
    return plan_for(bills["transfer"])


def about_plans(smtp):
    return [mail for mail in told(smtp) if "instalment" in mail.subject]


def test_the_customer_is_asked_for_the_first_part_and_told_when_a_missed_one_ends_the_plan(bills, plan, smtp, chase):
    bill = bills["transfer"]
    [agreed] = about_plans(smtp)
    assert not agreed.lacks("Please pay by 5 February 2025", "5 April 2025", "send ¥3,000 to this account")
    assert not agreed.lacks(*THE_ACCOUNT[:2])

    pay(bill, 1000)
    chase(bill, "2025-02-10")
    [ended] = about_plans(smtp)
    assert not ended.lacks("The part due on 5 February 2025", f"send ¥{bill.total - 1000:,} to this account")


def test_a_replaced_plan_brings_only_its_new_schedule_and_a_cancelled_one_a_notice(bills, plan, smtp):
    about_plans(smtp)
    second = plan_for(bills["transfer"], replaces=plan)
    assert [mail.subject.endswith("Your instalment plan") for mail in about_plans(smtp)] == [True]

    cancel_plan(second, reason="Asked for", today=clock.today())
    [ended] = about_plans(smtp)
    assert "has been cancelled" in ended.text and "Asked for" not in ended.text


def test_a_plan_that_is_cancelled_before_its_schedule_went_out_tells_nobody(plan, smtp):
    cancel_plan(plan, reason="Wrong customer", today=clock.today())

    assert about_plans(smtp) == []


def test_the_revision_of_a_planned_bill_points_to_the_plan_and_asks_for_no_transfer(bills, plan, smtp):
    told(smtp)
    revise(bills["transfer"].contract, 300, "reissue")

    [mail] = [mail for mail in told(smtp) if "Your electricity bill" in mail.subject]
    assert "is in your instalment plan" in mail.text and "send ¥" not in mail.text


def test_a_posted_schedule_carries_a_slip_for_its_first_part(bills, plan):
    Customer.objects.update(electronic_consent=False)
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")

    create_owed(today=clock.today())
    print_letters()
    assert Slip.objects.filter(bill=bills["transfer"], amount=3000).exists()

"""Notices of a version that starts with the next period. Contracts 1 and 2 are read on the 10th and 25th."""

from datetime import date

import pytest
from django.urls import reverse

from kenshin.common import clock
from kenshin.contracts.documents import render_terms
from kenshin.contracts.models import Contract
from kenshin.notifications.compliance import evidence, figures
from kenshin.notifications.compliance.topics import topics
from kenshin.notifications.models import Notice
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations import publishing
from tests.factories import load_catalog
from tests.support.notices import told, who
from tests.support.pdf import missing, text_of
from tests.support.portal import client_of
from tests.support.terms import add_next_period, add_version, load_toml, plain_contract


@pytest.fixture(autouse=True)
def _book(db, today):
    today("2025-02-20")
    load_catalog()
    add_version("2024-04-01")
    plain_contract(1, language="en")
    plain_contract(2, language="en", metering_day=25, start_on="2024-04-25")


def the_topic():
    return next(topic for topic in topics(today=clock.today()) if topic.about == PlanVersion.objects.latest("pk"))


def deadlines(kind):
    return [
        str(day) for day in Notice.objects.filter(kind=kind).order_by("contract").values_list("deadline", flat=True)
    ]


def test_each_is_told_of_their_own_day_before_and_after_it_by_their_own_deadline(smtp, today):
    plain_contract(3, language="en", start_on="2025-04-03")
    plain_contract(4, end_on="2025-04-10")
    add_next_period("2025-04-01", price="31.00")

    mails = told(smtp)

    assert [mail.subject.split(" on ")[1] for mail in mails] == ["10 April 2025", "25 April 2025", "3 April 2025"]
    assert ["first metering day on or after 1 April 2025" in mail.text for mail in mails] == [True, True, False]
    assert deadlines("change_coming") == ["2025-03-11", "2025-03-26", "2025-03-04"]
    for day, expected in [("04-01", []), ("04-03", [3]), ("04-09", []), ("04-10", [1]), ("05-20", [2]), ("05-21", [])]:
        today(f"2025-{day}")
        assert who(mails := told(smtp)) == expected, day
    assert deadlines("change_made") == ["2025-04-17", "2025-05-02", "2025-04-10"]
    assert the_topic().not_in_time(today=clock.today()) == 1


def test_a_moved_reading_and_a_moved_district_give_the_day(smtp):
    load_toml('[[metering_exceptions]]\narea = "tokyo"\nmetering_day = 10\nmonth = "2025-04"\ndate = 2025-04-08')
    Contract.objects.filter(metering_day=25).update(earlier_metering_days=[{"day": 20, "until": "2025-05-01"}])
    add_next_period("2025-04-01", price="31.00")
    assert [mail.subject.split(" on ")[1] for mail in told(smtp)] == ["8 April 2025", "20 April 2025"]
    assert deadlines("change_coming") == ["2025-03-09", "2025-03-21"]


def test_the_proof_holds_those_not_yet_told_to_their_own_deadline(today):
    add_next_period("2025-04-01", price="31.00")
    today("2025-03-15")
    topic = the_topic()
    assert figures.tally(topic.rounds[0], today=clock.today())["overdue"] == 1
    assert topic.rounds[0].unmade_deadline() == date(2025, 3, 11)
    rows = [(row[3], bool(row[5])) for row in evidence.rows(topic, today=clock.today())]
    assert rows == [(date(2025, 3, 11), True), (date(2025, 3, 26), False)]


def test_one_whom_the_next_version_reaches_first_reads_the_change_from_the_prices_that_they_have(smtp, today):
    add_next_period("2025-04-01", price="31.00")
    add_version("2025-04-15", price="32.00")
    mails = sorted(told(smtp), key=lambda mail: (mail.to, "on 15 April" in mail.subject))
    assert ["a further change" in mail.text for mail in mails] == [False, False, True, False]
    assert not mails[1].lacks("¥31.00", "¥32.00") and not mails[3].lacks("¥30.00", "¥32.00")
    today("2025-04-30")
    assert sorted((mail.to, mail.subject.split(" on ")[1][:2]) for mail in told(smtp)) == [
        (1, "10"),
        (1, "15"),
        (2, "15"),
    ]


def test_the_same_prices_cannot_be_brought_to_those_who_wait_without_a_word():
    add_next_period("2025-04-01", price="31.00")
    assert "correct that version" in add_version("2025-04-15", price="31.00", status=1).err


def test_a_withdrawal_names_the_day_that_each_was_told(smtp):
    add_next_period("2025-04-01", price="31.00")
    told(smtp)
    publishing.withdraw(PlanVersion.objects.latest("pk"), why="Costs fell", today=clock.today())
    assert [mail.subject.split(" on ")[1] for mail in told(smtp)] == ["10 April 2025", "25 April 2025"]


def test_a_rise_can_be_put_off_to_the_next_period_at_short_notice_but_not_brought_forward(smtp, today):
    add_version("2025-04-01", price="31.00")
    today("2025-04-02")
    add_next_period("2025-04-01", price="31.00", more='correction = "It was to wait"')
    assert not told(smtp)[0].lacks("10 April 2025", "On its date, for every contract")
    today("2025-02-20")
    add_next_period("2025-06-01", price="33.00")
    today("2025-05-20")
    assert "notice of its own" in add_version("2025-06-01", price="33.00", more='correction = "x"', status=1).err


def test_the_portal_gives_the_customers_own_day_and_the_plans_page_says_how_it_starts(today):
    add_next_period("2025-04-01", price="31.00")
    today("2025-04-05")
    contract = Contract.objects.get(metering_day=25)
    client = client_of(contract.customer)
    assert "25 April 2025" in client.get(reverse("portal:home", args=[contract.pk])).text
    assert "If you were on this plan before 1 April 2025" in client.get(reverse("portal:plan", args=["plain"])).text


def test_the_whole_terms_give_one_who_waits_the_prices_that_they_have_and_their_own_day(today):
    add_next_period("2025-04-01", price="31.00")
    today("2025-04-05")
    terms = render_terms(Contract.objects.get(metering_day=10), today=clock.today())
    assert not missing(text_of(terms), "30.00円", "31.00円", "2025年4月10日")

import re

import pytest
from django.urls import reverse

from kenshin.billing.corrections.deciding import carry_out
from kenshin.billing.models import Bill, Decision, Penalty
from kenshin.common import clock
from kenshin.metering.models import Reading
from kenshin.metering.operations import withdraw_reading
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.models import Notice
from kenshin.notifications.sweeping import create_owed
from tests.factories import add_reading
from tests.support.api import Api
from tests.support.corrections import found, revise, set_subsidy
from tests.support.staff import client_for


def url(name, *args):
    return reverse(f"admin:{name}", args=args)


@pytest.fixture
def clerk(billed):
    client = client_for("billing")
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    return client


def confirmation(response):
    return {"confirmed": re.search(r'name="confirmed" value="(\w+)"', response.text)[1]}


def test_a_correction_shows_wherever_staff_would_look_and_in_the_api(billed, clerk):
    set_subsidy("1.00")
    [correction] = found()

    assert "Bills to correct: 1" in clerk.get(url("index")).text
    for page in (url("corrections"), url("bill", correction.bill_id), url("customer", billed.customer_id)):
        assert url("correction", correction.pk) in clerk.get(page).text
    for query in ("cause=usage", "month=2024-11", "month=soon", "status=carried"):
        assert correction.bill_id not in clerk.get(f"{url('corrections')}?{query}").text
    assert b",-260" in clerk.get(url("corrections") + "?format=csv").getvalue()
    api = Api()
    assert [row["difference"] for row in api.get("corrections/?status=open&cause=factor")["results"]] == [-260]
    assert api.get("corrections/?cause=usage")["results"] == []


def test_one_bill_is_reissued_once_at_the_difference_on_the_screen_by_those_allowed(billed, clerk):
    stale, correction = revise(billed, 290), revise(billed, 300)
    page, form = url("correction", correction.pk), {"action": "reissue", "difference": correction.difference}
    assert "300 kWh" in clerk.get(page).text
    assert client_for("support").post(page, form).status_code == 403

    assert "have changed" in clerk.post(page, form | {"difference": stale.difference}, follow=True).text
    assert "Say why" in clerk.post(page, form | {"action": "dismiss"}).text
    assert "Reissued" in clerk.post(page, form, follow=True).text
    assert "Nothing is left to decide" in clerk.post(page, form, follow=True).text
    assert Bill.objects.count() == 2


def test_a_held_correction_shows_its_cure_and_can_only_be_dismissed(billed, clerk):
    withdraw_reading(Reading.objects.get(), by="staff", reason="Meter fault")
    page = url("correction", found()[0].pk)

    assert "usage is missing between" in clerk.get(page).text
    assert "cannot be rated yet" in clerk.post(page, {"action": "carry"}).text
    clerk.post(page, {"action": "dismiss", "reason": "No better figure"})
    assert found() == []


def test_a_decision_for_all_is_confirmed_on_its_sum_and_shows_its_progress(billed, clerk):
    revise(billed, 290)
    page, form = url("decide_corrections"), {"action": "carry"}
    stale = confirmation(clerk.post(page, form))
    revise(billed, 300)

    asked_again = clerk.post(page, form | stale)
    progress = clerk.post(page, form | confirmation(asked_again)).url

    assert "Being carried out" in clerk.get(progress).text and progress in clerk.get(url("corrections")).text
    carry_out(Decision.objects.get(), today=clock.today())
    assert "Being carried out" not in clerk.get(progress).text and found() == []
    assert "carried by earlier corrections" in clerk.get(url("correction", revise(billed, 310).pk)).text


def test_a_penalty_is_shown_with_its_arithmetic_then_charged_and_withdrawn(billed, clerk):
    add_reading(billed, 400)
    page = url("charge_penalty", billed.pk)
    form = {"first_month": "2024-12", "last_month": "2024-12", "reason": "Meter bypassed"}
    review = clerk.post(page, form)

    assert "Meter bypassed" in clerk.post(page, form | confirmation(review), follow=True).text
    penalty = Penalty.objects.get()
    assert f"3 × ¥{penalty.shortfall:,} = ¥{penalty.amount:,}" in review.text
    assert "Withdrawn" in clerk.post(url("withdraw_penalty", penalty.pk), {"reason": "Not theft"}, follow=True).text


def test_the_customer_is_told_of_each_correction_applied_and_of_no_other(billed):
    for kwh, action in [(280, "dismiss"), (300, "carry"), (200, "reissue"), (210, None)]:
        revise(billed, kwh, action)

    create_owed(today=clock.today(), legal=False)

    notices = list(Notice.objects.filter(kind="bill_corrected"))
    notices.sort(key=lambda notice: int(notice.subject))
    carried, reissued = map(repr, all_kinds()["bill_corrected"].compose(notices, whole=False, today=clock.today()))
    assert all(words in carried for words in ("'260 kWh', '300 kWh'", "Amount added", "on your next bill"))
    assert all(words in reissued for words in ("'300 kWh', '200 kWh'", "Amount reduced", "replaces this one"))

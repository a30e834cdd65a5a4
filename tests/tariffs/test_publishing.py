from datetime import date

import pytest
from django.db import DatabaseError, transaction
from django.utils import translation

from kenshin.billing.book import BOOK
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.tariffs import comparison
from kenshin.tariffs.models import Plan, PlanVersion, Policy, WordingChange
from kenshin.tariffs.operations import publishing
from tests.factories import add_contract, add_reading, bill_now
from tests.support.tariffs import AQUA, DEARER, draft, person, publish


@pytest.fixture(autouse=True)
def contract(catalog):
    return add_contract(plan=AQUA)


@pytest.fixture
def author():
    return person("author", "approve_planversion")


@pytest.fixture
def approver():
    return person("approver", "approve_planversion")


def submit(change, by):
    publishing.submit(change, by=by, today=clock.today(), book=BOOK)
    return change


def approve(change, by):
    publishing.approve(change, by=by, submitted_at=change.submitted_at, today=clock.today(), book=BOOK)


def withdraw(change):
    publishing.withdraw(change, why="Costs fell", today=clock.today())


def refused(operation, *args, **kwargs):
    with pytest.raises(Refusal) as caught:
        operation(*args, **kwargs)
    return caught.value.code


def test_only_a_second_person_with_the_permission_approves(author, approver):
    version = submit(draft(by=author), author)

    assert refused(approve, version, author) == "own_change"
    assert refused(approve, version, person("clerk", "change_planversion")) == "not_permitted"
    approve(version, approver)
    assert (version.status, version.published_on, version.published_by) == ("published", date(2024, 12, 28), approver)


def test_whoever_edited_the_draft_cannot_approve_it_though_another_submits(author, approver):
    assert refused(approve, submit(draft(by=approver), author), approver) == "own_change"


def test_a_one_person_retailer_approves_its_own_change(author):
    Policy.objects.update_or_create(id=1, defaults={"second_approver": False})
    version = submit(draft(by=author), author)

    approve(version, author)

    assert version.status == "published"


def test_an_edit_voids_the_submission_that_the_approver_read(author, approver):
    version = submit(draft(by=author), author)
    as_read = PlanVersion.objects.get(pk=version.pk)
    version.minimum = 900
    publishing.save_draft(version, by=author)
    assert refused(approve, version, approver) == "not_submitted"

    submit(version, author)

    assert refused(approve, as_read, approver) == "not_submitted"


def test_notice_counts_from_the_day_of_approval(author, approver, today):
    assert refused(submit, draft("2025-01-26"), author) == "notice_too_short"
    version = submit(draft("2025-01-27"), author)

    today("2024-12-29")
    assert refused(approve, version, approver) == "notice_too_short"
    today("2024-12-28")
    approve(version, approver)


def test_a_change_needs_a_reason():
    assert refused(publish, draft(reason="")) == "reason_required"


def test_a_version_can_be_withdrawn_until_the_day_before_it_applies(today):
    version = publish(draft())

    today("2025-04-01")
    assert refused(withdraw, version) == "already_in_force"
    today("2025-03-31")
    withdraw(version)

    assert (version.status, version.retired_on) == ("withdrawn", date(2025, 3, 31))
    assert refused(withdraw, version) == "not_published"


def test_nothing_may_make_an_announced_version_change_more_than_its_notice_listed():
    april = publish(draft())
    june = publish(draft("2025-06-01", tiers=DEARER, minimum=500))

    assert refused(withdraw, april) == "later_version"
    assert refused(publish, draft("2025-05-01", tiers=DEARER, fees={})) == "later_version"
    publish(draft("2025-05-01", tiers=DEARER, minimum=400))
    withdraw(june)


def test_the_database_keeps_a_published_version_as_it_is():
    version = publish(draft())
    row = PlanVersion.objects.filter(pk=version.pk)

    assert refused(publishing.save_draft, version, by=None) == "already_published"
    assert refused(publishing.delete_draft, version) == "already_published"
    for write in (lambda: row.update(minimum=1), lambda: row.update(status="draft"), row.delete):
        with pytest.raises(DatabaseError), transaction.atomic():
            write()


def test_the_period_with_the_effective_date_is_billed_in_two_segments_and_drafts_in_none(contract, author, today):
    publish(draft("2025-01-27"))
    submit(draft("2025-02-01", minimum=99999), author)
    add_reading(contract, 310, "2025-01-10", "2025-02-09")
    today("2025-02-10")

    [bill] = bill_now()

    energy = [(line["days"], line["unit_price"]) for line in bill["lines"] if line["kind"] == "energy"]
    assert [pair for pair in energy if pair[1] != "30.40"] == [(17, "23.66"), (14, "24.87")]
    assert bill["total"] < 20000


@pytest.mark.parametrize(("plan", "reaches"), [(None, True), ("standard-s", True), ("air-water-b", False)])
def test_wording_needs_notice_where_it_reaches_a_customer_even_through_a_rider(plan, reaches):
    plan = Plan.objects.filter(code=plan).first()
    change = WordingChange(plan=plan, clause="第5条", new_text="新", reason="law", effective_on=date(2025, 1, 26))

    if reaches:
        assert refused(publish, change) == "notice_too_short"
    else:
        assert publish(change).status == "published"


def test_only_the_changed_items_are_listed_old_beside_new_in_the_readers_language():
    version = draft(tiers=DEARER, fees={"transfer": 220, "sms": 220, "paper": 0}, minimum=300)

    assert [item[1:] for item in comparison.changed_items(comparison.follows(version), version)] == [
        ("Energy charge, tier 1", "¥23.66 per kWh up to 300 kWh", "¥24.87 per kWh up to 300 kWh"),
        ("Minimum charge", "None", "¥300.00 a month"),
        ("Paper slip fee", "¥110 a month", "None"),
    ]
    with translation.override("ja"):
        assert ("base:30", "基本料金 30A", "1,760.25円/月") in comparison.price_items(version)


def test_a_version_follows_the_last_that_stands_and_a_correction_is_compared_with_what_it_corrects():
    first = PlanVersion.objects.get(plan__code=AQUA)
    withdraw(publish(draft("2025-03-01")))
    april = publish(draft())
    correction = draft(correction="Mistyped")

    assert comparison.follows(first) is None
    assert (comparison.follows(april), comparison.baseline(april)) == (first, first)
    assert (comparison.follows(correction), comparison.baseline(correction)) == (first, april)
    assert comparison.baseline(publish(correction)) == april

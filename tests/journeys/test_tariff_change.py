"""A tariff change from its approval to the split bill, with a real worker, broker and SMTP server."""

from django.urls import reverse

from kenshin.billing.book import BOOK
from kenshin.common import clock
from kenshin.common.broker import wake
from kenshin.contracts.operations import applications, supply
from kenshin.notifications import waking
from kenshin.notifications.models import Notice
from kenshin.tariffs.operations import publishing
from tests.factories import add_contract, add_reading, bill_now, load_catalog, point
from tests.support.notices import add_months_of_usage, apply, mails_on, request, who
from tests.support.services import running_worker, wait_until
from tests.support.staff import client_for, member
from tests.support.tariffs import AQUA, draft

STAYER, LEAVER, OTHER_PLAN, LATE_JOINER = 1, 2, 3, 4


def test_everyone_affected_is_told_before_and_after_and_the_bill_is_split(transactional_db, broker, smtp, today):
    def worker():
        return running_worker(queue="legal", EMAIL_URL=smtp.url)

    def arrived(count, subject):
        """Wait until so many notices have gone in all, and return the mail that has this in its subject."""
        wait_until(lambda: Notice.objects.delivered().count() >= count)
        return sorted(mail for mail in mails_on(smtp) if subject in mail.subject)

    today("2025-02-20")
    load_catalog()
    stayer = add_contract(STAYER, plan=AQUA, name="髙﨑 𠮷男")
    leaver = add_contract(LEAVER, plan=AQUA)
    add_contract(OTHER_PLAN)
    add_months_of_usage(STAYER, "2024-11-10", 3, kwh=200)
    bill_now()
    editor, approver = member("tariff editor"), client_for("tariff approver")
    version = draft("2025-04-01", by=editor)
    publishing.submit(version, by=editor, today=clock.today(), book=BOOK)

    with worker():
        # Only the approval wakes the worker.
        url = reverse("admin:plan_version_approve", args=[version.pk])
        form = {field.name: field.value() for field in approver.get(url).context["form"]}
        assert approver.post(url, form).status_code == 302
        before = arrived(2, "改定のお知らせ")
        assert who(before) == [STAYER, LEAVER]
        assert not before[0].lacks("髙﨑 𠮷男", "2025年4月1日", "23.66円", "24.87円", "726円の増加")

        supply.move_out(contract=leaver, request=request("2025-03-20"))
        applications.accept_application(apply(LATE_JOINER, AQUA), request=request())
        wake(waking.LEGAL)
        assert who(arrived(6, "改定のお知らせ")) == [STAYER, LEAVER, LATE_JOINER]

    today("2025-04-01")
    with worker():
        wake(waking.LEGAL)  # As the scheduler does each minute.
        after = arrived(8, "改定しました")
    assert who(after) == [STAYER, LATE_JOINER]
    assert not after[0].lacks("2025年4月1日", "24.87円", point(STAYER))
    assert OTHER_PLAN not in who(mails_on(smtp))
    assert len(smtp.messages) == Notice.objects.filter(legal=True).count() == 8
    proof = approver.get(reverse("admin:compliance_topic", args=[f"version-{version.pk}"]))
    assert proof.text.count("All told in time") == 2

    today("2025-04-10")
    add_reading(stayer, kwh=200, first="2025-02-10", last="2025-03-09")
    add_reading(stayer, kwh=248, first="2025-03-10", last="2025-04-09")
    [bill] = [bill for bill in bill_now() if (bill["supply_point"], bill["month"]) == (point(STAYER), "2025-04")]
    # 22 days at the old price and 9 at the new, at 8 kWh a day.
    energy = [line["amount"] for line in bill["lines"] if line["kind"] == "energy"]
    assert energy == ["4164.16", "1790.64"]

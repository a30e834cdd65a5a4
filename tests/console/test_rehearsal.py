"""What the rehearsal switch keeps back, and what goes out when it ends."""

from functools import partial

import pytest
from django.test import Client
from django.urls import reverse

from kenshin.billing import tasks as billing
from kenshin.billing.models import GoLive, Run
from kenshin.common import clock
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.contracts.operations import changes
from kenshin.notifications import tasks as notices
from kenshin.notifications.models import Notice
from kenshin.payments import tasks as cards
from kenshin.payments.cards.refunds import request_refund
from kenshin.payments.dunning import tasks as dunning
from kenshin.payments.dunning.sharing import share
from kenshin.payments.models import DebitRequest, DunningStep
from kenshin.portal.accounts import logins
from kenshin.runtime.monitoring import metrics
from tests import factories
from tests.cards.helpers import charged
from tests.factories import command
from tests.support import corrections, payments
from tests.support.contracts import refused
from tests.support.going_live import go_live, rehearse
from tests.support.notices import request
from tests.support.staff import client_for

ACCOUNT = {"bank": "0001", "branch": "001", "account_type": 1, "account_number": "0000001", "account_holder": "ミホン"}


@pytest.fixture
def admin(db, today):
    today("2024-12-28")
    factories.load_catalog()
    client = client_for(ADMINISTRATOR, email="staff@example.com")
    rehearse(client)
    return client


@pytest.fixture
def contract(admin):
    factories.add_reading(found := factories.add_contract(**ACCOUNT))
    return found


def test_no_scheduled_job_bills_mails_duns_or_charges_until_going_live(admin, smtp, stripe, today):
    factories.add_reading(factories.add_contract(payment_method="transfer"))
    factories.add_reading(by_card := factories.add_contract(2, payment_method="card"))
    stripe.save_card(by_card.customer)

    def night():
        for task in (billing.run_daily_billing, cards.charge_cards, dunning.run_dunning, notices.send_bulk):
            task()
        nightly = Run.objects.filter(started_by="").exists()
        return nightly, bool(stripe.taken()), DunningStep.objects.exists(), bool(smtp.recipients)

    assert "real and stay" in command("run_billing").err
    today("2025-03-01")
    assert night() == (False,) * 4
    go_live(admin)
    assert night() == (True,) * 4


def test_commands_that_reach_customers_say_that_a_rehearsal_is_on(contract, smtp, stripe, tmp_path):
    factories.bill_now()

    assert "Notices wait until you go live" in command("send_notices").err
    for name, *args in (["run_dunning"], ["charge_cards"], ["print_letters", tmp_path]):
        assert command(name, *args, status=1).err.startswith("rehearsal:")
    assert command("export_debits", tmp_path / "out", "--on", "2025-01-27", status=1).err.startswith("rehearsal:")
    assert (smtp.recipients, DebitRequest.objects.count()) == ([], 0)


def test_no_card_is_refunded_and_no_debt_is_shared_until_going_live(admin, stripe, today):
    factories.add_reading(factories.add_contract(payment_method="transfer"))
    factories.add_reading(by_card := factories.add_contract(2, payment_method="card"))
    stripe.save_card(by_card.customer)
    go_live(admin)
    factories.bill_now()
    charge = charged()
    rehearse(admin, agreed="on")
    today("2025-03-01")
    staff = {"reason": "As agreed", "today": clock.today(), "by": "clerk"}
    actions = (
        partial(request_refund, charge, amount=100, **staff),
        partial(share, recipient="見本電力", days=1, customer=None, **staff),
    )

    for action in actions:
        with refused("rehearsal"):
            action()
    go_live(admin)
    assert all(action().pk for action in actions)


def test_nobody_can_apply_online_until_going_live(admin, smtp):
    assert Client().get(reverse("portal:apply")).url == reverse("portal:apply_closed")
    assert Client().post(reverse("portal:apply_review")).url == reverse("portal:apply_closed")
    go_live(admin)
    assert Client().get(reverse("portal:apply")).status_code == 200


def test_only_staff_get_a_link_to_the_customer_pages(admin, contract, mailoutbox):
    own = factories.add_contract(2, email="Staff@example.com")
    for one in (contract, own):
        logins.send_link(one.customer.email.lower())

    assert [mail.to[0].lower() for mail in mailoutbox] == ["staff@example.com"]
    assert "A rehearsal is on" in admin.post(reverse("admin:customer_login", args=[contract.customer_id])).text
    asked = Client().post(reverse("account_reset_password"), {"email": "a@example.com"}, HTTP_ACCEPT_LANGUAGE="en")
    assert "cannot send mail at present" in asked.text


def test_pages_show_a_banner_and_nothing_raises_an_alarm(admin, contract, today):
    factories.bill_now()
    command("send_notices")
    today("2025-03-01")

    dashboard, gauges = admin.get(reverse("admin:index")), metrics.exposition(today=clock.today()).splitlines()
    assert "are kept back" in dashboard.text and "are kept back" in admin.get(reverse("admin:bills")).text
    assert "Notices are not going out" not in dashboard.text and "Billing has not run" not in dashboard.text
    assert {"kenshin_rehearsal 1", "kenshin_mail_blocked 0", 'kenshin_notices_overdue{class="bulk"} 0'} <= set(gauges)
    go_live(admin)
    assert "are kept back" not in admin.get(reverse("admin:bills")).text


def test_stopping_a_live_installation_needs_consent_and_is_in_the_history(admin, contract):
    go_live(admin)
    factories.bill_now()

    assert "may miss their deadlines" in rehearse(admin).text and not GoLive.current().rehearsing
    rehearse(admin, agreed="on")
    assert "have been stopped since" in admin.get(reverse("admin:index")).text
    assert "On, after going live" in admin.get(reverse("admin:history")).text


def test_going_live_counts_and_sends_only_what_is_still_true(admin, contract, smtp, today):
    factories.bill_now()
    command("send_notices")
    corrections.revise(contract, 200, "reissue")
    outcome = changes.change_amperes(contract=contract, amperes=40, request=request())
    changes.withdraw_change(change=outcome.change, request=request())

    review = go_live(admin)
    command("send_notices")

    assert [note for note in review.context["consequences"] if "Mailed" in note] == ["Mailed at once: Bill ready (1)"]
    assert [notice.subject[-2:] for notice in Notice.objects.delivered()] == ["-2"] and len(smtp.recipients) == 1
    assert payments.export()


@pytest.mark.parametrize(("live_first", "told"), [(False, 0), (True, 1)])
def test_a_price_mended_before_going_live_is_told_to_nobody(admin, contract, smtp, today, live_first, told):
    version = """
        [[plans.standard-s.versions]]
        effective_on = 2025-03-01
        reason = "economy"
        base = { 30 = "935.25" }
        tiers = [{ price = "%s" }]
    """
    factories.with_file("load_catalog", version % "31.00", "--accept-unusual")
    today("2025-03-05")
    if live_first:
        go_live(admin)
    factories.with_file("load_catalog", version % "30.00" + 'correction = "A typing mistake"', "--accept-unusual")
    if not live_first:
        go_live(admin)
    command("send_notices")

    assert Notice.objects.delivered().filter(kind="change_corrected").count() == told
    assert len(smtp.recipients) == told

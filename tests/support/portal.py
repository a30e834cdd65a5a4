"""Signing in as a customer, and checking pages in a browser."""

import re
from datetime import timedelta

from django.conf import settings
from django.test import Client

from kenshin.common import clock
from kenshin.contracts.documents import current_matters
from kenshin.contracts.models import Application
from kenshin.contracts.operations.applications import accept_application, submit_application
from kenshin.contracts.operations.premises import Request
from kenshin.notifications import sending, sweeping
from kenshin.portal.accounts import logins
from kenshin.tariffs.models import Plan
from tests.factories import point

PHONE, DESKTOP = {"width": 375, "height": 740}, {"width": 1280, "height": 860}


def login_of(customer):
    """The login that the customer would have after opening the activation mail."""
    user = logins.make_login(customer.email)
    logins.confirm_mailbox(user)
    return user


def client_of(customer):
    client = Client(headers={"accept-language": "en"})
    client.force_login(login_of(customer))
    return client


def sign_in(page, server_url, customer):
    session = client_of(customer).cookies[settings.SESSION_COOKIE_NAME]
    page.context.add_cookies([{"name": session.key, "value": session.value, "url": server_url}])


def check_page(page, widths=(PHONE, DESKTOP)):
    """Fail if the open page scrolls sideways, or axe-core finds something serious, at any of these widths."""
    from axe_playwright_python.base import AXE_SCRIPT

    page.evaluate(AXE_SCRIPT)
    for size in widths:
        page.set_viewport_size(size)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], f"{page.url} is too wide"
        found = page.evaluate("axe.run({resultTypes: ['violations'], preload: false}).then(all => all.violations)")
        serious = [one for one in found if one["impact"] in ("serious", "critical")]
        assert [(page.url, one["id"], [node["html"] for node in one["nodes"]]) for one in serious] == []


def deliver():
    """Mail every notice that is owed. Needs the `smtp` fixture."""
    for legal in (True, False):
        sweeping.create_owed(today=clock.today(), legal=legal)
    sending.send_waiting(today=clock.today())


def apply_for(customer, n=90):
    """A further contract for this customer, made by application, so that it has its documents."""
    today, plan = clock.today(), Plan.objects.get(code="standard-s")
    application = Application(
        customer=customer,
        name=customer.name,
        email=customer.email,
        address="東京都見本区見本町9-9",
        supply_point=point(n),
        start_on=today + timedelta(days=5),
        plan=plan,
        amperes=30,
        channel="call",
        payment_method="transfer",
        consents_to_matters=True,
    )
    submit_application(application, matters_digest=current_matters(plan, today=today).digest, today=today)
    accept_application(application, request=Request(today=today), metering_day=10)
    return application


def code_in(text):
    """The confirmation code in a mail."""
    return re.search(r"■.*?(\d{6})", text)[1]

"""Signing in as a customer, and checking pages in a browser."""

from django.conf import settings
from django.test import Client

from kenshin.portal.accounts import logins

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
    from axe_playwright_python.sync_playwright import Axe

    for size in widths:
        page.set_viewport_size(size)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], f"{page.url} is too wide"
        found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
        serious = [one for one in found if one["impact"] in ("serious", "critical")]
        assert [(page.url, one["id"], [node["html"] for node in one["nodes"]]) for one in serious] == []

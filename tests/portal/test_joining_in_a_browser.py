"""One customer's story in a real browser: by keyboard alone on a phone, and by mouse with JavaScript off."""

import re

from kenshin.common import clock
from kenshin.contracts.models import Application
from kenshin.contracts.operations.applications import accept_application
from kenshin.contracts.operations.premises import Request
from kenshin.portal.accounts import logins
from tests import factories
from tests.support.contracts import AQUA, LONG_TERM, STANDARD, ask, fees, history, start
from tests.support.portal import DESKTOP, PHONE, check_page, code_in

NAME, PASSWORD = "<script>alert(1)</script>見本", "a long and odd phrase"


class Mouse:
    def __init__(self, page):
        self.page = page

    def type(self, name, text):
        self.page.fill(f"[name={name}]", text)

    def tick(self, selector):
        self.page.check(selector)

    def go(self, name, role="button"):
        with self.page.expect_navigation():
            self.press(self.page.get_by_role(role, name=name).first)
        self.look()

    def press(self, target):
        target.click()

    def look(self):
        """axe-core cannot run without JavaScript."""


class Keyboard(Mouse):
    def reach(self, target, key="Tab"):
        element = target.element_handle()
        for _stroke in range(60):
            if element.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"{key} does not lead to {target}")

    def type(self, name, text):
        self.reach(self.page.locator(f"[name={name}]"))
        self.page.keyboard.insert_text(text)

    def tick(self, selector):
        target = self.page.locator(selector)
        group = f"[name={target.get_attribute('name')}]"
        self.reach(
            self.page.locator(f"{group}:checked" if self.page.locator(f"{group}:checked").count() else group).first
        )
        self.reach(target, "ArrowDown")
        self.page.keyboard.press("Space")

    def press(self, target):
        self.reach(target)
        self.page.keyboard.press("Enter")

    def look(self):
        check_page(self.page, widths=(DESKTOP, PHONE))


def sign_up(hands, outbox):
    hands.go("Compare the plans")
    hands.go(re.compile("Apply for this plan.*Standard S"), "link")
    hands.type("supply_point", "０３－００００ 0000-0000-0000-0077")
    hands.type("address", "東京都見本区見本町7-7")
    hands.go("Continue")
    hands.tick("[name=amperes][value='40']")
    hands.go("Continue")
    assert hands.page.is_hidden("[name=bank]")
    hands.tick("[value=debit]")
    for name, text in {"bank": "1", "branch": "123", "account_number": "1234567", "account_holder": "ミホン"}.items():
        hands.type(name, text)
    hands.go("Continue")
    hands.type("name", NAME)
    hands.go("Continue")
    hands.type("phone", "09012345678")
    hands.type("email", "ｎｅｗ@example.com")
    hands.go("Continue")
    hands.tick("[name=consents_to_matters]")
    hands.tick("[name=electronic_consent]")
    hands.go("Continue")
    assert NAME in hands.page.inner_text("main")
    hands.go("Send me the code")
    hands.type("code", code_in(outbox[-1].body))
    hands.go("Send my application")


def live_through(hands, url, today, settings, outbox):
    page, settings.SITE_URL, settings.EMAIL_CONFIGURED = hands.page, url, True
    today("2024-10-27")
    factories.load_catalog()
    page.goto(url)
    hands.look()
    sign_up(hands, outbox)

    application = Application.objects.get()
    contract = accept_application(application, request=Request(today=clock.today()), metering_day=10)
    start(contract, LONG_TERM, ask("2024-11-10", today="2024-10-27"))
    today("2024-12-28")
    factories.add_reading(contract)
    [bill] = factories.bill_now()
    logins.send_link(application.email)
    page.goto(next(word for word in outbox[-1].body.split() if word.startswith(url)))
    hands.type("password1", PASSWORD)
    hands.type("password2", PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert f"¥{bill['total']:,}" in page.inner_text("main")

    page.goto(f"{url}/my/{contract.pk}/contract/")
    assert NAME in page.inner_text("main")
    hands.go("Join Aqua Energy 100", "link")
    hands.go("Continue")
    assert "mid-term fee of ¥5,000" in page.inner_text("main")
    hands.tick("[name=agreed]")
    hands.go("Confirm the change")
    today("2025-01-20")
    page.reload()
    hands.go("Leave Aqua Energy 100", "link")
    hands.tick("[value='2025-03-10']")
    hands.go("Continue")
    hands.go("Confirm the change")

    assert history(contract) == {"2025-01-10": AQUA, "2025-03-10": STANDARD}
    assert (application.amperes, fees(contract)) == (40, [("2025-01-10", 5000)])


def test_a_visitor_signs_up_joins_aqua_and_leaves_it_by_keyboard(page, live_server, today, settings, mailoutbox):
    live_through(Keyboard(page), live_server.url, today, settings, mailoutbox)

    for path in ["plans/standard-s/", "power-mix/", "simulator/upload/"]:
        page.goto(f"{live_server.url}/{path}")
        check_page(page)


def test_the_same_can_be_done_without_javascript(page, live_server, today, settings, mailoutbox):
    page.set_viewport_size(DESKTOP)
    page.context.new_cdp_session(page).send("Emulation.setScriptExecutionDisabled", {"value": True})

    live_through(Mouse(page), live_server.url, today, settings, mailoutbox)

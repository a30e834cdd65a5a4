from kenshin.portal.accounts import logins
from tests import factories
from tests.support.portal import PHONE, check_page, deliver

PASSWORD = "a long and odd phrase"


def test_a_customer_activates_and_reads_everything_by_keyboard(page, live_server, today, smtp, settings, mailoutbox):
    today("2025-01-15")
    settings.SITE_URL = live_server.url
    factories.load_catalog()
    contract = factories.add_contract(1, plan="aqua-energy-100", language="en")
    factories.add_contract(2, customer=1001, start_on="2025-01-10")
    factories.add_half_hours(contract, [9] * 30 + [12] * 35)
    factories.bill_now()
    deliver()

    def follow(name):
        with page.expect_navigation():
            page.get_by_role("link", name=name).first.press("Enter")
        check_page(page)

    page.set_viewport_size(PHONE)
    page.goto(f"{live_server.url}/my/")
    check_page(page)
    logins.send_link(contract.customer.email)
    page.goto(next(word for word in mailoutbox[0].body.split() if word.startswith(live_server.url)))
    page.locator("[name=password1]").press_sequentially(PASSWORD)
    page.keyboard.press("Tab")
    page.keyboard.type(PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    check_page(page)

    follow("See the bill")
    assert "270 kWh → 372 kWh" in page.inner_text("#difference")
    for name in ["By day", "Bills", "Inbox", "Your electricity bill"]:
        follow(name)
    page.goto(f"{live_server.url}/my/")
    follow("Best plan for me")
    assert page.locator("script").count() == 0

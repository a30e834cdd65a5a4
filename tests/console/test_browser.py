from playwright.sync_api import expect

from kenshin.billing import operations
from kenshin.billing.models import Run


def test_staff_cure_a_hold_watch_a_preview_and_switch_language(live_server, page, held, admin_user):
    page.goto(f"{live_server.url}/console/")
    page.locator("[name=login]").fill("admin")
    page.locator("[name=password]").fill("password")
    page.get_by_role("button", name="Sign in").click()

    billing = page.locator("summary", has_text="Billing")
    billing.wait_for()  # The page is hidden until its scripts have run, and a key press does not wait for that.
    billing.press("Enter")
    page.get_by_role("link", name="Held bills", exact=True).click()
    page.get_by_role("link", name="Enter a reading").click()
    page.get_by_label("Usage (kWh)").fill("260")
    page.get_by_role("button", name="Review").click()
    page.get_by_role("button", name="Record the reading").click()

    billing.click()
    page.get_by_role("link", name="Bill runs", exact=True).click()
    page.get_by_role("button", name="Preview today's run").click()
    expect(page.get_by_text("Waiting for a worker")).to_be_visible()
    run = Run.objects.get(preview=True)
    operations.plan_run(run)
    operations.bill_next_chunk(run)
    operations.finish_run(run)
    expect(page.get_by_role("link", name="Issue the bills")).to_be_visible()

    page.get_by_role("searchbox").fill("みほん")
    page.get_by_role("searchbox").press("Enter")
    page.get_by_text("Nobody matches").wait_for()
    page.get_by_role("button", name="日本語").click()
    expect(page.get_by_text("該当するお客さまが見つかりません")).to_be_visible()

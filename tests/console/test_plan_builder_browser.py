from playwright.sync_api import expect

from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.tariffs.models import PlanVersion
from tests.support.shapes import load_shapes
from tests.support.staff import member, sign_in


def test_staff_build_a_time_of_use_plan_from_its_template_through_to_approval(live_server, page, today):
    today("2024-07-22")
    load_shapes()
    sign_in(page, live_server, member(ADMINISTRATOR))
    page.goto(f"{live_server.url}/console/plans/new/")
    page.get_by_role("link", name="All-electric, by time of day").click()
    page.locator("[name=code]").fill("denka")
    page.locator("[name=name]").fill("でんかナイト")
    page.locator("[name=area]").select_option("kansai")
    page.get_by_role("button", name="Save").click()

    bill = page.locator("#sample-bill")
    expect(bill).to_contain_text("There is no sample bill yet")
    page.get_by_role("group", name="Step 1").get_by_label("Yen a month").fill("2000")
    page.get_by_label("Yen a month per kVA").fill("480")
    for number in (1, 2, 3):
        page.get_by_role("group", name=f"Band {number}").get_by_label("Yen per kWh").fill("30")
    expect(bill).to_contain_text("¥12,047")  # 2,000 + 300 × (30 + 3.49)

    page.get_by_role("button", name="Bands: add a row").click()
    added = page.get_by_role("group", name="Band 4")
    expect(added.get_by_label("Name", exact=True)).to_be_focused()
    page.keyboard.type("朝")
    added.get_by_label("Yen per kWh").fill("35")
    added.get_by_role("button", name="Move up").click()
    expect(page.locator("[name=bands_2_name]")).to_have_value("朝")
    page.get_by_label("Paint the hours of a band").select_option(label="3. 朝")
    sunday = page.locator(".k-week tbody tr").nth(6).locator("td")
    sunday.scroll_into_view_if_needed()
    box = sunday.bounding_box()
    page.mouse.move(box["x"] + box["width"] * 12.5 / 48, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 15.5 / 48, box["y"] + 5)
    page.mouse.up()
    expect(page.locator("[name=bands_2_hours]")).to_have_value("06:00-08:00")
    expect(page.locator("td[title='06:00–08:00 朝']")).to_have_count(16)

    page.locator("[name=bands_0_price]").press("Enter")
    page.get_by_role("link", name="Ask for approval").click()
    page.get_by_role("button", name="Ask for approval").click()
    page.get_by_text("The change awaits approval").wait_for()
    sign_in(page, live_server, member(ADMINISTRATOR))
    page.reload()
    expect(page.locator("td[title='06:00–08:00 朝']")).to_have_count(16)
    page.get_by_role("link", name="Approve and publish").click()
    page.get_by_role("button", name="Approve and publish").click()
    page.get_by_text("The change is published").wait_for()

    bands = PlanVersion.objects.get(plan__code="denka", plan__size="demand", status="published").figures["bands"]
    assert [band["name"] for band in bands] == ["昼間（夏季）", "昼間（その他季）", "朝", "夜間・休日"]


def test_the_form_works_in_a_browser_that_runs_no_script(live_server, page, today, admin_user):
    today("2024-07-22")
    load_shapes()
    version = PlanVersion.objects.get(plan__code="power")
    with page.context.browser.new_context(java_script_enabled=False, locale="en-GB") as context:
        plain = context.new_page()
        sign_in(plain, live_server, admin_user)
        plain.goto(f"{live_server.url}/console/versions/{version.pk}/copy/")
        plain.get_by_role("group", name="Band 1").get_by_role("button", name="Remove this row").click()
        plain.locator("[name=bands_0_price]").fill("10")
        plain.locator("[name=base_per_unit]").fill("1000")
        plain.get_by_role("button", name="Update the sample bill").click()
        expect(plain.locator("#sample-bill")).to_contain_text("¥9,047")  # 5 × 1,000 + 300 × (10 + 3.49)
        plain.get_by_role("button", name="Save the draft").click()
        expect(plain.get_by_text("Old beside new")).to_be_visible()

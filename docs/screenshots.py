"""Regenerates every image in docs/images from the demo. Run it with `make screenshots`."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

IMAGES = Path(__file__).with_name("images")
DESKTOP, PHONE = {"width": 1280, "height": 860}, {"width": 390, "height": 800}


class Login(NamedTuple):
    url: str
    name: str
    password: str


@contextmanager
def demo() -> Iterator[list[Login]]:
    """The running demo's logins, up to the first for the customer pages."""
    command = [sys.executable, str(Path(__file__).parents[1] / "manage.py"), "demo", "--port", "0"]
    environment = os.environ | {"KENSHIN_LANGUAGE": "en"}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            printed = ""
            for line in process.stdout:
                printed += line
                found = re.findall(r"(http\S+)\s+User name: (\S+)\s+Password: (\S+)\n", printed)
                if found and found[-1][0].endswith("/my/"):
                    yield [Login(*each) for each in found]
                    return
            sys.exit("The demo stopped before it printed its logins.")
        finally:
            process.terminate()
            process.communicate()


def signed_in(browser: Browser, login: Login, **options: object) -> Page:
    page = browser.new_page(locale="en-GB", timezone_id="Asia/Tokyo", **options)
    page.set_default_timeout(120_000)
    page.goto(login.url)
    page.fill("[name=login]", login.name)
    page.fill("[name=password]", login.password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    return page


def follow(page: Page, name: str) -> None:
    with page.expect_navigation():
        page.get_by_role("link", name=name).first.click()


def save(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.screenshot(path=IMAGES / f"{name}.png", animations="disabled")


def public_pages(browser: Browser, url: str) -> None:
    page = browser.new_page(locale="en-GB", viewport=DESKTOP | {"height": 1100})
    page.goto(url)
    save(page, "portal-front")
    page.set_viewport_size(DESKTOP)
    with page.expect_navigation():
        page.get_by_role("button", name="Compare the plans").click()
    save(page, "portal-simulator")


def customer_pages(browser: Browser, login: Login) -> str:
    """Returns the number of the customer's latest bill."""
    page = signed_in(browser, login, viewport=DESKTOP)
    save(page, "portal-home")
    follow(page, "Best plan for me")
    save(page, "portal-best-plan")
    follow(page, "Usage")
    save(page, "portal-usage")
    page.goto(login.url)
    follow(page, "See the bill")
    bill = page.url.rstrip("/")
    page.set_viewport_size(DESKTOP | {"height": 1040})
    save(page, "portal-bill")
    pdf = page.request.get(f"{bill}.pdf").body()
    subprocess.run(["pdftoppm", "-png", "-r", "120", "-singlefile", "-", IMAGES / "bill"], input=pdf, check=True)

    phone = signed_in(browser, login, viewport=PHONE, device_scale_factor=2)
    with phone.expect_navigation():
        phone.get_by_role("button", name="日本語").click()
    save(phone, "portal-phone")
    return bill.rpartition("/")[2]


def console(browser: Browser, login: Login, bill: str) -> None:
    page = signed_in(browser, login, viewport={"width": 1440, "height": 900})
    save(page, "console-dashboard")
    page.goto(f"{login.url}bills/{bill}/")
    save(page, "console-bill")
    page.goto(f"{login.url}history/")
    save(page, "console-history")
    for name in ("debts", "reports"):
        page.goto(f"{login.url}{name}/")
        save(page, f"console-{name}")
    for name, listing in {"console-compliance": "compliance/", "console-correction": "corrections/"}.items():
        page.goto(login.url + listing)
        with page.expect_navigation():
            page.locator(f"td a[href^='/console/{listing}']").first.click()
        save(page, name)


def take(logins: list[Login]) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=["--disable-gpu"])
        public_pages(browser, logins[-1].url.removesuffix("my/"))
        console(browser, logins[0], customer_pages(browser, logins[-1]))


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


def main() -> None:
    if not (chromium() and shutil.which("pdftoppm")):
        sys.exit("This needs Chromium and pdftoppm. On Debian: sudo apt install chromium poppler-utils fonts-noto-cjk")
    before = {image: image.stat().st_mtime_ns for image in IMAGES.iterdir()}
    with demo() as logins:
        take(logins)
    if missed := [image.name for image, written in before.items() if image.stat().st_mtime_ns == written]:
        sys.exit(f"Nothing here makes {', '.join(missed)}. Add a step for each.")


if __name__ == "__main__":
    main()

import os

import hypothesis
import pytest
from django.conf import settings
from django.utils import translation
from xdist.scheduler import WorkStealingScheduling

from kenshin.runtime.throw_away import discard
from tests.support.browser import _browser, page  # noqa: F401
from tests.support.database import _migrated_home, django_db_setup  # noqa: F401
from tests.support.services import broker, kenshin  # noqa: F401
from tests.support.smtp import smtp  # noqa: F401
from tests.support.stripe import _stand_in, stripe  # noqa: F401

hypothesis.settings.register_profile("kenshin", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("kenshin")


def pytest_sessionstart():
    # A process that the code under test starts should share this home, not load the test settings and get a new one.
    os.environ["DJANGO_SETTINGS_MODULE"] = "kenshin.config.settings"


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    """Each process takes one unbroken run of tests, so that few modules set up their fixtures in both."""
    return WorkStealingScheduling(config, log) if config.getvalue("dist") == "load" else None


def pytest_unconfigure():
    discard(settings.HOME)


def _no_skips_in_ci(report):
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped when CI is set: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active, which must not reach the next test."""
    translation.activate("en")


@pytest.fixture
def today(monkeypatch):
    """Set the business date: `today("2024-12-28")`."""
    return lambda day: monkeypatch.setenv("KENSHIN_TODAY", str(day))

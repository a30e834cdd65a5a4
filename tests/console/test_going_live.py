"""The go-live page: its steps, the catalog, the mail test and the control totals."""

from datetime import timedelta

import pgtrigger
import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from kenshin.billing.models import BillComparison, GoLive
from kenshin.common.history import Event
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.tariffs.models import Levy, Plan, Policy, Retailer
from tests import factories
from tests.support import tariffs
from tests.support.comparing import standard_s
from tests.support.going_live import go_live, rehearse, steps, upload_catalog
from tests.support.posting import as_shown, send
from tests.support.staff import client_for

PAGE, CATALOG, MAIL, TOTALS = (reverse(f"admin:go_live{name}") for name in ("", "_catalog", "_mail", "_totals"))


@pytest.fixture
def admin(db, today):
    today("2024-12-28")
    return client_for(ADMINISTRATOR, email="staff@example.com")


def test_the_dashboard_leads_to_the_page_until_the_first_bill(admin):
    def leads_there():
        return PAGE in [item.url for item in admin.get(reverse("admin:index")).context["items"]]

    assert leads_there()
    assert {key for key, step in steps(admin).items() if step.state == "done"} == set()
    factories.load_catalog()
    factories.add_reading(factories.add_contract())
    assert steps(admin)["bill"].facts == ["Customers with a period to bill today: 1"]
    factories.bill_now()

    assert not leads_there() and steps(admin)["bill"].state == "done"


def test_a_step_says_what_the_book_needs_and_lacks(admin, today):
    factories.load_catalog()
    factories.add_contract(payment_method="card")
    assert steps(admin)["accounts"].lacks[1].endswith("is not set up. Contracts that pay by it: 1")
    assert steps(admin)["factors"].state == "done"

    assert steps(admin)["book"].state == "done"
    factories.add_contract(2, bill_from="")
    assert "billed for days before 1 October 2024: 1." in steps(admin)["book"].lacks[0]

    today("2028-06-01")
    assert "June 2028" in steps(admin)["factors"].lacks[0]


@pytest.mark.parametrize(
    ("change", "counts"),
    [
        (lambda admin: Levy.objects.update(unit="3.50"), True),
        (lambda admin: upload_catalog(admin, standard_s(minimum='"330.00"')), True),
        (lambda admin: Policy.objects.update(irregular_period_days=9), True),
        (lambda admin: Policy.objects.update(retention_years=12), False),
        (lambda admin: tariffs.draft(), False),
    ],
)
def test_a_comparison_is_asked_for_again_once_what_it_was_rated_with_changes(admin, change, counts):
    factories.load_catalog()
    Policy.current().save()
    started_at = timezone.now() - timedelta(hours=1)
    for events in filter(lambda model: issubclass(model, Event), apps.get_app_config("tariffs").get_models()):
        with pgtrigger.ignore(*(f"{events._meta.label}:{one.name}" for one in getattr(events._meta, "triggers", []))):
            events.objects.update(pgh_created_at=started_at - timedelta(hours=1))
    BillComparison.objects.create(as_of="2024-12-28", started_at=started_at, finished_at=started_at)
    assert steps(admin)["comparison"].state == "done"

    change(admin)

    assert steps(admin)["comparison"].state == ("open" if counts else "done")


def test_a_catalog_is_loaded_only_after_a_review_of_what_it_publishes(admin):
    review = admin.post(CATALOG, {"source": "bundled"})
    assert "Aqua Energy 100" in review.text and not Plan.objects.exists()
    assert admin.post(CATALOG, as_shown(review)).status_code == 302
    assert upload_catalog(admin, (factories.FIXTURES / "retailer.toml").read_text()).status_code == 302

    assert [steps(admin)[key].state for key in ("retailer", "plans", "factors")] == ["done"] * 3


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b'[levy]\n2024 = "3.49"\n2025 = "three"', "Line 3"),
        (b"\x00\xff\xfe\x01", 'role="alert"'),
        (b"", "Choose a file"),
        (b"#" * 2_000_000, "1 MB"),
    ],
    ids=["a slip", "not text", "empty", "too large"],
)
def test_a_wrong_catalog_is_refused_whole(admin, content, said):
    answer = admin.post(CATALOG, {"source": "file", "file": SimpleUploadedFile("ours.toml", content)})

    assert said in answer.text and "confirmed" not in as_shown(answer) and not Levy.objects.exists()


def test_an_unusual_figure_in_a_catalog_needs_a_tick(admin):
    assert "Line 2" in upload_catalog(admin, '[levy]\n2024 = "34.9"').text and not Levy.objects.exists()
    assert upload_catalog(admin, '[levy]\n2024 = "34.9"', agreed="on").status_code == 302 and Levy.objects.exists()


def test_once_customers_are_billed_a_file_cannot_pass_the_second_approver(admin):
    factories.load_catalog()
    factories.add_reading(factories.add_contract())
    factories.bill_now()
    rehearse(admin, agreed="on")

    assert "a second person approves" in upload_catalog(admin, '[levy]\n2025 = "4.00"').text
    Policy.objects.update_or_create(pk=1, defaults={"second_approver": False})
    assert upload_catalog(admin, '[levy]\n2025 = "4.00"').status_code == 302


def test_only_an_administrator_switches_or_loads_a_catalog(admin):
    names = ("", "_totals", "_mail", "_catalog", "_rehearse", "_confirm")
    for role, allowed in {"billing": 3, "support": 1, "auditor": 1, "tariff editor": 0}.items():
        client = client_for(role)
        statuses = [client.get(reverse(f"admin:go_live{name}")).status_code for name in names]
        assert statuses == [200] * allowed + [403] * (6 - allowed), role


def test_the_mail_test_reaches_the_member_of_staff_and_keeps_the_servers_answer(admin, smtp):
    factories.load_catalog()
    rehearse(admin)
    smtp.at_recipient = lambda address: "550 5.1.1 No such mailbox"
    assert "No such mailbox" in admin.post(MAIL).text and "No such mailbox" in steps(admin)["mail"].lacks[0]

    smtp.at_recipient = lambda address: None
    admin.post(MAIL)
    assert smtp.recipients == ["staff@example.com"] and "250 OK" in steps(admin)["mail"].facts[0]

    Retailer.objects.update(email="other@example.com")
    assert steps(admin)["mail"].state == "open"


def test_a_control_total_that_differs_is_shown_and_must_be_accepted_to_go_live(admin):
    factories.load_catalog()
    factories.add_contract(1)
    factories.add_contract(2, end_on="2024-12-01")
    rehearse(admin)
    figures = {"totals_on": "2024-11-30", "contracts": "２", "receivables": "1,200円", "credit": 0, "deposits": 0}
    assert send(admin, TOTALS, admin.get(TOTALS), **figures | {"credit": -1}).context["form"].errors.keys() == {
        "credit"
    }
    send(admin, TOTALS, admin.get(TOTALS), **figures)

    assert [total.difference for total in admin.get(PAGE).context["totals"]] == [0, -1200, 0, 0]
    assert "Unpaid bills (yen) -1,200" in go_live(admin, agreed=False).text and GoLive.current().rehearsing

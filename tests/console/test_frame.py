import re

import pytest
from django.contrib import admin
from django.contrib.auth.models import Permission
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.views.defaults import server_error

from kenshin.console import registry
from kenshin.console.base import Page, ReadOnlyAdmin, page_of
from kenshin.contracts.models import Customer
from kenshin.tariffs.models import PlanVersion


def test_the_banner_names_the_rehearsal_date_before_and_after_signing_in(client, admin_client, today):
    assert "as if today" not in admin_client.get("/console/").text
    today("2024-12-28")

    assert "as if today were 28 December 2024" in client.get("/console/login/").text
    assert "as if today were 28 December 2024" in admin_client.get("/console/").text


def test_the_console_leads_to_its_sign_in(client, db):
    assert client.get("/console/", follow=True).redirect_chain[-1][0] == "/console/login/?next=/console/"


def test_the_language_can_be_switched_before_signing_in(client, db):
    response = client.post("/language/", {"language": "ja", "next": "/console/login/"}, follow=True)

    assert "ログイン" in response.text
    assert "Welcome" not in response.text


def test_a_page_with_no_permission_cannot_be_routed():
    class Careless(Page):
        pass

    with pytest.raises(ImproperlyConfigured, match="Careless"):
        registry.route("careless/", name="careless")(Careless)


def test_every_permission_that_a_page_asks_for_exists(db):
    known = {".".join(pair) for pair in Permission.objects.values_list("content_type__app_label", "codename")}

    assert {route.view.permission for _, route in registry.routes()} - known == {registry.ANY_STAFF}


def test_the_sidebar_offers_only_what_is_permitted(staff_with):
    html = staff_with("billing.view_bill").get("/console/").text

    assert 'href="/console/bills/"' in html
    assert 'href="/console/holds/"' not in html


def test_a_long_sidebar_unfolds_only_the_section_in_use(admin_client, staff_with):
    def unfolded(client, url):
        return re.findall(r"<details open><summary>(\w+)", client.get(url).text)

    assert unfolded(admin_client, "/console/holds/") == ["Billing"]
    assert unfolded(admin_client, "/console/") == ["Customers"]
    few = staff_with("billing.view_bill", "contracts.view_customer")
    assert unfolded(few, "/console/bills/") == ["Customers", "Billing", "Notices"]


def test_a_versions_page_marks_plans_in_the_sidebar(admin_client, catalog):
    html = admin_client.get(f"/console/versions/{PlanVersion.objects.first().pk}/").text

    assert re.findall(r"<details open><summary>(\w+)", html) == ["Tariffs"]
    assert 'href="/console/plans/" aria-current="page"' in html


def test_the_dashboard_puts_the_urgent_first_and_gives_like_warnings_one_title(admin_client, monkeypatch):
    monkeypatch.setattr(registry, "_attention", [])
    late = [registry.Attention("Stale", "plan A", "/a/"), registry.Attention("Stale", "plan B", "/b/")]
    registry.attention(permission=registry.ANY_STAFF, order=90)(lambda today, catalog: late)
    early = [registry.Attention("Letters", "print"), registry.Attention("Stuck", "mail", tone="danger")]
    registry.attention(permission=registry.ANY_STAFF, order=10)(lambda today, catalog: early)

    found = re.findall(
        "Do first|Do soon|Also waiting|Stuck|Letters|Stale|plan [AB]", admin_client.get("/console/").text
    )

    assert found == ["Do first", "Stuck", "Do soon", "Letters", "Stale", "plan A", "plan B"]


def test_an_action_shows_only_while_it_is_possible_and_permitted(billed, staff_with, monkeypatch, today):
    monkeypatch.setitem(registry._actions, Customer, [])
    registry.action(
        Customer, "Greet", "admin:customer", permission="auth.view_user", possible=lambda _, day: day.month == 12
    )
    url = f"/console/customers/{billed.customer_id}/"
    permitted = staff_with("contracts.view_customer", "auth.view_user")

    assert "Greet" in permitted.get(url).text
    assert "Greet" not in staff_with("contracts.view_customer").get(url).text
    today("2025-01-01")
    assert "Greet" not in permitted.get(url).text


@pytest.mark.parametrize(
    ("asked", "expected"),
    [("", (2, None, 2)), ("2", (1, 1, None)), ("-1", (2, None, 2)), ("9" * 5000, (2, None, 2))],
    ids=["first", "last", "negative", "huge"],
)
def test_paging_takes_one_query(asked, expected, db, rf, django_assert_num_queries):
    three = Permission.objects.filter(codename__in=["add_user", "view_user", "change_user"])

    with django_assert_num_queries(1):
        page = page_of(rf.get("/", {"page": asked}), three, size=2)

    assert (len(page.rows), page.previous, page.next) == expected


def test_error_pages_say_what_to_do(admin_client, staff_with):
    assert "Check the address" in admin_client.get("/console/bills/nothing%00/").text
    assert "ask an administrator" in staff_with().get("/console/bills/").text
    assert "reload the page" in Client(enforce_csrf_checks=True).post("/console/login/").text


def test_the_page_for_a_server_error_needs_no_database(rf):
    assert b"has been logged" in server_error(rf.get("/console/")).content


def test_a_read_only_admin_pages_with_a_bounded_count_and_lets_nobody_write(billed, rf, admin_user):
    request = rf.get("/")
    request.user = admin_user
    model_admin = ReadOnlyAdmin(Customer, admin.site)

    with CaptureQueriesContext(connection) as queries:
        assert model_admin.get_changelist_instance(request).result_count == 1

    assert all("LIMIT" in query["sql"] for query in queries)
    assert model_admin.get_model_perms(request) == {"add": False, "change": False, "delete": False, "view": True}

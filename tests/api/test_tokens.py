import re
from datetime import date

import pytest
from django.contrib.auth.models import Group, Permission
from django.test import Client

from kenshin.api import urls
from kenshin.api.models import Token
from kenshin.api.registry import ANY_STAFF, endpoints
from kenshin.api.views import EndpointView
from tests.factories import command
from tests.support.api import Api
from tests.support.staff import ADMINISTRATOR, client_for, member


def address(endpoint):
    return re.sub("<.*?>", "0", endpoint.path)


def test_every_route_goes_through_a_declared_endpoint():
    others = []
    for route in urls.urlpatterns:
        view = getattr(route.callback, "cls", object)
        if issubclass(view, EndpointView):
            assert {name.upper() for name in view.http_method_names if name in vars(view)} == view.endpoints.keys()
        else:
            others.append(str(route.pattern))

    assert others == ["schema/", "docs/", ""]


def test_no_endpoint_answers_without_a_token_its_scope_and_its_permission(api):
    scopes = {endpoint.scope.name for endpoint in endpoints()}
    roleless = Api()
    roleless.user.is_superuser = False
    roleless.user.save()
    for endpoint in endpoints():
        call = {"path": address(endpoint), "method": endpoint.method, "status": 403}
        Token.objects.filter(pk=api.token.pk).update(scopes=list(scopes - {endpoint.scope.name}))

        assert Client().generic(endpoint.method, f"/api/v1/{address(endpoint)}").status_code == 401
        assert api.refused(**call) == ("missing_scope", None)
        if endpoint.scope.name != "plans:read":
            assert roleless.refused(**call) == ("permission_denied", None)


def test_every_permission_exists_and_an_auditor_can_write_nothing(api):
    auditor = member("auditor")

    assert {each.permission for each in endpoints()} <= api.user.get_all_permissions() | {ANY_STAFF}
    assert [each.path for each in endpoints() if each.writes and auditor.has_perm(each.permission)] == []


def test_a_token_follows_its_users_roles(db):
    api = Api("support")
    api.get("customers/")
    api.user.groups.set([Group.objects.get(name="tariff editor")])

    assert api.refused("customers/", method="GET", status=403) == ("permission_denied", None)


@pytest.mark.parametrize("field", ["is_active", "is_staff"])
def test_a_token_stops_with_its_user(api, field):
    setattr(api.user, field, False)
    api.user.save()

    assert api.refused("plans/", method="GET", status=401) == ("invalid_token", None)
    assert api.response["WWW-Authenticate"] == "Bearer"


def test_a_token_works_through_its_last_day(api, today):
    api = Api(valid_through=date(2024, 12, 28))
    api.get("plans/")
    today("2024-12-29")
    api.get("plans/", status=401)


def test_a_console_session_does_not_open_the_api(db):
    assert client_for(ADMINISTRATOR).get("/api/v1/plans/").json()["error"]["code"] == "not_authenticated"


def status_with(secret):
    return Client().get("/api/v1/bills/", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_the_commands_issue_a_token_that_is_stored_hashed_and_revoke_it(db):
    member("support", username="crm")
    secret = command("create_token", "crm", "bills:read", "--name", "CRM").out.strip()

    assert status_with(secret) == 200
    assert status_with(secret[:-1]) == 401
    assert secret[17:] not in str([*Token.objects.values(), *Token.pgh_event_model.objects.values()])
    command("revoke_token", secret[:16])
    assert status_with(secret) == 401

    assert "invalid_scope" in command("create_token", "crm", "contracts:terminate", "--name", "x", status=1).err
    assert "unknown_user" in command("create_token", "nobody", "bills:read", "--name", "x", status=1).err
    assert "unknown_token" in command("revoke_token", "kenshin_0", status=1).err


def test_the_console_shows_a_secret_once_and_revokes_it(db):
    staff = client_for(ADMINISTRATOR)
    issued = staff.post("/console/tokens/new/", {"name": "CRM", "user": staff.user.pk, "scopes": ["bills:read"]})
    secret = re.search(r"kenshin_\w{8}_[\w-]+", issued.text)[0]

    assert "no-store" in issued["Cache-Control"]
    assert status_with(secret) == 200
    listed = staff.get("/console/tokens/").text
    assert secret[:16] in listed and secret not in listed and "last used" in listed
    staff.post(f"/console/tokens/{Token.objects.get().pk}/revoke/")
    assert status_with(secret) == 401


def test_only_an_administrator_issues_a_token_for_somebody_else(db):
    staff, other = client_for("support"), member(ADMINISTRATOR)
    staff.user.user_permissions.add(Permission.objects.get(codename="add_token"))
    page = staff.post("/console/tokens/new/", {"name": "CRM", "user": other.pk, "scopes": ["bills:read"]})

    assert list(page.context["form"].errors) == ["user"]
    assert not Token.objects.exists()

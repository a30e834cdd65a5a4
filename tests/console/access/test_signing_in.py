import re
import secrets
import time

import pytest
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.contrib.auth.models import User
from django.test import Client

from kenshin.common.refusal import Refusal
from kenshin.config import settings as product
from kenshin.console.access import operations
from kenshin.console.access.roles import ADMINISTRATOR, roles_of
from tests import factories
from tests.support.staff import member

PASSWORD = secrets.token_urlsafe()
LOGIN, SET_UP, SECOND_STEP = "/console/login/", "/accounts/2fa/totp/activate/", "/accounts/2fa/authenticate/"


@pytest.fixture(autouse=True)
def _outside_the_demo(db, settings):
    settings.STAFF_NEED_SECOND_STEP = product.STAFF_NEED_SECOND_STEP


def code_for(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def enrolled(*roles, username="hanako"):
    user = member(*roles, username=username, password=PASSWORD, email=f"{username}@example.com")
    user.secret = generate_totp_secret()
    TOTP.activate(user, user.secret)
    return user


def give_password(client, name="hanako", password=PASSWORD, at=LOGIN):
    return client.post(at, {"login": name, "password": password}, follow=True)


def confirm_password(client, page):
    """allauth asks for it again before the second step is set up."""
    return client.post(page.redirect_chain[-1][0], {"password": PASSWORD}, follow=True)


def signed_in(user):
    client = Client()
    give_password(client, user.username)
    client.post(SECOND_STEP, {"code": code_for(user.secret)})
    assert console_leads_to(client) == "/console/"
    return client


def console_leads_to(client):
    return client.get("/console/", follow=True).request["PATH_INFO"]


def choose_password(client, link):
    form = client.get(link, follow=True).request["PATH_INFO"]
    return client.post(form, {"password1": PASSWORD, "password2": PASSWORD}, follow=True)


@pytest.mark.django_db(transaction=True)  # allauth announces a new authenticator on commit.
def test_the_first_administrator_comes_from_the_command_line_and_must_set_up_a_second_step(client, monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", PASSWORD)
    factories.command("createsuperuser", "--noinput", "--username=hanako", "--email=hanako@example.com")

    page = confirm_password(client, give_password(client))
    assert page.request["PATH_INFO"] == SET_UP
    assert client.post("/console/staff/new/", {"username": "taro", "last_name": "見本"}).url == SET_UP
    codes = client.post(SET_UP, {"code": code_for(page.context["form"].secret)}, follow=True)

    assert len(codes.context["unused_codes"]) == 10
    assert console_leads_to(client) == "/console/"


@pytest.mark.parametrize(
    ("at", "name", "asked_for"), [(LOGIN, "hanako", SECOND_STEP), ("/accounts/login/", "hanako@example.com", LOGIN)]
)
def test_a_password_alone_opens_nothing_at_either_door(at, name, asked_for, client):
    enrolled(ADMINISTRATOR)

    give_password(client, name, at=at)
    client.post(SECOND_STEP, {"code": "wrong"})

    assert console_leads_to(client) == asked_for


def test_a_code_works_in_full_width_and_only_once(client):
    code = code_for(enrolled().secret)
    wide = "".join(chr(ord(digit) + 0xFEE0) for digit in code)
    second = Client()

    for browser, typed in [(client, f"{wide[:3]}　{wide[3:]}"), (second, code)]:
        give_password(browser)
        browser.post(SECOND_STEP, {"code": typed})

    assert (console_leads_to(client), console_leads_to(second)) == ("/console/", SECOND_STEP)
    assert client.session.get_expiry_age() <= 12 * 60 * 60


def test_a_recovery_code_stands_in_for_the_phone(client):
    code = RecoveryCodes.activate(enrolled()).get_unused_codes()[0]

    give_password(client)
    client.post(SECOND_STEP, {"code": code})

    assert console_leads_to(client) == "/console/"


def test_a_session_that_never_showed_a_code_ends_when_the_app_is_set_up_elsewhere(client):
    user = member(username="hanako", password=PASSWORD)
    give_password(client)

    TOTP.activate(user, generate_totp_secret())

    assert console_leads_to(client) == LOGIN


def test_five_wrong_passwords_lock_the_account_however_its_name_is_typed(client):
    enrolled(), enrolled(username="taro")
    for n, name in enumerate(["hanako", "HANAKO", "Hanako", "hanakO", "hanako"]):
        give_password(Client(REMOTE_ADDR=f"192.0.2.{n}"), name, "wrong")

    assert "Too many failed" in give_password(client).text
    assert "Too many failed" in give_password(client, "hanako@example.com", at="/accounts/login/").text
    assert give_password(client, "taro").request["PATH_INFO"] == SECOND_STEP


def test_twenty_failures_stop_an_address_but_not_the_others_behind_the_proxy(settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    enrolled()
    one, other = (Client(headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in (1, 2))
    for n in range(20):
        give_password(one, f"nobody{n}", "wrong")

    assert "Too many failed" in give_password(one).text
    assert give_password(other).request["PATH_INFO"] == SECOND_STEP


def test_wrong_codes_are_limited_and_the_password_does_not_start_the_count_again(client):
    user = enrolled()
    for _attempt in range(5):
        give_password(client)
        client.post(SECOND_STEP, {"code": "wrong"})

    give_password(client)
    client.post(SECOND_STEP, {"code": code_for(user.secret)})

    assert console_leads_to(client) == SECOND_STEP


def test_a_customers_login_never_reaches_the_console_even_with_every_permission(client):
    customer = User.objects.create_user("hanako", "hanako@example.com", PASSWORD, is_superuser=True)

    assert "not correct" in give_password(client).text
    client.force_login(customer)
    assert console_leads_to(client) == LOGIN


def test_a_mailbox_cannot_reset_the_password_of_staff(client, mailoutbox):
    enrolled()

    client.post("/accounts/password/reset/", {"email": "hanako@example.com"})

    assert mailoutbox == []


def test_a_new_member_gets_a_link_that_is_shown_once_and_works_once(client):
    administrator = signed_in(enrolled(ADMINISTRATOR))
    form = {"username": "taro", "last_name": "見本", "roles": ["support", "billing"]}

    page = administrator.post("/console/staff/new/", form, follow=True)
    link = re.search(r'k-secret">(\S+)<', page.text)[1]

    assert roles_of(User.objects.get(username="taro")) == ["support", "billing"]
    assert link not in administrator.get(page.request["PATH_INFO"]).text
    assert confirm_password(client, choose_password(client, link)).request["PATH_INFO"] == SET_UP
    assert "no longer works" in Client().get(link, follow=True).text
    assert "is taken" in administrator.post("/console/staff/new/", form | {"username": "TARO"}).text


def test_a_password_link_does_not_get_round_the_second_step(client):
    user = enrolled()
    operations.reset_password(by=member(ADMINISTRATOR), member=user)

    assert choose_password(client, operations.password_link(user)).request["PATH_INFO"] == SECOND_STEP
    assert console_leads_to(client) == SECOND_STEP


@pytest.mark.parametrize("page", ["deactivate", "password", "second-step"])
def test_an_administrator_ends_the_sessions_of_others_but_not_their_own(page):
    boss, user = enrolled(ADMINISTRATOR), enrolled("support", username="taro")
    administrator, client = signed_in(boss), signed_in(user)

    administrator.post(f"/console/staff/{user.pk}/{page}/")

    assert console_leads_to(client) == LOGIN
    assert "your own access" in administrator.post(f"/console/staff/{boss.pk}/{page}/").text


def test_two_administrators_cannot_remove_each_other():
    one, other = member(ADMINISTRATOR), member(ADMINISTRATOR)
    operations.deactivate(by=one, member=User.objects.get(pk=other.pk))

    with pytest.raises(Refusal, match="not_administrator"):
        operations.deactivate(by=other, member=one)


@pytest.mark.parametrize("alone", ["auditor", "sales agent"])
def test_a_restricted_role_cannot_be_widened_by_another(alone):
    names = {"last_name": "見本", "first_name": "", "email": ""}

    with pytest.raises(Refusal, match="role_conflict"):
        operations.edit_member(by=member(ADMINISTRATOR), member=member(), roles=[alone, "billing"], **names)


def test_a_button_with_no_tags_is_drawn_as_the_main_one(client):
    assert 'class="k-button k-primary"' in client.get(LOGIN).text

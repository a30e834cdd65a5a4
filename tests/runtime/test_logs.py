import json
import logging
import smtplib

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import path

from kenshin.common.refusal import Refusal
from kenshin.runtime.monitoring.logs import Formatter

PERSONAL = ["hanako", "Hanako", "見本", "s3cret", "0300000000000000000001", "090-0000-0000", "192.0.2.7"]


def careless_view(request, link):
    for _twice in range(2):
        User.objects.create(username=request.GET["q"])


urlpatterns = [path("links/<link>/", careless_view)]


@pytest.fixture
def logged(caplog):
    """The lines so far, none of which may hold anything personal."""
    caplog.set_level(logging.INFO, "kenshin")
    caplog.handler.setFormatter(Formatter())

    def lines():
        found = [json.loads(line) for line in caplog.text.splitlines()]
        assert [word for word in PERSONAL if word in json.dumps(found, ensure_ascii=False)] == []
        return found

    return lines


@pytest.mark.urls(__name__)
def test_a_failed_request_gives_its_route_and_constraint_but_no_link_query_or_row(db, logged):
    response = Client(raise_request_exception=False).get("/links/s3cret/", {"q": "Hanako"})

    failure, request = logged()
    assert failure["request_id"] == request["request_id"] == response["X-Request-ID"]
    assert (request["method"], request["route"], request["status"]) == ("GET", "/links/<link>/", 500)
    wrapper, cause = failure["errors"]
    assert any(frame.endswith("in careless_view") for frame in wrapper["frames"])
    assert (cause["sqlstate"], cause["constraint_name"]) == ("23505", "auth_user_username_key")


def test_refused_requests_give_no_path_host_or_origin(db, logged):
    client = Client(enforce_csrf_checks=True)

    client.get("/hanako/")
    client.get("/console/", headers={"host": "hanako.example"})
    client.post("/accounts/password/reset/key/1-s3cret/", headers={"origin": "https://hanako.example"})
    client.generic("s3cret", "/console/login/")

    lines = logged()
    assert [line["status"] for line in lines if "status" in line] == [404, 400, 403, 403]
    assert {"django.security.DisallowedHost", "django.security.csrf"} < {line["logger"] for line in lines}


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("other", ["%s tried %d times", "Hanako", 3], "[hidden] tried 3 times"),
        ("other", ["%(name)s: %(exc)s", {"name": "kenshin.a.b", "exc": "Hanako"}], "kenshin.a.b: [hidden]"),
        ("other", ["Bad line from 192.0.2.7 'GET Hanako'"], "Bad line from [hidden] [hidden]"),
        ("other", [ValueError("Hanako")], "ValueError"),
        ("kenshin.a", ["The %s ended", "worker"], "The worker ended"),
        ("kenshin.a", ["%s", Refusal("no_rider", "Hanako has none")], "no_rider"),
        ("kenshin.a", ["%s", "550 <hanako@example.com> is unknown"], "550 [hidden] is unknown"),
        ("kenshin.a", ["%s", "見本 090-0000-0000 0300000000000000000001"], "[hidden] [hidden] [hidden]"),
        ("kenshin.a", ["See %s", "https://example.jp/pay/s3cret"], "See [hidden]"),
    ],
)
def test_a_message_loses_the_values_that_could_name_someone(name, arguments, message, logged):
    logging.getLogger(name).warning(*arguments)

    assert [line["message"] for line in logged()] == [message]


def test_every_exception_of_a_chain_is_named_and_none_is_quoted(logged):
    try:
        try:
            raise smtplib.SMTPRecipientsRefused({"hanako@example.com": (550, b"unknown")})
        except OSError as error:
            raise Refusal("rejected", "見本 Hanako") from error
    except Refusal:
        logging.getLogger("kenshin.a").exception("Two\nlines")

    (line,) = logged()
    assert [(error["type"], error.get("code")) for error in line["errors"]] == [
        ("kenshin.common.refusal.Refusal", "rejected"),
        ("smtplib.SMTPRecipientsRefused", None),
    ]


def test_a_message_that_does_not_fit_its_values_is_written_without_them():
    record = logging.makeLogRecord({"name": "kenshin.a", "msg": "%d and %s", "args": ("Hanako",)})

    assert json.loads(Formatter().format(record))["message"] == "%d and %s"

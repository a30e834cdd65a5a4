"""What every endpoint shares: errors, limits, paging and retries."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from kenshin.api import tasks
from kenshin.api.models import Activity, KeptAnswer
from kenshin.contracts.models import BreachWarning, Customer
from tests import factories
from tests.support.api import Api

WARNING = {"ground": "hazard", "detail": "Bare wires", "remedy_by": "2025-01-10"}
KEY = {"Idempotency-Key": "key-1"}


def test_every_fault_has_the_same_shape(api):
    out = "contracts/1/move-out/"
    for path, body, status, expected in [
        ("nothing/", {}, 404, ("not_found", None)),
        ("quotes", {}, 404, ("not_found", None)),
        ("customers/%00/", {}, 404, ("not_found", None)),
        (f"contracts/{10**30}/leave-rider/", {}, 404, ("not_found", None)),
        ("bills/", {}, 405, ("method_not_allowed", None)),
        ("http://testserver/api/schema/", {}, 405, ("method_not_allowed", None)),
        *((out, body, 400, ("malformed_json", None)) for body in ["{", b"\xff", "[" * 60_000, "NaN", '"\\ud800"']),
        *((out, body, 400, ("invalid_value", None)) for body in ["null", "[]", "1"]),
        (out, {"reason": "x" * 70_000}, 413, ("too_long", None)),
        (out, {}, 400, ("missing_value", "effective_on")),
        (out, {"efective_on": "2025-01-10"}, 400, ("unknown_field", "efective_on")),
        (f"{out}?dryrun=true", {}, 400, ("unknown_field", "dryrun")),
        (f"{out}?{'a=1&' * 1001}", {}, 400, ("too_long", None)),
        *(
            (out, {"effective_on": day}, 400, ("invalid_date", "effective_on"))
            for day in ["9999-12-31", "2025-02-30", 1]
        ),
        (out, {"effective_on": "2025-01-10", "reason": "\0"}, 400, ("invalid_value", "reason")),
        ("contracts/1/join-rider/", {"plan": "x", "agree": "yes"}, 400, ("invalid_value", "agree")),
        ("quotes/", {"area": "tokyo", "amperes": 30, "kwh": [1, -1]}, 400, ("invalid_number", "kwh.1")),
    ]:
        assert api.refused(path, body, status=status) == expected, path
    assert api.client.post("/api/v1/quotes/", {"area": "tokyo"}).json()["error"]["code"] == "unsupported_media_type"
    assert api.client.generic("POST", "/api/v1/quotes/", headers={"Transfer-Encoding": "chunked"}).status_code == 411
    assert [fault["field"] for fault in api.post("quotes/", {"area": "mars"}, status=400)["error"]["others"]] == ["kwh"]


def test_a_crash_has_that_shape_too_and_saves_nothing(api, contract, monkeypatch):
    monkeypatch.setattr("kenshin.api.v1.requests.describe_items", lambda *args: 1 / 0)

    assert api.refused(f"contracts/{contract.pk}/change-amperes/", {"amperes": 40}, status=500) == (
        "server_error",
        None,
    )
    assert not contract.changes.exists()


def test_messages_come_in_the_language_asked_for(api):
    for path, words in [("nothing/", "スラッシュ"), ("bills/?month=x", "2024-12"), ("bills/x/", "該当する")]:
        japanese, english = (
            api.client.get(f"/api/v1/{path}", headers={"Accept-Language": language}).json()["error"]["message"]
            for language in ("ja", "en")
        )
        assert words in japanese and english.isascii() and not japanese.isascii()


def test_a_token_is_throttled_on_its_own_until_its_minute_is_over(api, settings):
    settings.API_RATE = 2
    api.get("options/")
    api.get("options/")

    assert api.refused("options/", method="GET", status=429) == ("throttled", None)
    assert 1 <= int(api.response["Retry-After"]) <= 60
    Api().get("options/")
    Activity.objects.update(since=F("since") - timedelta(minutes=1))
    api.get("options/")


def test_pages_give_each_row_once_without_counting_or_skipping(api):
    Customer.objects.bulk_create(Customer(number=str(n), name="見本") for n in range(5))
    numbers, url = [], "customers/?limit=2"
    with CaptureQueriesContext(connection) as queries:
        while url:
            page = api.get(url)
            numbers += [row["number"] for row in page["results"]]
            url = page["next"]

    assert numbers == list("01234")
    assert [query for query in queries if "COUNT(" in query["sql"] or "OFFSET" in query["sql"]] == []
    elsewhere = api.get("customers/?limit=2")["next"].replace("customers", "bills")
    assert api.refused(elsewhere, method="GET", status=400) == ("invalid_cursor", "cursor")
    assert api.refused("customers/?limit=501", method="GET", status=400) == ("invalid_number", "limit")


def test_a_key_replays_its_answer_for_a_day_and_serves_no_other_request(api, contract):
    path = f"contracts/{contract.pk}/warnings/"
    api.refused(path, WARNING | {"remedy_by": "2024-01-01"}, **KEY)
    first = api.post(path, WARNING, status=201, **KEY)

    assert api.post(path, dict(reversed(WARNING.items())), status=201, **KEY) == first
    assert api.response["Idempotent-Replayed"] == "true"
    assert api.refused(path, WARNING | {"detail": "x"}, status=409, **KEY) == ("idempotency_key_reused", None)
    assert api.refused(path, WARNING, status=400, **{"Idempotency-Key": "k" * 256})[0] == "invalid_idempotency_key"
    assert BreachWarning.objects.count() == 1
    assert Api().post(path, WARNING, status=201, **KEY) != first

    KeptAnswer.objects.update(kept_at=F("kept_at") - timedelta(hours=24))
    assert api.post(path, WARNING, status=201, **KEY) != first
    tasks.forget_old_answers()
    assert [answer.token for answer in KeptAnswer.objects.all()] == [api.token]


@pytest.mark.django_db(transaction=True)
def test_requests_at_once_with_one_key_are_done_once_and_all_counted(today):
    today("2024-12-28")
    factories.load_catalog()
    path, api, together = f"/api/v1/contracts/{factories.add_contract().pk}/warnings/", Api(), Barrier(4)

    def send(_):
        together.wait()
        try:
            response = type(api.client)().post(path, WARNING, "application/json", headers=headers)
            return response.status_code, response.json().get("id")
        finally:
            connection.close()

    headers = KEY | {"Authorization": f"Bearer {api.secret}"}
    with ThreadPoolExecutor(4) as pool:
        answers = set(pool.map(send, range(4)))

    assert answers == {(201, BreachWarning.objects.get().pk)}
    assert Activity.objects.get().requests == 4

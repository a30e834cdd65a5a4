"""The description is true of the API, and so is the manual."""

import json
import re
from datetime import date
from pathlib import Path

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from kenshin.api.registry import endpoints
from kenshin.intake.tasks import run_imports
from kenshin.payments.models import CollectionSettings
from tests import factories
from tests.support.api import Api
from tests.support.spot import store_spot

MANUAL = (Path(__file__).parents[2] / "docs/api.md").read_text()
SPOT_PLAN = """
[plans.spot]
name = "みほん市場連動"
area = "tokyo"
versions = [{ effective_on = 2024-04-01, spot = { loss_percent = "6.9" } }]
"""
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
EXAMPLES = {schemathesis.GenerationMode.POSITIVE: 8, schemathesis.GenerationMode.NEGATIVE: 3}


def test_the_description_is_valid_and_made_without_a_warning(client, db):
    description = client.get("/api/schema/").json()

    validate_schema(description)
    assert not GENERATOR_STATS
    assert sum(map(len, description["paths"].values())) == len(endpoints())


def test_the_manual_names_every_scope():
    assert {each.scope.name for each in endpoints() if f"`{each.scope.name}`" not in MANUAL} == set()


@pytest.fixture
def application():
    """The real WSGI application, kept from closing the test's connection after each request."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def records(api, book, settings):
    """Values that exist, without which generated requests would get no further than a 404."""
    settings.SITE_URL = "http://testserver"
    CollectionSettings.objects.create(store_issuer="912345", store_company="00000")
    bill = api.get("bills/?customer=1004")["results"][0]
    contract, point = f"contracts/{bill['contract']}", f"supply-points/{bill['supply_point']}"
    factories.with_file(
        "import_usage", factories.as_csv(factories.half_hour_rows(bill["supply_point"], [1], "2024-12-20"))
    )
    factories.add_contract(11)
    factories.with_file("load_catalog", SPOT_PLAN)
    on_spot = factories.add_contract(12, plan="spot")
    factories.add_half_hours(on_spot, [1] * 30)
    store_spot("tokyo", date(2024, 11, 10), date(2024, 12, 10))
    factories.bill_now()
    warning = {"ground": "theft", "detail": "Bypass", "remedy_by": "2025-01-10"}
    body = api.application()
    paths = {
        "plans": "standard-s",
        "customers": bill["customer"],
        "contracts": bill["contract"],
        "bills": bill["number"],
        "spot bills": on_spot.bills.get().number,
        "supply-points": bill["supply_point"],
        "readings": api.get(f"{point}/readings/")["results"][0]["id"],
        "changes": api.post(f"{contract}/payment-method/", {"payment_method": "card"})["change"]["id"],
        "warnings": api.post(f"{contract}/warnings/", warning, status=201)["id"],
        "applications": api.post("applications/", body, status=201)["id"],
        "imports": api.send_file(b"supply_point,from,to,kwh\n1,2,3,4\n", preview=True)["id"],
    }
    run_imports()
    days = dict.fromkeys(["effective_on", "remedy_by", "start_on"], "2025-01-10")
    days |= dict.fromkeys(["received_on", "found_on", "from", "to"], "2024-12-20")
    fields = {key: body[key] for key in ("matters", "plan", "supply_point", "consents_to_matters")}
    return paths, fields | days | {"amperes": 40, "option": "long-term", "reason": "Asked", "first_month": "2024-12"}


def make_real(case, paths, fields, *, wholly):
    subject = case.operation.path.split("/")[3]
    if subject == "bills" and case.operation.path.endswith("/half-hours/"):
        subject = "spot bills"
    for name in case.path_parameters or ():
        case.path_parameters[name] = (
            "pre_contract" if name == "kind" else paths.get(subject, case.path_parameters[name])
        )
    if wholly:
        case.headers.pop("Idempotency-Key", None)
        case.query = {name: fields[name] for name in ("from", "to") if name in (case.query or ())}
        if isinstance(case.body, dict):
            case.body = {name: fields.get(name, value) for name, value in case.body.items()}


def test_generated_requests_find_no_server_error_and_no_departure_from_the_schema(api, records, application, request):
    request.getfixturevalue("settings").API_RATE = 10**6
    schema = schemathesis.openapi.from_wsgi("/api/schema/", application)
    reached, failures = set(), {}

    def attempt(case, wholly):
        make_real(case, *records, wholly=wholly)
        with transaction.atomic():
            response = case.call(headers={"Authorization": f"Bearer {api.secret}"})
            transaction.set_rollback(True)
        if response.status_code < 300:
            reached.add(case.operation.label)
        try:
            case.validate_response(response, checks=CHECKS)
        except BaseExceptionGroup as found:
            failures[case.operation.label] = (case.query, case.body, found.exceptions)

    operations = [result.ok() for result in schema.get_all_operations()]
    for operation in operations:
        has_input = operation.body or operation.query
        for mode, count in EXAMPLES.items() if has_input else [(schemathesis.GenerationMode.POSITIVE, 1)]:

            @settings(max_examples=count, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
            @given(operation.as_strategy(generation_mode=mode), st.booleans(), st.just(mode.is_positive))
            def run(case, as_generated, positive):
                attempt(case, positive and not as_generated)

            run()

    assert failures == {}, json.dumps(failures, default=str, indent=1)
    labels = {operation.label for operation in operations}
    assert {label for label in labels - reached if label.startswith("GET")} == set()
    assert len(reached) >= 0.75 * len(labels), labels - reached


def test_the_worked_example_runs_and_the_reference_opens_offline(live_server, page, today, monkeypatch, capsys):
    today("2024-12-28")
    factories.load_catalog()
    monkeypatch.setenv("KENSHIN_URL", live_server.url)
    monkeypatch.setenv(
        "KENSHIN_TOKEN",
        Api("support", scopes=re.findall(r"\w+:\w+", re.search("create_token crm (.*)", MANUAL)[1])).secret,
    )
    program, output = re.search(r"```python\n(.*?)```.*?```text\n(.*?)```", MANUAL, re.DOTALL).groups()
    capsys.readouterr()
    exec(program, {})

    assert capsys.readouterr().out == output
    page.goto(f"{live_server.url}/api/docs/")
    page.get_by_text("Join a rider, from a metering day").click()
    page.get_by_text("Needs the scope").wait_for()

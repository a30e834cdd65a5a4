"""What must hold for each route of the customer pages. They are found in the URLconf, so none can be forgotten."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, reverse

from kenshin.common import clock
from kenshin.common.calendar import DAY, add_months
from kenshin.contracts.models import Customer
from kenshin.contracts.operations.changes import keep_consent
from kenshin.contracts.operations.payment import set_paper_slip
from kenshin.contracts.operations.premises import Request
from kenshin.portal import urls
from tests import factories
from tests.support.past_bills import add_past_bill
from tests.support.portal import apply_for, client_of, deliver
from tests.support.unlocked import reading_takes_no_lock  # noqa: F401

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def billed(billed, smtp):
    deliver()
    return billed


def routes(patterns=urls.urlpatterns):
    for pattern in patterns:
        yield from routes(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern]


def own_routes():
    return [route for route in routes() if str(route.pattern).startswith("my/")]


def objects_of(contract):
    """A value for each name in a URL that stands for something of a customer's."""
    customer = contract.customer
    applied = customer.applications.first() or apply_for(customer, 90 + int(customer.number))
    if not contract.changes.exists():
        later = Request(today=clock.today(), effective_on=clock.today() + DAY * 900, accept_unusual=True)
        keep_consent(set_paper_slip(contract=contract, paper=True, request=later), statement=MARKUP, warnings=[MARKUP])
    past = contract.past_bills.first() or add_past_bill(contract, "2024-06", reference=f"{MARKUP}{contract.pk}")
    return {
        "change": contract.changes.latest("pk").pk,
        "consent": contract.amendments.latest("pk").consent.pk,
        "contract": contract.pk,
        "customer": customer.number,
        "bill": contract.bills.latest("pk").pk,
        "past": past.pk,
        "notice": contract.notices.delivered().latest("pk").pk,
        "document": applied.documents.latest("pk").pk,
    }


def url_of(route, objects):
    """Any other name in the URL gets a value that merely fits."""
    values = {name: objects.get(name, 1) for name in route.pattern.converters}
    return reverse(f"portal:{route.name}", kwargs=values)


def pages(client, contract):
    """Each page that opens for this customer, by the name of its route."""
    objects = objects_of(contract)
    named = [route for route in routes() if route.name and set(route.pattern.converters) <= set(objects)]
    responses = {route.name: client.get(url_of(route, objects)) for route in named}
    return {name: response for name, response in responses.items() if response.status_code == 200}


def test_every_route_answers_404_for_another_customer_s_objects(me, billed, neighbour):
    mine, theirs = objects_of(billed), objects_of(neighbour)
    answers = {}
    for route in own_routes():
        names = set(route.pattern.converters) & set(theirs)
        assert names or not route.pattern.converters, f"Add what {route.name} takes to objects_of"
        for objects in [theirs, *(mine | {name: theirs[name]} for name in names)] if names else []:
            url = url_of(route, objects)
            answers[url] = me.get(url).status_code, me.post(url).status_code

    assert f"/my/{neighbour.pk}/" in answers
    assert {url: answer for url, answer in answers.items() if answer != (404, 404)} == {}


def test_no_route_outside_my_takes_a_customer_s_objects(billed):
    taking = {route.name for route in routes() if set(route.pattern.converters) & set(objects_of(billed))}

    assert taking <= {route.name for route in own_routes()}


def test_every_own_route_asks_a_stranger_to_sign_in(client, billed):
    objects = objects_of(billed)
    for route in own_routes():
        url = url_of(route, objects)
        assert client.get(url).url == f"/accounts/login/?next={url}"


def test_staff_see_no_customer_s_pages_even_at_the_same_address(admin_client, admin_user, billed):
    Customer.objects.update(email=admin_user.email)
    objects = objects_of(billed)

    assert [route.name for route in own_routes() if admin_client.get(url_of(route, objects)).status_code == 200] == []


def test_every_page_has_a_strict_policy_and_shows_markup_as_text(catalog, smtp):
    contract = factories.add_contract(1, name=MARKUP, address=MARKUP)
    Customer.objects.update(kana=MARKUP)
    factories.add_reading(contract)
    factories.bill_now()
    deliver()

    opened = pages(client_of(contract.customer), contract)

    assert all("&lt;img src=x" in opened[name].text for name in ("home", "account", "notice"))
    for name, response in opened.items():
        policy = response["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy, name
        if response["Content-Type"].startswith("text/html"):
            assert [found for found in ("<img src=x", " style=", "<style") if found in response.text] == [], name


def test_no_page_makes_more_queries_for_a_longer_history(catalog, smtp, today):
    contract = factories.add_contract(1, plan="aqua-energy-100")
    client = client_of(contract.customer)

    def counts_after(months):
        day = add_months(date(2024, 11, 10), months)
        today(day + DAY * 5)
        factories.add_half_hours(contract, [8] * ((day - date(2024, 11, 10)).days + 4))
        factories.bill_now()
        deliver()
        objects, opened, counts = objects_of(contract), pages(client, contract), {}
        for route in routes():
            if route.name in opened:
                with CaptureQueriesContext(connection) as queries:
                    client.get(url_of(route, objects)).getvalue()
                counts[route.name] = len(queries)
        return counts

    short, long = counts_after(2), counts_after(14)

    assert {"home", "bill", "usage", "best_plan", "inbox", "hydro"} <= short.keys() & long.keys()
    assert {name: (short[name], n) for name, n in long.items() if n > short.get(name, n)} == {}

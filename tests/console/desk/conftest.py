import html
import re

import pytest
from django.urls import reverse

SUPPORT = [
    *(f"contracts.{name}" for name in ("view_customer", "view_contract", "add_change", "change_customer", "add_note")),
    *(f"contracts.{verb}_application" for verb in ("view", "add", "change")),
]


def text(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def confirmation(review):
    """What a browser would post from the second step."""
    assert "consequence" in review.context, review.context["form"].errors
    form = review.text.split('class="k-review"')[1].split("</form>")[0]
    posted = {"confirmed": review.context["digest"]}
    for name, value in re.findall(r'type="hidden" name="(\w+)"(?: value="([^"]*)")?', form):
        posted.setdefault(name, []).append(html.unescape(value))
    return posted


class Desk:
    """Goes through the pages as a member of staff does."""

    def __init__(self, client):
        self.client = client

    def get(self, name, /, *args, **query):
        return self.client.get(reverse(f"admin:{name}", args=args), query)

    def read(self, name, /, *args, **query):
        response = self.get(name, *args, **query)
        assert response.status_code == 200
        return text(response)

    def post(self, name, /, *args, **data):
        return self.client.post(reverse(f"admin:{name}", args=args), data)

    def do(self, name, /, *args, **data):
        """Open the form, review and confirm. Returns the text of the review."""
        assert self.get(name, *args).status_code == 200
        review = self.post(name, *args, **data)
        consent = {"agreed": "on"} if 'name="agreed"' in review.text else {}
        assert self.post(name, *args, **confirmation(review), **consent).status_code == 302
        return text(review)

    def refused(self, name, /, *args, **data):
        errors = self.post(name, *args, **data).context["form"].errors
        return {field: messages[0] for field, messages in errors.items()}

    def offered(self, contract):
        page = self.get("customer", contract.customer_id).text
        return set(re.findall(rf'href="/console/contracts/{contract.pk}/([a-z-]+)/"', page))


@pytest.fixture
def desk_with(staff_with, catalog):
    def sign_in(*permissions):
        client = staff_with(*permissions)
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
        return Desk(client)

    return sign_in


@pytest.fixture
def desk(desk_with):
    return desk_with(*SUPPORT)


@pytest.fixture
def manager(desk_with):
    return desk_with(
        *SUPPORT,
        *(f"contracts.{name}" for name in ("terminate", "correct", "add_designatedarea", "view_designatedarea")),
        *(f"contracts.{verb}_agent" for verb in ("view", "add", "change")),
        "metering.add_reading",
        "billing.add_construction",
        "billing.view_bill",
    )

"""What holds for every page: it speaks its reader's language, and its form cannot save over someone else's change."""

import re
from datetime import date
from itertools import product

import pytest
from django.db import transaction
from django.db.models import Value
from django.db.models.functions import Concat
from django.template.loader import get_template
from django.test import Client
from django.urls import reverse

from kenshin.billing.models import Bill, PastBill
from kenshin.common import locks
from kenshin.common.calendar import days_from
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.contracts.confirming import OperationView
from kenshin.contracts.models import Contract, Customer
from kenshin.intake.models import Import
from kenshin.metering.models import Source
from kenshin.metering.operations import NewDay, record_days
from kenshin.tariffs.spot.operations import store_prices
from tests import factories
from tests.intake.test_upload import upload
from tests.support import portal, shapes, tariffs
from tests.support.posting import as_shown
from tests.support.reading import browse, leaks_in, text_of
from tests.support.staff import client_for
from tests.support.unlocked import reading_takes_no_lock  # noqa: F401
from tests.test_routes import routes

# The classes that turn the guard against a stale save off. Their forms add something, and only suggest values.
ONLY_SUGGESTING = {"AccountPage", "ChangePage", "Switch", "Upload", "_Making"}
OWN_PAGES = ("home", "bills", "usage_days", "usage_half_hours", "contract", "best_plan")
EDITING = {"admin:edit_customer", "admin:month_factors", "admin:plan_version_edit", "admin:retailer", "portal:details"}
MOVING = {
    *("admin:go_live", "admin:comparison", "admin:old_debts", "admin:book_export", "admin:import", "portal:past_bill"),
    *("admin:past_bill_change", "admin:past_bill_withdraw", "admin:past_bill_file_withdraw", "admin:deposit_take"),
}
HISTORY = f"""reference,supply_point,month,kwh,total,unpaid,due_on
A-10,{factories.point(1)},2024-10,248,8920,,
A-11,{factories.point(1)},2024-11,260,9345,9345,2024-12-10
"""


@pytest.fixture
def contract(db, today):
    today("2024-12-28")
    factories.load_catalog()
    return factories.add_contract(1)


def test_no_page_shows_a_code_and_every_form_carries_what_it_opened_with(contract):
    factories.add_reading(contract)
    factories.add_contract(2)
    factories.with_file("import_history", HISTORY)
    factories.bill_now()
    past = reverse("admin:past_bill", args=[PastBill.objects.get(unpaid=0).pk])
    draft = reverse("admin:plan_version_edit", args=[tariffs.draft().pk])
    imports = [reverse("admin:import", args=[Import.objects.filter(kind="contracts").earliest("pk").pk])]
    readers = [
        (client_for(ADMINISTRATOR), "/console/", draft, past, *imports),
        (portal.client_of(contract.customer), "/my/"),
    ]
    leaks, guarded, walked = {}, {}, set()

    for client, *starts in [*readers, (Client(), "/")]:
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = "ja"
        for match, _url, page in browse(client, *starts):
            leaks |= dict.fromkeys(leaks_in(page.text, japanese=True), match.view_name)
            walked.add(match.view_name)
            view = getattr(match.func, "view_class", object)
            if issubclass(view, OperationView) and view.edits_stored and view.acts_once and (form := as_shown(page)):
                guarded[match.view_name] = "opened" in form

    assert leaks == {}
    assert MOVING - walked == set()
    assert guarded.keys() >= EDITING and [name for name, carries in guarded.items() if not carries] == []


def test_no_page_of_a_contract_of_any_shape_fails_or_shows_a_code_or_no_amperes(db, today):
    today(shapes.BILLING_DAY)
    shapes.load_shape_book()
    days = days_from(date(2024, 5, 1), date(2024, 7, 24))
    store_prices(dict.fromkeys(product(["tokyo", "chubu"], days), [1234] * 48), name="prices.csv", digest="a")
    Customer.objects.update(email=Concat("number", Value("@example.com")))
    factories.bill_now()
    source = Source.objects.create(name="half-hours.csv")  # With a day of the open period, the home page forecasts.
    numbers = Contract.objects.values_list("supply_point__number", flat=True)
    with transaction.atomic():
        locks.SUPPLY_POINTS.take()
        record_days(
            [NewDay(each, date(2024, 7, 20), "{" + ",".join(["200"] * 48) + "}", 9600) for each in numbers],
            source=source,
        )
    staff, faults = client_for(ADMINISTRATOR), {}
    bills = {bill.contract.terms.latest("start_on").plan_id: bill for bill in Bill.objects.order_by("pk")}

    for bill in bills.values():
        own, customer = portal.client_of(bill.contract.customer), bill.contract.customer_id
        pages = [own.get(reverse(f"portal:{name}", args=[bill.contract_id])) for name in OWN_PAGES]
        pages += [
            staff.get(reverse(f"admin:{name}", args=[key])) for name, key in [("customer", customer), ("bill", bill.pk)]
        ]
        assert {page.status_code for page in pages} == {200}
        for page in pages:
            no_size = [line for line in text_of(page.text) if re.search(r"(?<![\d.])0 ?(A|kVA|kW)\b", line)]
            faults |= dict.fromkeys(leaks_in(page.text, japanese=False) + no_size, page.request["PATH_INFO"])

    assert len(bills) == 6 and faults == {}


def test_a_file_with_unknown_headings_is_told_what_it_lacks_in_words(db):
    staff = client_for(ADMINISTRATOR)
    url = upload(staff, f"地点,得意先,契約者,AMP,請求開始日\n{factories.point(1)},1,見本,30,2024/11/10\n".encode()).url
    for language, words in (("ja", "供給地点特定番号"), ("en", "supply point")):
        page = staff.get(url, headers={"accept-language": language}).text
        assert words in page and leaks_in(page, japanese=language == "ja") == []


def test_only_forms_that_edit_nothing_turn_the_guard_off():
    views = {route.view for route in routes() if route.view and issubclass(route.view, OperationView)}
    off = {base.__name__ for view in views for base in view.__mro__ if vars(base).get("edits_stored") is False}

    assert off == ONLY_SUGGESTING
    assert [view for view in views if not view.acts_once and hasattr(view, "model")] == []


def test_the_template_of_every_form_page_has_a_place_for_the_guard():
    """Also of the pages that the walk above has no data for."""
    views = {route.view for route in routes() if route.view and issubclass(route.view, OperationView)}
    sources = {view.template_name: get_template(view.template_name).template.source for view in views}
    forms = [
        (name, form)
        for name, source in sources.items()
        for form in re.findall(r'<form(?![^>]*action=)[^>]*method="post".*?</form>', source, re.DOTALL)
    ]

    assert len(forms) > 3
    assert [name for name, form in forms if "{% once %}" not in form and 'name="opened"' not in form] == []


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_form_refuses_in_plain_words(db, language):
    staff = client_for(ADMINISTRATOR)
    for name in ("retailer", "plan_add", "staff_add", "collection_settings"):
        url = reverse(f"admin:{name}")
        fields = as_shown(staff.get(url)).keys() - {"opened"}
        for typed in ("", "あ？" * 200, "-1"):
            page = staff.post(url, dict.fromkeys(fields, typed), headers={"accept-language": language})
            assert page.status_code == 302 or leaks_in(page.text, japanese=language == "ja") == []


@pytest.mark.parametrize("text", ["amperes_x: bad", "kenshin serve", "KWh", "Enter a valid “slug”", "住所: 東京"])
def test_the_scan_finds_what_it_looks_for(text):
    assert leaks_in(f'<p class="a_b">{text}</p><code>c_d</code>', japanese=True) == [text]


def test_someone_never_billed_is_not_told_that_all_is_paid(contract):
    staff, own = client_for(ADMINISTRATOR), portal.client_of(contract.customer)
    customer = reverse("admin:customer", args=[contract.customer_id])
    for url in (reverse("portal:home", args=[contract.pk]), reverse("portal:payments", args=[contract.pk])):
        assert "No bill yet" in (page := own.get(url).text) and "Everything is paid" not in page
    assert "Not billed yet" in (page := staff.get(customer).text) and "Nothing owed" not in page

    factories.add_reading(contract)
    factories.bill_now()

    page = staff.get(customer).text
    assert contract.address in page[page.index("Recent bills") : page.index('id="contract-')]

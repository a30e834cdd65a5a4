"""Every list of the console is also a spreadsheet."""

import csv
import html
import io
import re
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

import kenshin.console
from kenshin.billing.models import Bill
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.console.base import _downloads
from kenshin.console.base._table_reading import ShownTable
from kenshin.console.base.paging import Paged
from kenshin.console.models import ListDownload
from kenshin.contracts.models import Customer, Note
from kenshin.contracts.visibility import SALES_AGENT
from tests import factories
from tests.support.portal import apply_for
from tests.support.reading import browse
from tests.support.staff import client_for

TEMPLATES = Path(kenshin.console.__file__).parent / "templates"
# A customer's few contracts, each with its chart. The list of contracts has them as rows.
NO_LISTS = {"console/customers/contracts.html"}


@pytest.fixture
def staff(db, today):
    today("2024-12-28")
    factories.load_catalog()
    for number in range(1, 6):
        factories.add_reading(factories.add_contract(number))
    factories.add_contract(6)
    factories.bill_now()
    return client_for(ADMINISTRATOR)


def links_in(page, format="xlsx"):
    found = re.findall(rf'href="(\?[^"]*download={format}[^"]*)"', page.text)
    return [page.request["PATH_INFO"] + html.unescape(link) for link in found]


def rows_at(client, link):
    response = client.get(link)
    assert response.status_code == 200, link
    return list(openpyxl.load_workbook(io.BytesIO(response.getvalue())).active.values)


def sheet_of(client, name, **query):
    header, *rows = rows_at(client, links_in(client.get(reverse(f"admin:{name}"), query))[0])
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_every_list_on_a_walk_of_the_console_downloads_all_its_rows(staff, monkeypatch):
    monkeypatch.setattr(_downloads, "BATCH", 4)
    Note.objects.create(customer=Customer.objects.last(), text="電話あり", by="someone")
    downloaded = set()

    for match, url, page in browse(staff, "/console/"):
        paged = page.context.get("page")
        sizes = [len(rows_at(staff, link)) - 1 for link in links_in(page)]
        if isinstance(paged, Paged) and paged.rows and not paged.next and "format=xlsx" not in page.text:
            assert len(paged.rows) in sizes or (match.url_name == "customer" and "tab=" not in url), url
        downloaded |= {match.url_name} if sizes else set()

    assert downloaded >= {"customers", "contracts", "customer", "bills", "holds", "runs", "history", "plans", "staff"}


def test_every_template_that_pages_offers_a_download():
    """Also of the lists that the walk has no rows for."""
    sources = {str(path.relative_to(TEMPLATES)): path.read_text() for path in TEMPLATES.rglob("*.html")}

    def offers(name):
        source = sources[name]
        if re.search(r"{% (table|sheet) %}|pieces/downloads.html|format=\"xlsx\"", source):
            return True
        children = [child for child, text in sources.items() if f'{{% extends "{name}"' in text]
        included = re.findall(r'{% include "([^"]+)"', source)
        return any(map(offers, included)) or (bool(children) and all(map(offers, children)))

    paging = {name for name, source in sources.items() if "{% pager" in source}
    assert len(paging) > 30 and {name for name in paging if not offers(name)} == NO_LISTS


@pytest.mark.parametrize("language", ["ja", "en"])
def test_yen_are_numbers_and_days_are_dates(staff, language):
    staff.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    bill = Bill.objects.latest("pk")

    first = list(sheet_of(staff, "bills")[0].values())

    days = [datetime.combine(day, datetime.min.time()) for day in (bill.billed_on, bill.due_on)]
    assert first == [bill.pk, str(bill.contract.customer), f"{bill.month:%Y-%m}", *days, bill.kwh, bill.total, None]


def test_the_ledger_gives_the_day_of_each_entry_as_a_date(staff):
    bill = Bill.objects.latest("pk")
    page = staff.get(reverse("admin:customer", args=[bill.contract.customer_id]), {"tab": "ledger"})

    [_header, (_words, day, *rest)] = rows_at(staff, links_in(page)[0])

    assert (day.date(), *rest) == (bill.billed_on, bill.total, bill.total, bill.pk)


def test_identifiers_and_what_people_typed_stay_text(staff):
    typed = '=1+1 <b>"&"</b>'
    Customer.objects.update(name=typed, kana="123")
    customer = Customer.objects.latest("pk")

    assert list(sheet_of(staff, "customers")[0].values())[:3] == [typed, "123", customer.number]
    text = staff.get(links_in(staff.get(reverse("admin:contracts")), "csv")[0]).getvalue().decode("utf-8-sig")
    row = list(csv.reader(io.StringIO(text)))[1]
    assert row[:3] == [f"'{customer.contracts.get()}", customer.contracts.get().address, f"'{typed}"]


def test_a_download_keeps_the_search_and_the_order(staff):
    for number in (7, 8):
        factories.add_contract(number, name="検索 太郎")
    numbers = list(Customer.objects.order_by("-pk").values_list("number", flat=True))

    assert [row["Customer number"] for row in sheet_of(staff, "customers", page=1)] == numbers
    assert {row["Customer number"] for row in sheet_of(staff, "search", q="検索")} == set(numbers[:2])


@pytest.mark.parametrize("name", ["customers", "contracts", "bills", "holds"])
def test_more_rows_take_no_more_queries(staff, name):
    link, counts = links_in(staff.get(reverse(f"admin:{name}")))[0], []
    for numbers in ((), (7, 8, 9, 10)):
        for number in numbers:
            contract = factories.add_contract(number)
            if number % 2:
                factories.add_reading(contract)
        factories.bill_now()
        with CaptureQueriesContext(connection) as queries:
            counts.append((len(rows_at(staff, link)), len(queries)))

    assert counts[0][0] < counts[1][0] and counts[0][1] == counts[1][1]


def test_too_long_a_list_is_refused_with_the_limit_and_the_cure(staff, monkeypatch):
    monkeypatch.setattr(_downloads, "MOST_ROWS", 5)

    page = staff.get(links_in(staff.get(reverse("admin:customers")))[0], follow=True)

    assert "more than 5 rows" in page.text and not ListDownload.objects.exists()
    assert len(sheet_of(staff, "bills")) == 5


def test_a_download_needs_the_permission_of_its_list_and_is_in_the_history(staff):
    link = links_in(staff.get(reverse("admin:customers")))[0]
    assert client_for("tariff editor").get(link).status_code == 403

    rows_at(staff, link)

    assert list(ListDownload.objects.values_list("by", "path")) == [(staff.user.username, "/console/customers/")]
    assert "/console/customers/" in sheet_of(staff, "history", subject="console.listdownload")[0]["Other details"]


def test_a_sales_agent_downloads_only_their_own_applications(staff):
    agent = client_for(SALES_AGENT)
    apply_for(Customer.objects.first())
    [link] = links_in(staff.get(reverse("admin:applications"), {"status": "accepted"}))

    assert len(rows_at(staff, link)) == 2
    assert "nothing to download" in agent.get(link, follow=True).text


def test_a_cell_gives_its_value_and_its_small_print_but_no_button():
    [row] = ShownTable(
        '<thead><tr><th>Who</th><th class="num">Yen</th><th class="num">Unit</th><th>Day</th><th></th></tr></thead>'
        '<tr><td><a>100</a><small>moved</small></td><td class="num">-¥1,200</td><td class="num">+3.49</td>'
        '<td>1 May 2024 <span class="k-badge">Late</span></td><td><a>Undo</a><span class="k-badge">Paid</span></td>'
    ).rows

    assert list(row.values.values()) == ["100", -1200, Decimal("3.49"), date(2024, 5, 1)]
    assert row.remarks == ["moved", "Late", "Paid"]

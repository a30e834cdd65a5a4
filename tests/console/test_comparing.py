"""The parallel run in the console, from the upload to the mended mistake."""

import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from kenshin.billing.comparing import _theirs, operations, tasks
from kenshin.billing.models import BillComparison, ComparedBill, ComparisonChunk, ComparisonPiece
from kenshin.contracts.models import Contract
from tests.factories import add_contract, load_catalog, point, with_file
from tests.support.comparing import TODAY, earlier_bills, enter, mixed_book, standard_s, their_file
from tests.support.past_bills import add_past_bill
from tests.support.reading import leaks_in, text_of
from tests.support.staff import client_for

UNIT = '[adjustments.tokyo-fuel.units]\n2024-11 = "-6.71"\n'


@pytest.fixture
def clerk(db, today):
    today(TODAY)
    load_catalog()
    return client_for("billing")


@pytest.fixture
def work(monkeypatch):
    """Do the tasks that the scheduler would start, and those that they send."""
    queue = []
    monkeypatch.setattr(tasks, "wake", lambda name: queue.append(getattr(tasks, name.rpartition(".")[2])))

    def run():
        queue.append(tasks.share_comparison)
        while queue:
            queue.pop(0)()

    return run


def upload(client, text):
    return client.post(reverse("admin:comparison_upload"), {"file": SimpleUploadedFile("旧請求.csv", text.encode())})


def result(client):
    return " ".join(text_of(client.get(reverse("admin:comparison")).text))


def test_an_upload_is_compared_in_the_background_and_again_once_it_is_mended(clerk, work, monkeypatch):
    monkeypatch.setattr(_theirs, "CHUNK_ROWS", 10)
    book = mixed_book(size=12)
    bills = earlier_bills(*book, UNIT)
    enter(*book, bill_from=TODAY)

    assert upload(clerk, their_file(bills)).status_code == 302
    assert "Comparing" in result(clerk) and operations.latest_comparison() is None
    work()

    latest = operations.latest_comparison()
    assert (latest.rows, latest.agreeing) == (len(bills), len(bills) - 8)
    assert "0.54 yen per kWh lower" in result(clerk) and "Tariff editor" in result(clerk)
    assert (
        reverse("admin:month_factors", args=["2024-11"]) in client_for("administrator").get("/console/comparison/").text
    )
    listing = clerk.get(reverse("admin:comparison_bills")).text
    [first, *others] = re.findall(r'href="(/console/comparison/bills/\d+/)"', listing)
    assert len(others) == 7 and "× 10/110" in clerk.get(first).text

    with_file("load_catalog", UNIT)
    assert "This bill agrees now" in clerk.get(first).text
    clerk.post(reverse("admin:comparison_again"))
    work()

    assert "Every bill agrees to the yen" in result(clerk)
    assert BillComparison.objects.count() == 1
    assert not ComparedBill.objects.exists() and not ComparisonPiece.objects.exists()


def test_every_page_of_a_result_with_many_causes_reads_as_plain_japanese(clerk, work):
    contracts, usage = mixed_book(size=10)
    bills = earlier_bills(contracts, usage, UNIT + '[levy]\n2024 = "3.94"\n' + standard_s(proration='"thirty"'))
    contracts[3]["options"] = ""
    usage[0]["kwh"] += 9
    enter(contracts, usage[:-1], bill_from=TODAY)
    add_contract(20, supply_point=point(20, "01"), plan="air-water-b")
    bills += [bills[0] | {"supply_point": point(99)}, bills[0] | {"supply_point": point(20, "01")}]
    staff = client_for("administrator")
    staff.defaults["HTTP_ACCEPT_LANGUAGE"] = "ja"
    upload(staff, their_file([*bills, bills[0] | {"month": "先月"}], "kwh"))
    work()

    urls = [reverse(f"admin:comparison{name}") for name in ("", "_upload", "_past", "_again", "_bills")]
    urls += [reverse("admin:comparison_bill", args=[row.pk]) for row in ComparedBill.objects.distinct("groups")]
    pages = [staff.get(url) for url in urls]

    assert len(pages) > 10 and {page.status_code for page in pages} == {200}
    assert [leak for page in pages for leak in leaks_in(page.text, japanese=True)] == []
    links = {link for page in pages for link in re.findall(r'class="k-button" href="([^"]+)"', page.text)}
    assert {staff.get(link).status_code for link in links} == {200}


def test_the_past_bills_are_compared_from_a_month_on(clerk, work):
    contracts, usage = mixed_book(size=1)
    bills = earlier_bills(contracts, usage)
    enter(contracts, bill_from=TODAY)
    assert "There are no past bills" in clerk.post(reverse("admin:comparison_past")).text
    for bill in bills:
        add_past_bill(Contract.objects.get(), bill["month"], kwh=bill["kwh"], total=bill["total"])

    clerk.post(reverse("admin:comparison_past"), {"since": "2024-11"})
    work()

    latest = operations.latest_comparison()
    assert (latest.rows, latest.agreeing) == (2, 2)


def test_a_file_with_nothing_to_compare_leaves_the_last_result(clerk, work):
    assert "The file needs columns headed" in upload(clerk, "a,b\n1,2\n").text
    upload(clerk, f"supply_point,month,total\n{point(1)},2024-11,100\n")
    work()
    upload(clerk, f"supply_point,month,total\n{point(1)},soon,100\n")
    work()

    assert "could be compared" in result(clerk) and "is not a month" in result(clerk)
    assert operations.latest_comparison().rows == 1


def test_the_rows_go_after_ninety_days_and_the_counts_stay(clerk, work):
    upload(clerk, f"supply_point,month,total\n{point(1)},2024-11,100\n")
    work()

    operations.forget_old_comparisons(now=timezone.now() + timedelta(days=91))

    assert not ComparedBill.objects.exists() and not ComparisonChunk.objects.exists()
    assert operations.latest_comparison().rows == 1
    assert "Upload it again" in clerk.post(reverse("admin:comparison_again")).text


def test_support_may_read_a_result_and_not_start_one(clerk):
    support = client_for("support")

    assert support.get(reverse("admin:comparison")).status_code == 200
    assert upload(support, "supply_point,month,total\n").status_code == 403

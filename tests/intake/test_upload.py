import csv
import io
from datetime import timedelta

import openpyxl
import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from kenshin.common import limits
from kenshin.contracts.models import Contract
from kenshin.intake import _outcomes, running
from kenshin.intake.models import Import, Piece, Problem
from kenshin.intake.operations import forget_old
from kenshin.intake.tasks import run_imports
from kenshin.metering.models import Reading
from tests.factories import FIXTURES, as_csv, contract_row, point
from tests.support.api import Api
from tests.support.staff import client_for, client_of, member, sign_in

USAGE = (
    f"supply_point,from,to,kwh\n{point(1)},2024-11-10,2024-12-09,260\n{point(2)},2024-11-10,2024-12-09,-5\n".encode()
)
ACCOUNT = {"bank": "0001", "branch": "001", "account_type": 1, "account_number": "0765432", "account_holder": "ミホン"}
CONTRACTS = as_csv([contract_row(1), contract_row(2, amperes=35, name="=<b>見本", **ACCOUNT)]).encode()
ENGLISH = {"Accept-Language": "en"}


def upload(client, content, name="file.csv"):
    response = client.post(reverse("admin:import_upload"), {"file": SimpleUploadedFile(name, content)}, headers=ENGLISH)
    run_imports()
    return response


def text_of(client, url):
    return client.get(url, headers=ENGLISH).content.decode()


def grant(user, *codenames):
    user.user_permissions.add(*Permission.objects.filter(codename__in=codenames))
    return user


def test_a_file_is_previewed_then_imported_and_its_refused_rows_can_be_mended_and_sent_again():
    client = client_for("billing")
    page = upload(client, CONTRACTS).url
    assert "Amperes (column 7): " in (html := text_of(client, page)) and "invalid_amperes" not in html
    assert "=&lt;b&gt;見本" in html
    assert not Contract.objects.exists()

    client.post(page, {"decision": "import"})
    assert "not awaiting confirmation" in client.post(page, {"decision": "import"}, headers=ENGLISH).content.decode()
    run_imports()
    assert Contract.objects.count() == 1 and not Piece.objects.exists()
    assert "Some rows refused" in text_of(client, reverse("admin:imports"))

    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{page}refused/?format=xlsx").getvalue()))
    header, row = book.active.values
    assert row[:3] == (3, row[1], point(2)) and row[1].startswith("invalid_amperes: ")
    book.active.cell(2, header.index("amperes") + 1, 40)
    book.active.cell(2, header.index("name") + 1, "見本")
    book.save(mended := io.BytesIO())
    client.post(upload(client, mended.getvalue(), "mended.xlsx").url, {"decision": "import"})
    run_imports()

    terms = Contract.objects.get(supply_point__number=point(2)).terms.get()
    assert (terms.amperes, terms.bank_account.account_number) == (40, "0765432")


def test_rows_refused_a_second_time_do_not_gather_columns():
    client = client_for("billing")
    first = client.get(f"{upload(client, USAGE).url}refused/").getvalue()
    second = client.get(f"{upload(client, first).url}refused/").getvalue()

    assert second == first.replace(b"\r\n3,", b"\r\n2,")
    assert list(csv.reader(io.StringIO(second.decode())))[1][2:] == [f"'{point(2)}", "2024-11-10", "2024-12-09", "'-5"]


def test_a_problem_names_its_column_as_the_file_does():
    Api().send_file(f"供給地点特定番号,開始日,終了日,使用量\n{point(1)},2024-11-10,01/02/2025,1\n".encode())
    run_imports()

    assert Problem.objects.get().message.startswith("終了日: ")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7", "This kind of file cannot be read"),
        (b"Title\nsupply_point,from,to\n", "Line 2: This is not recog"),
    ],
)
def test_what_is_not_recognised_is_refused_on_the_form(content, message):
    assert message in upload(client_for("billing"), content).content.decode()
    assert not Import.objects.exists()


def test_an_upload_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", limits.MB)

    assert "larger than 1 MB" in upload(client_for("billing"), USAGE * 10_000).content.decode()
    assert Api().send_file(USAGE * 10_000, status=413)["error"]["code"] == "too_large"


@pytest.mark.parametrize(("size", "kept"), [(100, True), (limits.VISITOR_UPLOAD_BYTES, False)])
def test_a_stranger_cannot_fill_the_disk_through_any_form(client, size, kept):
    response = client.post("/accounts/login/", {"file": SimpleUploadedFile("big", bytes(size))})

    assert bool(response.wsgi_request.FILES) is kept


def test_a_file_found_cut_off_keeps_nothing():
    file = Api().send_file(USAGE[:-10])
    run_imports()

    assert Import.objects.get(pk=file["id"], state="refused").problems.get().code == "cut_off"
    assert not Reading.objects.exists() and not Piece.objects.exists()


def test_each_kind_needs_its_own_permission_and_an_auditor_sees_no_rows():
    page = upload(client_for("billing"), CONTRACTS).url
    reader = client_of(grant(member(), "view_import", "add_import", "import_usage"))

    assert upload(reader, USAGE).status_code == 302
    assert "which you may not import" in upload(reader, CONTRACTS).content.decode()
    for client in [reader, client_for("auditor")]:
        assert "0765432" not in (html := text_of(client, page)) and "shown only to those" in html
        assert client.get(f"{page}refused/").status_code == client.post(page, {"decision": "import"}).status_code == 403
    assert client_for("support").get(page).status_code == 403


def test_the_api_previews_confirms_and_lists_what_was_refused():
    api = Api("billing")
    path = f"imports/{api.send_file(USAGE, preview=True)['id']}"
    run_imports()
    assert api.get(f"{path}/")["state"] == "previewed" and not Reading.objects.exists()

    api.post(f"{path}/confirm/", status=202)
    run_imports()

    (file,) = api.get("imports/?kind=usage")["results"]
    assert (file["state"], file["added"], file["refused"], file["sent_by"]) == ("done", 1, 1, api.user.username)
    (problem,) = api.get(f"{path}/problems/")["results"]
    assert (problem["line"], problem["code"], problem["cells"][3]) == (3, "negative_usage", "-5")
    assert api.get(f"{path}/refused-rows/?format=xlsx").startswith(b"PK")
    assert api.refused(f"{path}/discard/")[0] == "not_previewed"
    assert Api("auditor").refused(f"{path}/problems/", method="GET", status=403)[0] == "permission_denied"


def test_the_api_checks_the_kind_and_takes_a_retry_once():
    api, key = Api("auditor", scopes=["imports:read"]), {"Idempotency-Key": "1"}
    grant(api.user, "add_import", "import_usage")
    type(api.token).objects.update(scopes=["imports:write"])

    assert api.send_file(CONTRACTS, status=403)["error"]["code"] == "permission_denied"
    assert api.send_file(USAGE, **key) == api.send_file(USAGE, **key)
    api.send_file(USAGE + b"\n", status=409, **key)
    assert Import.objects.count() == 1


def test_past_the_problems_that_are_kept_the_count_stays_true(monkeypatch):
    monkeypatch.setattr(running, "PROBLEMS_KEPT", 2)
    Api().send_file(USAGE + b"1,2,3,\0\n" * 3)
    run_imports()

    file = Import.objects.get()
    assert (file.refused, file.problems.count()) == (4, 2) and file.notes[-1].startswith("Only the first 2 ")


def test_an_unconfirmed_upload_and_later_all_rows_are_forgotten():
    upload(client_for("billing"), CONTRACTS)

    forget_old(now=timezone.now() + timedelta(days=6))
    assert Piece.objects.exists()
    forget_old(now=timezone.now() + timedelta(days=8))
    assert not Piece.objects.exists() and Problem.objects.exists()
    forget_old(now=timezone.now() + timedelta(days=91))
    assert not Problem.objects.exists()
    assert list(Import.objects.values_list("state", "refused", "first_rows")) == [("discarded", 1, [])]


def test_the_page_follows_an_import_whose_progress_is_seen_before_it_commits(live_server, page, monkeypatch):
    monkeypatch.setattr(running, "PROGRESS_SECONDS", 0)
    sign_in(page, live_server, member("billing"))
    page.goto(live_server.url + reverse("admin:import_upload"))
    page.set_input_files("[name=file]", FIXTURES / "contracts.csv")
    page.get_by_role("button", name="Upload and preview").click()
    page.get_by_text("Rows read: 0").wait_for()
    quote_rows = _outcomes._quote_rows

    def while_uncommitted(*args):
        page.get_by_text("Rows read: 10").wait_for()
        return quote_rows(*args)

    with monkeypatch.context() as patch:
        patch.setattr(_outcomes, "_quote_rows", while_uncommitted)
        run_imports()
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_text("Importing", exact=True).wait_for()
    run_imports()

    page.get_by_text("Imported", exact=True).wait_for()
    assert Contract.objects.count() == 10

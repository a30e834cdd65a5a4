"""Past bills by upload, API and watched folder, with the choices that a command has as flags."""

from django.db.models import Sum

from kenshin.billing.models import OpenItem, PastBill
from kenshin.intake.models import Import
from kenshin.intake.tasks import run_imports
from tests.factories import FIXTURES, add_contract, command
from tests.intake.test_folder import sweep
from tests.intake.test_upload import USAGE, grant, text_of, upload
from tests.support.api import Api
from tests.support.reading import leaks_in
from tests.support.staff import client_for, client_of, member

FIRST = (FIXTURES / "history.csv").read_bytes()
LATER = FIRST.replace(b",9345,2024-12-10", b",345,2024-12-10")


def owed():
    return OpenItem.objects.aggregate(yen=Sum("owed"))["yen"]


def import_first():
    add_contract(1)
    add_contract(2)
    command("import_history", FIXTURES / "history.csv")


def test_an_upload_updates_only_after_a_preview_with_that_choice():
    import_first()
    client = client_for("billing")
    page = upload(client, LATER).url
    assert "choice to update past bills" in text_of(client, page)

    client.post(page, {"decision": "import", "update": "on"})
    run_imports()
    assert "brought up to date: 1" in (html := text_of(client, page)) and owed() == 9345
    assert [leak for leak in leaks_in(html, japanese=False) if "_" not in leak] == []

    clerk = client_of(grant(member("auditor"), "add_import", "import_history"))
    assert "not change what is stored" in clerk.post(page, {"decision": "import", "update": "on"}).text
    client.post(page, {"decision": "import", "update": "on"})
    run_imports()
    assert owed() == 345


def test_the_api_takes_the_choices_of_the_files_kind():
    import_first()
    api = Api()
    assert api.send_file(LATER, name="a.csv&update=true")["choices"] == ["update"]
    assert api.send_file(USAGE, name="a.csv&update=true", status=422)["error"]["field"] == "update"
    run_imports()
    assert owed() == 345


def test_the_watched_folder_imports_again_what_was_taken_back(tmp_path):
    import_first()
    command("withdraw_history", "--file", PastBill.objects.first().file_id)
    (tmp_path / "again.csv").write_bytes(FIRST)
    sweep(tmp_path)
    assert (Import.objects.latest("pk").added, owed()) == (3, 9345)

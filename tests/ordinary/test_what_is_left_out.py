"""Characters that a file lost, and columns that an import does not read."""

import pytest
from django.urls import reverse

from kenshin.contracts.imports import _again
from kenshin.contracts.models import Customer
from kenshin.intake.tasks import run_imports
from tests.factories import FIXTURES, add_contract, as_csv, command, contract_row, point, with_file
from tests.support.api import Api
from tests.support.staff import client_for

pytestmark = pytest.mark.usefixtures("_catalog")
FILES = {
    "import_contracts": as_csv([contract_row(2)]),
    "import_requests": f"supply_point,request,received_on,value\n{point(1)},change_amperes,2024-12-28,40\n",
    "import_usage": f"supply_point,from,to,kwh\n{point(1)},2024-11-10,2024-12-09,260\n",
    "import_payments": "reference,customer,paid_on,amount\nT,1001,2024-12-20,500\n",
    "import_items": f"reference,supply_point,label,amount\nT,{point(1)},工事費,500\n",
}
NOTE = 'These columns were passed over: "担当", "old id"'


def with_more_columns(text):
    header, row = text.splitlines()
    return f"{header},担当,old id\n{row},見本,7\n"


def codes(result):
    return [tuple(line.split(": ")[1:3]) for line in result.err.splitlines()]


@pytest.mark.parametrize("name", FILES)
def test_a_command_names_the_columns_that_it_passed_over_and_still_succeeds(name):
    add_contract()

    result = with_file(name, with_more_columns(FILES[name]))

    assert "1 added" in result.out and NOTE in result.out and not result.err
    assert "columns were passed over" not in with_file(name, FILES[name]).out


def test_a_preview_names_them_too():
    api = Api("billing")
    file = api.send_file(
        with_more_columns(FILES["import_contracts"]).encode(), preview=True, **{"accept-language": "en"}
    )
    run_imports()

    assert api.get(f"imports/{file['id']}/")["notes"][0] == NOTE
    assert "old id&quot;" in client_for("billing").get(reverse("admin:import", args=[file["id"]])).text


def test_a_name_address_or_label_that_lost_characters_is_refused():
    garbled = command("import_contracts", FIXTURES / "contracts-garbled.csv", status=1)
    rows = [
        contract_row(1, name="見本？商店"),
        contract_row(2, address="東京都〓飾区1"),
        contract_row(3, name="&#134071;田"),
    ]
    others = with_file("import_contracts", as_csv(rows), status=1)
    item = with_file("import_items", FILES["import_items"].replace("工", "?"), status=1)

    columns = ["name", "name", "address", "name", "label"]
    assert codes(garbled) + codes(others) + codes(item) == [("damaged_text", column) for column in columns]
    assert Customer.objects.get().name == "見本？商店"


def test_such_a_row_that_was_imported_before_the_check_is_still_skipped(monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(_again, "check_row", lambda row, today: None)
        command("import_contracts", FIXTURES / "contracts-garbled.csv")

    assert "2 already there" in command("import_contracts", FIXTURES / "contracts-garbled.csv").out

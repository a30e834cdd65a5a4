"""Credit and deposits by watched folder, API and upload."""

from kenshin.billing.moving_in.balances import brought_over
from kenshin.intake.tasks import run_imports
from tests.factories import FIXTURES, add_contract
from tests.intake.test_folder import sweep
from tests.intake.test_upload import upload
from tests.support.api import Api
from tests.support.staff import client_for


def test_balances_come_by_folder_are_updated_by_the_api_and_are_taken_back_in_the_console(tmp_path):
    for n in (1, 2, 3):
        add_contract(n)
    (tmp_path / "balances.csv").write_bytes(first := (FIXTURES / "balances.csv").read_bytes())
    sweep(tmp_path)
    assert brought_over() == (0, 1_500, 35_000)

    Api().send_file(first.replace(b"15000", b"5000"), name="later.csv&update=true")
    run_imports()
    assert brought_over() == (0, 1_500, 25_000)

    client = client_for("billing")
    page = upload(client, first).url
    for expected in [(0, 1_500, 25_000), (0, 0, 0)]:  # The tick is previewed first.
        client.post(page, {"decision": "import", "take_back": "on"})
        run_imports()
        assert brought_over() == expected

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from kenshin.common import clock
from kenshin.common.models import ColumnMapping
from kenshin.contracts.models import Customer
from kenshin.intake.folder import empty_folder
from kenshin.intake.models import Import, Piece
from kenshin.intake.tasks import run_imports
from kenshin.payments.models import Receipt
from tests.factories import as_csv, contract_row
from tests.intake.test_upload import ENGLISH, text_of, upload
from tests.support.api import Api
from tests.support.payments import feed
from tests.support.staff import client_for

HEADINGS = "見本信用金庫\nいつ,だれ,向き,いくら\n"
STRANGE = f"{HEADINGS}2024/12/20,ミホン タロウ,C,9088\n2024/12/23,手数料,D,500\n".encode()
CHOICES = {"name": "見本信金", "column_0": "date", "column_1": "text", "column_2": "direction", "column_3": "amount"}
CHOICES |= {"direction_0": "c", "direction_1": "D、X"}


def deposits():
    return list(Receipt.objects.order_by("pk").values_list("payer", "amount"))


def map_columns(client, content=STRANGE, **choices):
    page = upload(client, content).url
    response = client.post(f"{page}columns/", CHOICES | choices, headers=ENGLISH)
    run_imports()
    return page, response


def test_a_statement_that_is_not_recognised_is_mapped_once_and_then_read_at_every_door():
    assert "map its columns there" in feed(STRANGE, status=1).err
    assert "map its columns there" in Api().send_file(STRANGE, status=422)["error"]["message"]
    client = client_for("billing")
    page = upload(client, STRANGE).url
    assert "Map its columns" in text_of(client, page) and "ミホン タロウ / 手数料" in text_of(client, f"{page}columns/")

    client.post(f"{page}columns/", CHOICES)
    run_imports()
    assert "¥9,088" in text_of(client, page) and not deposits()
    client.post(page, {"decision": "import"})
    run_imports()
    assert "見本信金" in feed("元の行,いくら,いつ,だれ,向き\n3,100,R6.12.24,ニバンメ,Ｃ\n").out
    sent = Api().send_file(f"{HEADINGS}2024/12/25,サンバンメ,C,200\n2024/12/25,フメイ,?,5\n".encode())
    run_imports()

    assert deposits() == [("ミホン タロウ", 9088), ("ニバンメ", 100), ("サンバンメ", 200)]
    assert Api("billing").get(f"imports/{sent['id']}/")["tallies"][0] | {"name": ""} == {
        "code": "total",
        "name": "",
        "is_part": False,
        "rows": 1,
        "yen": 200,
    }
    assert Import.objects.get(pk=sent["id"]).problems.get().message.startswith("向き: ")


def test_a_mapping_is_changed_and_removed_and_the_history_says_by_whom():
    client = client_for("billing")
    map_columns(client)
    url = reverse("admin:column_mapping", args=[ColumnMapping.objects.get().pk])

    assert "いつ → Date of the transaction" in text_of(client, reverse("admin:column_mappings"))
    client.post(url, CHOICES | {"direction_0": "D", "direction_1": "C"})
    feed(STRANGE)
    assert deposits() == [("手数料", 500)]
    client.post(f"{url}remove/", {"confirmed": client.get(f"{url}remove/").context["digest"]})
    assert "missing_column" in feed(STRANGE, status=1).err
    assert "見本信金" in text_of(client, reverse("admin:history"))


def test_a_statement_with_no_headings_is_mapped_by_its_shape():
    content = "1,見本銀行,1234567\n2024/12/20,ミホン タロウ,C,9088\n2024/12/23,手数料,D,500\n8,1,9088\n".encode()
    map_columns(client_for("billing"), content)
    feed(content)

    assert deposits() == [("ミホン タロウ", 9088)]
    assert "missing_column" in feed("a,b,c,d\n1,2,3,4\n", status=1).err


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"column_0": ""}, "Say which column has the date"),
        ({"column_2": ""}, "tells money in from money out"),
        ({"column_2": "text"}, "Two columns are marked"),
        ({"column_0": "text", "column_1": "date"}, "None of the first rows can be read"),
        ({"direction_1": "C"}, "two meanings"),
    ],
)
def test_a_mapping_that_cannot_work_is_not_saved(choices, message):
    assert message in map_columns(client_for("billing"), **choices)[1].content.decode()
    assert not ColumnMapping.objects.exists()


def test_only_those_who_may_import_payments_see_or_map_the_rows():
    page = upload(client := client_for("billing"), STRANGE).url
    auditor = client_for("auditor")

    assert "ミホン" not in text_of(auditor, page)
    assert auditor.get(f"{page}columns/").status_code == auditor.post(page, {"decision": "discard"}).status_code == 403
    client.post(page, {"decision": "discard"})
    assert Import.objects.get().state == "discarded" and not Piece.objects.exists()


def test_the_preview_of_a_statement_shows_whose_each_deposit_is():
    client = client_for("billing")
    client.post(upload(client, as_csv([contract_row(1, name="見本 花子")]).encode()).url, {"decision": "import"})
    run_imports()
    customer = Customer.objects.get()
    content = f"日付,摘要,入金,出金\n2024/12/20,振込 {customer.number:0>10} {customer.kana},9088,\n2024/12/20,<b>,70,\n"

    html = text_of(client, upload(client, content.encode()).url)
    assert all(text in html for text in ("¥9,158", "¥9,088", "見本 花子", "&lt;B&gt;", "Nobody who owes has this name"))


def test_a_file_of_another_kind_that_lacks_a_column_is_still_told_which():
    client = client_for("billing")
    page = upload(client, b"supply_point,from,to\n1,2024-11-10,2024-12-09\n").url

    assert "The header lacks these columns: kwh." in text_of(client, page)


def test_a_statement_that_the_folder_refused_is_mapped_and_then_taken_from_the_folder(tmp_path):
    def deliver():
        (tmp_path / "bank.csv").write_bytes(STRANGE)
        empty_folder(tmp_path, now=timezone.now() + timedelta(minutes=2), today=clock.today)

    deliver()
    client, page = client_for("billing"), reverse("admin:import", args=[Import.objects.get(state="refused").pk])
    assert "Map its columns" in text_of(client, page)
    assert client.post(f"{page}columns/", CHOICES).url == reverse("admin:import_upload")
    deliver()

    assert deposits() == [("ミホン タロウ", 9088)]

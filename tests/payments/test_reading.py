"""Names for the bank, and files damaged at random."""

import re
from collections import Counter
from datetime import date
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.common.imports import Report, run_import
from kenshin.payments.imports import import_payments
from kenshin.payments.models import CollectionSettings
from kenshin.payments.stores.slips import issue_slip
from kenshin.payments.zengin.kana import bank_name, name_key
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement, store_row
from tests.factories import as_csv
from tests.support.payments import export

DAY = date(2025, 1, 27)
PIECES = [b"", b"\0", b"\r\n", b" ", b",", b'"', b"-", b"0", b"9", b"9" * 15, b"\xff", b"\x81", b"\xef\xbd", b"\x1a"]


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("キョーコ", "ｷﾖ-ｺ"),
        ("がっこう　ぱん", "ｶﾞﾂｺｳ ﾊﾟﾝ"),
        ("ｳﾞｨｰﾅｽ･ｦ", "ｳﾞｲ-ﾅｽ.ｵ"),
        ("カ゛ス", "ｶﾞｽ"),
        ("株式会社 ミホン", "ｶ)ﾐﾎﾝ"),
        ("ミホン㈱", "ﾐﾎﾝ(ｶ"),
        ("ミホン株式会社", "ﾐﾎﾝ(ｶ"),
        ("Ｌiam O'Example", "LIAM OEXAMPLE"),
        ("ア" * 29 + "ガ", "ｱ" * 29),
        ("山田", None),
    ],
)
def test_a_name_is_written_as_banks_take_it(name, written):
    assert bank_name(name, width=30) == written


@given(st.text(st.characters(min_codepoint=0x3041, max_codepoint=0x30FF) | st.characters(), max_size=4))
def test_any_name_is_refused_or_fits_its_field_in_permitted_bytes(name):
    if written := bank_name(name, width=3):
        assert re.fullmatch(rb"[0-9A-Z ().\-\xb1-\xdf]{1,3}", written.encode("cp932"))


def test_spellings_of_one_payer_share_a_key():
    assert {name_key(name) for name in ("ｶ)ｷﾖｳﾜ", "12 ｷﾖｳﾜ(ｶ", "株式会社キョウワ", "きょう わ")} == {"ｷﾖｳﾜ"}


def test_a_damaged_file_of_any_kind_gives_a_result_or_a_refusal(bills, tmp_path):
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")
    digits, random, path = issue_slip(bills[1008], today=DAY).barcode, Random(1), tmp_path / "input"
    deposit = Sent(DAY, 660, "ﾀｶｻｷ", code="1002", edi=bills[1002].pk)
    for sound in [
        debit_result(export(), {1004: "1"}),
        statement([deposit, deposit._replace(cancels=True)]),
        as_csv([store_row(type_, digits, DAY) for type_ in ("01", "03", "02", "22")]).encode("cp932"),
        f"reference,customer,paid_on,amount,bill,payer\nA,1001,{DAY},5,{bills[1001].pk},\nB,,{DAY},7,,ﾀﾅｶ\n".encode(),
    ]:
        outcomes = Counter()
        for _ in range(40):
            content = bytearray(sound)
            for _ in range(random.randint(1, 2)):
                at, piece = random.randrange(len(content)), random.choice(PIECES)
                content[at : at + random.choice([len(piece), len(piece), 1, 30])] = piece
            path.write_bytes(content)
            report = Report("input", on_problem=lambda line, refusal: None)
            run_import(import_payments, path, report=report, today=DAY, dry_run=True)
            outcomes.update(added=report.added, refused=report.refused)
        assert outcomes["added"] and outcomes["refused"]

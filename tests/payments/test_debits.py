import re
from datetime import date

import pytest
from django.db import IntegrityError, transaction

from kenshin.billing.invoices import issue_invoice
from kenshin.common.refusal import Refusal
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.models import Notice
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.debits.requests import cancel_request
from kenshin.payments.models import CollectionSettings, Debit, DebitRequest, FailedDebit
from kenshin.runtime.sample.bank_files import debit_result
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.rating import Carried
from tests.factories import add_contract, add_reading, command, set_terms
from tests.support.corrections import revise
from tests.support.payments import balances, export, feed, refusals

BY_DEBIT = {1001: 13700, 1004: 8868, 1005: 328, 1006: 13135, 1009: 13563, 1010: 15830}
ACCOUNT = {"bank": 1, "branch": 1, "account_type": 1, "account_number": 1, "account_holder": "ミホン ハナコ"}


def lines_of(request):
    return [(int(one[91:111]), int(one[80:90])) for one in request.splitlines() if one[:1] == b"2"]


@pytest.fixture
def sent(bills, today):
    request = export()
    today("2025-01-29")
    return request


def test_a_request_has_120_byte_records_in_the_permitted_characters(sent):
    assert re.fullmatch(rb"([0-9A-Z ().\-\xb1-\xdf]{120}\r\n){9}", sent)
    header, first, *_rest, trailer, end = (one.decode("cp932") for one in sent.splitlines())
    assert header.split() == ["19100000012345ﾐﾎﾝﾃﾞﾝﾘﾖｸ(ｶ", "01270001", "001", "11234567"]
    assert [header.index(part) + 1 for part in ("01270001", "11234567")] == [55, 96] and header[77:80] == "001"
    assert (first[1:5], first[20:23], first[42:50], first[50:80].strip()) == ("0001", "001", "10000001", "ﾔﾏﾀﾞ ﾊﾅｺ")
    assert first[80:112] == "0000013700" + "1" + "1001".zfill(20) + "0"
    assert dict(lines_of(sent)) == BY_DEBIT
    assert (trailer.strip(), end.strip()) == ("8000006000000065424" + "0" * 36, "9")


def test_the_same_day_gives_the_same_bytes_whatever_has_changed(sent):
    feed("reference,customer,paid_on,amount\nT,1001,2025-01-05,100\n")
    Retailer.objects.update(debit_consignor_code="9" * 10)
    CollectionSettings.objects.create(line_breaks=False)
    assert export() == sent


def test_a_bill_is_in_one_live_request_until_that_is_cancelled(sent):
    assert lines_of(export("2025-02-05")) == []
    with pytest.raises(IntegrityError), transaction.atomic():
        copy = Debit.objects.first()
        copy.pk = None
        copy.save()
    cancel_request(DebitRequest.objects.get(), by="staff", reason="Wrong day")
    assert dict(lines_of(export("2025-02-05"))) == BY_DEBIT
    assert refusals(debit_result(sent, {})) == [(1, "cancelled_request")]


def test_a_bill_reissued_while_the_bank_has_it_is_not_requested_again_and_the_debit_pays_the_revision(sent, bills):
    revise(bills[1004].contract, 300, "reissue")
    assert lines_of(export("2025-02-05")) == []
    feed(debit_result(sent, {}))
    assert lines_of(export("2025-02-05")) == [(1004, bills[1004].successors.get().total - 8868)]


def test_a_result_pays_on_the_debit_day_once_and_a_failed_bill_can_be_requested_again(sent):
    result, before = debit_result(sent, {1004: "1", 1005: "7"}), balances()
    feed(result, "--dry-run")
    assert balances() == before
    assert "6 added" in feed(result).out
    assert "0 added, 6 already there" in feed(result.replace(b"\r\n", b""), name="copy.csv").out
    assert balances() == before | {1001: 0, 1006: 0, 1009: 0, 1010: 0}
    assert list(FailedDebit.objects.order_by("line").values_list("amount", "cause")) == [(8868, "1"), (328, "9")]
    assert refusals(debit_result(sent, {1005: "7"})) == [(3, "conflicting_result")]
    with pytest.raises(Refusal, match="already_answered"):
        cancel_request(DebitRequest.objects.get(), by="staff", reason="Too late")

    again = export("2025-02-27")
    assert lines_of(again) == [(1004, 8868), (1005, 328)]
    assert again.splitlines()[1][90:91] == b"0"
    assert refusals(result) == [(1, "old_result")]


def test_what_is_not_the_result_of_a_waiting_request_is_refused_whole(sent, today):
    result, before = debit_result(sent, {}), balances()
    for content, expected in [
        (sent, (8, "not_a_result")),
        (result.replace(b"0000013700", b"0000013701"), (8, "trailer_mismatch")),
        (result.replace(b"01270001", b"12270001"), (1, "unknown_request")),
        (result.replace(b"0000012345", b"0000054321"), (1, "unknown_request")),
        (result.replace(b"000010100", b"000010110"), (7, "result_mismatch")),
        (result[: 122 * 5], (5, "damaged_file")),
        (b"121" + result[3:], (1, "wrong_file")),
        (result.decode("ascii", "replace").encode("cp037", "replace"), (1, "unknown_encoding")),
    ]:
        assert refusals(content) == [expected]
    today("2025-01-26")
    assert refusals(result) == [(1, "too_early")]
    assert balances() == before


def test_a_bank_that_lists_only_failures_is_believed_once_that_is_set(sent):
    records = debit_result(sent, {1004: "1"}).splitlines(keepends=True)
    short = b"".join(records[index] for index in (0, 2, 7, 8))
    assert refusals(short) == [(3, "trailer_mismatch")]
    CollectionSettings.objects.create(failures_only=True)
    feed(short)
    assert {number: balances()[number] for number in BY_DEBIT} == dict.fromkeys(BY_DEBIT, 0) | {1004: 8868}


def test_equal_debits_under_one_number_are_told_apart_by_account_in_whatever_order_they_return(bills, today, tmp_path):
    export()
    for n in (21, 22):
        add_reading(add_contract(n, customer=7, **ACCOUNT | {"account_number": n}))
    command("run_billing")
    command("export_debits", tmp_path / "out", "--on", "2024-12-30")
    header, first, second, trailer, end = (tmp_path / "out").read_bytes().splitlines()
    trailer = trailer[:19] + b"%06d%012d" % (1, 8868) * 2 + trailer[55:]
    today("2024-12-30")
    feed(b"\r\n".join([header, second, first[:111] + b"1" + first[112:], trailer, end]))
    assert Debit.objects.get(status=Debit.Status.FAILED).account.account_number == "0000021"


def test_the_customer_is_told_of_a_failed_debit_unless_they_have_paid_since(sent):
    feed(debit_result(sent, {1004: "1", 1005: "2"}))
    today, kind = date(2025, 1, 29), all_kinds()["debit_failed"]
    create_owed(today=today)
    notices = list(Notice.objects.filter(kind=kind.name).order_by("customer__number"))
    short, closed = map(str, kind.compose(notices, whole=False, today=today))
    assert "¥8,868" in short and "Not enough money" in short and "try again" in short
    assert "No such account" in closed and "try again" not in closed
    feed("reference,customer,paid_on,amount\nT,1005,2025-01-28,328\n")
    assert kind.no_longer_owed(notices, today=today) == notices[1:]


def test_bills_collected_together_are_one_debit_and_an_unusable_account_stops_no_other(bills, today, tmp_path):
    export()
    contracts = [add_contract(n, customer=7, **ACCOUNT) for n in (21, 22, 23)]
    for contract in contracts[:2]:
        set_terms(contract, date(2024, 12, 1), together=True)
    for contract in [*contracts, add_contract(24), add_contract(25, **ACCOUNT | {"account_holder": "見本"})]:
        add_reading(contract)
    command("run_billing")
    problems = command("export_debits", tmp_path / "out", "--on", "2024-12-30", status=1).err
    assert re.findall(r": (\w+): ", problems) == ["missing_account", "invalid_holder"]
    request = (tmp_path / "out").read_bytes()
    assert sorted(lines_of(request)) == [(7, 8868), (7, 2 * 8868)]
    today("2024-12-30")
    feed(debit_result(request, {}))
    assert balances()[7] == 0


def test_nothing_is_requested_for_a_past_day_without_settings_or_if_the_file_cannot_be_written(bills, tmp_path):
    def problem(out, on):
        return command("export_debits", tmp_path / out, "--on", on, status=1).err

    assert "invalid_dates" in problem("out", "2024-12-27")
    assert "file_error" in problem("nowhere/out", "2025-01-27")
    Retailer.objects.update(debit_bank="")
    assert "missing_settings" in problem("out", "2025-01-27")
    assert not DebitRequest.objects.exists()


def test_a_separate_invoice_is_debited_too_and_a_closed_day_is_pointed_out(bills, tmp_path):
    issue_invoice(contract=bills[1001].contract, items=[Carried("other", "x", 500, True)], today=date(2024, 12, 28))
    assert "27 January 2025" in command("export_debits", tmp_path / "out", "--on", "2025-01-26").err
    assert (1001, 500) in lines_of((tmp_path / "out").read_bytes())

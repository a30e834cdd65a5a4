"""The book is imported in a rehearsal, and again on the day with later particulars and mended mistakes."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from kenshin.common import imports
from kenshin.contracts.models import Amendment, Change, Contract, Customer
from kenshin.contracts.operations.changes import change_size
from kenshin.contracts.operations.customers import update_customer
from kenshin.contracts.queries import terms_on
from kenshin.intake.tasks import run_imports
from kenshin.notifications.models import Notice
from kenshin.payments.models import Card
from kenshin.portal.accounts.logins import make_login
from kenshin.privacy.people import events_of
from tests.factories import add_reading, as_csv, bill_now, command, contract_row, load_catalog, point, with_file
from tests.support.api import Api
from tests.support.contracts import ask
from tests.support.notices import told
from tests.support.staff import client_for

ACCOUNT = {"bank": 1, "branch": 1, "account_type": 1, "account_number": 1, "account_holder": "ミホン ハナコ"}
TODAY = date(2024, 12, 10)


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-10")
    load_catalog()


def load(rows, *args, status=0):
    return with_file("import_contracts", as_csv(rows), *args, status=status)


def test_an_update_changes_the_particulars_once_with_history_and_no_notice():
    load([contract_row(1), contract_row(2)])
    later = {"name": "見本 改子", "kana": "ミホン カイコ", "email": "new@example.com", "phone": "03-0000-0001"}
    places = {"address": "東京都見本区新町2-1", "billing_address": "東京都見本区本社町3-1", "billing_name": "経理部"}
    rows = [contract_row(1, **later, **places, electronic_consent="no"), contract_row(2), contract_row(3)]
    assert "choice to update known customers" in load(rows[:1], status=1).err
    assert "up to date: 1." in load(rows, "--update", "--dry-run").out
    assert not Customer.objects.filter(**later).exists()
    out = load(rows, "--update").out
    assert "1 added, 2 already there" in out and "up to date: 1." in out
    assert Contract.objects.get(**places).customer == Customer.objects.get(**later, electronic_consent=False)
    assert "up to date: 0." in load(rows, "--update").out and "3 already there" in load(rows).out
    assert events_of(Customer).objects.filter(name="見本 花子").count() == 1
    command("send_notices")
    assert not Notice.objects.exists()


def test_an_absent_column_and_an_empty_cell_keep_a_value_and_a_dash_removes_it():
    load([contract_row(phone="03-0000-0001", kana="ミホン", billing_address="東京都見本区本社町3-1")])
    assert "as it was: 1." in load([contract_row(email="", billing_address="")], "--update").out
    contract = Contract.objects.get()
    assert contract.billing_address and contract.customer.email and contract.customer.electronic_consent
    load([contract_row(email="-", billing_address="なし")], "--update")
    contract = Contract.objects.get()
    assert not (contract.billing_address or contract.customer.email or contract.customer.electronic_consent)
    assert (contract.customer.phone, contract.customer.kana) == ("03-0000-0001", "ミホン")


def test_an_unchanged_row_leaves_what_was_entered_here_but_an_earlier_file_undoes_an_update():
    load([contract_row()])
    update_customer(Customer.objects.get(), email="own@example.com")
    load([contract_row()], "--update")
    assert Customer.objects.get().email == "own@example.com"
    load([contract_row(email="slip@example.com")], "--update")
    load([contract_row()], "--update")
    assert Customer.objects.get().email == "customer1001@example.com"


def test_what_a_customers_rows_disagree_on_stays_however_far_apart_they_are(monkeypatch):
    monkeypatch.setattr(imports, "BATCH", 1)
    load([contract_row(n, customer=7) for n in (1, 2)])
    rows = [contract_row(n, customer=7, email=f"{n}@example.com", phone="03-0000-0001") for n in (1, 2)]
    assert "Make the rows agree: 7 (email)" in load(rows, "--update").out
    assert Customer.objects.values_list("email", "phone").get() == ("customer7@example.com", "03-0000-0001")


def test_a_new_contract_under_a_mistyped_number_renames_nobody():
    load([contract_row(1)])
    row = contract_row(2, customer=1001, name="別人 太郎", email="other@example.com")
    assert "customer_mismatch" in load([row], "--update", status=1).err
    assert Customer.objects.get().email == "customer1001@example.com"


def test_an_update_hands_no_customer_to_another_persons_login():
    load([contract_row(1), contract_row(2, name="別人 太郎")])
    make_login("customer1002@example.com")
    rows = [contract_row(1, email="Customer1002@example.com"), contract_row(2, name="新人 次郎", email="x@example.com")]
    assert load(rows, "--update", status=1).err.count(": login_in_use: email: ") == 2
    assert sorted(Customer.objects.values_list("email", flat=True)) == [f"customer100{n}@example.com" for n in (1, 2)]


def test_other_terms_are_reported_by_name_and_the_particulars_still_change():
    load([contract_row()])
    row = contract_row(amperes=40, payment_method="store", end_on="2025-03-01", phone="03-0000-0001")
    for _run in range(2):
        err = load([row], "--update", status=1).err
        assert "first day without supply, contract size, payment method" in err and "choice to replace" in err
    assert Customer.objects.get().phone and terms_on(Contract.objects.get(), TODAY).amperes == 30


def test_terms_that_a_request_has_brought_into_line_are_no_difference():
    load([contract_row()])
    change_size(contract=Contract.objects.get(), size="40", request=ask())
    assert "1 already there" in load([contract_row(amperes=40)], "--update").out


def test_a_replaced_contract_is_billed_as_one_that_was_right_at_first(today):
    right = ACCOUNT | {"plan": "aqua-energy-100", "amperes": 40, "debit_number": 5, "start_on": "2024-05-10"}
    right |= {"bill_from": "2024-11-10", "end_on": "", "stripe_customer": "cus_1", "stripe_payment_method": "pm_1"}
    load([contract_row(1, metering_day=20, end_on="2025-02-01", bill_from="2024-11-20"), contract_row(2, **right)])
    wrong, twin = Contract.objects.order_by("pk")
    assert "replaced by their rows: 1." in load([contract_row(1, **right)], "--replace").out
    assert "replaced" not in load([contract_row(1, **right)], "--replace").out
    wrong.refresh_from_db()
    assert (wrong.start_on, wrong.end_on) == (twin.start_on, None) and Card.objects.count() == 2
    assert terms_on(wrong, TODAY).bank_account.debit_number == "5"
    assert "imported again" in wrong.customer.notes.get().text and not Amendment.objects.exists()
    today("2024-12-28")
    for contract in (wrong, twin):
        add_reading(contract)
    first, second = bill_now()
    assert first["total"] == second["total"]
    assert "billed or changed here" in load([contract_row(1, **right | {"amperes": 50})], "--replace", status=1).err
    change_size(contract=wrong, size="60", request=ask(today="2024-12-28"))
    assert terms_on(wrong, TODAY).plan.code == "aqua-energy-100"


def test_replacing_keeps_the_columns_that_the_file_lacks_and_cannot_overlap_the_next_tenant():
    load([contract_row(end_on="2025-01-10", options="long-term@2024-06-10", **ACCOUNT)])
    load([contract_row(customer=2, start_on="2025-01-10")])
    row = contract_row(amperes=40)
    del row["bill_from"]
    load([row], "--replace")
    contract = Contract.objects.earliest("pk")
    terms = terms_on(contract, TODAY)
    assert (contract.bill_from, contract.end_on) == (date(2024, 11, 10), date(2025, 1, 10))
    assert (terms.amperes, terms.options, terms.start_on) == (40, ["long-term"], date(2024, 6, 10))
    assert terms.bank_account
    assert "overlapping_contract" in load([row | {"end_on": "2025-01-11"}], "--replace", status=1).err


def test_a_contract_taken_back_frees_its_supply_point_for_the_right_customer():
    load([contract_row()])
    rows = [contract_row(customer=2, name="別人 太郎"), contract_row(end_on="2024-04-10")]
    assert "1 added, 1 already there" in load(rows, "--replace", "--dry-run").out
    assert "taken back: 1." in load(rows, "--replace").out
    assert "2 already there" in load(rows, "--replace").out
    assert Contract.objects.supplied_from(date(2024, 1, 1)).get().customer.number == "2"
    assert "to take back" in load([contract_row(5, end_on="2024-04-10")], "--replace", status=1).err


def test_the_console_and_the_api_offer_both_choices():
    load([contract_row()])
    api, client = Api(), client_for("billing")
    body = as_csv([contract_row(phone="03-0000-0001")])
    api.client.post("/api/v1/imports/?name=a.csv&update=true", body, "application/octet-stream")
    run_imports()
    assert Customer.objects.get().phone
    file = SimpleUploadedFile("b.csv", as_csv([contract_row(amperes=40)]).encode())
    page = client.post(reverse("admin:import_upload"), {"file": file}).url
    for decision in ("check", "import"):
        run_imports()
        assert terms_on(Contract.objects.get(), TODAY).amperes == 30
        client.post(page, {"decision": decision, "replace": "on"})
    run_imports()
    assert terms_on(Contract.objects.get(), TODAY).amperes == 40


def request(n, kind, **cells):
    return {"supply_point": point(n), "request": kind, "received_on": "2024-12-10"} | cells


def test_a_switch_ends_the_supply_by_file_and_api_and_is_confirmed_as_one(smtp):
    load([contract_row(n, language="en") for n in (1, 2)])
    file = as_csv([request(1, "switch_out", effective_on="2025-01-10")])
    assert "1 added" in with_file("import_requests", file).out
    assert "1 already there" in with_file("import_requests", file).out
    Api().post(f"contracts/{Contract.objects.latest('pk').pk}/switch-out/", {"effective_on": "2025-01-10"})
    assert [(one.is_switch, one.contract.end_on) for one in Change.objects.all()] == [(True, date(2025, 1, 10))] * 2
    assert [mail.lacks("your new retailer") for mail in told(smtp)] == [[], []]


def test_a_file_changes_the_payment_method_and_a_debit_waits_to_be_set_up():
    load([contract_row(n, payment_method="transfer") for n in (1, 2, 3)])
    rows = [request(n, "change_payment_method", value=value) for n, value in enumerate(["store", "debit", "debit"], 1)]
    rows[1] |= ACCOUNT
    for summary in ("2 added", "2 already there"):
        result = with_file("import_requests", as_csv(rows), status=1)
        assert summary in result.out and result.err.startswith("FILE:4: missing_value: bank: ")
    methods = [terms_on(one, TODAY).payment_method for one in Contract.objects.order_by("pk")]
    assert methods == ["store", "transfer", "transfer"] and Change.objects.filter(effective_on=None).count() == 1

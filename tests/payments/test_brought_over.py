"""Mandates and saved cards that come from an earlier system, and the bill of a customer who gave no consent."""

import pytest

from kenshin.common import clock
from kenshin.contracts.models import BankAccount
from kenshin.contracts.operations.payment import change_payment_method, confirm_payment_setup, set_combined_billing
from kenshin.notifications.models import Notice
from kenshin.payments import tasks
from kenshin.payments.models import Card
from kenshin.runtime.sample.bank_files import debit_result
from tests.factories import add_contract, add_reading, as_csv, bill_now, command, contract_row, load_catalog, with_file
from tests.support.contracts import ask
from tests.support.payments import balances, export, feed
from tests.support.stripe import GOOD

ACCOUNT = {"bank": 1, "branch": 1, "account_type": 1, "account_number": 1, "account_holder": "ミホン ハナコ"}


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-28")
    load_catalog()


def billed(*rows):
    contracts = [add_contract(n, **row) for n, row in enumerate(rows, 1)]
    for contract in contracts:
        add_reading(contract)
    bill_now()
    return contracts


def records(request):
    """The 新規コード and 顧客番号 of each."""
    return sorted((one[90:91].decode(), int(one[91:111])) for one in request.splitlines() if one[:1] == b"2")


def test_each_mandate_goes_to_the_bank_under_its_own_number_and_not_as_new(today):
    first, second, _other = billed(
        ACCOUNT | {"customer": 7, "debit_number": "00000000000000000555"},
        ACCOUNT | {"customer": 7, "debit_number": "556.0"},
        ACCOUNT | {"customer": 8},
    )
    for contract in (first, second):
        set_combined_billing(contract=contract, together=True, request=ask())
    request = export()
    assert records(request) == [("0", 555), ("0", 556), ("1", 8)]
    today("2025-01-29")
    feed(debit_result(request, {}))
    assert balances() == {7: 0, 8: 0}


def test_a_result_finds_its_customer_where_a_mandate_has_another_customers_number(today):
    billed(ACCOUNT | {"debit_number": 1002}, ACCOUNT | {"account_number": 2})
    owed = balances()[1001]
    header, first, second, trailer, *end = debit_result(export(), {}).split(b"\r\n")
    totals = f"{1:06}{owed:012}".encode() * 2
    today("2025-01-29")
    feed(b"\r\n".join([header, second, first[:111] + b"1" + first[112:], trailer[:19] + totals + trailer[55:], *end]))
    assert balances() == {1001: owed, 1002: 0}


def test_another_account_is_a_changed_mandate_under_the_customers_number():
    [contract] = billed(ACCOUNT | {"debit_number": 555})
    account = BankAccount(
        bank="0005", branch="001", account_type="1", account_number="7654321", account_holder="ミホン"
    )
    change = change_payment_method(contract=contract, method="debit", bank_account=account, request=ask()).change
    confirm_payment_setup(change=change, request=ask())
    assert records(export()) == [("2", 1001)]


@pytest.mark.parametrize(
    ("cells", "problem"),
    [
        ({"debit_number": "1.23457E+19"}, "damaged_number: debit_number"),
        ({"debit_number": "A1"}, "invalid_number: debit_number"),
        ({"stripe_payment_method": "pm_1"}, "missing_value: stripe_customer"),
        ({"stripe_customer": "cus_1", "stripe_payment_method": GOOD}, "invalid_value: stripe_payment_method"),
    ],
)
def test_a_number_that_the_bank_or_stripe_cannot_know_is_refused(cells, problem):
    err = with_file("import_contracts", as_csv([contract_row(**ACCOUNT, **cells)]), status=1).err
    assert problem in err and GOOD not in err


def saved_at(stripe):
    customer, method = stripe.post("customers")["id"], stripe.new_card(GOOD)
    stripe.post(f"payment_methods/{method}/attach", customer=customer)
    return {"payment_method": "card", "stripe_customer": customer, "stripe_payment_method": method}


def test_a_saved_card_is_charged_for_each_contract_and_later_shown_by_its_digits(stripe):
    card = saved_at(stripe) | {"customer": 7}
    billed(card, card)
    assert str(Card.objects.get()) == "Saved card"
    command("charge_cards")
    assert len(stripe.taken()) == 2 and balances() == {7: 0}
    tasks.resume_card_charges()
    assert str(Card.objects.get()) == "Visa •••• 4242"


def test_a_card_that_two_customers_share_stays_at_stripe_when_one_saves_another(stripe):
    card = saved_at(stripe)
    first, _second = billed(card, card)
    stripe.save_card(first.customer)
    tasks.resume_card_charges()
    assert not [path for _method, path, _key in stripe.calls if path.endswith("/detach")]


def test_a_second_card_for_one_customer_is_refused():
    rows = [contract_row(n, customer=7, stripe_customer="cus_1", stripe_payment_method=f"pm_{n}") for n in (1, 2)]
    assert "FILE:3: customer_mismatch" in with_file("import_contracts", as_csv(rows), status=1).err
    assert Card.objects.get(started_on=clock.today()).method == "pm_1"


def test_a_customer_without_consent_gets_the_bill_on_paper_and_pays_no_more_for_it():
    billed(ACCOUNT | {"electronic_consent": "no"}, ACCOUNT | {"electronic_consent": "yes"})
    command("send_notices")
    assert balances()[1001] == balances()[1002]
    assert [one.customer.number for one in Notice.objects.filter(status=Notice.Status.PAPER)] == ["1001"]

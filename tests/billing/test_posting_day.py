"""Work that began on 31 December and is still going when December is closed posts in January."""

from datetime import date

import pytest
from django.db import transaction

from kenshin.billing import operations
from kenshin.billing.invoices import invoice_construction
from kenshin.billing.models import Bill, Entry
from kenshin.common import db
from kenshin.payments.books.closing import close_month
from tests.factories import add_contract, add_reading, bill_now, command
from tests.support.corrections import revise

EVE, NEW_YEAR = date(2024, 12, 31), date(2025, 1, 1)


@pytest.fixture
def contract(catalog, today):
    today(EVE)
    contract = add_contract()
    add_reading(contract)
    return contract


def close_december():
    close_month(date(2024, 12, 1), today=NEW_YEAR, by="staff")


def days_posted():
    return [(entry.kind, entry.posted_on) for entry in Entry.objects.order_by("pk")]


def misposted_after(sql):
    """The bills that `audit` finds on a wrong day once an administrator of the database has run this."""
    with transaction.atomic():
        db.fetch("SET LOCAL session_replication_role = replica")
        db.fetch(sql)
        found = command("audit", status=1).out.splitlines()
        transaction.set_rollback(True)
    return [line.partition(":")[0] for line in found if "on another day" in line]


def test_a_chunk_that_finishes_after_the_closing_passes_the_audit_for_good(contract):
    run = operations.start_run(today=EVE)
    operations.plan_run(run)
    close_december()

    assert operations.bill_next_chunk(run)

    assert (Bill.objects.get().billed_on, days_posted()) == (EVE, [("bill", NEW_YEAR)])
    command("audit")
    close_month(NEW_YEAR, today=date(2025, 2, 1), by="staff")
    command("audit")


def test_so_do_a_reissue_and_its_cancellation(contract):
    bill_now()
    close_december()

    revise(contract, 300, "reissue")

    assert days_posted() == [("bill", EVE), ("bill", NEW_YEAR), ("cancellation", NEW_YEAR)]
    command("audit")


def test_so_does_a_separate_invoice(contract):
    close_december()

    invoice_construction(contract=contract, reference="W1", description="引込線", amount=33_000, today=EVE)

    assert days_posted() == [("bill", NEW_YEAR)]
    command("audit")


def test_the_first_of_january_is_a_wrong_day_while_december_is_open(contract):
    [bill] = bill_now()

    assert misposted_after("UPDATE billing_entry SET posted_on = '2025-01-01'") == [bill["number"]]


@pytest.mark.parametrize("day", ["2024-12-30", "2025-01-02", "2025-02-01"])
def test_after_the_closing_any_day_but_the_first_open_one_is_wrong(contract, day):
    close_december()
    [bill] = bill_now()

    assert misposted_after(f"UPDATE billing_entry SET posted_on = '{day}'") == [bill["number"]]


def test_a_bill_posted_before_the_closing_cannot_be_moved_out_of_its_month(contract):
    add_reading(add_contract(2))
    bill_now()
    close_december()
    first = Entry.objects.earliest("pk")

    assert misposted_after(f"UPDATE billing_entry SET posted_on = '2025-01-01' WHERE id = {first.pk}") == [
        first.bill_id
    ]


def test_a_january_bill_cannot_be_moved_back_to_the_first_open_day(contract, today):
    close_december()
    today("2025-01-06")
    [bill] = bill_now()

    assert misposted_after("UPDATE billing_entry SET posted_on = '2025-01-01'") == [bill["number"]]


def test_a_cancellation_on_another_day_than_the_reissue_is_found(contract):
    [bill] = bill_now()
    revise(contract, 300, "reissue")

    sql = "UPDATE billing_entry SET posted_on = posted_on - 1 WHERE kind = 'cancellation'"
    assert misposted_after(sql) == [bill["number"]]

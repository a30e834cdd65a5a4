import pytest
from django.db import DatabaseError, IntegrityError, transaction

from kenshin.billing.models import Bill, Entry
from kenshin.billing.queries import balance_of
from kenshin.common import db
from kenshin.tariffs.models import Adjustment, AdjustmentUnit, Levy
from tests.factories import add_contract, command

pytestmark = pytest.mark.usefixtures("bill")


def test_a_bill_posts_one_balanced_entry_that_the_customer_owes():
    entry = Entry.objects.get()
    assert (entry.receivable, entry.sales, entry.levy, entry.tax_payable) == (8868, -7961, -907, -806)
    assert balance_of(entry.customer_id) == 8868


def test_the_database_refuses_to_change_what_a_bill_rests_on():
    for sql in [
        "UPDATE billing_bill SET due_on = due_on + 1",
        "DELETE FROM billing_bill",
        "UPDATE billing_entry SET posted_on = posted_on + 1",
        "DELETE FROM billing_entry",
        "UPDATE billing_basis SET digest = ''",
        "UPDATE billing_addressee SET name = ''",
        "UPDATE metering_reading SET kwh = 1",
    ]:
        with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
            db.fetch(sql)


def test_the_database_refuses_an_entry_that_does_not_balance():
    with pytest.raises(IntegrityError, match="entry_balances"):
        Entry.objects.create(kind="bill", posted_on="2024-12-10", customer=Entry.objects.get().customer, receivable=1)


def test_the_database_refuses_a_second_current_bill_for_a_period():
    again = Bill.objects.get()
    again.number, again.revision = "another", 2
    with pytest.raises(IntegrityError, match="revision_replaces_a_bill"):
        again.save(force_insert=True)


def test_later_edits_change_neither_the_bill_nor_its_audit(bill):
    Levy.objects.update(unit=9)
    AdjustmentUnit.objects.update(unit=9)
    Adjustment.objects.update(name="別の名前")
    assert command("export_bills").records == [bill]
    assert command("audit").out == "Bills checked: 1. Differences: 0.\n"


TAMPERING = [
    ("UPDATE billing_bill SET charge = charge + 1, total = total + 1", "charge is 7962, but its inputs give 7961"),
    ("UPDATE billing_bill SET tax = 0", "tax is 0"),
    ("UPDATE billing_bill SET due_on = due_on + 1", "due_on is"),
    ("UPDATE billing_bill SET start_on = start_on - 1", "start_on is 2024-11-09"),
    ("UPDATE billing_bill SET billed_on = billed_on - 1", "on another day"),
    ("""UPDATE billing_bill SET lines = jsonb_set(lines, '{0,amount}', '"1"')""", "lines differ"),
    ("UPDATE billing_bill SET lines = '[1]'", "cannot be rated"),
    ("UPDATE billing_bill SET inputs = '{}'", "cannot be rated"),
    ("""UPDATE billing_basis SET data = jsonb_set(data, '{issuer,name}', '"x"')""", "have been changed"),
    ("""UPDATE tariffs_planversion SET tiers = '[{"price": "1"}]'""", "charge is 7961"),
    ("UPDATE billing_entry SET receivable = receivable - 1, sales = sales + 1", "exactly once"),
    ("UPDATE billing_entry SET customer_id = (SELECT max(id) FROM contracts_customer)", "another customer"),
    ("DELETE FROM billing_entry", "exactly once"),
    ("DELETE FROM billing_bill; DELETE FROM billing_entry", "on no bill"),
]


def test_audit_finds_each_kind_of_tampering():
    add_contract(2)
    # As an administrator of the database could, turn the triggers off.
    db.fetch("SET LOCAL session_replication_role = replica")
    for sql, finding in TAMPERING:
        with transaction.atomic():
            db.fetch(sql)
            assert finding in command("audit", status=1).out, sql
            transaction.set_rollback(True)
    command("audit")

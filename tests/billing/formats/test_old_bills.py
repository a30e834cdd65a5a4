"""Bills that are already issued print the same bytes and pass `audit`, whatever becomes of today's code."""

import hashlib
import json
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import holidays
import pytest
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from django.db import connection

import kenshin
from kenshin.billing import formats
from kenshin.billing.formats import inputs_1
from kenshin.billing.invoices import invoice_construction
from kenshin.billing.models import Basis, Bill
from kenshin.billing.pdf import render_bill
from kenshin.common import calendar, clock, db
from kenshin.contracts.models import PaymentMethod
from kenshin.tariffs.rating import periods
from tests.factories import add_contract, add_reading, bill_now, command, load_catalog
from tests.support.corrections import revise

# Added to the end of each file, where it takes the place of what the file defines.
EDITS = {
    "common/pdf/style.typ": '#panic("The shared style was read")',
    "common/text.py": "format_day = format_month = format_sen = format_yen = lambda value: '?'",
    "tariffs/explain.py": "_arithmetic = lambda line: '?'",
    "billing/queries.py": "usage_history = lambda bill: []",
    "tariffs/rating/rounding.py": "prorate_yen = lambda yen, days, of_days: yen + 1",
    "billing/ledger.py": (
        "def bill_postings(*args, was=bill_postings, **more):\n"
        "    receivable, sales, levy, *rest = was(*args, **more)\n"
        "    return receivable, sales + levy, 0, *rest"
    ),
}
AFTER_THE_EDITS = """
import hashlib, json
from django.utils import translation
from kenshin.billing.audit import audit
from kenshin.billing.models import Bill
from kenshin.billing.operations import run_billing
from kenshin.billing.pdf import render_bill
from kenshin.common import clock
from kenshin.contracts.models import PaymentMethod

with translation.override("ja"):
    pdfs = {bill.pk: hashlib.sha256(render_bill(bill)).hexdigest() for bill in Bill.objects.all()}
    label = str(PaymentMethod.DEBIT.label)
run_billing(today=clock.today())
with translation.override("en"):
    print(json.dumps({"pdfs": pdfs, "label": label, "differences": list(audit())}))
"""


def billed(n=1, **changes):
    contract = add_contract(n, **changes)
    add_reading(contract)
    bill_now()
    return contract.bills.get()


def edited_copy(folder):
    package = Path(shutil.copytree(Path(kenshin.__file__).parent, folder / "kenshin"))
    for name, edit in EDITS.items():
        (package / name).write_text(f"{(package / name).read_text()}\n{edit}\n")
    source = package / "locale/ja/LC_MESSAGES/django.po"
    with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
        translations = read_po(text)
        for message in translations:
            if message.id and not message.pluralizable:
                message.string = f"改{message.string}"
        write_mo(compiled, translations)


def run_in(folder, script):
    """Run a script with that folder's `kenshin`, on this test's database."""
    database = {key: str(connection.settings_dict[key]) for key in ("HOST", "NAME")}
    setup = f"import django, django.conf; django.conf.settings.DATABASES['default'] |= {database}; django.setup()"
    done = subprocess.run([sys.executable, "-c", setup + script], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_editing_the_style_wording_rating_and_postings_changes_no_issued_bill(transactional_db, today, tmp_path):
    today("2024-12-10")
    load_catalog()
    contract = billed(options="gas-set", payment_method="transfer").contract
    revise(contract, 300, "reissue")
    invoice_construction(contract=contract, reference="W1", description="引込線", amount=33_000, today=clock.today())
    before = {bill.pk: hashlib.sha256(render_bill(bill)).hexdigest() for bill in Bill.objects.all()}
    add_reading(add_contract(2))

    edited_copy(tmp_path)
    after = run_in(tmp_path, AFTER_THE_EDITS)

    assert after["pdfs"] == before and len(before) == 3
    # The edits did take effect: a bill issued with them, and with no new format, is the only one that fails.
    assert after["label"] == "改口座振替"
    new = Bill.objects.exclude(pk__in=before).get()
    assert {number for number, _message in after["differences"]} == {new.pk}
    assert [new.pk, "Its lines differ from those that its inputs give."] in after["differences"]
    assert [new.pk, "It is not posted to the ledger exactly once with these amounts."] in after["differences"]


def test_a_new_pdf_format_prints_only_the_bills_issued_after_it(catalog, monkeypatch):
    old = billed()
    before = render_bill(old)

    monkeypatch.setitem(formats.PDF.by_number, formats.PDF.newest + 1, lambda bill, party, versions: b"new")

    assert render_bill(billed(2)) == b"new"
    assert render_bill(Bill.objects.get(pk=old.pk)) == before


def test_each_bill_is_audited_by_its_own_postings_format(catalog, monkeypatch):
    old = billed()
    was = formats.POSTINGS.by_number[formats.POSTINGS.newest]

    def with_the_levy_in_sales(bill, inputs):
        amounts = was(bill, inputs)
        return amounts | {"sales": amounts["sales"] + amounts["levy"], "levy": 0}

    monkeypatch.setitem(formats.POSTINGS.by_number, formats.POSTINGS.newest + 1, with_the_levy_in_sales)
    new = billed(2)

    found = command("audit", status=1).out
    assert f"{new.pk}: It is not posted" in found and old.pk not in found


@pytest.mark.parametrize("table", [formats.INPUTS, formats.POSTINGS, formats.PDF], ids=lambda table: table.key)
def test_a_bill_from_a_newer_release_asks_for_an_upgrade(catalog, monkeypatch, tmp_path, table):
    with monkeypatch.context() as newer:
        newer.setitem(table.by_number, 99, table.by_number[table.newest])
        bill = billed()
    assert Basis.objects.get().data["formats"][table.key] == 99

    result = command(*(["bill_pdf", bill.pk, tmp_path / "bill.pdf"] if table is formats.PDF else ["audit"]), status=1)

    assert "in a format (99) that this one cannot read. Upgrade Kenshin." in result.out + result.err


def test_the_newest_pdf_format_knows_every_payment_method(bill):
    bill = Bill.objects.get()
    printed = set()
    for bill.inputs["payment_method"] in PaymentMethod.values:
        printed.add(render_bill(bill))
    assert len(printed) == len(PaymentMethod.values)


@pytest.fixture
def install_holidays(monkeypatch):
    """Stand in for a release of the library that has only these holidays."""

    def forget():
        for function in (calendar.next_bank_day, periods.due_date, inputs_1._due_dates):
            function.cache_clear()

    def install(*days):
        monkeypatch.setattr(holidays, "country_holidays", lambda country: set(days))
        forget()

    yield install
    forget()


def test_a_holiday_added_later_fails_neither_the_bills_before_it_nor_those_after(catalog, install_holidays):
    assert billed().due_on == date(2025, 1, 9)

    install_holidays(date(2025, 1, 9))

    assert billed(2).due_on == date(2025, 1, 10)
    command("audit")
    db.fetch("SET LOCAL session_replication_role = replica")
    db.fetch("UPDATE billing_bill SET due_on = '2025-01-14'")
    assert "Differences: 2." in command("audit", status=1).out


def test_a_holiday_that_is_later_moved_fails_no_bill(catalog, today, install_holidays):
    today("2024-12-14")
    assert billed().due_on == date(2025, 1, 14)

    install_holidays()

    assert billed(2).due_on == date(2025, 1, 13)
    command("audit")

"""What comes across with a contract: consent, its agent, and the day on which an option or a rider began."""

from datetime import date

import pytest

from kenshin.common import imports
from kenshin.contracts.models import Agent, Amendment, Contract, Customer, PendingItem
from kenshin.contracts.operations.changes import end_option, leave_rider
from kenshin.contracts.queries import held_since
from kenshin.contracts.timed_options import TimedOptions
from kenshin.tariffs.models import Option
from kenshin.tariffs.queries import Catalog
from tests.factories import add_contract, as_csv, command, contract_row, load_catalog, point, with_file
from tests.support.contracts import ask


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-10")
    load_catalog()


def load(rows, *args, status=0):
    return with_file("import_contracts", as_csv(rows), *args, status=status)


def consents():
    return list(Customer.objects.order_by("number").values_list("electronic_consent", flat=True))


def test_without_the_column_a_mail_address_counts_as_consent_and_the_import_says_so():
    out = load([contract_row(1), contract_row(2, email="")]).out
    assert consents() == [True, False]
    assert "(electronic_consent), so a mail address counts as consent. Customers recorded as consenting: 1." in out


def test_with_the_column_only_yes_and_a_mail_address_are_consent():
    cells = [{"電子交付への同意": answer} for answer in ("yes", "no", "", "あり")]
    cells[3]["email"] = ""
    out = load([contract_row(n) | more for n, more in enumerate(cells)]).out
    assert consents() == [True, False, False, False]
    assert "empty cell for consent to electronic delivery: 1." in out and "no mail address: 1." in out


@pytest.mark.parametrize("batch", [1, 2000])
def test_rows_of_one_customer_may_not_contradict_each_other_on_consent(monkeypatch, batch):
    monkeypatch.setattr(imports, "BATCH", batch)
    rows = [contract_row(n, customer=7, electronic_consent=answer) for n, answer in enumerate(["yes", "", "no"])]
    assert load(rows, status=1).err.startswith("FILE:4: customer_mismatch: electronic_consent: ")


def test_a_column_of_money_is_named_with_where_it_belongs():
    out = load([contract_row(opening_balance=12345, memo="x", 保証金=5000)]).out
    [note] = [line for line in out.splitlines() if "balances.csv" in line]
    assert "opening_balance" in note and "保証金" in note and "memo" not in note


def test_an_agent_is_found_by_name_or_added_and_a_dry_run_adds_none():
    known = Agent.objects.create(name="見本販売", address="東京都見本区1", phone="03-0000-0000", hours="9-17")
    rows = [contract_row(n, agent=name) for n, name in enumerate(["見本 販売", "新規商事", "新規商事", ""])]
    assert "新規商事" in load(rows, "--dry-run").out and Agent.objects.count() == 1
    load(rows)
    added = Agent.objects.get(name="新規商事")
    assert [one.agent for one in Contract.objects.order_by("pk")] == [known, added, added, None]


def test_an_option_runs_from_its_own_day_and_so_does_its_term():
    """Eleven months into its term it is free to end, and seven months in it is not."""
    Option.objects.filter(code="long-term").update(term_months=12, mid_term_fee=3000, free_last_months=2)
    early = add_contract(1, start_on="2024-01-10", options="long-term")
    late = add_contract(2, start_on="2024-01-10", options="long-term ＠ 2024/5/10")
    assert held_since(late.terms.live(), "long-term", date(2024, 12, 10)) == date(2024, 5, 10)
    assert not Amendment.objects.exists()
    for contract in (early, late):
        end_option(contract=contract, option=Option.objects.get(code="long-term"), request=ask("2024-12-10"))
    assert list(PendingItem.objects.values_list("contract", "amount")) == [(late.pk, 3000)]


def test_a_timed_option_counts_its_bills_from_its_own_day():
    Option.objects.filter(code="gas-set").update(ends_after_bills=6)
    contract = add_contract(start_on="2024-01-10", metering_day=10, options="gas-set@2024-10-10")
    assert TimedOptions.of(contract, Catalog()).bills_left("gas-set", on=date(2024, 12, 10)) == 4


@pytest.mark.parametrize("day", ["2024-04-09", "2025-03-01", "soon", ""])
def test_an_option_cannot_start_outside_the_supply(day):
    row = contract_row(start_on="2024-04-10", end_on="2025-03-01", options=f"long-term@{day}")
    assert ": options: " in load([row], status=1).err


def plans_of(contract):
    return [(str(one.start_on), one.plan.code) for one in contract.terms.live().order_by("start_on")]


def test_a_rider_runs_from_its_own_day_and_earlier_months_are_rated_on_its_base_plan():
    row = contract_row(plan="aqua-energy-100", rider_from="2024-08-10")
    load([row])
    load([row | {"rider_from": "2024-09-10"}], "--replace")
    contract = Contract.objects.get()
    assert "start of the rider" in load([row], status=1).err
    bills = [{"supply_point": point(1), "month": month, "total": 1, "kwh": 0} for month in ("2024-09", "2024-10")]
    assert [one["ours"] for one in with_file("compare_bills", as_csv(bills), status=1).records] == [467, 880]
    assert command("export_contracts").records[0]["rider_from"] == "2024-09-10"
    assert not Amendment.objects.exists()

    leave_rider(contract=contract, request=ask("2025-01-10"))
    days = [("2024-04-10", "standard-s"), ("2024-09-10", "aqua-energy-100"), ("2025-01-10", "standard-s")]
    assert plans_of(contract) == days


@pytest.mark.parametrize(("plan", "day"), [("standard-s", "2024-08-10"), ("aqua-energy-100", "2024-04-09")])
def test_a_riders_start_needs_a_rider_and_a_day_of_supply(plan, day):
    assert ": rider_from: " in load([contract_row(plan=plan, rider_from=day)], status=1).err


@pytest.mark.parametrize("flags", [[], ["--update"], ["--dry-run"]])
def test_a_row_that_the_file_repeats_is_skipped(flags):
    assert "1 added, 1 already there, 0 refused" in load([contract_row(), contract_row()], *flags).out

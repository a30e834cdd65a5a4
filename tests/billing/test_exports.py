import csv

import openpyxl
import pytest

from kenshin.billing.models import Bill
from kenshin.billing.statement import statement_of
from kenshin.tariffs.models import AdjustmentUnit, FuelPrice, Levy, Retailer
from kenshin.tariffs.queries import Catalog
from tests.factories import add_contract, add_reading, bill_now, command, load_examples, point


def test_csv_has_the_same_figures_as_json_lines(bill):
    [row] = csv.DictReader(command("export_bills", "--format", "csv").out.splitlines())
    assert row == {key: str(bill[key]) for key in row}
    assert len(row) == 15


def test_the_formats_for_excel_keep_the_supply_point_whole(bill, tmp_path):
    command("export_bills", "--format", "xlsx", "--output", path := tmp_path / "bills.xlsx")
    row = dict(zip(*openpyxl.load_workbook(path).active.values, strict=True))
    assert (row["supply_point"], row["total"]) == (bill["supply_point"], bill["total"])
    assert str(row["due_on"].date()) == bill["due_on"]
    assert f",'{bill['supply_point']}," in command("export_bills", "--format", "excel-csv").out


def test_the_month_selects_by_bill_month(bill):
    assert command("export_bills", "--month", "2024-12").records == [bill]
    assert command("export_bills", "--month", "2024-11").records == []
    assert command("export_bills", "--month", "2024-13", status=1).err.startswith("invalid_month: ")


@pytest.mark.django_db
def test_every_line_shows_its_arithmetic(today):
    today("2024-12-28")
    load_examples()
    shown = {
        bill["supply_point"]: [(line["arithmetic"], line["amount"]) for line in bill["lines"]] for bill in bill_now()
    }
    assert shown[point(3)] == [
        ("2,347.00 × 18/30 days", "1408.20"),
        ("180 kWh × 23.66 (up to 180 kWh)", "4258.80"),
        ("71 kWh × 30.40 (over 180 kWh)", "2158.40"),
        ("102.00 a month", "-102"),
        ("7,723.40 cut down to 7,723", "-0.40"),
        ("251 kWh × 3.49 = 875.99, cut down to whole yen", "875"),
        ("110.00 a month", "110"),
    ]
    assert shown[point(5)][0] == ("311.75 × 1 month × 1/2 (no use)", "155.87")
    assert ("328.08 × 1 month − 155.87", "172.21") in shown[point(5)]


def test_bills_are_issued_without_an_invoice_number_but_with_a_warning(catalog):
    Retailer.objects.update(invoice_number="")
    add_reading(add_contract())
    result = command("run_billing")
    assert result.out.startswith("1 bill for") and "not qualified invoices" in result.err


@pytest.mark.parametrize(
    ("model", "marked"),
    [(Levy, [True, True, True]), (AdjustmentUnit, [False, True, False]), (FuelPrice, [False, False, True])],
)
def test_a_bill_is_marked_invented_only_by_a_factor_that_it_uses(catalog, model, marked):
    model.objects.update(invented=True)
    for n, (plan, area) in enumerate([("aqua-energy-100", "03"), ("standard-s", "03"), ("air-water-b", "01")]):
        add_reading(add_contract(n, plan=plan, supply_point=point(n, area)))
    command("run_billing")
    assert [statement_of(bill, Catalog()).invented for bill in Bill.objects.order_by("pk")] == marked

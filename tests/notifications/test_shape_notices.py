"""Estimates, previews and notices for a plan of each shape."""

from datetime import date

import pytest

from kenshin.billing.impact.differences import year_differences
from kenshin.billing.impact.operations import run_impact
from kenshin.billing.models import Bill
from kenshin.common import clock
from kenshin.contracts.models import Contract
from kenshin.notifications.kinds.tariff_changes import ChangeComing
from kenshin.notifications.models import Notice
from kenshin.notifications.previews.examples import examples_for
from kenshin.notifications.previews.showing import preview
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations import publishing
from tests.factories import command
from tests.support.shapes import BILLING_DAY, load_shape_book
from tests.support.spot import store_spot
from tests.support.tariffs import publish


@pytest.fixture(autouse=True)
def _book(db, today):
    today(BILLING_DAY)
    for area in ("tokyo", "chubu"):
        store_spot(area, date(2024, 6, 1), date(2024, 7, 22), sen=1500)
    load_shape_book()
    command("run_billing")


def contract(n):
    return Contract.objects.get(customer__number=str(n))


def next_version(plan, **figures):
    last = PlanVersion.objects.filter(plan__code=plan, status="published").last()
    version = publishing.copy_of(last, effective_on=date(2024, 9, 1))
    version.charge_figures = {key: value for key, value in (last.charge_figures | figures).items() if value}
    version.reason = "economy"
    publishing.save_draft(version, by=None)
    return version


def year(version, n):
    return year_differences(version, [contract(n).pk], today=clock.today())[contract(n).pk]


def words(version, n, *, whole=False):
    notice = Notice(kind=ChangeComing.name, subject=f"version-{version.pk}", contract=contract(n))
    [document] = ChangeComing().compose([notice], whole=whole, today=clock.today())
    return str(document.blocks)


def test_the_old_prices_give_each_bill_as_issued_and_a_charge_by_size_goes_by_each_contracts_own():
    for n, plan, units in [(2, "west-home", 0), (6, "power", 5), (8, "night", 12), (9, "spot", 3), (11, "bundle", 4)]:
        charges = PlanVersion.objects.filter(plan__code=plan).last().figures.get("charges", [])
        more = {"name": "新料金", "per": "size" if units else "month", "price": "100.00"}
        version = next_version(plan, charges=[*charges, more])
        found = year(version, n)
        assert (found.bills, found.old) == (1, Bill.objects.get(contract=contract(n)).total), plan
        assert (found.yen, found.estimated) == (100 * (units or 1), False), plan
        assert " 0 A" not in words(version, n)
    assert "at 5 kW" in words(PlanVersion.objects.filter(plan__code="power").last(), 6)


def test_other_bands_and_a_cap_are_worked_out_on_the_contracts_own_half_hours():
    bands = [{"name": "昼", "hours": ["09:00-21:00"], "price": "30.35"}, {"name": "夜", "price": "30.35"}]
    flat = next_version("night", bands=None, seasons=None, holidays=None, tiers=[{"price": "30.35"}])
    assert year(next_version("night", bands=bands), 8).new == year(flat, 8).new < year(flat, 8).old
    capped = next_version("spot", spot={"loss_percent": "7.1", "cap": "14.00"})
    found = year(capped, 9)
    assert abs(found.yen + found.kwh * 1100 // 929) <= 2
    assert run_impact(capped, today=clock.today()).summary["down"] == 2


def test_an_estimate_without_half_hours_says_so_and_one_without_spot_prices_is_not_given():
    bands = [{"name": "昼", "hours": ["09:00-21:00"], "price": "30.00"}, {"name": "夜", "price": "20.00"}]
    assert "half-hourly readings" in words(next_version("power", bands=bands), 6)
    assert "so we give no estimate" in words(next_version("power", spot={"loss_percent": "7.0"}), 6)


def test_a_letter_has_only_the_step_of_the_contracts_own_size():
    steps = [{"up_to": 6, "amount": "1800.00"}, {"up_to": 10, "amount": "3000.00"}]
    version = publish(next_version("shop", base={"steps": steps, "per_unit": "300.00"}))
    small, large = (words(version, n, whole=True) for n in (5, 4))
    assert "up to 6 kVA (your contract)" in small and "3,000" not in small and "other contract sizes" in small
    assert "up to 10 kVA (your contract)" in large and "over 10 kVA" in large and "1,800" not in large


def test_a_made_up_change_can_be_shown_whatever_the_size():
    for n, row in [(1, "Paper"), (6, "6 kW"), (8, "Paper")]:
        example = examples_for(contract(n), today=clock.today())["contract_changed:trial"]
        assert row in preview(example, language="en", today=clock.today()).draft.wording.text

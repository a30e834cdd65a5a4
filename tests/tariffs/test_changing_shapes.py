"""What a change to each figure of each shape shows as, and whether it can cost a customer more."""

from copy import deepcopy
from decimal import Decimal

import pytest

from kenshin.tariffs.comparison import changed_items
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations import publishing
from kenshin.tariffs.worsening import costs_more
from tests.support.shapes import load_shapes

pytestmark = pytest.mark.usefixtures("shapes")

PRICES = {"price", "amount", "per_unit", "loss_percent", "30", "40", "50", "60"}


@pytest.fixture
def shapes(db):
    load_shapes()


def first(plan):
    return PlanVersion.objects.filter(plan__code=plan).first()


def copied(version, **changes):
    copy = publishing.copy_of(version, effective_on=version.effective_on.replace(year=2030))
    for name, value in changes.items():
        setattr(copy, name, value)
    return copy


def numbers(table, path=()):
    """The path to each number in a version's figures."""
    for key, value in table.items() if isinstance(table, dict) else enumerate(table):
        if isinstance(value, dict | list):
            yield from numbers(value, (*path, key))
        elif type(value) is int or (isinstance(value, str) and value.replace(".", "").isdigit()):
            yield (*path, key)


def moved(version, path, by):
    table = figures = deepcopy(version.charge_figures)
    for key in path[:-1]:
        table = table[key]
    old = table[path[-1]]
    table[path[-1]] = old + by if isinstance(old, int) else str(Decimal(old) + by)
    return copied(version, charge_figures=figures)


def test_every_figure_of_every_shape_shows_when_it_moves_and_only_a_lower_price_is_surely_no_worse():
    for version in PlanVersion.objects.all():
        assert not changed_items(version, copied(version)) and not costs_more(copied(version), than=version)
        for path in numbers(version.charge_figures):
            up, down = moved(version, path, 1), moved(version, path, -1)
            assert changed_items(version, up), path
            assert len(changed_items(version, up)) == 1 or path[-1] not in PRICES, path
            assert costs_more(up, than=version), path
            assert costs_more(down, than=version) == (path[-1] not in PRICES), path


@pytest.mark.parametrize(
    ("plan", "figures", "row"),
    [
        ("night", {"halve_unused": False}, ("Half", "In full")),
        ("power", {"seasons": {"summer": ["06-01..09-30"]}}, ("1 Jul to 30 Sep", "1 Jun to 30 Sep")),
        ("spot", {"spot": {"loss_percent": "7.1", "cap": "80.00"}}, ("No cap", "¥80.00 per kWh before tax")),
    ],
)
def test_a_rule_reads_as_old_beside_new(plan, figures, row):
    version = first(plan)
    new = copied(version, charge_figures=version.charge_figures | figures)
    assert [(item.old, item.new) for item in changed_items(version, new)] == [row]
    assert costs_more(version, than=new)


def test_part_months_show_as_a_row_and_may_cost_more():
    version = first("shop")
    new = copied(version, proration="thirty")
    assert [item[2:] for item in changed_items(version, new)] == [("By the days of the metering period", "By 30 days")]
    assert costs_more(new, than=version)


@pytest.mark.parametrize(
    ("discount", "worse"),
    [
        ({"percent": "9", "cap": 3300}, False),
        ({"percent": "8"}, False),
        ({"percent": "7.5", "cap": 3300}, True),
        ({"percent": "9", "cap": 3000}, True),
        ({"per_kwh": "9.00"}, True),
        (5000, True),
    ],
)
def test_a_discount_is_no_worse_only_in_the_same_form_with_no_lower_figure(discount, worse):
    version = first("night")
    new = copied(version, discounts={"all-electric": discount})
    assert costs_more(new, than=version) == worse and len(changed_items(version, new)) == 1


def test_a_dearer_add_on_costs_more():
    version = first("west-home")
    assert [costs_more(copied(version, addons={"repair-cover": yen}), than=version) for yen in (331, 329)] == [
        True,
        False,
    ]

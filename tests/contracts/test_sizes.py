from decimal import Decimal

import pytest

from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Contract
from kenshin.contracts.operations import changes
from kenshin.contracts.queries import open_plans, riders_open_to
from kenshin.contracts.sizes import read_size
from kenshin.contracts.timeline.items import describe_change, describe_items
from kenshin.tariffs.models import AREA_PREFIXES, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import NO_SIZE, Size
from tests.factories import add_contract, as_csv, contract_row, point, with_file
from tests.support.contracts import (
    STANDARD,
    ask,
    correct,
    day,
    fees,
    history,
    join,
    leave,
    plan,
    refused,
    set_amperes,
    start,
    terms,
    withdraw,
)
from tests.support.sizes import course, load_sized_plans, sized_contract

JANUARY, FEBRUARY = "2025-01-10", "2025-02-10"


@pytest.fixture(autouse=True)
def _plans(catalog):
    load_sized_plans()


def to_plan(contract, code, size="", on=JANUARY):
    return changes.change_plan(contract=contract, plan=plan(code), size=size, request=ask(on))


def to_size(contract, size, on=FEBRUARY):
    return changes.change_size(contract=contract, size=size, request=ask(on))


def codes(result):
    return [line.split(": ")[1] for line in result.err.splitlines() if line.startswith("FILE:")]


def test_a_size_is_read_in_its_plans_unit_however_it_is_written():
    for unit, value, texts in [
        ("amperes", 30, ["30", "30A", "３０Ａ", "30 アンペア", "30.0"]),
        ("kva", 10, ["10", "10kVA", "１０ｋＶＡ", "10 KVA", "10.0"]),
        ("kw", Decimal("0.5"), ["0.5", "0.50kW", "０．５ｋＷ", "0.5㎾"]),
    ]:
        assert {read_size(text, unit=unit) for text in texts} == {Size(unit, value)}
    assert {read_size(text, unit="demand") for text in ["", "-", "なし", "実量制"]} == {NO_SIZE}
    for unit, texts in {
        "amperes": ["8", "30kVA", "30kW", ""],
        "kva": ["", "0", "50", "0.5", "8.5", "30A", "8kW", "8.000", "-8", "eight", "8kVA 8kVA"],
        "kw": ["1.5", "50", "5kVA", "5kWh"],
        "demand": ["3", "3kW"],
        "none": ["30"],
    }.items():
        for text in texts:
            with refused("invalid_amperes" if unit == "amperes" else "invalid_size"):
                read_size(text, unit=unit)


def test_a_book_of_every_unit_is_imported_once_and_a_size_that_its_plan_cannot_have_is_refused():
    good = [(STANDARD, "30A"), ("shop", "8kVA"), ("power", "0.5"), ("market", ""), ("simple", ""), ("retired", "6")]
    bad = [(STANDARD, "30kVA"), ("shop", "30A"), ("shop", ""), ("small-shop", "11"), ("market", "3"), ("simple", "30")]
    rows = [contract_row(n, plan=code, amperes=size) for n, (code, size) in enumerate(good + bad, 1)]
    text = as_csv(rows).replace("amperes", "size", 1)

    first = with_file("import_contracts", text, status=1)
    again = with_file("import_contracts", text.replace("8kVA", "８"), status=1)

    assert codes(first) == codes(again) == ["invalid_amperes", *["invalid_size"] * 5]
    stored = [(*course(one), one.wiring) for one in Contract.objects.order_by("pk")]
    assert stored == [
        *[("standard-s 30A", "1p3w"), ("shop 8kVA", "1p3w"), ("power 0.5kW", "3p3w-200")],
        *[("market", "1p3w"), ("simple", "1p3w"), ("retired 6kVA", "1p3w")],
    ]
    assert codes(with_file("import_contracts", as_csv([rows[1] | {"amperes": 9}]), status=1)) == [
        "overlapping_contract"
    ]


def test_a_book_may_have_a_column_for_each_unit_or_none():
    def row(n, code, **sizes):
        return {name: value for name, value in contract_row(n, plan=code).items() if name != "amperes"} | sizes

    three = [
        row(1, STANDARD, 契約電流=30, 契約容量=3),
        row(2, "shop", 契約電流=0, 契約容量=8),
        row(3, "power", 契約電力=5),
    ]
    with_file("import_contracts", as_csv(three))
    absent = with_file("import_contracts", as_csv([row(4, "simple"), row(5, STANDARD)]), status=1)
    headed = with_file("import_contracts", as_csv([row(6, STANDARD, **{"契約容量（kVA）": 30})]), status=1)

    assert (codes(absent), codes(headed)) == (["missing_column"], ["invalid_amperes"])
    stored = [course(one) for one in Contract.objects.order_by("pk")]
    assert stored == [["standard-s 30A"], ["shop 8kVA"], ["power 5kW"], ["simple"]]


def test_each_area_has_its_usual_frequency():
    toml = '[plans.a{0}]\nname = "見本{0}"\narea = "{1}"\nsize = "none"\n[[plans.a{0}.versions]]\n'
    toml += 'effective_on = 2024-04-01\ntiers = [{{ price = "30.00" }}]\n'
    with_file("load_catalog", "".join(toml.format(*each) for each in AREA_PREFIXES.items()))
    rows = [contract_row(int(at), supply_point=point(1, at), plan=f"a{at}", amperes="") for at in AREA_PREFIXES]

    with_file("import_contracts", as_csv(rows))

    assert [one.frequency for one in Contract.objects.order_by("supply_point__number")] == [50] * 3 + [60] * 7


def test_requests_change_the_size_and_the_unit_and_a_second_run_changes_nothing():
    contract = add_contract(1)
    asked = [
        ("change_size", "2025-03-10", "9kVA", ""),  # Too early in the file: the contract is still on amperes.
        ("change_plan", JANUARY, "shop", ""),
        ("change_plan", JANUARY, "shop", "8kVA"),
        ("change_amperes", FEBRUARY, "12", ""),
        ("change_plan", "2025-04-10", "simple", ""),
        ("契約容量変更", "2025-05-10", "10", ""),
        ("change_plan", "2025-06-10", STANDARD, "40"),
    ]
    text = "supply_point,received_on,request,effective_on,value,size\n"
    text += "".join(f"{point(1)},2024-12-01,{','.join(row)}\n" for row in asked)

    for written in (text, text.replace("8kVA", "8")):
        result = with_file("import_requests", written, status=1)
        assert codes(result) == ["invalid_amperes", "invalid_size", "invalid_size"]
        assert course(contract) == ["standard-s 30A", "shop 8kVA", "shop 12kVA", "simple", "standard-s 40A"]


def test_a_plan_of_the_same_unit_keeps_the_size_and_any_other_needs_its_own():
    contract = sized_contract("shop", 12)

    for code, size in [("power", ""), ("power", "12kVA"), ("small-shop", ""), ("simple", "12")]:
        with refused("invalid_size"):
            to_plan(contract, code, size)
    to_plan(contract, "small-shop", "10")
    to_plan(contract, "shop", on=FEBRUARY)
    to_plan(contract, "market", on="2025-03-10")
    with refused("invalid_size"):
        to_plan(contract, "shop", on="2025-04-10")

    assert course(contract) == ["shop 12kVA", "small-shop 10kVA", "shop 10kVA", "market"]


def test_a_size_in_another_unit_is_never_taken_for_the_plans():
    contract = sized_contract("shop", 8)
    with refused("invalid_size"):
        set_amperes(contract, 30)
    queued = to_size(contract, "12")

    with refused("invalid_size", "Change the contract capacity: 12 kVA.*Withdraw that first"):
        to_plan(contract, "power", "5")
    withdraw(queued)
    to_plan(contract, "power", "5")

    assert course(contract) == ["shop 8kVA", "power 5kW"]


def test_withdrawing_a_change_of_unit_takes_with_it_what_was_sized_in_the_new_one():
    contract = add_contract(1)
    first = to_plan(contract, "shop", "8")
    to_size(contract, "10")
    to_plan(contract, "small-shop", on="2025-03-10")
    to_plan(contract, "power", "5", on="2025-04-10")

    withdraw(first)

    assert course(contract) == ["standard-s 30A", "power 5kW"]
    assert contract.changes.standing().count() == 1


def test_a_rider_returns_to_its_base_at_the_size_that_it_has_by_then():
    contract = sized_contract("shop", 8)
    changes.join_rider(contract=contract, rider=plan("shop-green"), request=ask(JANUARY))
    to_size(contract, "12")
    leave(contract, ask("2025-03-10"))

    assert course(contract) == ["shop 8kVA", "shop-green 8kVA", "shop-green 12kVA", "shop 12kVA"]


def test_each_change_is_told_with_its_units():
    contract, catalog = add_contract(1), Catalog()
    made = [set_amperes(contract, 40), to_plan(contract, "shop", "8"), to_size(contract, "12")]
    made += [to_plan(contract, "market", on="2025-03-10"), to_plan(contract, "simple", on="2025-04-10")]

    assert [describe_items(one.amendments[0].items, catalog)[-1][:3] for one in made] == [
        ("Contract current", "30 A", "40 A"),
        ("Contract size", "40 A", "8 kVA"),
        ("Contract capacity", "8 kVA", "12 kVA"),
        ("Contract size", "12 kVA", "Measured"),
        ("Contract power", "Measured", "No size"),
    ]
    assert made[0].change.value == {"amperes": 40} and made[0].amendments[0].items[0]["new"] == 40
    assert describe_change(made[1].change, catalog) == "Change the plan: 見本ショップ 8 kVA"


def test_a_plan_that_is_off_sale_keeps_its_customers_and_takes_others_only_by_a_correction():
    contract, other = sized_contract("shop", 8), add_contract(2)
    Plan.objects.filter(code="shop").update(on_sale=False)

    assert not {"shop", "shop-green", "retired"} & {one.code for one in open_plans(Catalog(), on=day(JANUARY))}
    assert riders_open_to(terms(contract, JANUARY), Catalog(), on=day(JANUARY)) == [plan("shop-green")]
    to_size(contract, "10")
    with refused("plan_closed"):
        to_plan(other, "shop", "8")
    changes.change_plan(contract=other, plan=plan("shop"), size="8", request=correct(JANUARY))
    assert course(other)[-1] == "shop 8kVA"


def test_a_version_cannot_drop_a_capacity_in_use():
    to_size(sized_contract("shop", 8), "12")
    version = '[[plans.shop.versions]]\neffective_on = 2025-04-01\ntiers = [{ price = "30.00" }]\n'
    version += 'reason = "economy"\nbase = { steps = [{ up_to = %s, amount = "2400.00" }] }\n'

    dropped = with_file("load_catalog", version % 10, "--accept-unusual", status=1)
    with_file("load_catalog", version % 12, "--accept-unusual")

    assert "size_in_use" in dropped.err and "12 kVA" in dropped.err
    with refused("invalid_size", "not sold at 13 kVA from 1 April 2025"):
        to_size(Contract.objects.get(), "13")


def test_a_riders_exclusion_reaches_kva_and_power_contracts_at_the_premises_with_the_fee_for_each_size():
    with_file("load_catalog", "[options.long-term]\nmid_term_fee = [{ up_to = 6, yen = 5000 }, { yen = 10000 }]\n")
    home = add_contract(1, premises="one")
    shop = sized_contract("shop", 8, n=2, premises="one", options="long-term")
    power = sized_contract("power", 5, n=3, premises="one", options="long-term")

    with refused("option_conflict"):
        join(home)
    join(home, agree=True)

    assert history(shop, "options") == history(power, "options") == {"2024-12-10": []}
    assert (fees(shop), fees(power)) == ([("2024-12-10", 10000)], [("2024-12-10", 5000)])
    with pytest.raises(Refusal, match="cannot be held"):
        start(power, "long-term", ask(FEBRUARY))

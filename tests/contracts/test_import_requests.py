import json

from kenshin.contracts.models import Change, ImportedRequest
from kenshin.contracts.operations.changes import withdraw_change
from tests.factories import FIXTURES, add_contract, add_reading, bill_now, command, load_examples, point, with_file
from tests.support.contracts import AQUA, LONG_TERM, OTHER_PLAN, STANDARD, ask, end_of, fees, history


def load(rows, *args, status=0):
    """Each row is the number given to `point`, then the other cells."""
    lines = [f"{point(int(row.partition(',')[0]))},{row.partition(',')[2]}" for row in rows]
    text = "\n".join(["supply_point,request,received_on,effective_on,value,agree", *lines])
    return with_file("import_requests", text, *args, status=status)


def codes(result):
    return [tuple(line.split(": ")[:2]) for line in result.err.splitlines()]


def test_all_ten_example_bills_come_out(db, today):
    today("2024-12-28")
    load_examples()
    command("import_requests", FIXTURES / "requests.csv")
    command("import_requests", FIXTURES / "requests.csv")

    bills = {bill["supply_point"]: bill for bill in bill_now()}

    expected = [json.loads(line) for line in (FIXTURES / "expected-bills.jsonl").read_text().splitlines()]
    assert len(expected) == len(bills) == 10
    assert [{key: bills[one["supply_point"]][key] for key in one} for one in expected] == expected
    command("audit")


def test_each_refused_row_has_its_code_in_line_order_and_the_good_ones_are_kept(catalog, today):
    with_file("load_catalog", OTHER_PLAN)
    with_file("load_catalog", "[plans.other]\nends_on = 2025-10-01")
    plain = add_contract(1)
    add_contract(2, plan=AQUA)
    add_contract(3, options=LONG_TERM)
    add_reading(add_contract(4, plan=AQUA))
    add_contract(5, end_on="2024-12-05")
    today("2024-12-10")
    bill_now()
    bad = {
        f"2,join_rider,2024-12-01,,{AQUA},": "not_eligible",
        f"1,join_rider,2024-12-01,,{STANDARD},": "not_eligible",
        f"1,join_rider,2024-12-01,2024-12-11,{AQUA},yes": "not_a_metering_day",
        f"3,join_rider,2024-12-01,,{AQUA},": "option_conflict",
        f"3,join_rider,2024-12-01,,{AQUA},no": "option_conflict",
        "2,leave_rider,2024-12-01,2024-12-11,,": "not_a_metering_day",
        "1,leave_rider,2024-12-01,,,": "no_rider",
        "1,change_amperes,2024-12-01,,25,": "invalid_amperes",
        "1,change_amperes,2024-12-01,,many,": "invalid_amperes",
        "1,change_plan,2024-12-01,,air-water-b,": "not_eligible",
        f"1,change_plan,2024-12-01,,{AQUA},": "not_eligible",
        "1,change_plan,2024-12-01,,other,": "plan_closed",
        "1,change_plan,2024-12-01,,none,": "unknown_plan",
        f"2,start_option,2024-12-01,,{LONG_TERM},yes": "option_conflict",
        "2,start_option,2024-12-01,,partner-billing,": "option_conflict",
        f"1,end_option,2024-12-01,,{LONG_TERM},": "option_conflict",
        "1,start_option,2024-12-01,,none,": "unknown_option",
        "1,move_out,2024-12-01,,,": "missing_value",
        "9,move_out,2024-12-01,2024-12-02,,": "unknown_supply_point",
        "1,move_out,2024-12-02,2024-12-01,,": "before_request",
        "1,change_amperes,2024-12-02,2024-12-01,40,": "before_request",
        "4,move_out,2024-12-01,2024-12-09,,": "already_billed",
        "4,leave_rider,2024-11-01,,,": "already_billed",
        "1,change_amperes,2024-11-01,2024-11-09,40,": "already_billed",
        "5,change_amperes,2024-12-01,2024-12-05,40,": "not_supplied",
        "1,change_amperes,2024-12-01,2042-12-10,40,": "invalid_dates",
        "1,change_amperes,2024-13-01,,40,": "invalid_date",
        "1,repaint,2024-12-01,,,": "unknown_request",
        "1,change_amperes,2024-12-01,,40,,,extra": "too_many_cells",
    }
    result = load([*bad, "1,change_amperes,2024-12-01,,40,", "4,move_out,2024-12-01,2024-12-10,,"], status=1)
    assert codes(result) == [(f"FILE:{line}", code) for line, code in enumerate(bad.values(), 2)]
    assert "2 added" in result.out and history(plain, "amperes") == {"2024-12-10": 40}

    with_file("load_catalog", f"[plans.{AQUA}]\nends_on = 2025-10-01")
    assert codes(load([f"1,join_rider,2024-12-10,,{AQUA},"], status=1)) == [("FILE:2", "plan_closed")]


def test_every_request_applies_in_file_order_once_and_not_in_a_dry_run(catalog):
    with_file("load_catalog", OTHER_PLAN)
    contract = add_contract(options=LONG_TERM)
    rows = [
        f"1,join_rider,2024-12-01,,{AQUA},yes",
        "1,start_option,2024-12-01,,gas-set,",
        "1,change_amperes,2024-12-11,,40,",
        "1,leave_rider,2024-12-01,2025-02-10,,",
        "1,end_option,2024-12-01,2025-02-15,gas-set,",
        "1,change_plan,2024-12-01,2025-02-20,other,",
        "1,move_out,2024-12-01,2025-03-01,,",
    ]
    assert "7 added" in load(rows, "--dry-run").out
    assert not Change.objects.exists() and not ImportedRequest.objects.exists()
    assert "7 added" in load(rows).out
    assert "0 added, 7 already there" in load(rows).out
    assert history(contract) == {"2024-12-10": AQUA, "2025-02-10": STANDARD, "2025-02-20": "other"}
    assert history(contract, "options") == {"2024-12-10": ["gas-set"], "2025-02-15": []}
    assert (history(contract, "amperes"), end_of(contract)) == ({"2025-01-10": 40}, "2025-03-01")
    assert fees(contract) == [("2024-12-10", 5000)]


def test_importing_again_revives_neither_a_row_that_changed_nothing_nor_one_since_withdrawn(catalog):
    contract = add_contract()
    rows = [
        "1,change_amperes,2024-12-01,,30,",
        "1,change_amperes,2024-12-01,,50,",
        "1,move_out,2024-12-01,2025-03-01,,",
    ]
    load(rows)
    withdraw_change(change=contract.changes.get(kind="move_out"), request=ask())
    assert "0 added, 3 already there" in load(rows).out
    assert (history(contract, "amperes"), end_of(contract)) == ({"2024-12-10": 50}, None)


def test_a_repeated_row_counts_only_where_another_undid_it_in_between(catalog):
    contract, joins = add_contract(), f"1,join_rider,2024-12-01,,{AQUA},"
    rows = [joins, *(f"1,change_amperes,2024-12-01,,{amperes}," for amperes in (40, 50, 40)), joins]
    assert "4 added, 1 already there" in load(rows).out
    assert "0 added" in load(rows).out
    assert history(contract, "amperes") == {"2024-12-10": 40}


def test_a_refused_row_can_be_mended_and_imported_again(catalog):
    contract = add_contract(options=LONG_TERM)
    load([f"1,join_rider,2024-12-01,,{AQUA},"], status=1)
    load(["1,特約加入,R6.12.1,,アクアエナジー１００,はい"])
    assert history(contract) == {"2024-12-10": AQUA}


def test_a_row_goes_to_the_tenant_of_its_day(catalog):
    leaving, coming = add_contract(end_on="2024-12-20"), add_contract(customer=2, start_on="2024-12-20")
    load(["1,change_amperes,2024-12-01,2024-12-19,40,", "1,change_amperes,2024-12-01,2024-12-21,50,"])
    assert (history(leaving, "amperes"), history(coming, "amperes")) == ({"2024-12-19": 40}, {"2024-12-21": 50})


def test_a_second_run_does_not_apply_a_refused_row_that_a_later_row_made_possible(catalog):
    add_contract(1)
    add_contract(2, options=LONG_TERM)
    add_contract(3, plan=AQUA)
    rows = [
        "1,leave_rider,2024-12-01,2025-02-10,,",
        f"1,join_rider,2024-12-01,,{AQUA},",
        f"2,join_rider,2024-12-01,,{AQUA},",
        f"2,end_option,2024-12-01,,{LONG_TERM},",
        f"3,start_option,2024-12-01,2025-02-10,{LONG_TERM},",
        "3,leave_rider,2024-12-01,,,",
    ]
    first, second = load(rows, status=1), load(rows, status=1)

    assert codes(second) == codes(first) and len(codes(first)) == 3
    assert Change.objects.count() == 3
    load([f"2,join_rider,2024-12-01,,{AQUA},yes", "1,leave_rider,2024-12-02,2025-02-10,,"])
    assert Change.objects.count() == 5


def test_a_refused_row_is_tried_again_once_its_cause_is_mended_elsewhere(catalog):
    add_contract(1, options=LONG_TERM)
    rows = [f"1,join_rider,2024-12-01,,{AQUA},", "1,change_amperes,2024-12-01,,40,"]
    load(rows, status=1)
    load([f"1,end_option,2024-12-01,,{LONG_TERM},"])
    load(rows)
    assert Change.objects.filter(kind=Change.Kind.JOIN_RIDER).count() == 1

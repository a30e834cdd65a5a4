import json

from tests.factories import FIXTURES, bill_now, command, load_examples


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

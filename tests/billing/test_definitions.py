"""The definitions that SQL and Python share, and the plans of the queries that use them."""

import pytest

from kenshin.billing.models import Bill
from kenshin.billing.models.bills import first_revision
from kenshin.billing.models.sql import first_revision_sql, segments_sql
from kenshin.common.db import by_index, fetch


@pytest.mark.parametrize("number", ["202412-0000001-1", "202412-0000001-12", "202412-0000001-S2"])
def test_sql_and_python_agree_on_a_first_revision(db, number):
    assert fetch(f"SELECT {first_revision_sql('%s::text')}", [number]) == [(first_revision(number),)]


def test_the_segments_whole_kwh_add_up_to_the_rounded_total(db):
    inputs = '{"segments": [["2024-11-10", "2024-11-20", 7, 30, "10.5"], ["2024-11-20", "2024-12-10", 8, 30, "21"]]}'
    rows = fetch(f"SELECT version_id, end_on - start_on, kwh, is_last FROM {segments_sql('%s::jsonb')} s", [inputs])
    assert rows == [(7, 10, 11, False), (8, 20, 10, True)]


def test_current_bills_are_found_by_an_anti_join_on_the_index_of_revisions(db):
    with by_index():
        plan = Bill.objects.current().order_by("-pk")[:50].explain()
    assert "Anti Join" in plan
    assert "replaced_once" in plan

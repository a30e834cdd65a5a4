from kenshin.billing.models import Bill
from kenshin.common.db import by_index, fetch


def test_text_in_the_c_collation_has_one_index_which_also_finds_a_prefix(db):
    sql = (
        "SELECT DISTINCT indcollation[0] = (SELECT oid FROM pg_collation WHERE collname = 'C') "
        "FROM pg_index JOIN pg_opclass ON pg_opclass.oid = indclass[0] WHERE opcname LIKE '%%pattern_ops'"
    )
    assert fetch(sql) == [(False,)]
    with by_index():
        assert "Index Cond" in Bill.objects.filter(number__startswith="202501-").explain()

from tests.factories import as_csv, contract_row, load_catalog, with_file


def test_a_book_with_no_sizes_is_refused_once_at_its_header_where_every_plan_takes_one(db):
    load_catalog()
    rows = [{name: value for name, value in contract_row(n).items() if name != "amperes"} for n in (1, 2)]

    told = with_file("import_contracts", as_csv(rows), status=1).err

    assert "FILE:1: missing_column" in told and told.count("missing_column") == 1

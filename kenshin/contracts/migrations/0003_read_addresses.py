"""Copy each postcode that opens a stored address into its own column, and make addresses searchable.

No text changes. The words come from today's code, because they must match what today's search asks for.
"""

from collections.abc import Iterator
from typing import Any

import orjson
from django.db import migrations

from kenshin.common.addresses import Address, search_words

_ERASED = "（消去済み）"
_BATCH = 5000
# For each table, what to do with the words of its address.
_WORDS = {
    "contracts_contract": "address_words = new ->> 2",
    "contracts_customer": "search_text = search_text || ' ' || (new ->> 2)",
    "contracts_application": "search_text = search_text || ' ' || (new ->> 2)",
}


def read_addresses(apps: Any, schema_editor: Any) -> None:
    with schema_editor.connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for table, set_words in _WORDS.items():
            cursor.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")  # Nobody made a change, so it has no history.
            for batch in _batches(cursor, table):
                cursor.execute(
                    f"UPDATE {table} SET postcode = new ->> 1, {set_words} "
                    "FROM jsonb_array_elements(%s::jsonb) new WHERE id = (new ->> 0)::bigint AND id BETWEEN %s AND %s",
                    [orjson.dumps(batch).decode(), batch[0][0], batch[-1][0]],
                )
            cursor.execute(f"ALTER TABLE {table} ENABLE TRIGGER USER")


def _batches(cursor: Any, table: str) -> Iterator[list[tuple[int, str, str]]]:
    sql = f"SELECT id, address, postcode FROM {table} WHERE id > %s AND address NOT IN ('', %s) ORDER BY id LIMIT %s"
    last = 0
    while True:
        cursor.execute(sql, [last, _ERASED, _BATCH])
        found = [(id_, Address(text=text, postcode=postcode)) for id_, text, postcode in cursor.fetchall()]
        if not found:
            return
        yield [(id_, address.postcode, search_words(address)) for id_, address in found]
        last = found[-1][0]


class Migration(migrations.Migration):
    dependencies = [("contracts", "0002_second_release")]

    operations = [migrations.RunPython(read_addresses, migrations.RunPython.noop)]

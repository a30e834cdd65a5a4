"""Registering supply points, which contracts and usage both hang on."""

from collections.abc import Collection

from kenshin.common import db

# Held by each bulk import for its whole transaction, so that two of them never deadlock over new supply points.
IMPORT_LOCK = "import"


def register_supply_points(numbers: Collection[str]) -> dict[str, int]:
    """The id of each supply point number, adding those that are new."""
    find = "SELECT number, id FROM contracts_supplypoint WHERE number = ANY(string_to_array(%s, ','))"
    ids = dict(db.fetch(find, [",".join(numbers)]))
    if new := ",".join(sorted(set(numbers) - ids.keys())):
        add = "INSERT INTO contracts_supplypoint (number) SELECT string_to_table(%s, ',') ON CONFLICT DO NOTHING"
        ids.update(db.fetch(f"{add} RETURNING number, id", [new]))
        if raced := ",".join(set(numbers) - ids.keys()):  # Another transaction added these meanwhile.
            ids.update(db.fetch(find, [raced]))
    return ids

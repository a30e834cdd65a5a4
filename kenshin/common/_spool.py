"""What an import puts aside, in temporary files that have no name, so that memory does not grow with the file."""

import io
import json
import pickle
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter
from tempfile import TemporaryFile
from typing import Any, Generic, TypeVar

from django.db.models import Model

from kenshin.common.refusal import Refusal

T = TypeVar("T")


@contextmanager
def read_ahead(items: Iterable[T]) -> Iterator[Iterator[T]]:
    """The same items, once the last of them has been read."""
    with TemporaryFile() as file:
        count = 0
        for item in items:
            pickle.dump(item, file)
            count += 1
        file.seek(0)
        yield (pickle.load(file) for _n in range(count))


class _Scratch:
    SCHEMA = ""

    def __init__(self) -> None:
        self._db = sqlite3.connect("")
        self._db.executescript(f"PRAGMA journal_mode = off; {self.SCHEMA}")

    def close(self) -> None:
        self._db.close()


class Problems(_Scratch):
    SCHEMA = "CREATE TABLE problem (line, refusal)"

    def add(self, line: int, refusal: Refusal) -> None:
        parts = (refusal.code, refusal.message, refusal.place)
        self._db.execute("INSERT INTO problem VALUES (?, ?)", [line, pickle.dumps(parts)])

    def in_line_order(self) -> Iterator[tuple[int, Refusal]]:
        for line, parts in self._db.execute("SELECT line, refusal FROM problem ORDER BY line, rowid"):
            code, message, place = pickle.loads(parts)
            yield line, Refusal(code, message, place=place)


class SeenRows(_Scratch):
    """A digest of each row that a file has had so far, by its key."""

    SCHEMA = "CREATE TABLE seen (key PRIMARY KEY, digest) WITHOUT ROWID"

    def add(self, digests: Mapping[str, int]) -> None:
        self._db.executemany("INSERT INTO seen VALUES (?, ?)", digests.items())

    def among(self, keys: Sequence[str]) -> dict[str, int]:
        sql = "SELECT key, digest FROM seen WHERE key IN (SELECT value FROM json_each(?))"
        return dict(self._db.execute(sql, [json.dumps(keys)]))


class Groups(_Scratch, Generic[T]):
    """Items that share a subject, directly or through other items, are one group. It has its first item's number."""

    SCHEMA = """
        CREATE TABLE item (number INTEGER PRIMARY KEY, first, data); CREATE INDEX item_by_group ON item (first);
        CREATE TABLE subject (name PRIMARY KEY, first) WITHOUT ROWID; CREATE INDEX subject_by_group ON subject (first);
    """

    def __init__(self) -> None:
        super().__init__()
        self._count = self._last_group = 0
        self._last_subjects: list[str] = []
        self._models: dict[int, Model] = {}

    def add(self, item: T, subjects: Iterable[str]) -> None:
        self._count += 1
        if not (names := list(subjects)) or names != self._last_subjects:
            self._last_subjects, self._last_group = names, self._group_of(names)
        _Packer(data := io.BytesIO(), self._models).dump(item)
        self._db.execute("INSERT INTO item VALUES (?, ?, ?)", [self._count, self._last_group, data.getvalue()])

    def _group_of(self, names: list[str]) -> int:
        """Join the groups that have any of these subjects, or start one."""
        run = self._db.execute
        known = dict(row for name in names for row in run("SELECT name, first FROM subject WHERE name = ?", [name]))
        first, *joined = sorted(set(known.values())) or [self._count]
        for other in joined:
            run("UPDATE item SET first = ? WHERE first = ?", [first, other])
            run("UPDATE subject SET first = ? WHERE first = ?", [first, other])
        for name in set(names) - known.keys():
            run("INSERT INTO subject VALUES (?, ?)", [name, first])
        return int(first)

    def together(self, size: int) -> Iterator[list[T]]:
        """Whole groups, about `size` items at a time, in the order in which the items were added."""
        rows: list[tuple[int, int, bytes]] = []
        stored = self._db.execute("SELECT number, first, data FROM item ORDER BY first, number")
        for _first, group in groupby(stored, key=itemgetter(1)):
            rows += group
            if len(rows) >= size:
                yield self._unpacked(rows)
                rows = []
        if rows:
            yield self._unpacked(rows)

    def _unpacked(self, rows: list[tuple[int, int, bytes]]) -> list[T]:
        return [_Unpacker(io.BytesIO(data), self._models).load() for _number, _first, data in sorted(rows)]


class _Packer(pickle.Pickler):
    """A stored model, such as a row's plan, is shared by many items. It stays in memory."""

    def __init__(self, file: io.BytesIO, models: dict[int, Model]) -> None:
        super().__init__(file)
        self._models = models

    def persistent_id(self, value: Any) -> int | None:
        if not isinstance(value, Model) or value.pk is None:
            return None
        self._models[id(value)] = value
        return id(value)


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: io.BytesIO, models: dict[int, Model]) -> None:
        super().__init__(file)
        self._models = models

    def persistent_load(self, key: int) -> Model:
        return self._models[key]

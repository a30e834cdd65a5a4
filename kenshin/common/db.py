"""What the bulk paths and the invariants need from PostgreSQL, beyond the ORM."""

import re
import select
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

import orjson
import pgtrigger
import psycopg
from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import RangeOperators
from django.db import connection, models
from django.db.models import F, Q
from django.db.models.functions import Coalesce
from psycopg.types.string import BytesBinaryDumper

from kenshin.common.calendar import iso_day
from kenshin.common.locks import Lock

NewRows = tuple[type[models.Model], Sequence[str], Iterable[Sequence[Any]]]


def fetch(sql: str, params: Sequence[Any] | dict[str, Any] = ()) -> list[tuple[Any, ...]]:
    """Run one statement and return its rows, if it has any."""
    with connection.cursor() as cursor:
        cursor.execute(sql, params)
        return list(cursor.fetchall()) if cursor.description is not None else []


def id_array(ids: Iterable[int]) -> str:
    """Ids as one array literal, for `= ANY(%s::bigint[])`: far quicker to send than a list of parameters."""
    return "{" + ",".join(map(str, ids)) + "}"


def day_array(days: Iterable[date]) -> str:
    """The same for `%s::date[]`."""
    return "{" + ",".join(map(iso_day, days)) + "}"


def copy_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert with COPY. Constraints and triggers apply as for any insert; Python-side defaults do not."""
    _copy(model, columns, rows, types=None)


def copy_binary(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """As `copy_rows`, and quicker, but each value must be of its column's own type. JSON comes from `jsonb`."""
    fields = {field.column: field for field in model._meta.concrete_fields}
    types = [_type_of(fields[column]).replace("jsonb", "bytea") for column in columns]
    _copy(model, columns, rows, types=types)


def jsonb(value: object) -> bytes:
    """PostgreSQL's binary form of JSON, which is a version number and the text."""
    return b"\x01" + orjson.dumps(value, default=list)


def _copy(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]], *, types: list[str] | None
) -> None:
    names = ", ".join(map(connection.ops.quote_name, columns))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if types:
            cursor.adapters.register_dumper(bytes, BytesBinaryDumper)  # The default for `bytea` is not compiled.
        with cursor.copy(f"COPY {model._meta.db_table} ({names}) FROM STDIN{' BINARY' if types else ''}") as copy:
            if types:
                copy.set_types(types)
            for row in rows:
                copy.write_row(row)


def _type_of(field: "models.Field[Any, Any]") -> str:
    """Without its length: a cast to varchar(n) would cut a long value short, where an assignment refuses it."""
    return re.sub(r"\(\d+\)", "", str(field.db_type(connection)))


def compress_quickly() -> None:
    """Have this transaction's long rows compressed with LZ4, if the server was built with it."""
    fetch(
        "SELECT set_config(name, 'lz4', true) FROM pg_settings "
        "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
    )


def reserve_ids(model: type[models.Model], count: int) -> list[int]:
    """Primary keys for rows about to be copied in, so that other copied rows can point at them."""
    sql = "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass)) FROM generate_series(1, %s)"
    return [id_ for (id_,) in fetch(sql, [model._meta.db_table, count])]


@contextmanager
def by_index() -> Iterator[None]:
    """For look-ups in tables that this transaction is filling, which with no statistics would be read whole."""
    settings = ("enable_seqscan", "enable_hashjoin", "enable_mergejoin", "jit")
    fetch("; ".join(f"SET LOCAL {name} = off" for name in settings))
    yield
    fetch("; ".join(f"SET LOCAL {name} TO DEFAULT" for name in settings))


def lock(name: str, *, shared: bool = False) -> None:
    """The released name of `Lock.take`."""
    Lock(name).take(shared=shared)


def try_lock(name: str) -> bool:
    """The released name of `Lock.take_if_free`."""
    return Lock(name).take_if_free()


def no_overlap(name: str, *, per: str, **among: object) -> list[models.BaseConstraint]:
    """Of the rows that match `among`, no two with the same `per` share a day of `start_on` up to `end_on`.

    Each is a box, half a unit wide at its `per` and as high as its days. GiST indexes boxes with no extension, and
    four times as quickly as a pair of ranges.
    """

    def corner(day: str | Coalesce, shift: str) -> models.Func:
        template = f"(point(%(expressions)s - date '2000-01-01') + point({shift}))"
        return models.Func(per, day, template=template, output_field=models.Field())

    end = Coalesce("end_on", models.Value(date.max))
    box = models.Func(corner("start_on", "0, 0"), corner(end, "0.5, -0.5"), function="box")
    has_days = Q(end_on=None) | Q(end_on__gt=F("start_on"))
    return [
        ExclusionConstraint(name=name, expressions=[(box, RangeOperators.OVERLAPS)], condition=has_days & Q(**among)),
        models.CheckConstraint(name="%(class)s_ends_after_start", condition=Q(end_on__gte=F("start_on"))),
    ]


def append_only() -> pgtrigger.Trigger:
    return pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)


def never_deleted() -> pgtrigger.Trigger:
    return pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete)


@contextmanager
def inserting(tables: Sequence[NewRows]) -> Iterator[None]:
    """Insert into several tables with one statement, which the server works on while the block runs.

    The block may read through the ORM, and must not write. No value may hold a control character.
    """
    inserts = []
    params: list[Any] = []
    for model, columns, rows in tables:
        if values := list(zip(*rows, strict=True)):
            fields = {field.column: field for field in model._meta.concrete_fields}
            names = list(map(connection.ops.quote_name, columns))
            kinds = [_type_of(fields[column]) for column in columns]
            arrays = ", ".join(["string_to_array(%s, E'\\x1f', E'\\x1e')"] * len(columns))
            inserts.append(
                f"INSERT INTO {model._meta.db_table} ({', '.join(names)}) "
                f"SELECT {', '.join(map('{}::{}'.format, names, kinds))} "
                f"FROM unnest({arrays}) WITH ORDINALITY AS new ({', '.join(names)}, _n) WHERE _n <= {len(values[0])}"
            )
            params += map(_joined, values)
    steps = ", ".join(f"_{n} AS ({insert})" for n, insert in enumerate(inserts))
    with (
        connection.wrap_database_errors,
        connection.connection.pipeline(),
        psycopg.Cursor(connection.connection) as cursor,
    ):
        if inserts:
            cursor.execute(f"WITH {steps} SELECT", params)
            while (wire := connection.connection.pgconn).flush():  # Or the end of it would wait for the block.
                select.select([], [wire.socket], [])
        yield


def _joined(values: Sequence[Any]) -> str:
    """With a separator after the last value too, or a lone empty string would be read as no value at all."""
    if type(values[0]) is date:  # Rows share few days.
        written = {value: "\x1e" if value is None else str(value) for value in set(values)}
        texts = list(map(written.__getitem__, values))
    else:
        texts = ["\x1e" if value is None else str(value) for value in values]
    text = "\x1f".join(texts) + "\x1f"
    if text.count("\x1f") != len(values):
        raise ValueError("A value holds the separator, and would shift the rows after it.")
    return text

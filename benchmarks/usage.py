"""Importing usage: its speed beside only parsing or only writing the same, and whether memory grows with the file."""

import csv
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random
from xml.etree.ElementTree import iterparse
from xml.parsers import expat

from django.db import connection, transaction

from benchmarks.harness import Measured, heading, kenshin, show
from kenshin.common import db
from kenshin.metering.formats.slots import TIMES

DAYS = 30
FIRST = date(2025, 10, 10)
_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<SBD-MSG><JPMGRP><JPMGH/><JPTRM><JP00002>{}</JP00002>'
_FOOT = "</JPM00010></JPTRM></JPMGRP></SBD-MSG>\n"


def measure(size: int) -> None:
    """`size` supply points have ten months of readings. A fifth of them have a month of half-hours, as CSV.

    The grid's messages are a month for a fiftieth, and a day for a quarter. Every time includes starting Python.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _measure_half_hours(folder, size // 5)
        _measure_readings(folder, size)
        points = size // 50
        heading(f"Importing the grid's monthly message for {points:,} supply points")
        _measure_message(folder / "W51220202512100000000.xml", _monthly, points, DAYS)
        points = size // 4
        heading(f"Importing the grid's daily message for {points:,} supply points")
        _measure_message(folder / "W41120202512100000000000.xml", _daily, points, 1)


def _measure_half_hours(folder: Path, points: int) -> None:
    rows = points * DAYS
    heading(f"Importing {rows * len(TIMES):,} half-hours from CSV")
    small = _import(_write(folder / "tenth.csv", _half_hours(points // 10)), points // 10 * DAYS, "--dry-run")
    db.fetch("VACUUM")
    run = _import(path := _write(folder / "half-hours.csv", _half_hours(points)), rows)
    again = _import(path, rows, outcome="already there")
    for what, seconds in {
        "import_usage": run.seconds,
        "the same file again": again.seconds,
        "baseline: csv.reader alone": _timed(_read_csv, path),
        "baseline: COPY alone, of ready rows": _copy_alone("metering_usageday", "day, slots, wh", rows),
    }.items():
        show(what, f"{rows * len(TIMES) / seconds:,.0f}/s", f"{seconds:.1f} s")
    _show_memory(run, small)


def _measure_readings(folder: Path, points: int) -> None:
    heading(f"Importing {(rows := points * 10):,} readings from CSV")
    small = _import(_write(folder / "tenth.csv", _readings(points // 10)), points // 10 * 10, "--dry-run")
    db.fetch("VACUUM")
    run = _import(_write(folder / "readings.csv", _readings(points)), rows)
    alone = _copy_alone("metering_reading", "start_on, end_on, kwh", rows)
    for what, seconds in {"import_usage": run.seconds, "baseline: COPY alone, of ready rows": alone}.items():
        show(what, f"{rows / seconds:,.0f}/s", f"{seconds:.1f} s")
    _show_memory(run, small)


def _measure_message(path: Path, content: Callable[[int], Iterator[str]], points: int, days: int) -> None:
    added = days + (content is _monthly)
    small = _import(_write(path, content(points // 10)), points // 10 * added, "--dry-run")
    run = _import(_write(path, content(points)), points * added)
    megabytes = path.stat().st_size / 1e6
    show(
        "import_usage",
        f"{points * days * len(TIMES) / run.seconds:,.0f}/s",
        f"{run.seconds:.1f} s, {megabytes:.0f} MB of XML",
    )
    for what, parse in {"iterparse alone": _parse_elements, "expat alone, keeping nothing": _parse_only}.items():
        seconds = _timed(parse, path)
        show(f"against {what}", f"{seconds / run.seconds:.2f} ×", f"{seconds:.1f} s")
    _show_memory(run, small)


def _show_memory(run: Measured, tenth: Measured) -> None:
    show("memory, against a tenth", f"{run.megabytes / tenth.megabytes:.2f} ×", f"{run.megabytes:.0f} MB")


def _import(path: Path, count: int, *options: str, outcome: str = "added") -> Measured:
    run = kenshin("import_usage", path, *options)
    if f" {count} {outcome}" not in run.output:
        raise RuntimeError(f"Expected {count} {outcome}: {run.output}")
    return run


def _timed(work: Callable[[Path], None], path: Path) -> float:
    started = time.perf_counter()
    work(path)
    return time.perf_counter() - started


def _read_csv(path: Path) -> None:
    with path.open(newline="") as file:
        deque(csv.reader(file), maxlen=0)


def _parse_elements(path: Path) -> None:
    """The standard library's way to stream XML, with each row dropped unread."""
    for _event, element in iterparse(path):
        if element.tag == "JPMR00010":
            element.clear()


def _parse_only(path: Path) -> None:
    with path.open("rb") as file:
        expat.ParserCreate().ParseFile(file)


def _copy_alone(table: str, columns: str, rows: int) -> float:
    """The seconds in which COPY writes that many rows, at its pace for up to 200,000 of those just imported."""
    columns, sample = f"supply_point_id, standing, source_id, {columns}", min(rows, 200_000)
    with transaction.atomic(), connection.cursor() as cursor:
        with cursor.copy(f"COPY (SELECT {columns}, 9 FROM {table} ORDER BY id DESC LIMIT {sample}) TO STDOUT") as copy:
            data = b"".join(reversed(list(map(bytes, copy))))
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        started = time.perf_counter()
        with cursor.copy(f"COPY {table} ({columns}, revision) FROM STDIN") as copy:
            copy.write(data)
        transaction.set_rollback(True)
        return (time.perf_counter() - started) * rows / sample


def _write(path: Path, pieces: Iterator[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(pieces)
    return path


def _numbers(points: int) -> list[str]:
    random = Random(1)
    return [f"0399{random.randrange(10**10):010}{index:08}" for index in range(points)]


def _shapes() -> list[list[str]]:
    random = Random(2)
    return [[f"{random.lognormvariate(-1.7, 0.7):.2f}" for _time in TIMES] for _shape in range(997)]


def _half_hours(points: int) -> Iterator[str]:
    shapes = [",".join(shape) for shape in _shapes()]
    yield f"supply_point,date,{','.join(TIMES)}\n"
    for index, number in enumerate(_numbers(points)):
        for day in range(DAYS):
            yield f"{number},{FIRST + timedelta(days=day)},{shapes[(index * DAYS + day) % len(shapes)]}\n"


def _readings(points: int) -> Iterator[str]:
    random = Random(3)
    yield "supply_point,from,to,kwh\n"
    for number in _numbers(points):
        day = random.randint(2, 28)
        for month in range(1, 11):
            yield f"{number},2024-{month:02}-{day:02},2024-{month + 1:02}-{day - 1:02},{random.uniform(50, 700):.1f}\n"


def _monthly(points: int) -> Iterator[str]:
    row = "<JPMR00014><JP06219>{:02}</JP06219><JP06424>{}</JP06424></JPMR00014>"
    shapes = ["".join(row.format(*slot) for slot in enumerate(shape, 1)) for shape in _shapes()]
    yield _HEAD.format(1220) + "<JP06401>202512</JP06401><JPM00010>"
    for index, number in enumerate(_numbers(points)):
        yield f"<JPMR00010><JP06400>{number}</JP06400><JP06404>1</JP06404><JP06405>0</JP06405><JPM00013>"
        for day in range(DAYS):
            shape = shapes[(index * DAYS + day) % len(shapes)]
            used_on = FIRST + timedelta(days=31 + day)
            yield f"<JPMR00013><JP06423>{used_on:%Y%m%d}</JP06423><JPM00014>{shape}</JPM00014></JPMR00013>"
        yield "</JPM00013><JP06426>330</JP06426></JPMR00010>"
    yield _FOOT


def _daily(points: int) -> Iterator[str]:
    shapes, numbers = _shapes(), _numbers(points)
    yield _HEAD.format(1120) + "<JP06116>20251210</JP06116><JPM00010>"
    for slot in range(len(TIMES)):
        yield f"<JPMR00010><JP06219>{slot + 1:02}</JP06219><JPM00011>"
        for index, number in enumerate(numbers):
            yield (
                f"<JPMR00011><JP06400>{number}</JP06400><JP06121>A{index}</JP06121><JP06122>0</JP06122>"
                f"<JP06125>{shapes[index % len(shapes)][slot]}</JP06125></JPMR00011>"
            )
        yield "</JPM00011></JPMR00010>"
    yield _FOOT

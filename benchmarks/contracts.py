"""Importing a book of contracts: its speed, and whether memory grows with the file."""

import csv
import tempfile
from pathlib import Path

from benchmarks import book
from benchmarks.harness import Measured, heading, kenshin, show
from kenshin.common import db
from kenshin.common.tables.writing import table_bytes


def measure(size: int) -> None:
    """Needs an installation with no contracts, and leaves `size` of them."""
    heading(f"Importing {size:,} contracts")
    kenshin("load_catalog", today=book.TAKEN_OVER)
    with tempfile.TemporaryDirectory() as folder:
        tenth, whole, workbook = (Path(folder, name) for name in ("tenth.csv", "whole.csv", "tenth.xlsx"))
        book.write_contracts(tenth, size // 10)
        book.write_contracts(whole, size)
        with tenth.open(encoding="utf-8", newline="") as text, workbook.open("wb") as out:
            rows = csv.reader(text)
            out.writelines(table_bytes(next(rows), rows, format="xlsx"))

        small = _import("a tenth, as a dry run", tenth, size // 10, "--dry-run")
        _import("a tenth from xlsx, as a dry run", workbook, size // 10, "--dry-run")
        db.fetch("VACUUM")
        large = _import("all of them", whole, size)
        show("memory, against a tenth", f"{large.megabytes / small.megabytes:.2f} ×")
        _import("the same file again", whole, size, outcome="already there")


def _import(what: str, path: Path, count: int, *options: str, outcome: str = "added") -> Measured:
    run = kenshin("import_contracts", path, *options, today=book.TAKEN_OVER)
    if f" {count} {outcome}" not in run.output:
        raise RuntimeError(f"Expected {count} {outcome}: {run.output}")
    show(what, f"{run.seconds:.1f} s", f"{count / run.seconds:,.0f} contracts/s, {run.megabytes:.0f} MB")
    return run

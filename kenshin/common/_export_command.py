"""The commands that write records as JSON Lines or as a table, to standard output or to a file."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from json import dumps
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common import commands
from kenshin.common.refusal import Refusal
from kenshin.common.tables.rows import read_back_unchanged
from kenshin.common.tables.writing import Rows, csv_bytes, table_bytes

Records = Iterable[Mapping[str, Any]]


class ExportCommand(commands.Command):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--format",
            choices=["jsonl", "csv", "xlsx", "excel-csv"],
            default="jsonl",
            help="jsonl and csv are for programs; xlsx and excel-csv keep every digit in a spreadsheet",
        )
        parser.add_argument("--output", "-o", metavar="FILE", type=Path, help="write to this file")

    def export(self, fields: Sequence[str], records: Records, *, format: str, output: Path | None) -> None:
        pieces = _pieces(fields, records, format)
        if output:
            with output.open("wb") as file:
                file.writelines(pieces)
        elif format != "xlsx":
            for piece in pieces:
                self.stdout.write(piece.decode(), ending="")
        elif sys.stdout.isatty():
            raise Refusal("output_required", _("A workbook cannot be shown in a terminal. Add --output FILE.xlsx."))
        else:
            sys.stdout.buffer.writelines(pieces)


def _pieces(fields: Sequence[str], records: Records, format: str) -> Iterator[bytes]:
    if format == "jsonl":
        return (f"{dumps(record, ensure_ascii=False, default=str)}\n".encode() for record in records)
    if format == "csv":
        return csv_bytes(chain([fields], table_rows(fields, records)))
    return table_bytes(fields, table_rows(fields, records), format=format.removeprefix("excel-"))


def table_rows(fields: Sequence[str], records: Records) -> Rows:
    """Rows whose text an import reads back as it is here."""
    for record in records:
        yield [read_back_unchanged(one) if isinstance(one := record[name], str) else one for name in fields]

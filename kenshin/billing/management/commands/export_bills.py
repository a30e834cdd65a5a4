import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from datetime import date
from itertools import chain
from json import dumps
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.exports import BILL_FIELDS, bill_record, bill_summary, current_bills
from kenshin.common import commands
from kenshin.common.refusal import Refusal
from kenshin.common.tables.writing import csv_bytes, table_bytes
from kenshin.common.values import parse_month
from kenshin.tariffs.queries import Catalog


class Command(commands.Command):
    help = "Write the current bills to standard output, or to a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--month", metavar="YYYY-MM", help="only this bill month")
        parser.add_argument(
            "--format",
            choices=["jsonl", "csv", "xlsx", "excel-csv"],
            default="jsonl",
            help="jsonl and csv are for programs; xlsx and excel-csv keep every digit in a spreadsheet",
        )
        parser.add_argument("--output", "-o", metavar="FILE", type=Path, help="write to this file")

    def handle(self, *args: Any, month: str | None, format: str, output: Path | None, **options: Any) -> None:
        pieces = _pieces(parse_month(month) if month else None, format)
        if output:
            with output.open("wb") as file:
                file.writelines(pieces)
        elif format != "xlsx":
            for piece in pieces:
                self.stdout.write(piece.decode(), ending="")
        elif sys.stdout.isatty():
            raise Refusal("output_required", _("A workbook cannot be shown in a terminal. Add --output bills.xlsx."))
        else:
            sys.stdout.buffer.writelines(pieces)


def _pieces(month: date | None, format: str) -> Iterator[bytes]:
    bills = current_bills(month)
    if format == "jsonl":
        catalog = Catalog()
        return (f"{dumps(bill_record(bill, catalog), ensure_ascii=False, default=str)}\n".encode() for bill in bills)
    rows = (list(bill_summary(bill).values()) for bill in bills)
    if format == "csv":
        return csv_bytes(chain([list[Any](BILL_FIELDS)], rows))
    return table_bytes(BILL_FIELDS, rows, format=format.removeprefix("excel-"))

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from kenshin.common import clock, commands
from kenshin.common.tables.writing import table_bytes
from kenshin.common.values import parse_month
from kenshin.payments.books.reports import REPORTS, Span
from kenshin.payments.books.summary import summarise


class Command(commands.Command):
    help = "Write a report for a span of months: a workbook if OUT ends in .xlsx, and otherwise CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("report", choices=REPORTS)
        parser.add_argument("first", metavar="FROM", help="the first month, as YYYY-MM")
        parser.add_argument("last", metavar="TO", help="the last month")
        parser.add_argument("out", metavar="OUT", type=Path)

    def handle(self, *args: Any, report: str, first: str, last: str, out: Path, **options: Any) -> None:
        span = Span(parse_month(first), parse_month(last))
        summarise()
        table = REPORTS[report].make(span, clock.today())
        format = "xlsx" if out.suffix.lower() == ".xlsx" else "csv"
        out.write_bytes(b"".join(table_bytes(table.columns, table.file_rows(), format=format)))

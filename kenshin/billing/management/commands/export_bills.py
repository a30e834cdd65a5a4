from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from typing import Any

from kenshin.billing.exports import BILL_FIELDS, bill_record, bill_summary, current_bills
from kenshin.common._export_command import ExportCommand
from kenshin.common.values import parse_month
from kenshin.tariffs.queries import Catalog


class Command(ExportCommand):
    help = "Write the current bills to standard output, or to a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--month", metavar="YYYY-MM", help="only this bill month")
        super().add_arguments(parser)

    def handle(self, *args: Any, month: str | None, format: str, output: Path | None, **options: Any) -> None:
        bills = current_bills(parse_month(month) if month else None)
        as_record = partial(bill_record, catalog=Catalog()) if format == "jsonl" else bill_summary
        self.export(BILL_FIELDS, map(as_record, bills), format=format, output=output)

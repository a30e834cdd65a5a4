import csv
from argparse import ArgumentParser
from typing import Any

from kenshin.billing.exports import BILL_FIELDS, bill_record, bill_summary, current_bills
from kenshin.common import commands
from kenshin.common.values import parse_month
from kenshin.tariffs.queries import Catalog


class Command(commands.Command):
    help = "Write the current bills to standard output."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--month", metavar="YYYY-MM", help="only this bill month")
        parser.add_argument("--format", choices=["jsonl", "csv"], default="jsonl")

    def handle(self, *args: Any, month: str | None, format: str, **options: Any) -> None:
        bills = current_bills(parse_month(month) if month else None)
        if format == "csv":
            writer = csv.DictWriter(self.stdout, BILL_FIELDS)
            writer.writeheader()
            writer.writerows(map(bill_summary, bills))
        else:
            catalog = Catalog()
            self.write_json_lines(bill_record(bill, catalog) for bill in bills)

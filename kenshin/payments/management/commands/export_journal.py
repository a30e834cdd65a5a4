from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from kenshin.common import commands
from kenshin.common.values import parse_month
from kenshin.payments.books.closing import is_closed
from kenshin.payments.books.journal import PRODUCTS, journal_file, open_month_warning
from kenshin.payments.books.summary import summarise


class Command(commands.Command):
    help = "Write a month's journal, summed by day, for an accounting product to import."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("product", choices=PRODUCTS)
        parser.add_argument("month", metavar="YYYY-MM")
        parser.add_argument("out", metavar="OUT", type=Path)

    def handle(self, *args: Any, product: str, month: str, out: Path, **options: Any) -> None:
        wanted = parse_month(month)
        closed = is_closed(wanted)
        summarise()
        out.write_bytes(journal_file(PRODUCTS[product], wanted))
        if not closed:
            self.note(open_month_warning())

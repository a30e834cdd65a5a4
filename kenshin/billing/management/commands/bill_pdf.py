from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from kenshin.billing.pdf import render_bill
from kenshin.billing.queries import bill_numbered
from kenshin.common import commands
from kenshin.common.text import narrow


class Command(commands.Command):
    help = "Write a bill as the customer gets it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", metavar="NUMBER", help="the bill's number, as export_bills gives it")
        parser.add_argument("out", metavar="OUT.pdf", type=Path)

    def handle(self, *args: Any, number: str, out: Path, **options: Any) -> None:
        out.write_bytes(render_bill(bill_numbered(narrow(number))))

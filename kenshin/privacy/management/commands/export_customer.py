import os
from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from typing import Any

from django.db import transaction

from kenshin.common import clock, commands
from kenshin.privacy.exporting import export
from kenshin.privacy.people import person_numbered


class Command(commands.Command):
    help = "Write everything held about a customer as a ZIP file, which only its owner can read."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", help="a customer number, or that of an application without a contract")
        parser.add_argument("out", type=Path, help="the file to write")

    @transaction.atomic  # A file that could not be written is not logged as exported.
    def handle(self, *args: Any, number: str, out: Path, **options: Any) -> None:
        made = export(person_numbered(number), today=clock.today(), by="export_customer")
        with open(out, "wb", opener=partial(os.open, mode=0o600)) as file:
            file.write(made.content)

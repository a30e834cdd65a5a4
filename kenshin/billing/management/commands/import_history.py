from argparse import ArgumentParser
from functools import partial
from typing import Any

from kenshin.billing.moving_in.history import import_history
from kenshin.common.imports import ImportCommand, Importer


class Command(ImportCommand):
    help = "Import the earlier system's bills, paid or not. Nobody is mailed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--update", action="store_true", help="also bring known past bills up to date")
        parser.add_argument("--accept-unusual", action="store_true", help="take rows that look like slips")

    def handle(self, *args: Any, **options: Any) -> None:
        self._chosen = partial(import_history, update=options["update"], accept_unusual=options["accept_unusual"])
        super().handle(*args, **options)

    def _importer(self) -> Importer:
        return self._chosen

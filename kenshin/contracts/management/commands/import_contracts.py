from argparse import ArgumentParser
from functools import partial
from typing import Any

from kenshin.common.imports import ImportCommand, Importer
from kenshin.contracts.imports.contracts import import_contracts


class Command(ImportCommand):
    help = "Take over an existing book of contracts. Sends no notices."
    importer = staticmethod(import_contracts)

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--update", action="store_true", help="bring known customers' particulars up to date")
        parser.add_argument("--replace", action="store_true", help="as --update, and replace unbilled contracts too")

    def handle(self, *args: Any, files: list[str], dry_run: bool, **options: Any) -> None:
        self._choices = {name: options.get(name, False) for name in ("update", "replace")}
        super().handle(*args, files=files, dry_run=dry_run, **options)

    def _importer(self) -> Importer:
        return partial(import_contracts, **self._choices)

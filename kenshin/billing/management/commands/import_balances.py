from argparse import ArgumentParser
from functools import partial
from typing import Any

from kenshin.billing.moving_in.balance_file import import_balances
from kenshin.common.imports import ImportCommand, Importer


class Command(ImportCommand):
    help = "Bring over customers' credit and deposits from the earlier system. Sends no notices."
    importer = staticmethod(import_balances)

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        way = parser.add_mutually_exclusive_group()
        way.add_argument("--update", action="store_true", help="replace the figures that were brought over before")
        way.add_argument("--take-back", action="store_true", help="undo what was brought over for these customers")

    def handle(self, *args: Any, **options: Any) -> None:
        self._way = {name: options.get(name, False) for name in ("update", "take_back")}
        super().handle(*args, **options)

    def _importer(self) -> Importer:
        return partial(import_balances, **self._way)

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.old_debts import with_reference
from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_yen
from kenshin.common.values import parse_day
from kenshin.payments.debits.requests import closed_day_warning, file_of, make_request


class Command(commands.Command):
    help = "Write the Zengin direct-debit request for bills that are open and not yet requested."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("out", metavar="OUT", type=Path)
        parser.add_argument("--on", required=True, metavar="DATE", help="the debit day; the same day, the same file")

    def handle(self, *args: Any, out: Path, on: str, **options: Any) -> None:
        left_out = []

        def report(number: str, refusal: Refusal) -> None:
            left_out.append(number)
            self.stderr.write(f"{with_reference(number)}: {refusal}")

        with transaction.atomic():  # If the file cannot be written, nothing was requested.
            request = make_request(debit_on=parse_day(on), today=clock.today(), on_left_out=report)
            with out.open("wb") as file:
                file.writelines(file_of(request))
        values = {"name": out, "count": request.count, "amount": format_yen(request.amount)}
        self.stdout.write(_("%(name)s: %(count)s debits, %(amount)s") % values)
        if warning := closed_day_warning(request.debit_on):
            self.note(warning)
        if left_out:
            raise SystemExit(1)

from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.receivables.posting import first_open_day
from kenshin.common import clock, commands
from kenshin.common.calendar import DAY
from kenshin.common.text import format_month
from kenshin.common.values import parse_month
from kenshin.payments.books.closing import close_month, loose_ends
from kenshin.payments.books.summary import summarise


class Command(commands.Command):
    help = "Close the books through a month. This cannot be undone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("month", metavar="YYYY-MM")

    def handle(self, *args: Any, month: str, **options: Any) -> None:
        through = parse_month(month)
        close_month(through, today=clock.today(), by="")
        summarise()
        for warning in loose_ends(through):
            self.note(warning)
        message = _("The books are closed through %(month)s.")
        self.stdout.write(message % {"month": format_month(first_open_day() - DAY)})

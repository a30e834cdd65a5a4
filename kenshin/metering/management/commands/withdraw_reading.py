from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common import commands
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_day
from kenshin.contracts.parsing import parse_supply_point
from kenshin.metering.models import Reading, Standing
from kenshin.metering.operations import withdraw_reading


class Command(commands.Command):
    help = "Set aside a reading whose days are wrong, so that the right ones can be imported. It stays on record."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("supply_point", metavar="SUPPLY_POINT")
        parser.add_argument("first", metavar="FROM")
        parser.add_argument("last", metavar="TO")
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, supply_point: str, first: str, last: str, reason: str, **options: Any) -> None:
        reading = Reading.objects.filter(
            supply_point__number=parse_supply_point(supply_point),
            start_on=parse_day(first),
            end_on=parse_day(last) + DAY,
            standing=Standing.CONFIRMED,
        ).first()
        if reading is None:
            raise Refusal("unknown_reading", _("There is no reading of exactly these days. See export_holds for them."))
        withdraw_reading(reading, by="withdraw_reading", reason=reason)
        self.stdout.write(_("The reading is withdrawn."))

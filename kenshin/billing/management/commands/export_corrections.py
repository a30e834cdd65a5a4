from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.corrections.finding import find_corrections
from kenshin.billing.corrections.queries import correction_record, with_parties
from kenshin.billing.models import Correction
from kenshin.common import clock, commands


class Command(commands.Command):
    help = "Look for issued bills that are now wrong, and list each with its difference, as JSON Lines."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--all", action="store_true", dest="closed_too", help="closed corrections too")

    def handle(self, *args: Any, closed_too: bool, **options: Any) -> None:
        with self.progress(_("Checking bills")) as on_progress:
            find_corrections(today=clock.today(), on_progress=on_progress)
        corrections = Correction.objects.all() if closed_too else Correction.objects.open()
        self.write_json_lines(map(correction_record, with_parties(corrections).order_by("bill_id", "pk").iterator()))

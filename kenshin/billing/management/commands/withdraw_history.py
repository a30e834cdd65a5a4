from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.models import PastBill, PastBillFile
from kenshin.billing.moving_in import history_mending as mending
from kenshin.common import clock
from kenshin.common.commands import Command as BaseCommand
from kenshin.common.refusal import Refusal


class Command(BaseCommand):
    help = "Take back past bills, with their debts. With nothing named, list the imports that can be taken back."

    def add_arguments(self, parser: ArgumentParser) -> None:
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--reference", nargs="+", metavar="REFERENCE", help="these bills")
        which.add_argument("--file", type=int, metavar="NUMBER", help="the bills that one import added")
        parser.add_argument("--dry-run", action="store_true", help="say what would go, and change nothing")

    def handle(self, *args: Any, reference: list[str] | None, file: int | None, dry_run: bool, **options: Any) -> None:
        if reference is None and file is None:
            self.write_json_lines(
                {"file": each.pk, "name": each.name, "imported_on": each.imported_on, "bills": count, "unpaid": unpaid}
                for each, count, unpaid in mending.files_with_totals()
            )
            return
        whole = PastBillFile.objects.filter(pk=file).first() if file else None
        if whole:
            bills = whole.past_bills.all()
        elif reference:
            bills = PastBill.objects.filter(pk__in=[mending.past_bill_numbered(one).pk for one in reference])
        else:
            raise Refusal("unknown_file", _("No import has this number. Run withdraw_history alone to list them."))
        totals = mending.totals_of_past(bills)
        if whole and not dry_run:
            mending.withdraw_file(whole, today=clock.today())
        elif not dry_run:
            mending.withdraw_past_bills(bills, today=clock.today())
        for sentence in totals.sentences():
            self.stdout.write(sentence)
        if dry_run:
            self.stdout.write(_(" (dry run: nothing was stored)").strip())

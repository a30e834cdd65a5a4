from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from kenshin.billing import operations
from kenshin.billing.queries import totals_of
from kenshin.common import clock, commands, parallel
from kenshin.tariffs.models import Retailer


class Command(commands.Command):
    help = "Issue every bill whose supplied days are over. What cannot be billed is held: see export_holds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="show the totals and issue nothing")
        parser.add_argument("--workers", type=int, default=parallel.cores(), help="processes (default: one a core)")

    def handle(self, *args: Any, dry_run: bool, workers: int, **options: Any) -> None:
        run = operations.start_run(today=clock.today(), preview=dry_run, started_by="run_billing")
        operations.billing_job(run).run(processes=workers, progress=self.progress(_("Billing")))

        totals = totals_of(run)
        values = {name: f"{value:,}" for name, value in vars(totals).items()}
        summary = ngettext(
            "%(bills)s bill for %(total)s yen and %(kwh)s kWh; %(holds)s held",
            "%(bills)s bills for %(total)s yen and %(kwh)s kWh; %(holds)s held",
            totals.bills,
        )
        self.stdout.write(summary % values + (_(" (dry run: nothing was stored)") if dry_run else ""))
        if totals.bills and not Retailer.current().invoice_number:
            self.note(_("The retailer has no invoice registration number, so its bills are not qualified invoices."))
        if totals.bills and not Retailer.current().transfer:
            self.note(
                _(
                    "The retailer has no account for transfers, so its bills cannot say where to pay. "
                    "Enter it in the console's settings, or load [retailer.transfer] with load_catalog."
                )
            )

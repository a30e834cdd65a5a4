from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from kenshin.billing import operations
from kenshin.billing.models.going_live import is_rehearsing
from kenshin.billing.queries import describe_stop, totals_of, waiting_stop
from kenshin.common import clock, commands, parallel
from kenshin.common.refusal import Refusal
from kenshin.tariffs.models import Retailer


class Command(commands.Command):
    help = "Issue every bill whose supplied days are over. What cannot be billed is held: see export_holds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="show the totals and issue nothing")
        parser.add_argument(
            "--check-price", action="store_true", help="issue nothing if the yen per kWh is far from last month's"
        )
        parser.add_argument("--workers", type=int, default=parallel.cores(), help="processes (default: one a core)")

    def handle(self, *args: Any, dry_run: bool, workers: int, check_price: bool = False, **options: Any) -> None:
        run = operations.start_run(
            today=clock.today(), preview=dry_run, started_by="run_billing", checks_price=check_price and not dry_run
        )
        operations.billing_job(run).run(processes=workers, progress=self.progress(_("Billing")))
        if (stop := waiting_stop()) and stop.run_id == run.pk:
            cure = _("Nothing was issued. Check the figures, then confirm the run in the console.")
            raise Refusal("run_stopped", f"{describe_stop(stop)} {cure}")

        totals = totals_of(run)
        values = {name: f"{value:,}" for name, value in vars(totals).items()}
        summary = ngettext(
            "%(bills)s bill for %(total)s yen and %(kwh)s kWh; %(holds)s held",
            "%(bills)s bills for %(total)s yen and %(kwh)s kWh; %(holds)s held",
            totals.bills,
        )
        self.stdout.write(summary % values + (_(" (dry run: nothing was stored)") if dry_run else ""))
        if totals.bills and not dry_run and is_rehearsing():
            self.note(
                _("A rehearsal is on. Bills that you issue are real and stay; their notices wait until you go live.")
            )
        if totals.bills and not Retailer.current().invoice_number:
            self.note(_("The retailer has no invoice registration number, so its bills are not qualified invoices."))
        if totals.bills and not Retailer.current().transfer:
            self.note(
                _(
                    "The retailer has no account for transfers, so its bills cannot say where to pay. "
                    "Enter it in the console's settings, or load [retailer.transfer] with load_catalog."
                )
            )

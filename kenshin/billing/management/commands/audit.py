from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.audit import audit
from kenshin.billing.models import Bill
from kenshin.common import commands


class Command(commands.Command):
    help = "Rate every issued bill again from its stored inputs, and check the ledger. Exits 1 on any difference."

    def handle(self, *args: Any, **options: Any) -> None:
        differences = 0
        with self.progress(_("Auditing")) as on_progress:
            for subject, message in audit(on_progress=on_progress):
                differences += 1
                self.stdout.write(f"{subject}: {message}")
        values = {"bills": f"{Bill.objects.issued_here().count():,}", "differences": f"{differences:,}"}
        self.stdout.write(_("Bills checked: %(bills)s. Differences: %(differences)s.") % values)
        if differences:
            raise SystemExit(1)

from itertools import chain
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_yen
from kenshin.payments.cards import charging, gateway
from kenshin.payments.cards.queries import card_bills
from kenshin.payments.models import CardAttempt


class Command(commands.Command):
    help = "Finish interrupted card charges, and charge each open card bill to its customer's saved card."

    def handle(self, *args: Any, **options: Any) -> None:
        if not gateway.enabled():
            message = _("Set STRIPE_SECRET_KEY, STRIPE_PUBLISHABLE_KEY and STRIPE_WEBHOOK_SECRET to charge cards.")
            raise Refusal("missing_settings", message)
        today, paid, failed, faults = clock.today(), [], 0, 0
        resumed = list(charging.resume(today=today))
        numbers = charging.to_charge(today=today)
        with self.progress(_("Charging cards")) as on_progress:
            for done, (number, result) in enumerate(chain(resumed, charging.charge(numbers, today=today)), 1):
                on_progress(done, len(resumed) + len(numbers))
                if isinstance(result, Refusal):
                    faults += 1
                    self.stderr.write(f"{number}: {result}")
                elif result.status == CardAttempt.Status.PAID:
                    paid.append(result.amount)
                elif result.code:
                    failed += 1
                    faults += result.status == CardAttempt.Status.REJECTED
                    self.note(f"{number}: {result.code}: {result.get_status_display()}")
        values = {"count": len(paid), "amount": format_yen(sum(paid)), "failed": failed}
        message = _("%(count)s charged, %(amount)s; %(failed)s failed; %(open)s card bills still open")
        self.stdout.write(message % (values | {"open": card_bills(today).count()}))
        if faults:
            raise SystemExit(1)

from datetime import date
from itertools import chain
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.billing.old_debts import with_reference
from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_yen
from kenshin.payments.cards import charging, gateway
from kenshin.payments.cards.queries import card_bills
from kenshin.payments.models import CardAttempt


class Command(commands.Command):
    help = (
        "Finish interrupted card charges and refunds, charge each open card bill, and book missed refunds and disputes."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        if not gateway.enabled():
            message = _("Set STRIPE_SECRET_KEY, STRIPE_PUBLISHABLE_KEY and STRIPE_WEBHOOK_SECRET to charge cards.")
            raise Refusal("missing_settings", message)
        refuse_in_rehearsal()
        today, paid, failed, faults = clock.today(), [], 0, 0
        resumed = list(charging.resume(today=today))
        numbers = charging.to_charge(today=today)
        with self.progress(_("Charging cards")) as on_progress:
            for done, (number, result) in enumerate(chain(resumed, charging.charge(numbers, today=today)), 1):
                on_progress(done, len(resumed) + len(numbers))
                if isinstance(result, Refusal):
                    faults += 1
                    self.stderr.write(f"{with_reference(number)}: {result}")
                elif result.finished_by_another:
                    continue
                elif result.status == CardAttempt.Status.PAID:
                    paid.append(result.amount)
                elif result.code:
                    failed += 1
                    faults += result.status == CardAttempt.Status.REJECTED
                    self.note(f"{with_reference(number)}: {result.code}: {result.get_status_display()}")
        faults += self._catch_up(today)
        values = {"count": len(paid), "amount": format_yen(sum(paid)), "failed": failed}
        message = _("%(count)s charged, %(amount)s; %(failed)s failed; %(open)s card bills still open")
        self.stdout.write(message % (values | {"open": card_bills(today).count()}))
        if faults:
            raise SystemExit(1)

    def _catch_up(self, today: date) -> int:
        """Send waiting refunds, and book those that no webhook brought. Returns the number of faults."""
        results = list(charging.resume_refunds(today=today))
        try:
            results += charging.sweep(today=today)
        except Refusal as refusal:
            results.append(("Stripe", refusal))
        for number, result in results:
            if isinstance(result, Refusal):
                self.stderr.write(f"{with_reference(number)}: {result}")
            else:
                values = {"refunded": format_yen(result.refunded), "disputed": format_yen(result.disputed)}
                message = _("%(refunded)s refunded, %(disputed)s withheld in disputes")
                self.note(f"{with_reference(number)}: {message % values}")
        return sum(isinstance(result, Refusal) for _number, result in results)

"""The card page of a link, which may be for several bills."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import attempts, gateway
from kenshin.payments.links.signing import OverdueLink
from kenshin.portal.payments.card_form import PayByCard


class PayAskedByCard(PayByCard):
    def context(self) -> dict[str, Any]:
        self.bills_to_pay()
        return {"asked": self.asked, "owed": self.asked.amount}

    def start(self) -> gateway.Opened:
        bills = self.bills_to_pay()
        if self.request.POST.get("owed") != str(self.asked.amount):
            raise Refusal("amount_changed", _("The amount to pay has changed. Reload the page."))
        return attempts.start_paying_together(bills, today=self.today)

    def finish(self, id_: str) -> HttpResponse:
        if isinstance(self.link, OverdueLink):  # The attempt belongs to the bill that was the oldest when it started.
            own = Bill.objects.filter(contract__customer=self.bill.contract.customer_id)
            self.bill = own.filter(card_attempts__intent=id_).first() or self.bill
        return super().finish(id_)

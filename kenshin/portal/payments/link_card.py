"""The card page of a link, which may be for several bills."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import attempts, gateway
from kenshin.portal.payments.card_form import PayByCard


class PayAskedByCard(PayByCard):
    def context(self) -> dict[str, Any]:
        self._whole_bills()
        return {"asked": self.asked, "owed": self.asked.amount}

    def start(self) -> gateway.Opened:
        bills = self._whole_bills()
        if self.request.POST.get("owed") != str(self.asked.amount):
            raise Refusal("amount_changed", _("The amount to pay has changed. Reload the page."))
        return attempts.start_paying_together(bills, today=self.today)

    def finish(self, id_: str) -> HttpResponse:
        """An attempt belongs to its first bill, which need not be the link's."""
        own = Bill.objects.filter(contract__customer=self.bill.contract.customer_id)
        self.bill = own.filter(card_attempts__intent=id_).first() or self.bill
        return super().finish(id_)

    def _whole_bills(self) -> list[Bill]:
        if self.asked.has_part_of_a_bill:
            raise Refusal("part_of_a_bill", _("This instalment cannot be paid by card."))
        return self.bills_to_pay()

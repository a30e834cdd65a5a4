"""A bill's payment link: to copy, or to mail again."""

from contextlib import suppress
from datetime import date
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import Bill, OpenItem
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_yen
from kenshin.console.base import OperationPage
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, action, route
from kenshin.payments.links.operations import link_for, send_link

SEND = "notifications.change_notice"


class BillOperation(OperationPage):
    @cached_property
    def bill(self) -> Bill:
        return get_object_or_404(Bill.objects.select_related("contract__customer"), pk=self.kwargs["number"])

    def crumbs(self) -> list[Link]:
        own = Link(self.bill.shown_number, reverse("admin:bill", args=[self.bill.pk]))
        return [*customer_crumbs(self.bill.contract.customer), own]

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        owed = OpenItem.objects.filter(bill=self.bill).values_list("owed", flat=True).first() or 0
        return [(_("left to pay"), format_yen(owed)), (_("due on"), format_day(self.bill.due_on))]


@route("bills/<slug:number>/pay-link/", name="pay_link")
class PayLinkPage(BillOperation):
    permission = SEND
    title = gettext_lazy("Payment link")
    submit_label = gettext_lazy("Mail the link")
    done_message = gettext_lazy("The link will be mailed within a minute.")

    @property
    def intro(self) -> str:  # type: ignore[override]
        try:
            link_for(self.bill, today=self.today)
        except Refusal as refusal:
            return refusal.message
        return _("Whoever has the link can see the amount and pay. It shows no name or address.")

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        facts = [*super().facts(), (_("email"), self.bill.contract.customer.email or "—")]
        with suppress(Refusal):
            link = link_for(self.bill, today=self.today)
            facts += [(self.title, link.url), (_("Works through"), format_day(link.last_day))]
        return facts

    def perform(self, form: Any) -> None:
        send_link(self.bill, today=self.today, by=self.by)


def _is_open(bill: Bill, today: date) -> bool:
    return OpenItem.objects.filter(bill=bill).exists()


action(Bill, PayLinkPage.title, "admin:pay_link", permission=SEND, icon="link", possible=_is_open, order=20)

"""The pages behind a payment link. A link can be forwarded, so they name the bill and never the customer."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.queries import current_revision
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import gateway
from kenshin.payments.cards.queries import card_bills
from kenshin.payments.links.operations import send_link
from kenshin.payments.links.signing import PayLink, read_token
from kenshin.payments.models import CollectionSettings
from kenshin.payments.queries import debit_days, payable
from kenshin.payments.stores import barcode
from kenshin.payments.stores.slips import issue_slip, render_slip
from kenshin.portal.frame import Page
from kenshin.portal.frame.downloads import pdf_file


class LinkPage(Page):
    """A refusal is shown on the link's first page. Only that page opens once the link has expired."""

    title = gettext_lazy("Pay your bill")
    link: PayLink
    bill: Bill

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        link = read_token(kwargs["token"])
        if link and (bill := Bill.objects.filter(pk=link.number).select_related("contract").first()):
            self.link, self.bill = link, bill
            response = self._respond(request, *args, **kwargs)
        else:
            response = render(request, Pay.template_name, {"title": self.title, "state": "broken"}, status=404)
        add_never_cache_headers(response)
        response["X-Robots-Tag"] = "noindex"
        return response

    def _respond(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if self.expired and not isinstance(self, Pay):
            return redirect(self.link.path)
        try:
            return super().dispatch(request, *args, **kwargs)
        except Refusal as refusal:
            if refusal.code != "nothing_owed":  # The first page says that itself.
                messages.error(request, refusal.message)
            return redirect(self.link.path)

    @property
    def expired(self) -> bool:
        return self.today > self.link.last_day


class Pay(LinkPage):
    template_name = "portal/payments/link.html"

    def context(self) -> dict[str, Any]:
        number = self.bill.pk
        current = current_revision(number)
        item = OpenItem.objects.filter(bill=current).first()
        if item is None:
            return {"state": "settled"}
        if current != number or self.expired:
            return {"state": "replaced" if current != number else "expired"}
        return {
            "state": "open",
            "token": self.link.token,
            "bill": self.bill,
            "owed": item.owed,
            "debit_on": debit_days([number]).get(number),
            "by_card": gateway.enabled() and item.owed >= gateway.MIN_YEN,
            "at_store": CollectionSettings.current().takes_slips and item.owed <= barcode.MAX_AMOUNT,
            "automatic": gateway.enabled() and card_bills(self.today).filter(bill=number, obstacle="").exists(),  # type: ignore[misc]
        }

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """A new link goes to the customer's own address, never to the screen."""
        try:
            send_link(Bill.objects.get(pk=current_revision(self.bill.pk)), today=self.today)
        except Refusal as refusal:
            if refusal.code not in ("no_email", "missing_settings"):
                raise
            messages.error(request, _("We cannot mail you a link. Please contact us."))
        else:
            messages.success(request, _("A new link is on its way to the mail address that we have for you."))
        return redirect(self.link.path)


class PayAtStore(LinkPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return redirect(self.link.path)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        payable(self.bill)
        slip = issue_slip(self.bill, today=self.today)
        return pdf_file(f"slip-{self.bill.pk}.pdf", render_slip(slip, named=False))

"""The pages behind a payment link. A link can be forwarded, so they name bills and never the customer."""

from itertools import accumulate
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import Bill
from kenshin.billing.queries import current_revision
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import PaymentMethod
from kenshin.payments.links.operations import send_link
from kenshin.payments.links.signing import OverdueLink, PayLink, read_token
from kenshin.payments.models import Slip
from kenshin.payments.owing import AskedFor, Owing, ways_by_hand
from kenshin.payments.queries import payable
from kenshin.payments.stores import barcode
from kenshin.payments.stores.slips import render_slip, slip_for
from kenshin.portal.frame import Page
from kenshin.portal.frame.downloads import pdf_file

_QUIET_ZONE = 10  # Modules of white on each side of the bars.


class LinkPage(Page):
    """A refusal is shown on the link's first page. Only that page opens once the link has expired."""

    title = gettext_lazy("Pay your bill")
    link: PayLink
    bill: Bill

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        link = read_token(kwargs["token"])
        if link and (bill := Bill.objects.filter(pk=link.number).select_related("contract__customer").first()):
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

    @cached_property
    def owing(self) -> Owing:
        return Owing(self.bill.contract.customer, today=self.today)

    @cached_property
    def asked(self) -> AskedFor:
        """What the link pays today, which may be nothing."""
        return self.owing.overdue if isinstance(self.link, OverdueLink) else self.owing.for_bill(self.bill.pk)

    def bills_to_pay(self) -> list[Bill]:
        """Refuses if there are none, or if the link's one bill is at the bank."""
        if not self.asked.unpaid:
            raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
        payable(self.asked.bills[0])
        return self.asked.bills

    def slip(self) -> Slip:
        return slip_for(self.bills_to_pay(), today=self.today, up_to=self.asked.amount)


class Pay(LinkPage):
    template_name = "portal/payments/link.html"

    def context(self) -> dict[str, Any]:
        together, asked = isinstance(self.link, OverdueLink), self.asked
        if not asked.unpaid:
            replaced = not together and current_revision(self.bill.pk) in self.owing.unpaid
            return {"state": "replaced" if replaced else "none_overdue" if together else "settled"}
        if self.expired:
            return {"state": "expired"}
        ways = asked.ways
        unfit = set(ways_by_hand()) - set(ways)
        return {
            "state": "open",
            "token": self.link.token,
            "asked": asked,
            "ways": ways,
            "store_limit": barcode.MAX_AMOUNT if PaymentMethod.STORE in unfit else None,
            "each": [(one, PayLink(number=one.bill.pk, last_day=self.link.last_day).path) for one in asked.unpaid],
            "at_bank": [one for one in self.owing.unpaid.values() if one.debit_on] if together else [],
        }

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """A new link goes to the customer's own address, never to the screen."""
        bills = self.asked.bills or [Bill.objects.get(pk=current_revision(self.bill.pk))]
        try:
            send_link(bills[0], today=self.today)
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
        slip = self.slip()
        return pdf_file(f"slip-{slip.bill_id}.pdf", render_slip(slip, named=False))


class StoreBarcode(LinkPage):
    """The slip's barcode for a till to read off a phone. A reload shows the same one while the amount is the same."""

    template_name = "portal/payments/barcode.html"
    title = gettext_lazy("Pay at a convenience store")

    def back(self) -> tuple[StrOrPromise, str]:
        return LinkPage.title, self.link.path

    def context(self) -> dict[str, Any]:
        slip = self.slip()
        widths = barcode.bars(slip.barcode)
        edges = list(accumulate(widths, initial=_QUIET_ZONE))
        return {
            "slip": slip,
            "token": self.link.token,
            "bars": "".join(f"M{x} 0h{width}v1H{x}z" for x, width in zip(edges[::2], widths[::2], strict=True)),
            "modules": edges[-1] + _QUIET_ZONE,
            "caption": barcode.caption(slip.barcode),
        }

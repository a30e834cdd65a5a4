"""The card page, the only one that may load Stripe's script. The card's fields are in a frame of Stripe's.

Its script posts once with `start` for a secret, completes that with Stripe, and then posts the form with the id.
Nothing that the browser says of the outcome is believed: Stripe is asked.
"""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.common.text import one_line
from kenshin.payments.cards import attempts, gateway, saving
from kenshin.payments.cards.queries import card_of
from kenshin.payments.models import Card, CardAttempt
from kenshin.portal.frame import CustomerPage, Page, security
from kenshin.portal.payments.account import Payments
from kenshin.portal.payments.link import LinkPage

_SCRIPTS = "https://js.stripe.com https://*.js.stripe.com"


def _policy() -> str:
    if stand_in := settings.STRIPE_STAND_IN:
        return security.policy(script_src=stand_in, connect_src=stand_in)
    frames = f"{_SCRIPTS} https://hooks.stripe.com"
    return security.policy(script_src=_SCRIPTS, frame_src=frames, connect_src="https://api.stripe.com")


class CardPage(Page):
    template_name = "portal/payments/card.html"

    def start(self) -> gateway.Opened:
        raise NotImplementedError

    def finish(self, id_: str) -> HttpResponse:
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        context = self.get_context_data()
        if not gateway.enabled():
            return self.render_to_response(context)
        script = f"{settings.STRIPE_STAND_IN or 'https:/'}/js.stripe.com/v3/"
        context |= {"script": script, "key": settings.STRIPE_PUBLISHABLE_KEY, "stand_in": settings.STRIPE_STAND_IN}
        response = self.render_to_response(context)
        response[security.HEADER] = _policy()
        return response

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "start" not in request.POST:
            return self.finish(one_line(request.POST.get("id", "")).replace("\0", ""))
        try:
            opened = self.start()
            if settings.STRIPE_STAND_IN and (card := request.POST.get("stand_in_card")):
                return JsonResponse(opened._asdict() | {"done": not gateway.confirm_at_stand_in(opened.id, card=card)})
            return JsonResponse(opened._asdict())
        except gateway.Rejected:
            return JsonResponse({"error": _("The card was not accepted. Try again, or use another card.")})
        except Refusal as refusal:
            return JsonResponse({"error": refusal.message})


class SaveCard(CustomerPage, CardPage):
    title = gettext_lazy("Save a card")
    section = "bills"

    def back(self) -> tuple[StrOrPromise, str]:
        return Payments.title, self.url("payments")

    def context(self) -> dict[str, Any]:
        return {"card": card_of(self.customer.pk)}

    def start(self) -> gateway.Opened:
        return saving.start_saving(self.customer, today=self.today)

    def finish(self, id_: str) -> HttpResponse:
        card = get_object_or_404(Card, customer=self.customer, setup_intent=id_)
        try:
            saved = saving.finish_saving(card, today=self.today)
        except Refusal:
            messages.warning(self.request, _("We are still checking your card. Look here again in a few minutes."))
            return redirect(self.url("payments"))
        if not saved:
            messages.error(self.request, _("The card was not saved. Try again, or use another card."))
            return redirect(self.request.path)
        messages.success(self.request, _("Your card is saved."))
        return redirect(self.url("payments"))


class PayByCard(LinkPage, CardPage):
    title = gettext_lazy("Pay by card")

    def back(self) -> tuple[StrOrPromise, str]:
        return LinkPage.title, self.link.path

    def context(self) -> dict[str, Any]:
        return {"bills": self.bills_to_pay(), "asked": self.asked, "owed": self.asked.amount}

    def start(self) -> gateway.Opened:
        bills = self.bills_to_pay()
        if self.request.POST.get("owed") != str(self.asked.amount):
            raise Refusal("amount_changed", _("The amount to pay has changed. Reload the page."))
        return attempts.start_paying_together(bills, up_to=self.asked.amount, today=self.today)

    def finish(self, id_: str) -> HttpResponse:
        own = CardAttempt.objects.filter(customer=self.bill.contract.customer_id, card=None).exclude(intent="")
        attempt = get_object_or_404(own, intent=id_)
        try:
            status = attempts.advance(attempt, today=self.today, give_up=True).status
        except Refusal:
            status = CardAttempt.Status.PENDING
        if status == CardAttempt.Status.PAID:
            messages.success(self.request, _("Your card payment has gone through."))
        elif status == CardAttempt.Status.PENDING:
            messages.warning(self.request, _("We are still checking your payment. Look here again in a few minutes."))
        else:
            messages.error(self.request, _("Your card was not charged."))
        return redirect(self.link.path)

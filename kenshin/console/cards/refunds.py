"""Refunding a card charge through Stripe."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import Payment
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.console.cards.charges import VIEW
from kenshin.console.payments.account import REFUND, AccountPage
from kenshin.console.payments.base import ReasonForm, YenField, effects
from kenshin.console.registry import Attention, attention, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Customer
from kenshin.payments.cards import refunds
from kenshin.payments.cards.charging import PATIENCE
from kenshin.payments.models import CardAttempt, CardMovement, CardRefund
from kenshin.tariffs.queries import Catalog

_Status = CardRefund.Status
_RECENT = timedelta(days=14)


class CardRefundForm(ReasonForm):
    amount = YenField(label=gettext_lazy("Amount (yen)"))


@route("card-charges/<int:pk>/refund/", name="card_refund")
class RefundCharge(AccountPage):
    permission = REFUND
    title = submit_label = gettext_lazy("Refund to the card")
    intro = gettext_lazy("Stripe sends the money back to the card that paid. This cannot be undone.")
    done_message = ""
    form_class = CardRefundForm
    dangerous = True

    @cached_property
    def attempt(self) -> CardAttempt:
        return get_object_or_404(CardAttempt, pk=self.kwargs["pk"], status=CardAttempt.Status.PAID)

    @cached_property
    def customer(self) -> Customer:
        return self.attempt.customer

    @cached_property
    def parts(self) -> dict[Payment, int]:
        return refunds.refundable_parts(self.attempt)

    def offered(self) -> dict[Payment, int]:
        """The parts that the form opens with."""
        return self.parts

    def get_initial(self) -> dict[str, Any]:
        offered = self.offered()
        amount = sum(payment.unapplied for payment in offered) or sum(offered.values())
        return {"amount": amount or None, "payment": next(iter(offered)).pk if len(offered) == 1 else None}

    def fields(self) -> dict[str, forms.Field]:
        if len(self.parts) < 2 and not self.request.POST.get("payment"):
            return {}
        choices = [
            (payment.pk, f"{format_month(payment.bill.month)} · {payment.bill} · {format_yen(left)}")
            for payment, left in self.parts.items()
            if payment.bill
        ]
        whole = ("", _("Any: credit first, then the latest due"))
        return {"payment": forms.ChoiceField(label=_("bill"), choices=[whole, *choices], required=False)}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.order_fields(["payment", "amount", "reason"])
        return form

    def facts(self) -> list[tuple[str, object]]:
        credit = sum(payment.unapplied for payment in self.parts)
        return [
            *super().facts(),
            (_("Card"), self.attempt.card or _("Payment link")),
            (_("paid on"), format_day(self.attempt.started_on)),
            (_("amount"), format_yen(self.attempt.amount)),
            (_("Can be refunded"), format_yen(sum(self.parts.values()))),
            *([(_("left as credit"), format_yen(credit))] if credit else []),
        ]

    def act(self, data: Data) -> Consequence:
        payment = next((one for one in self.parts if str(one.pk) == data.get("payment")), None)
        request = refunds.request_refund(
            self.attempt, amount=data["amount"], payment=payment, reason=data["reason"], today=self.today, by=self.by
        )
        goes_back = _("%(amount)s goes back to the card.") % {"amount": format_yen(request.amount)}
        changes = effects(self.customer, lambda: refunds.rehearse_refund(request, today=self.today))
        found = Consequence(warnings=[goes_back, *changes])
        if request.amount > sum(one.unapplied for one in self.parts if payment in (None, one)):
            found.notes.append(
                _(
                    "A refund does not lower a bill. The customer is asked for what is open again, and the card is "
                    "charged for it only if staff ask. If the bill was too high, correct it first."
                )
            )
        return found

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Stripe is called only once the request is committed. A double click finds the same request."""
        response = super().post(request, *args, **kwargs)
        if isinstance(response, HttpResponseRedirect) and (latest := self.attempt.refunds.last()):
            try:
                latest = refunds.send_refund(latest, today=self.today)
            except Refusal:
                latest.refresh_from_db()
            level = messages.SUCCESS if latest.status == _Status.DONE else messages.WARNING
            messages.add_message(request, level, _outcome(latest) % {"amount": format_yen(latest.amount)})
        return response


@route("payments/<int:pk>/refund-to-card/", name="payment_card_refund")
class RefundCardPayment(RefundCharge):
    """The same page, reached from one of the charge's payments."""

    @cached_property
    def attempt(self) -> CardAttempt:
        if charge := refunds.charge_of(get_object_or_404(Payment, pk=self.kwargs["pk"])):
            return charge
        raise Http404

    def offered(self) -> dict[Payment, int]:
        return {payment: left for payment, left in self.parts.items() if payment.pk == self.kwargs["pk"]} or self.parts


def _outcome(request: CardRefund) -> str:
    match request.status:
        case _Status.DONE:
            return _("%(amount)s is refunded to the card.")
        case _Status.FAILED:
            return _("Stripe could not refund %(amount)s, so no money went back. Its dashboard says why.")
        case _Status.CANCELLED:
            return _("%(amount)s was not refunded, because other money has gone back meanwhile. Check what is left.")
    return _("The refund of %(amount)s is waiting for Stripe, and will finish by itself. Do not refund it again.")


@attention(permission=VIEW, order=71)
def refund_troubles(today: date, catalog: Catalog) -> Iterator[Attention]:
    url, since = f"{reverse('admin:card_charges')}?show=back", today - _RECENT
    recent = CardMovement.objects.filter(moved_on__gte=since)
    if CardRefund.objects.filter(status=_Status.PENDING, asked_at__lt=timezone.now() - 2 * PATIENCE).exists():
        detail = _("Check that the balance at Stripe covers it. If it does, ask whoever runs the server.")
        yield Attention(_("A refund to a card has been unfinished for hours"), detail, url, "danger")
    undone = CardRefund.objects.filter(status__in=[_Status.FAILED, _Status.CANCELLED], asked_on__gte=since)
    if undone.exists() or recent.filter(kind=CardMovement.Kind.REFUND_FAILED).exists():
        detail = _("If the customer is still to have the money, refund it again or send it from the bank.")
        yield Attention(_("A refund did not reach the card"), detail, url)
    if recent.filter(lost__gt=0).exists():
        detail = _("The excess is booked as a bad debt. To ask the customer for it, add a charge to their next bill.")
        yield Attention(_("More went back to a card than was left of its payment"), detail, url, "danger")

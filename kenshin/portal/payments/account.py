"""What a customer owes and has paid, and their saved card."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import Payment
from kenshin.billing.queries import balance_of
from kenshin.common.calendar import DAY, month_of
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import gateway, saving
from kenshin.payments.cards.queries import Obstacle, awaiting_card, card_bills, card_of, pays_by_card
from kenshin.payments.links.signing import PayLink
from kenshin.payments.queries import awaiting_debit, debit_days
from kenshin.portal.bills.views import Bills
from kenshin.portal.frame import CustomerPage, panel

PER_PAGE = 12


def _card_states(page: CustomerPage) -> dict[str, str]:
    """The obstacle, if any, to each of the customer's open card bills."""
    bills = card_bills(page.today).filter(customer=page.customer)
    return dict(bills.values_list("bill", "obstacle")) if gateway.enabled() else {}  # type: ignore[misc]


def _states(page: CustomerPage) -> dict[str, str]:
    """How each open bill that the customer need not pay by hand is to be collected."""
    return _card_states(page) | dict.fromkeys(awaiting_debit(page.customer.pk, today=page.today), "bank")


def _card(page: CustomerPage) -> dict[str, Any]:
    card, own = card_of(page.customer.pk), page.customer.pk
    return {
        "cards_on": gateway.enabled(),
        "card": card,
        "lapsed": card and card.expires and card.expires < month_of(page.today),
        "awaited": awaiting_card(own).exists(),
        "in_use": pays_by_card(own, today=page.today),
    }


class Payments(CustomerPage):
    template_name = "portal/payments/payments.html"
    title = gettext_lazy("Payments and card")
    section = "bills"
    switch_to = "portal:payments"

    def back(self) -> tuple[StrOrPromise, str]:
        return Bills.title, self.url("bills")

    def context(self) -> dict[str, Any]:
        customer, balance = self.customer, balance_of(self.customer.pk)
        items = list(customer.open_items.select_related("bill__contract").order_by("due_on", "pk"))
        debits, states = debit_days(item.pk for item in items), _states(self)
        paid = customer.payments.exclude(kind__in=Payment.NOT_MONEY)
        return _card(self) | {
            "balance": balance,
            "credit": -balance,
            "shared": sum(one.customer_id == customer.pk for one in self.contracts) > 1,
            "unpaid": [(item, debits.get(item.pk), states.get(item.pk)) for item in items],
            "page": Paginator(paid.order_by("-paid_on", "-pk"), PER_PAGE).get_page(self.request.GET.get("page")),
            "refunds": customer.refunds.order_by("-pk")[:PER_PAGE],
        }

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            if "remove" in request.POST:
                saving.remove_card(self.customer, today=self.today)
                messages.success(request, _("Your card is removed."))
            elif "use" in request.POST:
                saving.use_saved_card(self.customer, today=self.today)
                messages.success(request, _("Your next bills will be charged to this card."))
        except Refusal as refusal:
            messages.error(request, refusal.message)
        return redirect(request.path)


class PayBill(CustomerPage):
    """The same page as from a mail, by a link that lasts through tomorrow."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return redirect(PayLink(self.bill.pk, self.today + DAY).path)


@panel("bill", "portal/payments/pay_now.html", order=10)
def pay_now(page: CustomerPage) -> dict[str, Any] | None:
    number = page.bill.pk
    if item := page.customer.open_items.filter(bill=number).first():
        return {"item": item, "debit_on": debit_days([number]).get(number), "state": _states(page).get(number)}
    return None


@panel("home_top", "portal/payments/card_needed.html", order=20)
def card_needed(page: CustomerPage) -> dict[str, Any] | None:
    if not gateway.enabled():
        return None
    found = _card(page) | {"failed": Obstacle.FAILED in _card_states(page).values()}
    missing = found["in_use"] and (found["lapsed"] or not found["card"])
    return found if missing or found["awaited"] or found["failed"] else None

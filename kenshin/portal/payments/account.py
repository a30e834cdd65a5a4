"""What a customer owes and has paid, and their saved card."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.deposits.queries import deposit_of, to_refund
from kenshin.common.calendar import DAY, month_of
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import gateway, saving
from kenshin.payments.cards.queries import Obstacle, awaiting_card, card_bills, card_of, pays_by_card
from kenshin.payments.links.signing import OverdueLink, PayLink
from kenshin.payments.owing import ways_by_hand
from kenshin.payments.proofs.received import years_paid
from kenshin.portal.bills.views import Bills, balance
from kenshin.portal.frame import CustomerPage, panel
from kenshin.portal.payments.history import history_of

PER_PAGE = 12


def _failed_by_card(page: CustomerPage) -> set[str]:
    failed = card_bills(page.today).filter(customer=page.customer, obstacle=Obstacle.FAILED)  # type: ignore[misc]
    return set(failed.values_list("bill", flat=True)) if gateway.enabled() else set()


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
        own = {
            "failed": _failed_by_card(self),
            "overdue": self.owing.overdue,
            "plan": self.owing.plan,
            "can_pay": bool(ways_by_hand()),
            "page": Paginator(history_of(self.customer), PER_PAGE).get_page(self.request.GET.get("page")),
            "years": years_paid(self.customer),
        }
        return _card(self) | balance(self) | (deposit(self) or {}) | own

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
        return redirect(PayLink(number=self.bill.pk, last_day=self.today + DAY).path)


class PayOverdue(CustomerPage):
    """One payment for all overdue bills, by a link that lasts through tomorrow."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not (bills := self.owing.overdue.bills):
            return redirect(self.url("payments"))
        return redirect(OverdueLink(number=bills[0].pk, last_day=self.today + DAY).path)


@panel("bill", "portal/payments/pay_now.html", order=10)
def pay_now(page: CustomerPage) -> dict[str, Any] | None:
    if not (unpaid := page.owing.unpaid.get(page.bill.pk)):
        return None
    return {
        "unpaid": unpaid,
        "asked": None if unpaid.collected_by else page.owing.for_bill(page.bill.pk),
        "failed": _failed_by_card(page),
        "can_pay": bool(ways_by_hand()),
    }


@panel("home", "portal/payments/instalments.html", order=5)
def instalments(page: CustomerPage) -> dict[str, Any] | None:
    return {"plan": page.owing.plan, "brief": True} if page.owing.plan else None


@panel("home_top", "portal/payments/card_needed.html", order=20)
def card_needed(page: CustomerPage) -> dict[str, Any] | None:
    if not gateway.enabled():
        return None
    found = _card(page) | {"failed": bool(_failed_by_card(page))}
    missing = found["in_use"] and (found["lapsed"] or not found["card"])
    return found if missing or found["awaited"] or found["failed"] else None


@panel("home_side", "portal/payments/deposit.html", order=12)
def deposit(page: CustomerPage) -> dict[str, Any] | None:
    if not (yen := deposit_of(page.customer.pk)):
        return None
    return {"deposit": yen, "to_refund": to_refund(page.today).filter(pk=page.customer.pk).exists()}

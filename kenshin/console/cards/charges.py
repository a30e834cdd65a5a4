"""Every attempt at a card, and the card bills that are not being charged."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet, Value
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import Bill, OpenItem
from kenshin.common.text import format_yen
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.cards.links import BillOperation
from kenshin.console.registry import Attention, Link, Section, action, attention, nav, panel, route
from kenshin.contracts.models import Customer
from kenshin.payments.cards import gateway
from kenshin.payments.cards.attempts import advance, charge_saved_card
from kenshin.payments.cards.charging import PATIENCE
from kenshin.payments.cards.queries import Obstacle, card_bills, card_of
from kenshin.payments.models import CardAttempt, CardMovement, CardRefund
from kenshin.payments.models.cards import TAKEN_BACK
from kenshin.tariffs.queries import Catalog

Status = CardAttempt.Status
VIEW, CHARGE = "payments.view_cardattempt", "payments.add_cardattempt"
TITLE = gettext_lazy("Card charges")
NO_KEYS = gettext_lazy("Stripe's keys are not set, so no card is charged. Ask whoever runs the server to set them.")
_GIVEN_BACK = (
    CardAttempt.objects.filter(TAKEN_BACK)
    .values("pk")
    .union(CardMovement.objects.order_by().values("attempt"), CardRefund.objects.order_by().values("attempt"))
)
TABS = {
    "": (gettext_lazy("All"), Q()),
    "failed": (
        pgettext_lazy("card", "Failed"),
        Q(status__in=[*CardAttempt.FAILURES, Status.DECLINED_AGAIN, Status.REJECTED]),
    ),
    "pending": (Status.PENDING.label, Q(status=Status.PENDING)),
    "back": (gettext_lazy("Refunded or disputed"), Q(pk__in=_GIVEN_BACK)),
    "open": (gettext_lazy("Open card bills"), Q()),
}
NEWEST = 500  # The dashboard looks no further than this many open bills.
SHOWN = 12

nav(Section.PAYMENTS, TITLE, "admin:card_charges", icon="credit_card", permission=VIEW, order=25)


def _attempts() -> QuerySet[CardAttempt]:
    return (
        CardAttempt.objects.select_related("customer", "card").prefetch_related("movements", "refunds").order_by("-pk")
    )


@route("card-charges/", name="card_charges")
class Charges(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/cards/list.html"

    def context(self) -> dict[str, Any]:
        tab = self.request.GET.get("show", "") if self.request.GET.get("show") in TABS else ""
        tabs = [(name, label) for name, (label, _rows) in TABS.items()]
        shared = {"tab": tab, "tabs": tabs, "no_keys": not gateway.enabled() and NO_KEYS}
        if tab != "open":
            page = page_of(self.request, _attempts().filter(TABS[tab][1]))
            return shared | {"page": page, "attempts": page.rows}
        items = page_of(self.request, card_bills(self.today).select_related("customer").order_by("pk"))
        waiting = _("It will be charged at 9:00.") if gateway.enabled() else _("Stripe's keys are not set.")
        why = dict(Obstacle.choices)
        return shared | {"page": items, "bills": [(item, why.get(item.obstacle, waiting)) for item in items.rows]}  # type: ignore[attr-defined]


@route("bills/<slug:number>/charge-card/", name="charge_card")
class ChargeNow(BillOperation):
    permission = CHARGE
    title = submit_label = gettext_lazy("Charge the card now")
    intro = gettext_lazy("This charges the saved card, even if it failed before or an earlier charge was given back.")
    done_message = ""
    acts_once = False  # An attempt is committed before Stripe is called, and is never charged twice.

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        return [*super().facts(), (_("Card"), card_of(self.bill.contract.customer_id) or "—")]

    def perform(self, form: Any) -> None:
        _say(self.request, charge_saved_card(self.bill.pk, today=self.today, by=self.by))


@route("card-charges/<int:pk>/check/", name="card_check")
class Check(OperationPage):
    permission = CHARGE
    title = submit_label = gettext_lazy("Check with Stripe")
    intro = gettext_lazy(
        "This finishes a charge that was interrupted, and books any refund or dispute that was missed."
    )
    done_message = ""
    acts_once = False  # An attempt is committed before Stripe is called, and is never charged twice.

    @cached_property
    def attempt(self) -> CardAttempt:
        return get_object_or_404(CardAttempt, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:card_charges"))]

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        one = self.attempt
        return [(_("bill number"), one.bill), (_("amount"), format_yen(one.amount)), ("Stripe", one.intent or "—")]

    def perform(self, form: Any) -> None:
        gateway.require_keys()
        _say(self.request, advance(self.attempt, today=self.today))


def _say(request: HttpRequest, attempt: CardAttempt) -> None:
    level = messages.SUCCESS if attempt.status == Status.PAID else messages.WARNING
    values = {"amount": format_yen(attempt.amount), "status": attempt.get_status_display()}
    messages.add_message(request, level, _("Card charge of %(amount)s: %(status)s") % values)


def _chargeable(bill: Bill, today: date) -> bool:
    allowed = ["", Obstacle.FAILED, Obstacle.TAKEN_BACK]
    return gateway.enabled() and card_bills(today).filter(bill=bill, obstacle__in=allowed).exists()  # type: ignore[misc]


action(
    Bill, ChargeNow.title, "admin:charge_card", permission=CHARGE, icon="credit_card", possible=_chargeable, order=21
)


@panel(Customer, TITLE, "console/cards/customer.html", permission=VIEW, order=36, tab="payments")
def of_customer(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    context = {"card": card_of(customer.pk), "attempts": list(_attempts().filter(customer=customer)[:SHOWN])}
    return context if any(context.values()) else None


@panel(Bill, TITLE, "console/cards/bill.html", permission=VIEW, order=21, side=True)
def of_bill(request: HttpRequest, bill: Bill) -> dict[str, Any] | None:
    covers = CardAttempt.covers(Value(bill.pk))
    attempts = list(_attempts().filter(covers, customer=bill.contract.customer_id)[:SHOWN])
    return {"attempts": attempts} if attempts else None


@attention(permission=VIEW, order=70)
def card_troubles(today: date, catalog: Catalog) -> Iterator[Attention]:
    url, attempts = reverse("admin:card_charges"), CardAttempt.objects
    newest = card_bills(today).filter(pk__in=OpenItem.objects.order_by("-pk").values("pk")[:NEWEST])
    if not gateway.enabled():
        if newest.exists():
            yield Attention(_("Card bills are not being charged"), NO_KEYS, f"{url}?show=open")
    elif newest.filter(obstacle=Obstacle.NO_CARD).exists():  # type: ignore[misc]
        detail = _("Their bills come with a payment link until they save one on My page.")
        yield Attention(_("Some card customers have saved no card"), detail, f"{url}?show=open", "info")
    if attempts.filter(status=Status.PENDING, started_at__lt=timezone.now() - 2 * PATIENCE).exists():
        detail = _("Ask whoever runs the server to check the background work and the connection to Stripe.")
        yield Attention(_("A card charge has been unfinished for hours"), detail, f"{url}?show=pending", "danger")
    rejected = attempts.filter(status=Status.REJECTED).order_by("pk").last()
    if rejected and rejected.started_on >= today - timedelta(days=1):
        detail = _("The log in Stripe's dashboard gives the reason.")
        yield Attention(_("Stripe rejected a card charge"), detail, f"{url}?show=failed")

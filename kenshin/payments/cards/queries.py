"""Which bills are charged to a saved card, and why the others are not."""

from datetime import date

from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Value, When
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models import OpenItem
from kenshin.billing.models.sql import FirstRevision
from kenshin.contracts.models import Change, Contract, PaymentMethod, Terms
from kenshin.payments._collecting import at_bank, goes_to, has_card, was_charged
from kenshin.payments.cards.gateway import MIN_YEN
from kenshin.payments.models import Card, CardAttempt
from kenshin.payments.models.cards import TAKEN_BACK


class Obstacle(models.TextChoices):
    DEBIT = "debit", _("It is in a direct-debit request.")
    NO_CARD = "no_card", _("No card is saved. The customer saves one on My page.")
    SMALL = "small", _("It is under 50 yen, so it is added to the customer's next charge.")
    TAKEN_BACK = "taken_back", _("An earlier charge was refunded, disputed or reversed.")
    FAILED = "failed", _("The saved card failed. A new one will be charged.")


def card_of(customer_id: int) -> Card | None:
    return Card.objects.filter(customer=customer_id, status=Card.Status.ACTIVE).first()


def card_terms(today: date) -> QuerySet[Terms]:
    """Terms that say "by card", today or later."""
    return Terms.objects.live().filter(Q(end_on=None) | Q(end_on__gt=today), payment_method=PaymentMethod.CARD)


def awaiting_card(customer_id: int) -> QuerySet[Change]:
    """The customer's changes to paying by card that are not set up yet."""
    waiting = Change.objects.standing().filter(kind=Change.Kind.PAYMENT_METHOD, effective_on=None)
    return waiting.filter(contract__customer=customer_id, value__payment_method=PaymentMethod.CARD)


def pays_by_card(customer_id: int, *, today: date) -> bool:
    """Whether a contract that still has bills to come does."""
    running = Contract.objects.filter(customer=customer_id).supplied_from(today)
    return card_terms(today).filter(contract__in=running).exists()


def card_bills(today: date) -> QuerySet[OpenItem]:
    """Open bills of contracts that now pay by card, but for those in a plan. Each has an `obstacle`, or ""."""
    first = FirstRevision("bill")
    attempts = CardAttempt.objects.filter(customer=OuterRef("customer"))
    own = attempts.filter(CardAttempt.covers(OuterRef("bill")))
    of_any_revision = attempts.alias(first=first).filter(first=OuterRef("first"))
    obstacles = {
        Obstacle.DEBIT: at_bank(),
        Obstacle.NO_CARD: ~has_card(),
        Obstacle.TAKEN_BACK: was_charged() | Exists(of_any_revision.filter(TAKEN_BACK)),
        Obstacle.SMALL: Q(owed__lt=MIN_YEN),
        Obstacle.FAILED: Exists(own.filter(CardAttempt.bars_card(today), card__status=Card.Status.ACTIVE)),
    }
    cases = (When(condition, then=Value(name.value)) for name, condition in obstacles.items())
    items = OpenItem.objects.filter(goes_to(PaymentMethod.CARD, today))
    return items.alias(first=first).annotate(obstacle=Case(*cases, default=Value("")))

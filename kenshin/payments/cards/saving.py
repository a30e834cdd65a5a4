"""Saving a customer's card at Stripe, and letting go of it. One card serves all their contracts that pay by card."""

from contextlib import suppress
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.receivables.operations import lock_customers
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer
from kenshin.contracts.operations.payment import confirm_payment_setup
from kenshin.contracts.operations.premises import Request
from kenshin.payments.cards import gateway
from kenshin.payments.cards.queries import awaiting_card, card_of, pays_by_card
from kenshin.payments.models import Card

# A card form with no limit can be used to try stolen numbers.
TRIES_A_DAY = 10


def check_tries(so_far: int) -> None:
    if so_far >= TRIES_A_DAY:
        raise Refusal("too_many_tries", _("A card has been tried too many times today. Try again tomorrow."))


def start_saving(customer: Customer, *, today: date) -> gateway.Opened:
    """A set-up for the customer's browser to complete with Stripe."""
    cards = Card.objects.filter(customer=customer)
    check_tries(cards.filter(started_on=today).count())
    setup = None
    if known := cards.order_by("pk").values_list("stripe_customer", flat=True).last():
        with suppress(gateway.Rejected):  # Deleted at Stripe, or made under test keys.
            setup = gateway.open_setup(known)
    if not (known and setup):
        known = gateway.new_customer(customer.number)
        setup = gateway.open_setup(known)
    cards.create(customer=customer, started_on=today, stripe_customer=known, setup_intent=setup.id)
    return setup


def finish_saving(card: Card, *, today: date) -> bool:
    """Ask Stripe whether the set-up succeeded, and if so use the card. The browser and the webhook both lead here."""
    if card.status != Card.Status.STARTED:
        return True
    if not (saved := gateway.saved_by(card)):
        return False
    with transaction.atomic():
        lock_customers([card.customer_id])
        card.refresh_from_db()
        if card.status == Card.Status.STARTED:
            card.method, card.brand, card.last4, card.expires = saved
            cards = Card.objects.filter(customer=card.customer_id)
            if cards.filter(pk__gt=card.pk).exclude(status=Card.Status.STARTED).exists():
                card.status = Card.Status.RETIRED
            else:
                cards.filter(status=Card.Status.ACTIVE).update(status=Card.Status.RETIRED)
                card.status = Card.Status.ACTIVE
            card.save()
            if card.status == Card.Status.ACTIVE:
                use_saved_card(card.customer, today=today)
    return True


@transaction.atomic
def use_saved_card(customer: Customer, *, today: date) -> None:
    """Complete the set-up of each contract that is waiting to pay by card."""
    lock_customers([customer.pk])
    if not card_of(customer.pk):
        raise Refusal("no_card", _("No card is saved. Save one first."))
    for change in awaiting_card(customer.pk).select_related("contract"):
        with suppress(Refusal):  # It then stays among the set-ups that staff see to, and the card is still saved.
            confirm_payment_setup(change=change, request=Request(today=today, by=f"customer {customer.number}"))


@transaction.atomic
def remove_card(customer: Customer, *, today: date) -> None:
    lock_customers([customer.pk])
    if pays_by_card(customer.pk, today=today):
        raise Refusal("card_in_use", _("A contract pays with this card. Change its payment method first."))
    Card.objects.filter(customer=customer, status=Card.Status.ACTIVE).update(status=Card.Status.RETIRED)


def detach_retired_cards() -> None:
    for card in Card.objects.filter(status=Card.Status.RETIRED).order_by("pk")[:200]:
        # An earlier system may have let two customers pay with one saved card.
        if not Card.objects.filter(status=Card.Status.ACTIVE, method=card.method).exists():
            with suppress(gateway.Rejected):  # It is gone already.
                gateway.detach(card)
        Card.objects.filter(pk=card.pk).update(status=Card.Status.DETACHED)

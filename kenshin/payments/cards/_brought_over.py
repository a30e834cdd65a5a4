"""Cards that an earlier system saved in the retailer's Stripe account. An import never calls Stripe."""

from collections.abc import Collection, Mapping
from datetime import date
from uuid import uuid4

from kenshin.common import db
from kenshin.payments.cards import gateway
from kenshin.payments.models import Card

_ACTIVE = "status = 'active' AND customer_id = ANY(%s::bigint[])"
_DESCRIBED_AT_ONCE = 100


def saved_cards(customer_ids: Collection[int]) -> dict[int, tuple[str, str]]:
    sql = f"SELECT customer_id, stripe_customer, method FROM payments_card WHERE {_ACTIVE}"
    return {id_: (customer, method) for id_, customer, method in db.fetch(sql, [db.id_array(customer_ids)])}


def bring_over(cards: Mapping[int, tuple[str, str]], *, today: date) -> db.NewRows:
    """The rows to insert. A card that one replaces stays at Stripe, where the earlier system may still charge it."""
    db.fetch(f"UPDATE payments_card SET status = 'detached' WHERE {_ACTIVE}", [db.id_array(cards)])
    return (
        Card,
        ("customer_id", "status", "started_on", "setup_intent", "stripe_customer", "method", "brand", "last4"),
        ((id_, Card.Status.ACTIVE.value, today, f"imported:{uuid4()}", *card, "", "") for id_, card in cards.items()),
    )


def describe_cards() -> None:
    """Ask Stripe for the brand, last digits and expiry of some cards that lack them. A charge does not need them."""
    for card in Card.objects.filter(status=Card.Status.ACTIVE, brand="").order_by("pk")[:_DESCRIBED_AT_ONCE]:
        try:
            saved = gateway.described(card.method)
        except gateway.Rejected:
            saved = None
        facts = saved._asdict() if saved else {"brand": "unknown"}  # Stripe's own word. It is not asked again.
        Card.objects.filter(pk=card.pk, status=Card.Status.ACTIVE).update(**facts)

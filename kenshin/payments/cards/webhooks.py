"""An event says only where to look. The object is read afresh, so events may repeat, or come late or out of order."""

from datetime import date
from uuid import UUID

from kenshin.payments.cards import gateway
from kenshin.payments.cards.attempts import advance, follow_intent
from kenshin.payments.cards.saving import finish_saving
from kenshin.payments.models import Card, CardAttempt


def receive(body: bytes, signature: str, *, today: date) -> None:
    """Events about anything that Kenshin did not start are passed over."""
    about = gateway.signed_object(body, signature)
    match about:
        case {"object": "setup_intent", "id": str(id_)}:
            if card := Card.objects.filter(setup_intent=id_).first():
                finish_saving(card, today=today)
        case {"object": "payment_intent", "id": str(id_), "metadata": {gateway.TAG: str(key)}} if _is_uuid(key):
            if attempt := CardAttempt.objects.filter(key=key).first():
                follow_intent(attempt, id_, today=today)
        case {"object": "charge" | "refund" | "dispute", "payment_intent": str(id_)}:
            if attempt := CardAttempt.objects.exclude(intent="").filter(intent=id_).first():
                advance(attempt, today=today)


def _is_uuid(text: str) -> bool:
    try:
        return str(UUID(text)) == text
    except ValueError:
        return False

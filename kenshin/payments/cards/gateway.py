"""Every call to Stripe. The SDK is slow to import, so only a process that calls it does so."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from django.conf import settings
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.payments.models import Card, CardAttempt

if TYPE_CHECKING:
    import stripe
    from stripe._v1_services import V1Services

logger = logging.getLogger(__name__)

MIN_YEN = 50
SECONDS = 15
TAG = "kenshin_attempt"
# In any other state a dispute is only an inquiry, or has ended with the money ours.
_WITHHELD = ("needs_response", "under_review", "lost")


class Unavailable(Refusal):
    """No answer that settles anything: what was asked may or may not have been done."""


class Rejected(Refusal):
    """Stripe did not do what was asked. `reason` is its code for why."""

    def __init__(self, reason: str, *, by_bank: bool) -> None:
        super().__init__("card_rejected", _("The card service refused this (%(code)s). Try again.") % {"code": reason})
        self.reason, self.by_bank = reason, by_bank


class Intent(NamedTuple):
    status: str
    error: str
    refunded: int
    disputed: int


class Opened(NamedTuple):
    """`secret` lets a browser complete it."""

    id: str
    secret: str


class Saved(NamedTuple):
    method: str
    brand: str
    last4: str
    expires: date


def enabled() -> bool:
    return bool(settings.STRIPE_SECRET_KEY)


def require_keys() -> None:
    if not enabled():
        raise Refusal("missing_settings", _("Payment by card is not set up. Choose another way to pay."))


@cache
def _client(key: str, stand_in: str) -> "stripe.StripeClient":
    import stripe

    stripe.enable_telemetry = False
    http = stripe.RequestsClient(timeout=SECONDS)
    return stripe.StripeClient(key, base_addresses={"api": stand_in} if stand_in else {}, http_client=http)


@contextmanager
def _api() -> Iterator["V1Services"]:
    require_keys()
    import stripe

    try:
        yield _client(settings.STRIPE_SECRET_KEY, settings.STRIPE_STAND_IN).v1
    except (stripe.CardError, stripe.InvalidRequestError) as error:
        reason = getattr(error.error, "decline_code", None) or error.code or "invalid_request"
        raise Rejected(reason[:100], by_bank=isinstance(error, stripe.CardError)) from error
    except stripe.StripeError as error:
        logger.warning("Stripe gave no usable answer: %s", error)
        if isinstance(error, stripe.AuthenticationError | stripe.PermissionError):
            message = _("The card service does not accept our key. Staff must check STRIPE_SECRET_KEY.")
            raise Unavailable("stripe_key_refused", message) from error
        raise Unavailable("stripe_unavailable", _("The card service is not answering. Try again later.")) from error


def new_customer(number: str) -> str:
    with _api() as api:
        return api.customers.create({"metadata": {"kenshin_customer": number}}).id


def open_setup(customer: str) -> Opened:
    with _api() as api:
        setup = api.setup_intents.create({"customer": customer, "usage": "off_session"})
        return Opened(setup.id, setup.client_secret or "")


def saved_by(card: Card) -> Saved | None:
    """The card that its set-up saved, if that has succeeded."""
    with _api() as api:
        setup = api.setup_intents.retrieve(card.setup_intent)
        if setup.status != "succeeded":
            return None
        method = api.payment_methods.retrieve(str(setup.payment_method))
        if method.type != "card" or not method.card:
            return None
        if not method.customer:
            api.payment_methods.attach(method.id, {"customer": card.stripe_customer})
        expires = date(method.card.exp_year, method.card.exp_month, 1)
        return Saved(method.id, method.card.brand, method.card.last4, expires)


def detach(card: Card) -> None:
    with _api() as api:
        api.payment_methods.detach(card.method)


def open_intent(attempt: CardAttempt) -> Opened:
    """Authorise the saved card, or with none, prepare for the customer to give one. No money moves."""
    params: Any = {
        "amount": attempt.amount,
        "currency": "jpy",
        "capture_method": "manual",
        "metadata": {TAG: str(attempt.key), "bill": attempt.bill_id},
    }
    if card := attempt.card:
        params |= {"customer": card.stripe_customer, "payment_method": card.method}
        params |= {"off_session": True, "confirm": True}
    with _api() as api:
        intent = api.payment_intents.create(params, {"idempotency_key": f"{attempt.key}:open"})
        return Opened(intent.id, intent.client_secret or "")


def read(id_: str) -> Intent:
    with _api() as api:
        intent = api.payment_intents.retrieve(id_, {"expand": ["latest_charge"]}).to_dict()
        charge, error = intent.get("latest_charge") or {}, intent.get("last_payment_error") or {}
        disputes = api.disputes.list({"payment_intent": id_}).data if charge.get("disputed") else []
    return Intent(
        intent["status"],
        (error.get("decline_code") or error.get("code") or "")[:100],
        charge.get("amount_refunded", 0),
        sum(dispute.amount for dispute in disputes if dispute.status in _WITHHELD),
    )


def capture(attempt: CardAttempt) -> None:
    with _api() as api:
        api.payment_intents.capture(attempt.intent, options={"idempotency_key": f"{attempt.key}:capture"})


def cancel(id_: str) -> None:
    with _api() as api:
        api.payment_intents.cancel(id_)


def signed_object(body: bytes, signature: str) -> dict[str, Any]:
    """The object that a webhook's event is about, as it was then."""
    require_keys()
    import stripe

    try:
        secret, tolerance = settings.STRIPE_WEBHOOK_SECRET, stripe.Webhook.DEFAULT_TOLERANCE
        stripe.WebhookSignature.verify_header(body.decode(), signature, secret, tolerance)
        return dict(json.loads(body).get("data", {}).get("object", {}))
    except (stripe.SignatureVerificationError, ValueError):
        message = _("This is not signed with STRIPE_WEBHOOK_SECRET, or is more than five minutes old.")
        raise Refusal("bad_signature", message) from None

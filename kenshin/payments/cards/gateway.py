"""Every call to Stripe. The SDK is slow to import, so only a process that calls it does so."""

import json
import logging
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import cache
from itertools import takewhile
from typing import TYPE_CHECKING, Any, NamedTuple

from django.conf import settings
from django.utils.translation import gettext as _

from kenshin.common import _waiting
from kenshin.common.refusal import Refusal
from kenshin.payments.cards._movements import REFUND_TAG, Movement, RefundState, of_dispute, of_refund, state_of
from kenshin.payments.models import Card, CardAttempt, CardRefund

if TYPE_CHECKING:
    import stripe
    from stripe._v1_services import V1Services

logger = logging.getLogger(__name__)

MIN_YEN = 50
SECONDS = 15
TAG = "kenshin_attempt"
_NETWORK_RETRIES = 2
# Seconds to wait after each 429 before the call is made again. The SDK does not retry those itself.
_PAUSES = (0.5, 1, 2, 4, 8)
_PAGE = 100


class Unavailable(Refusal):
    """No answer that settles anything: what was asked may or may not have been done."""


class Throttled(Unavailable):
    """Stripe works, but went on asking for fewer calls."""


class ServerFault(Unavailable):
    """Stripe answered with an error of its own, which it repeats for a day under the same idempotency key."""


class Rejected(Refusal):
    """Stripe did not do what was asked. `reason` is its code for why, and `advice` the bank's on trying again."""

    def __init__(self, reason: str, *, by_bank: bool, advice: str = "") -> None:
        super().__init__("card_rejected", _("The card service refused this. Try again."))
        self.reason, self.by_bank, self.advice = reason, by_bank, advice


class Intent(NamedTuple):
    """`captured_at` is a Unix time, or 0. `movements` are in the order in which they happened."""

    status: str
    error: str
    refunded: int
    disputed: int
    advice: str = ""
    captured_at: int = 0
    movements: tuple[Movement, ...] = ()
    refunds: tuple[RefundState, ...] = ()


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

    class PausingClient(stripe.RequestsClient):
        def request(self, *args: Any, **kwargs: Any) -> Any:
            for pause in _PAUSES:
                _body, status, _headers = answer = super().request(*args, **kwargs)
                if status != 429:
                    return answer
                time.sleep(pause * random.uniform(0.75, 1.25))
            return super().request(*args, **kwargs)

    return stripe.StripeClient(
        key,
        base_addresses={"api": stand_in} if stand_in else {},
        http_client=PausingClient(timeout=SECONDS),
        max_network_retries=_NETWORK_RETRIES,
    )


@contextmanager
def _api() -> Iterator["V1Services"]:
    require_keys()
    import stripe

    _waiting.note_begun()
    try:
        yield _client(settings.STRIPE_SECRET_KEY, settings.STRIPE_STAND_IN).v1
    except (stripe.CardError, stripe.InvalidRequestError) as error:
        reason = getattr(error.error, "decline_code", None) or error.code or "invalid_request"
        advice = getattr(error.error, "advice_code", None) or ""
        raise Rejected(reason[:100], by_bank=isinstance(error, stripe.CardError), advice=advice) from error
    except stripe.StripeError as error:
        logger.warning("Stripe gave no usable answer: %s", error)
        if isinstance(error, stripe.AuthenticationError | stripe.PermissionError):
            message = _("The card service does not accept our key, so cards cannot be used until it is put right.")
            raise Unavailable("stripe_key_refused", message) from error
        message = _("The card service is not answering. Try again later.")
        if isinstance(error, stripe.RateLimitError):
            raise Throttled("stripe_unavailable", message) from error
        if (error.http_status or 0) >= 500:
            raise ServerFault("stripe_unavailable", message) from error
        raise Unavailable("stripe_unavailable", message) from error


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
        return _saved(method.id, method.card)


def described(id_: str) -> Saved | None:
    """A payment method, if it is a card."""
    with _api() as api:
        method = api.payment_methods.retrieve(id_)
        return _saved(id_, method.card) if method.type == "card" and method.card else None


def _saved(id_: str, card: "stripe.PaymentMethod.Card") -> Saved:
    return Saved(method=id_, brand=card.brand, last4=card.last4, expires=date(card.exp_year, card.exp_month, 1))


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
        intent = api.payment_intents.create(params, {"idempotency_key": attempt.idempotency_key("open")})
        return Opened(intent.id, intent.client_secret or "")


def confirm_at_stand_in(id_: str, *, card: str) -> bool:
    """Authorise a typed card, as Stripe's script does and localstripe's cannot. True if the bank's check is to come."""
    with _api() as api:
        api.payment_intents.update(id_, {"payment_method": card})
        return api.payment_intents.confirm(id_).status == "requires_action"


def read(id_: str, *, thoroughly: bool = False) -> Intent:
    """`thoroughly` lists refunds and disputes even if the charge shows none, as it does after a refund has failed."""
    with _api() as api:
        intent = api.payment_intents.retrieve(id_, {"expand": ["latest_charge.balance_transaction"]}).to_dict()
        charge, error = intent.get("latest_charge") or {}, intent.get("last_payment_error") or {}
        listed = intent["status"] == "succeeded" and (
            thoroughly or charge.get("amount_refunded") or charge.get("disputed")
        )
        refunds = list(_refunds(api, payment_intent=id_)) if listed else []
        disputes = list(_disputes(api, payment_intent=id_)) if listed else []
    # A list has the newest first, and several may share a second.
    movements = [one for refund in reversed(refunds) for one in of_refund(refund)]
    refunded = -sum(one.amount for one in movements)
    of_disputes = [one for dispute in reversed(disputes) for one in of_dispute(dispute)]
    return Intent(
        status=intent["status"],
        error=(error.get("decline_code") or error.get("code") or "")[:100],
        refunded=refunded,
        disputed=max(0, -sum(one.amount for one in of_disputes)),
        advice=error.get("advice_code") or "",
        captured_at=(charge.get("balance_transaction") or {}).get("created", 0),
        movements=tuple(sorted(movements + of_disputes, key=lambda one: one.at)),
        refunds=tuple(map(state_of, refunds)),
    )


def movements_since(moment: float) -> dict[str, str]:
    """The intent of each movement, by the movement's id, for the refunds and disputes begun since this Unix time."""
    found: dict[str, str] = {}
    with _api() as api:
        for objects, movements_of in ((_refunds(api), of_refund), (_disputes(api), of_dispute)):
            for one in takewhile(lambda each: each["created"] >= moment, objects):
                if intent := one.get("payment_intent"):
                    found |= {movement.id: intent for movement in movements_of(one)}
    return found


def _refunds(api: "V1Services", **filters: str) -> Iterator[dict[str, Any]]:
    params: Any = {"limit": _PAGE, "expand": ["data.balance_transaction"], **filters}
    for listed in api.refunds.list(params).auto_paging_iter():
        refund = listed.to_dict()
        if isinstance(failure := refund.get("failure_balance_transaction"), str):
            refund["failure_balance_transaction"] = api.balance_transactions.retrieve(failure).to_dict()
        yield refund


def _disputes(api: "V1Services", **filters: str) -> Iterator[dict[str, Any]]:
    import stripe

    params: Any = {"limit": _PAGE, **filters}
    try:
        yield from (dispute.to_dict() for dispute in api.disputes.list(params).auto_paging_iter())
    except stripe.StripeError as error:
        if not (settings.STRIPE_STAND_IN and error.http_status == 404):  # localstripe has no disputes.
            raise


def refund(request: CardRefund) -> str:
    """The key never changes: Stripe may yet finish a refund that it answered with an error, and would make a second."""
    params: Any = {"payment_intent": request.attempt.intent, "amount": request.amount}
    params["metadata"] = {REFUND_TAG: str(request.key)}
    with _api() as api:
        return api.refunds.create(params, {"idempotency_key": f"{request.key}:refund"}).id


def capture(attempt: CardAttempt) -> None:
    with _api() as api:
        api.payment_intents.capture(attempt.intent, options={"idempotency_key": attempt.idempotency_key("capture")})


def cancel(id_: str) -> None:
    with _api() as api:
        api.payment_intents.cancel(id_)


def signed_object(body: bytes, signature: str) -> dict[str, Any]:
    """The object that a webhook's event is about. A thin event only names it, so it is then fetched."""
    require_keys()
    import stripe

    # Each destination at Stripe has a secret of its own, and takes either snapshot events or thin ones.
    for secret in filter(None, settings.STRIPE_WEBHOOK_SECRET.split(",")):
        try:
            stripe.WebhookSignature.verify_header(body.decode(), signature, secret, stripe.Webhook.DEFAULT_TOLERANCE)
            event = json.loads(body)
        except (stripe.SignatureVerificationError, ValueError):
            continue
        match event:
            case {"related_object": {"type": str(kind), "id": str(id_)}}:
                return _fetch(kind, id_)
            case {"data": {"object": dict(about)}}:
                return about
        return {}
    raise Refusal(
        "bad_signature", _("This is not signed with STRIPE_WEBHOOK_SECRET, or is more than five minutes old.")
    )


def _fetch(kind: str, id_: str) -> dict[str, Any]:
    if kind in ("setup_intent", "payment_intent", "charge", "refund", "dispute"):
        with suppress(Rejected), _api() as api:  # Rejected: it belongs to another account or mode.
            return dict(getattr(api, f"{kind}s").retrieve(id_).to_dict())
    return {}

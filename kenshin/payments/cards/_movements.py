"""What Stripe's refunds and disputes did to the money. It goes by their balance transactions, not their status."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from kenshin.payments.models import CardMovement

REFUND_TAG = "kenshin_refund"
_Kind = CardMovement.Kind


class Movement(NamedTuple):
    """`amount` is negative when money left, and `at` is a Unix time. A refund's has the refund's id."""

    id: str
    kind: str
    amount: int
    at: int


class RefundState(NamedTuple):
    """`key` is that of the `CardRefund` that asked for it, or "". `failure` is Stripe's code, or ""."""

    id: str
    key: str
    paid_out: bool
    failure: str


def state_of(refund: dict[str, Any]) -> RefundState:
    failed = refund["status"] in ("failed", "canceled")
    return RefundState(
        id=refund["id"],
        key=(refund.get("metadata") or {}).get(REFUND_TAG, ""),
        paid_out=bool(refund.get("balance_transaction")) or refund["status"] == "succeeded",
        failure=(refund.get("failure_reason") or refund["status"])[:100] if failed else "",
    )


def of_refund(refund: dict[str, Any]) -> Iterator[Movement]:
    """A refund that is waiting for funds at Stripe has moved nothing yet."""
    if not state_of(refund).paid_out:
        return
    id_, amount = refund["id"], refund["amount"]
    left_at = (refund.get("balance_transaction") or refund)["created"]
    yield Movement(id=id_, kind=_Kind.REFUND, amount=-amount, at=left_at)
    if back := refund.get("failure_balance_transaction"):
        yield Movement(id=back["id"], kind=_Kind.REFUND_FAILED, amount=amount, at=back["created"])


def of_dispute(dispute: dict[str, Any]) -> Iterator[Movement]:
    """A transaction's `fee` is left out: Stripe takes that from a payout, with its other charges."""
    for one in dispute["balance_transactions"]:
        if amount := one["amount"]:
            if one.get("currency", "jpy") != "jpy":  # The account is paid out in another currency.
                amount = dispute["amount"] if amount > 0 else -dispute["amount"]
            kind = _Kind.DISPUTE if amount < 0 else _Kind.DISPUTE_RETURNED
            yield Movement(id=one["id"], kind=kind, amount=amount, at=one["created"])

"""One attempt, from the row that is stored first to the payment. Each step may be repeated, by any process.

Stripe is read while the attempt's row is locked, so an older answer never overwrites a newer one.
"""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import locks
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import _booking, gateway
from kenshin.payments.cards.queries import Obstacle, card_bills, card_of
from kenshin.payments.cards.saving import check_tries
from kenshin.payments.models import Card, CardAttempt
from kenshin.payments.queries import debit_days, payable

Status = CardAttempt.Status
BY, payments_for = _booking.BY, _booking.payments_for
# The days to wait before each further try of a card whose bank advised trying later.
_RETRY_DAYS = (1, 2, 4)


def charge_saved_card(number: str, *, today: date, by: str = "") -> CardAttempt:
    """Charge what is left of a bill. Staff, named in `by`, may try a card that failed or a charge that came back."""
    gateway.require_keys()
    refuse_in_rehearsal()
    customer_id = Bill.objects.values_list("contract__customer", flat=True).get(pk=number)
    with transaction.atomic():
        _lock_for_new(customer_id)
        rows = card_bills(today).filter(customer=customer_id).values_list("bill", "owed", "obstacle")  # type: ignore[misc]
        bills = {row[0]: row[1:] for row in rows}
        if number not in bills:
            raise Refusal("not_chargeable", _("This bill is settled, or is not paid by card. Reload the page."))
        owed, obstacle = bills.pop(number)
        if obstacle and not (by and obstacle in (Obstacle.FAILED, Obstacle.TAKEN_BACK)):
            raise Refusal("not_chargeable", Obstacle(obstacle).label)
        extras = {other: yen for other, (yen, why) in bills.items() if why == Obstacle.SMALL}
        attempt = CardAttempt.objects.create(
            customer_id=customer_id,
            bill_id=number,
            card=card_of(customer_id),
            amount=owed + sum(extras.values()),
            extras=extras,
            started_on=today,
            by=by,
        )
    return advance(attempt, today=today)


def start_paying(bill: Bill, *, today: date) -> gateway.Opened:
    """A payment for the customer's browser to authorise with Stripe. Any earlier one is finished or called off."""
    return start_paying_together([bill], today=today)


def start_paying_together(bills: Sequence[Bill], *, today: date, up_to: int | None = None) -> gateway.Opened:
    """As `start_paying`, but one payment covers several bills of a customer. The attempt's `bill` is the first.

    With `up_to`, it is for no more than that, and pays the bills in this order.
    """
    gateway.require_keys()
    if not bills:
        raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
    bill, customer_id = bills[0], bills[0].contract.customer_id
    if any(other.contract.customer_id != customer_id for other in bills):
        raise ValueError("One card payment cannot cover the bills of two customers.")
    attempts = CardAttempt.objects.filter(customer=customer_id)
    for earlier in attempts.filter(status=Status.PENDING):
        advance(earlier, today=today, give_up=True)
    with transaction.atomic():
        _lock_for_new(customer_id)
        check_tries(attempts.filter(bill=bill, card=None, started_on=today).count())
        parts = {one.pk: payable(one).owed for one in bills}
        if up_to is not None:
            parts = _first_yen(parts, up_to)
        if (owed := sum(parts.values())) < gateway.MIN_YEN:
            raise Refusal("amount_too_small", _("A card cannot pay less than 50 yen. Choose another way to pay."))
        del parts[bill.pk]
        attempt = attempts.create(customer_id=customer_id, bill=bill, amount=owed, extras=parts, started_on=today)
    opened = gateway.open_intent(attempt)
    if not attempts.filter(pk=attempt.pk, status=Status.PENDING).update(intent=opened.id):
        raise _busy()
    return opened


def _first_yen(owed: dict[str, int], most: int) -> dict[str, int]:
    parts = {}
    for number, yen in owed.items():
        if part := min(yen, most):
            parts[number], most = part, most - part
    return parts


def advance(attempt: CardAttempt, *, today: date, give_up: bool = False) -> CardAttempt:
    """Take the attempt as far as it goes now. With `give_up`, stop waiting for a customer to type a card."""
    try:
        return _advance(attempt, today=today, give_up=give_up)
    except gateway.ServerFault:
        # The next try has a new idempotency key. At worst that leaves a second hold, which is never captured.
        CardAttempt.objects.filter(pk=attempt.pk, status=Status.PENDING).update(server_errors=F("server_errors") + 1)
        raise


def _advance(attempt: CardAttempt, *, today: date, give_up: bool) -> CardAttempt:
    expected = attempt.status
    with transaction.atomic():
        attempt = _locked(attempt)
        if attempt.status == Status.PENDING and not attempt.intent and (attempt.card or give_up):
            _authorise(attempt, today)
            attempt.save()
            expected = attempt.status
    # The commit above is what makes the capture below safe.
    with transaction.atomic():
        attempt = _locked(attempt)
        attempt.finished_by_another = attempt.status != expected
        if attempt.intent and attempt.status in (Status.PENDING, Status.PAID):
            _follow(attempt, today=today, give_up=give_up)
            attempt.save()
    return attempt


def follow_intent(attempt: CardAttempt, intent: str, *, today: date) -> None:
    """Stripe has news of an intent that was opened for this attempt, perhaps by a call whose answer was lost."""
    CardAttempt.objects.filter(pk=attempt.pk, status=Status.PENDING, intent="").update(intent=intent)
    attempt.refresh_from_db()
    if attempt.intent == intent:
        advance(attempt, today=today)
    elif gateway.read(intent).status == "requires_capture":
        gateway.cancel(intent)


def _locked(attempt: CardAttempt) -> CardAttempt:
    return CardAttempt.objects.select_for_update().get(pk=attempt.pk)


def _busy() -> Refusal:
    return Refusal("charge_under_way", _("Another card payment is under way. Try again in a few minutes."))


def _lock_for_new(customer_id: int) -> None:
    lock_customers([customer_id])
    if CardAttempt.objects.filter(customer=customer_id, status=Status.PENDING).exists():
        raise _busy()


def _still_wanted(attempt: CardAttempt, today: date) -> bool:
    """Whether its bills still owe its parts, and nothing else is collecting them."""
    parts = attempt.parts
    items = card_bills(today) if attempt.card_id else OpenItem.objects.all()
    owed = dict(items.filter(bill__in=parts).values_list("bill", "owed"))
    # A saved card is charged all that is left. A customer may choose to pay less, as under an instalment plan.
    return (
        (owed == parts if attempt.card_id else all(owed.get(number, 0) >= yen for number, yen in parts.items()))
        and not debit_days(parts)
        and not Card.objects.filter(pk=attempt.card_id or 0).exclude(status=Card.Status.ACTIVE).exists()
    )


def _authorise(attempt: CardAttempt, today: date) -> None:
    if not (attempt.card and _still_wanted(attempt, today)):
        attempt.status = Status.CANCELLED
        return
    try:
        attempt.intent = gateway.open_intent(attempt).id
    except gateway.Rejected as rejected:
        if rejected.by_bank:
            _fail(attempt, code=rejected.reason, advice=rejected.advice, today=today)
        else:
            attempt.status, attempt.code = Status.REJECTED, rejected.reason


def _fail(attempt: CardAttempt, *, code: str, advice: str, today: date) -> None:
    attempt.status, attempt.code = Status.AUTHENTICATION if "authentication" in code else Status.DECLINED, code
    if attempt.card_id and attempt.status == Status.DECLINED and advice == "try_again_later":
        same = CardAttempt.objects.filter(customer=attempt.customer_id, bill=attempt.bill_id, card=attempt.card_id)
        declines = same.filter(status__in=[*CardAttempt.FAILURES, Status.DECLINED_AGAIN])
        if (count := declines.count()) < len(_RETRY_DAYS) and not declines.filter(retry_on=None).exists():
            attempt.retry_on = today + timedelta(days=_RETRY_DAYS[count])
            attempt.status = Status.DECLINED_AGAIN if count else Status.DECLINED


def _follow(attempt: CardAttempt, *, today: date, give_up: bool) -> None:
    intent = gateway.read(attempt.intent, thoroughly=attempt.status == Status.PAID)
    if intent.status == "requires_capture":
        # Held until the payment is recorded, so that no import, correction or debit request comes in between.
        locks.BOOK.take(shared=True)
        locks.COLLECTING.take(shared=True)
        lock_customers([attempt.customer_id])
        if _still_wanted(attempt, today):
            gateway.capture(attempt)
        else:
            gateway.cancel(attempt.intent)
        intent = gateway.read(attempt.intent)
    if intent.status == "succeeded":
        _booking.book(attempt, intent, today=today)
    elif intent.status == "canceled":
        attempt.status = Status.CANCELLED
    elif intent.status not in ("processing", "requires_capture") and (attempt.card_id or give_up):
        gateway.cancel(attempt.intent)
        if code := "authentication_required" if intent.status == "requires_action" else intent.error:
            _fail(attempt, code=code, advice=intent.advice, today=today)
        else:
            attempt.status = Status.CANCELLED

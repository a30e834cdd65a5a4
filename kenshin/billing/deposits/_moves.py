"""Storing moves of deposits with their ledger entries, and undoing them. The caller holds the customers' locks."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from kenshin.billing.deposits.queries import deposits_of
from kenshin.billing.models import DepositMove, Entry, Payment
from kenshin.billing.receivables.posting import Posting, post, post_entries
from kenshin.common.refusal import Refusal

_Kind = DepositMove.Kind
# The other account of each kind's entry. A move that settles bills is posted by its payment instead.
_ACCOUNTS: dict[str, str] = {
    _Kind.BROUGHT: "opening",
    _Kind.TAKEN: "advances",
    _Kind.PUT_BACK: "advances",
    _Kind.REFUNDED: "bank",
}


def add_moves(moves: Sequence[DepositMove]) -> None:
    DepositMove.objects.bulk_create(moves)
    _post([(move, move.moved_on) for move in moves], sign=1)


def cancel_moves(moves: Sequence[DepositMove], *, today: date, by: str, reason: str) -> None:
    """A refund that never left the bank is taken off its own day."""
    if not moves:
        return
    left = Counter(deposits_of({move.customer_id for move in moves}))
    for move in moves:
        left[move.customer_id] -= move.amount
    if min(left.values()) < 0:
        raise already_used()
    undone = DepositMove.objects.filter(pk__in=[move.pk for move in moves])
    undone.update(undone_on=today, undone_by=by, undoing=reason)
    _post([(move, move.moved_on if move.kind == _Kind.REFUNDED else today) for move in moves], sign=-1)


def already_used() -> Refusal:
    message = _("This money is in a deposit that has since been applied or refunded. Undo that first.")
    return Refusal("already_refunded", message)


def _post(moves: Sequence[tuple[DepositMove, date]], *, sign: int) -> None:
    postings, at_bank = [], []
    for move, day in moves:
        if not (account := _ACCOUNTS.get(move.kind)):
            continue
        yen, kind = sign * move.amount, Entry.Kind.OPENING if account == "opening" else Entry.Kind.DEPOSIT
        whose: dict[str, Any] = {"kind": kind, "customer_id": move.customer_id, "payment_id": move.payment_id}
        if account == "bank":
            at_bank.append(Entry(**whose, posted_on=day, moved_on=day, bank=yen, deposits=-yen))
        else:
            postings.append(Posting(**whose, on=day, bill_id=None, debit=account, credit="deposits", amount=yen))
        if move.payment_id:
            # What leaves a deposit can settle no bill before that day.
            freed = {"available_on": day} if yen < 0 else {}
            Payment.objects.filter(pk=move.payment_id).update(unapplied=F("unapplied") - yen, **freed)
    post(postings)
    post_entries(at_bank)

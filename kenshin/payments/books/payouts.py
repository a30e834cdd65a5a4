"""Payouts from the card company and the collector, and charges. Each counts once, whenever its statement comes."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Sum
from django.utils.translation import gettext as _

from kenshin.billing.models import Entry, Payment
from kenshin.billing.receivables.posting import first_open_day, post_entries
from kenshin.common import locks
from kenshin.common.refusal import Refusal, require_reason, save_valid
from kenshin.common.text import format_day, format_yen
from kenshin.payments.books.deposits import NEAR
from kenshin.payments.books.summary import unsummed
from kenshin.payments.books.suspense import cash_entry, change_receipt
from kenshin.payments.models import DayTotal, OutsideMovement, Payout, Receipt
from kenshin.payments.receipts import deciding
from kenshin.payments.receipts.booking import hold_receipt

MAX_PAYOUT = 2_000_000_000  # An entry's columns hold little more.
_USUAL_CHARGES_PERCENT = 10
_USUAL_BANK_CHARGES = 1_000_000
_LONG_AGO = timedelta(days=90)


@transaction.atomic
def record_payout(payout: Payout, *, today: date, receipt: Receipt | None = None) -> Receipt | None:
    """Save and post a new payout. Returns the deposit that left the matching queue for it, if any.

    That is `receipt`, or else the nearest deposit there of the same amount.
    """
    _check(payout, today=today)
    locks.BOOK.take(shared=True)
    if receipt := receipt or _deposit_for(payout):
        hold_receipt(receipt, *Receipt.IN_QUEUE)
        _check_deposit(receipt, payout)
    save_valid(payout)
    _post(payout, sign=1)
    if receipt:
        same: dict[str, Any] = {
            "status": Receipt.Status.DUPLICATE,
            "doubt": Receipt.Doubt.TWIN,
            "resembles": payout.reference,
        }
        change_receipt(receipt, **same, decided_by=payout.by, reason="")
    return receipt


@transaction.atomic
def undo_payout(payout: Payout, *, today: date, by: str, reason: str) -> Receipt | None:
    """Take it off its own day. Returns its statement's line, if that is back in the matching queue."""
    locks.BOOK.take(shared=True)
    mark_undone(payout, today=today, by=by, reason=reason)
    _post(payout, sign=-1)
    return deciding.release_twin(payout.reference, by=by, reason=reason)


def mark_undone(row: Payout | OutsideMovement, *, today: date, by: str, reason: str) -> None:
    require_reason(reason)
    standing = type(row).objects.filter(pk=row.pk, undone_on=None)
    if not standing.update(undone_on=today, undone_by=by, reason=reason):
        raise Refusal("already_decided", _("This has been undone already. Reload the page."))


def due_from_agents() -> int:
    """In one query, so that an entry which is being summed counts once."""
    totals = DayTotal.objects.filter(account="agents").values("account").annotate(yen=Sum("amount"))
    newer = unsummed().values("kind").annotate(yen=Sum("agents"))
    return sum(totals.values_list("yen", flat=True).union(newer.values_list("yen", flat=True), all=True))


def payout_doubts(payout: Payout, *, today: date) -> Iterator[str]:
    """What looks like a mistake in a payout that was just recorded."""
    charges = payout.gross - payout.net
    alike = Payout.objects.filter(sender=payout.sender, paid_on=payout.paid_on, gross=payout.gross, undone_on=None)
    if any(one.net == payout.net for one in alike.exclude(pk=payout.pk)):
        yield _("The same amount is recorded for this day already. Check that this is a second one.")
    if payout.gross > 0 and (due := due_from_agents()) < 0:
        message = _("This is %(amount)s more than is due from card companies and stores. Check the amount.")
        yield message % {"amount": format_yen(-due)}
    if charges > (abs(payout.gross) * _USUAL_CHARGES_PERCENT / 100 or _USUAL_BANK_CHARGES):
        yield _("Charges of %(amount)s are unusually high. Check them.") % {"amount": format_yen(charges)}
    if payout.exempt_charges and payout.sender == Payout.Sender.BANK:
        yield _("A bank's charges usually bear consumption tax. Check the invoice.")
    if payout.paid_on < today - _LONG_AGO:
        yield _("%(day)s is long ago. Check the day.") % {"day": format_day(payout.paid_on)}
    if payout.paid_on < (opens := first_open_day()):
        yield _("Its month is closed, so it is posted on %(day)s.") % {"day": format_day(opens)}


def check_past(day: date, *, today: date, field: str) -> None:
    if day > today:
        message = _("%(day)s has not come yet. Give the day that the bank's statement shows.")
        raise Refusal("invalid_dates", message % {"day": format_day(day)}, place=(field,))


def _check(payout: Payout, *, today: date) -> None:
    check_past(payout.paid_on, today=today, field="paid_on")
    for name, least in {"gross": -MAX_PAYOUT, "charges": 0, "exempt_charges": 0}.items():
        if not least <= getattr(payout, name) <= MAX_PAYOUT or abs(payout.net) > MAX_PAYOUT:
            message = _("Give an amount from %(least)s to %(most)s. Enter a larger payout in parts.")
            values = {"least": format_yen(least), "most": format_yen(MAX_PAYOUT)}
            raise Refusal("invalid_amount", message % values, place=(name,))
    if not (payout.gross or payout.net):
        raise Refusal("invalid_amount", _("Give the amount, the charges, or both."), place=("gross",))
    if payout.gross and payout.sender == Payout.Sender.BANK:
        message = _("The bank pays nothing out. Leave this empty, and give only its charges.")
        raise Refusal("invalid_amount", message, place=("gross",))


def _deposit_for(payout: Payout) -> Receipt | None:
    near = (payout.paid_on - NEAR, payout.paid_on + NEAR)
    alike = Receipt.objects.filter(status__in=Receipt.IN_QUEUE, amount=payout.net, paid_on__range=near, queued_on=None)
    deposits = [one for one in alike.filter(kind=Payment.Kind.TRANSFER).order_by("pk") if one.is_new_money]
    return min(deposits, key=lambda one: abs(one.paid_on - payout.paid_on), default=None)


def _check_deposit(receipt: Receipt, payout: Payout) -> None:
    if not receipt.is_deposit:
        raise Refusal("not_a_payment", _("Only a deposit at the bank can be a payout. Reload the queue."))
    if receipt.amount != payout.net:
        message = _("Less its charges this is %(net)s, but the deposit is %(amount)s. Check the figures.")
        values = {"net": format_yen(payout.net), "amount": format_yen(receipt.amount)}
        raise Refusal("invalid_amount", message % values, place=("gross",))


def _post(payout: Payout, *, sign: int) -> None:
    entry = cash_entry(
        Entry.Kind.PAYOUT if payout.gross else Entry.Kind.CHARGES,
        on=payout.paid_on,
        bank=sign * payout.net,
        charges=sign * payout.charges,
        card_fees=sign * payout.exempt_charges,
        agents=-sign * payout.gross,
    )
    post_entries([entry])

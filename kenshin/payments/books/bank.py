"""Tying the books to the bank's balance at the end of a month.

The statement should show the ledger's bank account plus what is outside Kenshin: the balance that was there when the
tie started, and the movements that staff have entered since. A gap carries over until its cause is mended.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Case, Count, F, Q, QuerySet, Sum, When
from django.utils.translation import gettext as _

from kenshin.billing.models import Entry
from kenshin.billing.models.ledger import AT_BANK_ON_A_FIRST
from kenshin.common import locks
from kenshin.common.calendar import DAY, add_months
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import format_month, format_yen
from kenshin.payments.books.deposits import unseen_deposits
from kenshin.payments.books.payouts import check_past, mark_undone
from kenshin.payments.models import BankBalance, DayTotal, DebitRequest, OutsideMovement, Receipt
from kenshin.payments.models.receipts import NEW_MONEY

MAX_BALANCE = 10**13


class KindTotal(NamedTuple):
    label: str
    money_in: int
    money_out: int


@dataclass
class BankTie:
    """From the stored totals, which the caller brings up to date."""

    month: date

    @property
    def end_on(self) -> date:
        return add_months(self.month, 1)

    @cached_property
    def statement(self) -> BankBalance | None:
        return BankBalance.objects.filter(month=self.month).first()

    @cached_property
    def start(self) -> BankBalance | None:
        return BankBalance.objects.filter(month__lte=self.month).exclude(opening=None).order_by("month").last()

    @cached_property
    def ledger_opening(self) -> int:
        return _balance("bank", before=self.month)

    @cached_property
    def ledger_closing(self) -> int:
        return _balance("bank", before=self.end_on)

    @cached_property
    def kinds(self) -> list[KindTotal]:
        totals = DayTotal.objects.filter(account="bank", posted_on__gte=self.month, posted_on__lt=self.end_on)
        sides = {"up": Sum("amount", filter=Q(amount__gt=0), default=0), "net": Sum("amount")}
        found = {kind: (up, up - net) for kind, up, net in totals.values_list("kind").annotate(**sides)}
        return [KindTotal(str(label), *found[kind]) for kind, label in Entry.Kind.choices if any(found.get(kind, ()))]

    @cached_property
    def outside_opening(self) -> int:
        """What the bank held at the start of the month, beyond the ledger's balance."""
        earlier = OutsideMovement.objects.filter(undone_on=None, moved_on__lt=self.month)
        if not self.start:
            return _sum(earlier, "amount")
        since = self.start.month
        # What moved before the start is in the statement's opening balance, however late it was posted.
        counted = _balance("bank", before=since) + _sum(_posted_late(since).filter(posted_on__lt=self.end_on), "bank")
        return (self.start.opening or 0) - counted + _sum(earlier.filter(moved_on__gte=since), "amount")

    @cached_property
    def movements(self) -> list[OutsideMovement]:
        found = OutsideMovement.objects.filter(moved_on__gte=self.month, moved_on__lt=self.end_on)
        return list(found.order_by("moved_on", "pk"))

    @property
    def expected(self) -> int:
        moved = sum(one.amount for one in self.movements if not one.undone_on)
        return self.ledger_closing + self.outside_opening + moved

    @property
    def difference(self) -> int | None:
        """The statement less the books, once the statement's balance is entered."""
        return self.statement.closing - self.expected if self.statement else None

    @property
    def held(self) -> dict[str, int]:
        """At the end of the month."""
        signs = {"suspense": -1, "other_money": -1, "agents": 1}
        return {account: sign * _balance(account, before=self.end_on) for account, sign in signs.items()}

    def verdict(self) -> str:
        if self.difference is None:
            message = _("The bank's closing balance for %(month)s is not entered, so the books are not tied to it.")
        elif self.difference > 0:
            message = _("At the end of %(month)s the bank has %(amount)s more than the books.")
        elif self.difference < 0:
            message = _("At the end of %(month)s the bank has %(amount)s less than the books.")
        else:
            message = _("The books tie to the bank at the end of %(month)s.")
        return message % {"month": format_month(self.month), "amount": format_yen(abs(self.difference or 0))}

    def likely_causes(self) -> Iterator[str]:
        waiting = Receipt.objects.filter(status=Receipt.Status.WAITING, paid_on__lt=self.end_on)
        requests = DebitRequest.objects.filter(status=DebitRequest.Status.WAITING, debit_on__lt=self.end_on)
        causes: dict[str, tuple[QuerySet[Any], Any]] = {
            _("Debit requests whose result is not imported: %(count)s, for up to %(amount)s."): (
                requests,
                F("amount") - F("paid_amount") - F("failed_amount"),
            ),
            _("Deposits that may be recorded already, and are not posted while they wait: %(count)s, %(amount)s."): (
                waiting.filter(doubt=Receipt.Doubt.TWIN),
                "amount",
            ),
            _("The bank's cancellations that wait in the matching queue: %(count)s, %(amount)s."): (
                waiting.filter(doubt=Receipt.Doubt.CANCELLATION).exclude(kind="store"),
                "amount",
            ),
            _("Entered after the month was closed, and so posted in a later one: %(count)s, %(amount)s."): (
                _posted_late(self.end_on),
                "bank",
            ),
        }
        for message, (rows, amount) in causes.items():
            if (found := rows.aggregate(count=Count("pk"), yen=Sum(amount)))["yen"]:
                yield message % {"count": f"{found['count']:,}", "amount": format_yen(found["yen"])}
        for known in unseen_deposits(self.month, self.end_on - DAY):
            alike = waiting.filter(NEW_MONEY, amount=known.amount)
            if any(known.fits(day=one.paid_on, amount=one.amount) for one in alike):
                yield _("A deposit in the matching queue may count this twice: %(what)s.") % {"what": known.label}
        if not self.start:
            yield _("No opening balance is entered, so the account is taken to have started empty.")


@transaction.atomic
def enter_balance(month: date, *, opening: int | None, closing: int, note: str, today: date, by: str) -> BankBalance:
    """Keep the statement's balances for a month, in place of any entered before."""
    if add_months(month, 1) > today + DAY:
        message = _("%(month)s is not over yet. Choose an earlier month.")
        raise Refusal("month_not_over", message % {"month": format_month(month)})
    _check_size(opening or 0, field="opening")
    _check_size(closing, field="closing")
    locks.BANK_BALANCES.take()
    balance = BankBalance.objects.filter(month=month).first() or BankBalance(month=month)
    balance.opening, balance.closing, balance.note, balance.by, balance.entered_on = opening, closing, note, by, today
    save_valid(balance)
    return balance


def add_movement(*, moved_on: date, amount: int, note: str, today: date, by: str) -> OutsideMovement:
    """Money out is negative. It is not posted, so a closed month takes one too."""
    check_past(moved_on, today=today, field="moved_on")
    _check_size(amount, field="amount")
    movement = OutsideMovement(moved_on=moved_on, amount=amount, note=note, by=by)
    save_valid(movement)
    return movement


def undo_movement(movement: OutsideMovement, *, today: date, by: str, reason: str) -> None:
    mark_undone(movement, today=today, by=by, reason=reason)


def _check_size(amount: int, *, field: str) -> None:
    if abs(amount) >= MAX_BALANCE:
        raise Refusal("invalid_amount", _("This has too many digits. Check it against the statement."), place=(field,))


def _sum(rows: QuerySet[Any], column: str) -> int:
    return int(rows.aggregate(yen=Sum(column, default=0))["yen"])


def _balance(account: str, *, before: date) -> int:
    return _sum(DayTotal.objects.filter(account=account, posted_on__lt=before), "amount")


def _posted_late(day: date) -> QuerySet[Entry]:
    """Money that moved before this first of a month, and was posted from then on because its month was closed."""
    moved = Case(When(kind=Entry.Kind.PAYMENT, then="payment__paid_on"), default="moved_on")
    return Entry.objects.filter(AT_BANK_ON_A_FIRST, posted_on__gte=day).alias(moved=moved).filter(moved__lt=day)

"""Debts from the earlier system are dunned only once staff say so. A debt that is imported later waits in its turn."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models import OpenItem
from kenshin.billing.models.bills import first_revision
from kenshin.billing.models.sql import FirstRevision
from kenshin.common import db, locks
from kenshin.common.refusal import Refusal
from kenshin.payments.dunning.queries import left_alone, old_debt, undoubted
from kenshin.payments.models import ChasedOldDebt, Ladder, OldDebtDecision, Rung


def open_old_debts(customer_ids: Collection[int] | None = None) -> QuerySet[OpenItem]:
    """Those of these customers, or of all."""
    items = OpenItem.objects.filter(old_debt())
    return items if customer_ids is None else items.filter(customer__in=customer_ids)


def waiting_old_debts(customer_ids: Collection[int] | None = None) -> QuerySet[OpenItem]:
    return open_old_debts(customer_ids).filter(left_alone())


@transaction.atomic
def start_dunning(*, customer_ids: Collection[int] | None = None, today: date, by: str) -> OldDebtDecision:
    """Let the ladder take the old debts of these customers, or of all. However old, each starts with a reminder."""
    _lock()
    if not (rows := _rows(waiting_old_debts(customer_ids))):
        raise Refusal("nothing_to_start", _("No old debt of these customers is waiting for its dunning to start."))
    decision = _record(OldDebtDecision.Action.START, rows, today=today, by=by)
    db.copy_rows(ChasedOldDebt, ("bill_id", "decision_id"), ((first_revision(row[0]), decision.pk) for row in rows))
    return decision


@transaction.atomic
def stop_dunning(*, customer_ids: Collection[int] | None = None, today: date, by: str) -> OldDebtDecision:
    """Leave them alone again. Notices that have not gone are cancelled, and proposed terminations lapse."""
    _lock()
    if not (rows := _rows(open_old_debts(customer_ids).filter(~left_alone()))):
        raise Refusal("nothing_to_stop", _("No old debt of these customers is being dunned."))
    ChasedOldDebt.objects.filter(bill__in=[first_revision(row[0]) for row in rows]).delete()
    return _record(OldDebtDecision.Action.STOP, rows, today=today, by=by)


def to_be_reminded(decision: OldDebtDecision, *, today: date) -> QuerySet[OpenItem]:
    """The debts of this start that are overdue, not paused and large enough to be chased."""
    ladder = Ladder.current()
    if ladder.top == Rung.NONE:
        return OpenItem.objects.none()
    started = ChasedOldDebt.objects.filter(decision=decision).values("bill")
    return undoubted(today).alias(first=FirstRevision("pk")).filter(first__in=started, owed__gte=ladder.minimum)


def _lock() -> None:
    locks.BOOK.take(shared=True)
    locks.DUNNING.take()


def _rows(items: QuerySet[OpenItem]) -> list[tuple[str, int, int]]:
    return list(items.values_list("pk", "customer", "owed"))


def _record(action: str, rows: list[tuple[str, int, int]], *, today: date, by: str) -> OldDebtDecision:
    return OldDebtDecision.objects.create(
        action=action,
        customers=len({customer_id for _number, customer_id, _owed in rows}),
        debts=len(rows),
        owed=sum(owed for _number, _customer_id, owed in rows),
        made_on=today,
        by=by,
    )

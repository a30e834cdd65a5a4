"""Taking the steps that are due, and a person's decision on a proposed termination."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, Subquery
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.billing.receivables.carrying import give_reductions, waiting_differences
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import db, locks
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal, require_reason
from kenshin.contracts.models import Ground
from kenshin.contracts.operations import terminations
from kenshin.contracts.operations.premises import Outcome, Request, locked
from kenshin.payments.dunning.instalments import end_plans
from kenshin.payments.dunning.queries import live_proposals, overdue, ready_for, terminable, undoubted
from kenshin.payments.dunning.uncollected import note_uncollected
from kenshin.payments.models import DunningStep, Ladder, Proposal, Rung

MAX_DAYS_PUT_OFF = 366


@transaction.atomic
def advance(*, today: date) -> dict[Rung, int]:
    """Take every step that is due, and count them. No bill climbs more than one rung, however late this runs."""
    refuse_in_rehearsal()
    locks.BOOK.take(shared=True)
    locks.DUNNING.take()
    _give_reductions(today)
    end_plans(today=today)
    note_uncollected(today=today)
    ladder = Ladder.current()
    return {
        Rung.REMINDER: _take(Rung.REMINDER, ladder.reminder_days, ladder, today),
        Rung.FINAL_NOTICE: _take(Rung.FINAL_NOTICE, ladder.final_days, ladder, today),
        Rung.PROPOSAL: _propose(ladder, today),
    }


def _give_reductions(today: date) -> None:
    """Nobody is chased for an amount that a correction is about to take off their next bill."""
    waiting = waiting_differences().filter(amount__lt=0, contract__customer__in=overdue(today).values("customer"))
    if customer_ids := set(waiting.values_list("contract__customer", flat=True)):
        lock_customers(customer_ids)
        give_reductions(customer_ids, today=today)


def _take(rung: Rung, days: int, ladder: Ladder, today: date) -> int:
    taken = DunningStep.objects.filter(bill=OuterRef("pk"), rung=rung)
    rows = list(ready_for(rung, ladder, today).filter(~Exists(taken)).values_list("pk", "owed"))
    columns = ("bill_id", "owed", "rung", "days", "taken_on")
    db.copy_rows(DunningStep, columns, ((*row, rung.value, days, today) for row in rows))
    return len(rows)


def _propose(ladder: Ladder, today: date) -> int:
    """The bill's own contract; once that has ended, the customer's others."""
    Proposal.objects.filter(closed_on=None).exclude(pk__in=live_proposals(today)).update(closed_on=today)
    ready = ready_for(Rung.PROPOSAL, ladder, today)
    grounds = ready.filter(
        Q(bill__contract=OuterRef("pk")) | Q(bill__contract__end_on__lte=today), customer=OuterRef("customer")
    )
    asked = Proposal.objects.filter(Q(closed_on=None) | Q(again_on__gt=today), contract=OuterRef("pk"))
    contracts = terminable(today).filter(~Exists(asked), customer__in=ready.values("customer"))
    oldest = Subquery(grounds.order_by("due_on", "pk").values("pk")[:1])
    rows = [(id_, number, today) for id_, number in contracts.values_list("pk", oldest) if number]
    db.copy_rows(Proposal, ("contract_id", "bill_id", "proposed_on"), rows)
    return len(rows)


def record_told(days: Mapping[int, date], *, anew: bool = False) -> None:
    """The notices of these steps were sent or posted on these days, from which their time to pay runs.

    The first telling counts, unless `anew`: a mail came back, and its letter has been posted.
    """
    db.fetch(
        """
        UPDATE payments_dunningstep step SET pay_by = told_on + days
        FROM unnest(%s::bigint[], %s::date[]) told(id, told_on) WHERE step.id = told.id AND (pay_by IS NULL OR %s)
        """,
        [db.id_array(days), db.day_array(days.values()), anew],
    )


@transaction.atomic
def confirm(proposal: Proposal, *, request: Request) -> Outcome:
    """Notify the termination. It rests on the overdue bills that are not paused, so paying those withdraws it."""
    contract, today = proposal.contract, request.today
    lock_customers([contract.customer_id])
    with locked(contract):
        _check_live(proposal, today)
        bills = undoubted(today).filter(customer=contract.customer_id).order_by("due_on", "pk")
        outcome = terminations.terminate(
            contract=contract, ground=Ground.DEBT, request=request, overdue=list(bills.values_list("pk", flat=True))
        )
        Proposal.objects.filter(pk=proposal.pk).update(closed_on=today, change=outcome.change, reason=request.reason)
        return outcome


@transaction.atomic
def put_off(proposal: Proposal, *, again_on: date, reason: str, today: date) -> None:
    """Leave the contract alone until a day, such as the one by which the customer has promised to pay."""
    require_reason(reason)
    if not today < again_on <= today + MAX_DAYS_PUT_OFF * DAY:
        raise Refusal("invalid_dates", _("Choose a day from tomorrow to a year ahead."), place=("again_on",))
    lock_customers([proposal.contract.customer_id])
    _check_live(proposal, today)
    Proposal.objects.filter(pk=proposal.pk).update(closed_on=today, again_on=again_on, reason=reason)


def _check_live(proposal: Proposal, today: date) -> None:
    if not live_proposals(today).filter(pk=proposal.pk).exists():
        message = _(
            "This proposal no longer holds: it was decided, or its bill is paid or paused. Go back to the list."
        )
        raise Refusal("proposal_lapsed", message)

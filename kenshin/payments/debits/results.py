"""Reading the bank's result against the request that it answers."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from django.utils import timezone
from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.billing.queries import current_revisions
from kenshin.billing.receivables.operations import lock_customers, record_payments
from kenshin.billing.receivables.settling import NewPayment, settle_from_deposits
from kenshin.common import db, locks
from kenshin.common._import_steps import CUSTOMERS_AT_ONCE, slices, step
from kenshin.common.imports import Report
from kenshin.common.refusal import Refusal, raise_refusal
from kenshin.common.text import format_day, format_yen
from kenshin.payments.models import CollectionSettings, Debit, DebitRequest, FailedDebit
from kenshin.payments.models.debits import debit_reference
from kenshin.payments.queries import first_attempts
from kenshin.payments.receipts.transfers import pair_debit_totals
from kenshin.payments.zengin.debits import PAID, Outcome, Result, read_results

_WAITING = Debit.Status.WAITING.value


@dataclass(slots=True)
class _Line:
    number: int
    customer_id: int
    status: str
    account: str
    amount: int
    debit_ids: list[int]
    bills: list[str]
    amounts: list[int]


_Pair = tuple[_Line, Outcome]


def import_results(content: bytes, *, report: Report, today: date) -> None:
    """Every result is paired with its request before any is stored. A request's totals are saved with each step."""
    requests: dict[int, DebitRequest] = {}
    answers = []
    for result in read_results(content, failures_only=CollectionSettings.current().failures_only):
        request = _request_for(result, today)
        answers.append((requests.setdefault(request.pk, request), _paired(result, request)))
    unstored: dict[int, str] = {}  # By debit, the status that a dry run would have given it.
    for request, pairs in answers:
        for batch in slices(pairs, report=report, size=CUSTOMERS_AT_ONCE):
            if report.dry_run:
                new = _unanswered(batch, statuses=unstored, report=report)
                unstored |= {line.debit_ids[0]: _status_after(outcome) for line, outcome in new}
                _add_to_totals(request, new)
            else:
                new = _store(request, batch, report=report, today=today)
            report.added += len(new)
    with step(report, lock=_lock):
        for request, _pairs in answers:
            if not report.dry_run:
                request.refresh_from_db()
            _close(request, report)
        pair_debit_totals(report=report)


def _lock(customer_ids: Collection[int] = ()) -> None:
    locks.BOOK.take(shared=True)
    locks.MONEY_IMPORT.take()
    locks.COLLECTING.take(shared=True)  # Nobody cancels the request meanwhile.
    lock_customers(customer_ids)


def _store(request: DebitRequest, pairs: Sequence[_Pair], *, report: Report, today: date) -> list[_Pair]:
    with step(report, lock=partial(_lock, {line.customer_id for line, _outcome in pairs})):
        request.refresh_from_db()
        if request.status == DebitRequest.Status.CANCELLED:
            for _line, outcome in pairs:
                report.refuse(outcome.line, _cancelled(outcome.line))
            return []
        debits = Debit.objects.filter(pk__in=[line.debit_ids[0] for line, _outcome in pairs])
        if new := _unanswered(pairs, statuses=dict(debits.values_list("pk", "status")), report=report):
            _apply(request, new, today)
            _add_to_totals(request, new)
            request.save()
    return new


def _unanswered(pairs: Sequence[_Pair], *, statuses: dict[int, str], report: Report) -> list[_Pair]:
    """The others are counted or reported. `statuses` has, by debit, what is newer than its line's own status."""
    new = []
    for line, outcome in pairs:
        status = statuses.get(line.debit_ids[0], line.status)
        if status == _WAITING:
            new.append((line, outcome))
        elif (status == Debit.Status.PAID) == (outcome.code == PAID):
            report.skipped += 1
        else:
            message = _("An earlier result said otherwise of this debit. Ask the bank, and mend it by hand.")
            report.refuse(outcome.line, Refusal("conflicting_result", message))
    return new


def _status_after(outcome: Outcome) -> str:
    return Debit.Status.PAID if outcome.code == PAID else Debit.Status.FAILED


def _cancelled(line: int) -> Refusal:
    message = _("The request for this day was cancelled. If the bank collected it, record it as a payment.")
    return Refusal("cancelled_request", message, line=line)


def _request_for(result: Result, today: date) -> DebitRequest:
    """The file has no year, so it is taken to answer the latest request for its month and day."""
    requests = DebitRequest.objects.filter(
        debit_on__month=result.month, debit_on__day=result.day, header__startswith=f"1910{result.consignor_code}"
    )
    request = requests.exclude(status=DebitRequest.Status.CANCELLED).order_by("debit_on").last()
    values = {"month": result.month, "day": result.day, "code": result.consignor_code}
    if not request and requests.exists():
        raise _cancelled(result.line)
    if not request:
        message = _(
            "No request was made for day %(day)s of month %(month)s under consignor code %(code)s. "
            "Check that this is the result of your latest request."
        )
        raise Refusal("unknown_request", message % values, line=result.line)
    if request.debit_on > today:
        message = _("The debit day, %(day)s, has not come yet. Check that this is not last year's result.")
        raise Refusal("too_early", message % {"day": format_day(request.debit_on)}, line=result.line)
    waiting = DebitRequest.objects.filter(status=DebitRequest.Status.WAITING)
    if request.closed_at and (newer := waiting.filter(made_at__gt=request.closed_at).order_by("debit_on").first()):
        message = _("This is the result for %(old)s, which was read before. Download the one for %(new)s.")
        days = {"old": format_day(request.debit_on), "new": format_day(newer.debit_on)}
        raise Refusal("old_result", message % days, line=result.line)
    return request


def _paired(result: Result, request: DebitRequest) -> list[_Pair]:
    """Each outcome with its line. One that fits no line shows that the whole file answers something else."""
    lines: dict[tuple[int, int], list[_Line]] = defaultdict(list)
    for number, *row in db.fetch(
        """
        SELECT customer_number, line, customer_id, status, concat(bank, branch, account_number), sum(amount),
               array_agg(debit.id), array_agg(bill_id::text), array_agg(amount)
        FROM payments_debit debit JOIN contracts_contract contract ON contract.id = contract_id
        JOIN contracts_bankaccount account ON account.id = account_id
        WHERE request_id = %s GROUP BY 1, 2, 3, 4, 5 ORDER BY line DESC
        """,
        [request.pk],
    ):
        line = _Line(*row)
        lines[int(number), line.amount].append(line)
    pairs = []
    for outcome in result.outcomes:
        if not (fitting := lines.get((outcome.customer, outcome.amount))):
            raise _mismatch(request, outcome.line)
        # Banks reorder and leave out lines, so only the account tells equal amounts under one number apart.
        same_account = (at for at in reversed(range(len(fitting))) if fitting[at].account == outcome.account)
        pairs.append((fitting.pop(next(same_account, -1)), outcome))
    if result.lines > len(pairs):  # The bank lists only the failures, and its trailer vouches for the rest.
        if (result.lines, result.amount) != (request.count, request.amount):
            raise _mismatch(request, result.line)
        pairs += [(one, Outcome(result.line, *key, PAID)) for key, rest in lines.items() for one in rest]
    return pairs


def _mismatch(request: DebitRequest, line: int) -> Refusal:
    message = _("The request for %(day)s has no such customer and amount. Check that this file is its result.")
    return Refusal("result_mismatch", message % {"day": format_day(request.debit_on)}, line=line)


def _apply(request: DebitRequest, pairs: Sequence[_Pair], today: date) -> None:
    paid = [line for line, outcome in pairs if outcome.code == PAID]
    failed = {line.number: (line, outcome.code) for line, outcome in pairs if outcome.code != PAID}
    current = current_revisions(bill for line in paid for bill in line.bills)
    never_late = first_attempts(current.values())
    payments = [
        NewPayment(
            customer_id=line.customer_id,
            kind=Payment.Kind.DEBIT,
            reference=debit_reference(id_),
            amount=amount,
            paid_on=request.debit_on,
            bill_id=bill,
            first_attempt=current[bill] in never_late,
        )
        for line in paid
        for id_, bill, amount in zip(line.debit_ids, line.bills, line.amounts, strict=True)
    ]
    record_payments(payments, today=today, on_refusal=raise_refusal)
    db.fetch(
        "UPDATE payments_debit SET status = CASE WHEN line = ANY(%s::int[]) THEN 'failed' ELSE 'paid' END "
        "WHERE id = ANY(%s::bigint[])",
        [db.id_array(failed), db.id_array(id_ for line, _outcome in pairs for id_ in line.debit_ids)],
    )
    settle_from_deposits({line.customer_id for line, _outcome in pairs}, today=today)  # They waited for this result.
    causes, other = set(FailedDebit.Cause.values), FailedDebit.Cause.OTHER.value
    db.copy_rows(
        FailedDebit,
        ("request_id", "line", "customer_id", "amount", "cause", "learned_on"),
        (
            (request.pk, line.number, line.customer_id, line.amount, code if code in causes else other, today)
            for line, code in failed.values()
        ),
    )


def _add_to_totals(request: DebitRequest, pairs: Sequence[_Pair]) -> None:
    for line, outcome in pairs:
        if outcome.code == PAID:
            request.paid_count += 1
            request.paid_amount += line.amount
        else:
            request.failed_count += 1
            request.failed_amount += line.amount


def _close(request: DebitRequest, report: Report) -> None:
    unanswered = request.count - request.paid_count - request.failed_count
    if not unanswered and not request.closed_at:
        request.status, request.closed_at = DebitRequest.Status.ANSWERED, timezone.now()
    request.save()
    message = _("Debit of %(day)s: %(paid)s collected (%(paid_yen)s), %(failed)s failed (%(failed_yen)s).")
    values = {"day": format_day(request.debit_on), "paid": request.paid_count, "failed": request.failed_count}
    yen = {"paid_yen": format_yen(request.paid_amount), "failed_yen": format_yen(request.failed_amount)}
    report.notes.append(message % (values | yen))
    if unanswered:
        message = _("Debits with no result yet: %(count)s. Import the rest, or cancel the request to free their bills.")
        report.notes.append(message % {"count": unanswered})

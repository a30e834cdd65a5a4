"""Whose data may be erased, and from when. The list and the refusal rest on the same conditions."""

from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce, Greatest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.deposits.queries import holders
from kenshin.billing.models import Correction, Entry, Hold, OpenItem, PastBill, Payment
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.models import ERASED, Application, Contract, Customer, PendingItem
from kenshin.notifications.models import Notice
from kenshin.payments.models import CardAttempt, CardRefund, Debit, Dispute
from kenshin.privacy.people import Person
from kenshin.tariffs.models import Policy

Status = Application.Status
# Tax law wants a bill kept for seven years, which start two months after the end of its tax year.
_TAX_MONTHS = 2 + 7 * 12


class _Obstacle(NamedTuple):
    """One that `restarts` the period is cleared by a new dealing, which cannot be earlier than today."""

    code: str
    stands: Q
    message: StrOrPromise
    restarts: bool = True


def _any(rows: QuerySet[Any], link: str = "customer") -> Q:
    return Q(Exists(rows.filter(**{link: OuterRef("pk")})))


def _on_its_way(link: str) -> _Obstacle:
    notices = Notice.objects.filter(Q(sender__isnull=False) | Q(status=Notice.Status.PAPER, batch__isnull=False))
    message = gettext_lazy("A notice is being sent, or is printed and not yet posted. Post or discard its batch first.")
    return _Obstacle("notice_on_its_way", _any(notices, link), message, restarts=False)


_UNDECIDED = gettext_lazy("An application is waiting for a decision. Decide it first.")


def _obstacles(model: type[Person], today: date) -> list[_Obstacle]:
    if model is Application:
        return [_Obstacle("undecided", Q(status=Status.RECEIVED), _UNDECIDED), _on_its_way("application")]
    its = "contract__customer"
    return [
        _Obstacle(
            "still_supplied",
            _any(Contract.objects.filter(Q(end_on=None) | Q(end_on__gt=today))),
            gettext_lazy("A contract has not ended. The retention period starts once all have."),
        ),
        _Obstacle("undecided", _any(Application.objects.filter(status=Status.RECEIVED)), _UNDECIDED),
        _Obstacle(
            "not_billed",
            _any(Contract.objects.filter(mark__unbilled_from__lt=F("end_on")))
            | _any(PendingItem.objects.filter(bill_number=""), its)
            | _any(Hold.objects.all(), its)
            | _any(Correction.objects.open(), its),
            gettext_lazy("Something is still to be billed or corrected. Finish that first."),
            restarts=False,
        ),
        _Obstacle(
            "not_settled",
            _any(OpenItem.objects.all())
            | _any(Payment.objects.filter(Q(unapplied__gt=0) | Q(provisional=True), reversed_on=None))
            | _any(CardAttempt.objects.filter(status=CardAttempt.Status.PENDING))
            | _any(CardRefund.objects.filter(status=CardRefund.Status.PENDING))
            | _any(Debit.objects.filter(status=Debit.Status.WAITING), its),
            gettext_lazy("Money is owed, in credit or on its way. Collect it, write it off or refund it first."),
        ),
        _Obstacle(
            "deposit_held",
            _any(holders(), "pk"),
            gettext_lazy("The customer's deposit is still held. Refund it first."),
        ),
        _Obstacle(
            "disputed",
            _any(Dispute.objects.filter(closed_on=None)),
            gettext_lazy("A dispute is open. Record its outcome first."),
            restarts=False,
        ),
        _on_its_way("customer"),
    ]


def _latest(rows: QuerySet[Any], column: str) -> Subquery:
    own = rows.filter(customer=OuterRef("pk"), **{f"{column}__isnull": False})
    return Subquery(own.order_by(f"-{column}").values(column)[:1])


def _dated(model: type[Person]) -> QuerySet[Any]:
    """With `last_on`, the day of the last dealing, and `billed_on`. The ledger has every bill, payment and refund."""
    if model is Application:
        return Application.objects.annotate(last_on=F("decided_on"), billed_on=Value(date.min))
    days = [(Entry.objects.all(), "posted_on"), (Contract.objects.all(), "end_on")]
    applied = _latest(Application.objects.all(), "decided_on")
    past = PastBill.objects.filter(contract__customer=OuterRef("pk")).order_by("-month").values("month")[:1]
    billed = _latest(Entry.objects.filter(kind=Entry.Kind.BILL), "posted_on")
    return Customer.objects.annotate(
        last_on=Greatest(*(_latest(*each) for each in days), applied),
        billed_on=Coalesce(Greatest(billed, Subquery(past)), date.min),
    )


def _tax_year_start(day: date) -> date:
    return add_months(month_of(day), -((day.month - Policy.current().tax_year_end_month - 1) % 12))


def _last_day_over(today: date) -> date:
    """The latest day of a last dealing whose period is over. The period leaves out that day itself."""
    return add_months(today, -12 * Policy.current().retention_years) - DAY


def due(model: type[Person], *, today: date) -> QuerySet[Any]:
    """The customers, or the applications that led to no contract, that may be erased today. Each has `last_on`."""
    limit = _last_day_over(today)
    rows = _dated(model).filter(erased_on=None, last_on__lte=limit)
    rows = rows.filter(billed_on__lt=_tax_year_start(add_months(today, -_TAX_MONTHS)))
    if model is Application:
        rows = rows.filter(contract=None)
    else:
        ended = Contract.objects.filter(~Q(address=ERASED), end_on__lte=limit)
        rows = rows.filter(pk__in=ended.values("customer"))
    for obstacle in _obstacles(model, today):
        rows = rows.filter(~obstacle.stands)
    return rows.order_by("pk")


def refusal_to_erase(person: Person, *, today: date) -> Refusal | None:
    model = type(person)
    rows = _dated(model).filter(pk=person.pk)
    erased_on, last_on, billed_on = rows.values_list("erased_on", "last_on", "billed_on").get()
    tax_free_on = add_months(_tax_year_start(billed_on), 12 + _TAX_MONTHS) if billed_on > date.min else date.min
    if erased_on:
        return Refusal("already_erased", _("This data was erased on %(day)s.") % {"day": format_day(erased_on)})
    for obstacle in _obstacles(model, today):
        if rows.filter(obstacle.stands).exists():
            start = max(last_on or today, today) if obstacle.restarts else last_on
            day = max(_free(start), tax_free_on, today)
            earliest = _("The data cannot be erased before %(day)s.") % {"day": format_day(day)}
            return Refusal(obstacle.code, f"{obstacle.message} {earliest}")
    if last_on > _last_day_over(today) or today < tax_free_on:
        message = _("The retention period is not over. The data can be erased from %(day)s.")
        return Refusal("still_retained", message % {"day": format_day(max(_free(last_on), tax_free_on))})
    return None


def _free(last_on: date) -> date:
    """The first day on which the period is over. One from 28 February in a leap year ends with February."""
    day = add_months(last_on + DAY, 12 * Policy.current().retention_years)
    return day if last_on <= _last_day_over(day) else day + DAY

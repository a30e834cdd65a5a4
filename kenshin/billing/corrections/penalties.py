"""The penalty for theft of power: a multiple of what the span's bills fall short of the right ones."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.corrections.rerating import rerate_bills
from kenshin.billing.invoices import MAX_AMOUNT
from kenshin.billing.models import Bill, Hold, Penalty
from kenshin.billing.queries import cure_of
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_month, format_yen
from kenshin.contracts.models import Contract, PendingItem
from kenshin.contracts.operations.billing import set_carried
from kenshin.tariffs.queries import Catalog


def assess_penalty(
    *, contract: Contract, first_month: date, last_month: date, span_known: bool, today: date
) -> Penalty:
    """The penalty for these bill months, unsaved. The right usage or terms must be on record already."""
    catalog = Catalog()
    policy = catalog.policy
    if last_month < first_month:
        message = _("The last month is before the first. Swap or mend them.")
        raise Refusal("invalid_dates", message, place=("last_month",))
    if not span_known and add_months(first_month, policy.penalty_months) <= last_month:
        message = _("Where the span is unknown, choose at most %(months)s months.")
        raise Refusal("span_too_long", message % {"months": policy.penalty_months}, place=("first_month",))
    if contract.penalties.filter(withdrawn_on=None, first_month__lte=last_month, last_month__gte=first_month).exists():
        message = _("Some of these months bear a penalty already. Choose others, or withdraw that one first.")
        raise Refusal("already_charged", message, place=("first_month",))
    bills = Bill.objects.current().periodic().filter(contract=contract, month__range=(first_month, last_month))
    rows = []
    for result in rerate_bills(list(bills.order_by("month")), catalog=catalog, today=today):
        if result.held:
            hold = Hold(month=result.bill.month, reason=result.held.reason, detail=result.held.stored)
            raise Refusal("held", f"{format_month(hold.month)}: {cure_of(hold, catalog)}")
        rows.append((result.bill.pk, result.charged, result.right.amount or 0))
    amount = policy.penalty_factor * sum(right - charged for _number, charged, right in rows)
    if amount <= 0:
        message = _(
            "These months' bills fall short of nothing. Record the right usage or terms first, "
            "and charge the penalty before the bills are corrected."
        )
        raise Refusal("no_shortfall", message)
    if amount > MAX_AMOUNT:
        message = _("The penalty would be over %(most)s. Check the usage on record.")
        raise Refusal("invalid_amount", message % {"most": format_yen(MAX_AMOUNT)})
    span = {"first_month": first_month, "last_month": last_month, "span_known": span_known}
    return Penalty(contract=contract, **span, bills=rows, factor=policy.penalty_factor, amount=amount)


@transaction.atomic
def charge_penalty(assessed: Penalty, *, reason: str, by: str, today: date) -> Penalty:
    """Put an assessed penalty onto the next bill, if it still comes to the same."""
    require_reason(reason)
    lock_customers([assessed.contract.customer_id])
    penalty = assess_penalty(
        contract=assessed.contract,
        first_month=assessed.first_month,
        last_month=assessed.last_month,
        span_known=assessed.span_known,
        today=today,
    )
    if penalty.amount != assessed.amount:
        message = _("The figures have changed since you saw them. Check them and decide again.")
        raise Refusal("difference_changed", message)
    penalty.reason, penalty.by, penalty.charged_on = reason, by, today
    penalty.save()
    set_carried(_item(penalty, today), total=penalty.amount)
    return penalty


@transaction.atomic
def withdraw_penalty(penalty: Penalty, *, reason: str, by: str, today: date) -> None:
    """What was billed already is given back on the next bill. Doing so twice does it once."""
    require_reason(reason)
    lock_customers([penalty.contract.customer_id])
    standing = Penalty.objects.filter(pk=penalty.pk, withdrawn_on=None)
    if standing.update(withdrawn_on=today, withdrawn_by=by, withdrawal=reason):
        set_carried(_item(penalty, today), total=0)
    penalty.refresh_from_db()


def _item(penalty: Penalty, today: date) -> PendingItem:
    months = dict.fromkeys(f"{month.year}年{month.month}月分" for month in (penalty.first_month, penalty.last_month))
    return PendingItem(
        contract=penalty.contract,
        kind=PendingItem.Kind.PENALTY,
        code=f"penalty-{penalty.pk}",
        label=f"違約金（{'～'.join(months)}）",
        taxable=False,
        charge_from=today,
    )

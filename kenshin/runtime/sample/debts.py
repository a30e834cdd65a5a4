"""The last weeks' dunning, with a bill on each rung, one in dispute and one in parts, and the books closed."""

from datetime import date

from kenshin.billing.models import OpenItem, Payment
from kenshin.billing.receivables.operations import reverse_payment
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.payments.books.closing import close_month
from kenshin.payments.books.summary import summarise
from kenshin.payments.dunning import disputes, ladder
from kenshin.payments.models import DunningStep
from kenshin.runtime.sample import instalments
from kenshin.runtime.sample.state import Sample

BY = "demo"
# The days ago on which the ladder was climbed, each once the days given by the step before had run out.
RUNS = (16, 8, 0)


def fill(sample: Sample) -> None:
    today = sample.today
    for latest, earliest in [(5, 12), (13, 20), (21, 50)]:
        _charge_back(today - earliest * DAY, today - latest * DAY)
    if item := _charge_back(today - 50 * DAY, today - 5 * DAY):
        reason = "長期の出張で不在だった月の使用量が多すぎる。メーターを調べてほしい。"
        disputes.open_dispute(customer=item.customer, bill=item.bill, reason=reason, today=item.due_on, by=BY)
    if item := _charge_back(today - 50 * DAY, today - DAY):
        instalments.divide(item, today=today, by=BY)
    for day in (today - days * DAY for days in RUNS):
        ladder.advance(today=day)
        ladder.record_told(
            dict(DunningStep.objects.filter(taken_on=day, taken_on__lt=today).values_list("pk", "taken_on"))
        )
    month = sample.first_month
    while (month := add_months(month, 1)) < add_months(month_of(today), -1):
        close_month(month, today=add_months(month, 1).replace(day=10), by=BY)
    summarise()


def _charge_back(first: date, last: date) -> OpenItem | None:
    """Reopen a bill that fell due on one of these days, of a customer who has nothing else overdue."""
    paid = Payment.objects.filter(kind=Payment.Kind.CARD, reversed_on=None, bill__due_on__range=(first, last))
    others = paid.exclude(customer__open_items__due_on__lte=last).filter(bill__contract__end_on=None, unapplied=0)
    if (payment := others.select_related("bill").order_by("-bill__due_on", "-pk").first()) is None or not payment.bill:
        return None
    reverse_payment(payment, today=payment.bill.due_on, by=BY, reason="カード会社からのチャージバック")
    return OpenItem.objects.filter(bill=payment.bill).first()

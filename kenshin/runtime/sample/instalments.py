"""An instalment plan whose first part is paid."""

from datetime import date

from kenshin.billing.models import OpenItem, Payment
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.payments.dunning.instalments import equal_parts, make_plan


def divide(item: OpenItem, *, today: date, by: str) -> None:
    parts = equal_parts(total=item.owed, count=3, first_on=today)
    reason = "入院中で収入が減ったため、3回に分けて支払いたいとのお申し出。"
    make_plan(customer=item.customer, bills=[item.pk], parts=parts, reason=reason, today=today, by=by)
    first = NewPayment(
        customer_id=item.customer_id,
        kind=Payment.Kind.TRANSFER,
        reference=f"listed:part-{item.pk}",
        amount=parts[0][1],
        paid_on=today,
        bill_id=item.pk,
        by=by,
    )
    record_payment(first, today=today)

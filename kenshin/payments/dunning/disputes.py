"""A customer contests what they owe. That pauses the ladder; late interest and collection go on."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common.refusal import Refusal, require_reason
from kenshin.contracts.models import Customer
from kenshin.payments.models import Dispute


@transaction.atomic
def open_dispute(*, customer: Customer, bill: Bill | None, reason: str, today: date, by: str) -> Dispute:
    """With no `bill`, it covers all that the customer owes."""
    require_reason(reason)
    lock_customers([customer.pk])
    number = first_revision(bill.pk) if bill else None
    if Dispute.objects.filter(customer=customer, bill=number, closed_on=None).exists():
        message = _("This is disputed already. Add a note to the customer instead.")
        raise Refusal("already_disputed", message, place=("bill",))
    return Dispute.objects.create(customer=customer, bill_id=number, reason=reason, opened_on=today, by=by)


def close_dispute(dispute: Dispute, *, outcome: str, today: date) -> None:
    require_reason(outcome)
    if not Dispute.objects.filter(pk=dispute.pk, closed_on=None).update(closed_on=today, outcome=outcome):
        raise Refusal("already_decided", _("This dispute has been closed already. Reload the customer's page."))

"""Paying a slip that covers several bills."""

from collections.abc import Sequence
from datetime import date

from kenshin.billing.models import Payment
from kenshin.billing.queries import current_revisions
from kenshin.billing.receivables.operations import lock_customers
from kenshin.billing.receivables.settling import NewPayment, add_credit, settle
from kenshin.payments.models import Slip
from kenshin.payments.receipts.booking import Arrival
from kenshin.payments.stores import barcode


def settle_slips_of_several_bills(arrivals: Sequence[Arrival], *, today: date) -> None:
    """Record these payments before their receipts are booked, so that each goes to its slip's bills first.

    A payment names one bill. Its rest would go to the oldest, which may be one that the slip left to the bank.
    """
    matched = [(one, one.customer_id, barcode.serial_of(one.detail)) for one in arrivals if one.customer_id]
    slips = Slip.objects.exclude(further_bills=[]).in_bulk({serial for _one, _customer, serial in matched})
    if not slips:
        return
    lock_customers({customer_id for _one, customer_id, serial in matched if serial in slips})
    current = current_revisions(number for slip in slips.values() for number in slip.bill_numbers)
    payments, bills = [], []
    for one, customer_id, serial in matched:
        if serial in slips:
            bills.append([current[number] for number in slips[serial].bill_numbers])
            payments.append(
                NewPayment(
                    customer_id=customer_id,
                    kind=Payment.Kind.STORE,
                    reference=one.reference,
                    amount=one.amount,
                    paid_on=one.paid_on,
                    bill_id=bills[-1][0],
                    provisional=one.provisional,
                )
            )
    prefer = dict(zip(add_credit(payments, today=today), bills, strict=True))
    settle({payment.customer_id for payment in payments}, today=today, prefer=prefer)

"""A payment that somebody enters with its customer: in the console, through the API or in `payments.csv`."""

from collections.abc import Collection, Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.billing.receivables.operations import check_facts, lock_customers
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import locks
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_yen
from kenshin.common.unusual import question
from kenshin.payments.models import Receipt
from kenshin.payments.receipts import booking
from kenshin.payments.receipts._slips import payment_doubts, typed_references
from kenshin.payments.receipts.booking import Arrival
from kenshin.payments.receipts.matching import Transfer
from kenshin.payments.receipts.twins import KnownTransfer, Twins, take_place_of


def twins_of_entered(arrivals: Sequence[Arrival], *, seen: Collection[str] = ()) -> list[tuple[Arrival, KnownTransfer]]:
    """For new payments that have their customers: the payments, and the deposits in the queue, that they may repeat."""
    twins = Twins(arrivals, seen=seen)
    pairs = twins.by_payer([Transfer(one, "", "") for one in arrivals])
    paired = {one.reference for one, _known in pairs}
    pairs += twins.by_amount([one for one in arrivals if one.reference not in paired])
    return [(one, known) for one, known in pairs if known.customer_id or known.waits]


def resemblance(known: KnownTransfer) -> str:
    values = {"amount": format_yen(known.amount), "day": format_day(known.day)}
    if not known.customer_id:
        return (
            _(
                "A deposit of %(amount)s on %(day)s waits in the matching queue, and may be this money. "
                "It will be marked there as perhaps recorded already, so that it does not count twice."
            )
            % values
        )
    if known.at_bank:
        return _("A bank statement has shown this customer's transfer of %(amount)s on %(day)s already.") % values
    return _("This customer's payment of %(amount)s on %(day)s is recorded already.") % values


def lock_for_entry(payment: NewPayment) -> None:
    locks.BOOK.take(shared=True)
    # Receipts before customers, as in the queue. Two people who enter the same money then see each other's.
    list(
        Receipt.objects.select_for_update().filter(status=Receipt.Status.WAITING, amount=payment.amount).order_by("pk")
    )
    lock_customers([payment.customer_id])


@transaction.atomic
def enter_payment(
    payment: NewPayment, *, today: date, further_money: bool, accept_unusual: bool = False
) -> tuple[Payment, KnownTransfer | None]:
    """Record one payment, and return it with what it resembles.

    One that resembles a payment of the same customer is refused, unless it is said to be `further_money`.
    """
    lock_for_entry(payment)
    payment = payment._replace(reference=typed_references().of([payment.reference])[0])
    one = Arrival(
        line=0,
        reference=payment.reference,
        kind=payment.kind,
        paid_on=payment.paid_on,
        amount=payment.amount,
        customer_id=payment.customer_id,
    )
    # A row of this reference may wait in the queue. Unless it waits as a twin, this payment only names its customer.
    own = {one.reference} if Receipt.objects.filter(reference=one.reference, resembles="").exists() else set()
    is_new = not Payment.objects.filter(reference=payment.reference).exists()
    known = next((known for _one, known in twins_of_entered([one], seen=own)), None) if is_new else None
    if is_new:
        check_facts(amount=payment.amount, paid_on=payment.paid_on, taken=False, today=today)
        question(payment_doubts(payment, today=today), accept_unusual=accept_unusual)
    stored = booking.record_one_listed(payment, today=today)
    if known and known.customer_id and not further_money:
        cure = _("If this is more money, say that it is further money and send it again.")
        raise Refusal("likely_twin", f"{resemblance(known)} {cure}")
    if known and not known.customer_id:
        take_place_of(known, arrival=one)
    return stored, known

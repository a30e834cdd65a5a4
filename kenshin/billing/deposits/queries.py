"""What deposits are held, and whose owners have left."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Sum

from kenshin.billing.models import DepositMove, OpenItem, Payment
from kenshin.common import db
from kenshin.contracts.models import Application, Contract, Customer, PendingItem
from kenshin.contracts.operations.termination_dates import untold_terminations

# A card payment can go back to its card at any time, and the other kinds are no money.
SOURCE_KINDS = (Payment.Kind.TRANSFER, Payment.Kind.OTHER, Payment.Kind.DEBIT, Payment.Kind.STORE)


def standing_moves() -> QuerySet[DepositMove]:
    return DepositMove.objects.filter(undone_on=None)


def deposit_of(customer_id: int) -> int:
    return deposits_of([customer_id]).get(customer_id, 0)


def deposits_of(customer_ids: Collection[int]) -> dict[int, int]:
    """For those of these customers who have one."""
    sums = standing_moves().filter(customer__in=customer_ids).values_list("customer").annotate(yen=Sum("amount"))
    return dict(sums.exclude(yen=0))


def deposit_held(customer: str = "pk") -> Subquery:
    """For a query whose field `customer` is a customer's id. It is null for one who never had a deposit."""
    own = standing_moves().filter(customer=OuterRef(customer)).values("customer")
    return Subquery(own.annotate(yen=Sum("amount")).values("yen"))


def holders() -> QuerySet[Any]:
    """The customers who have a deposit, with its yen as `deposit`."""
    customers = Customer.objects.filter(pk__in=standing_moves().values("customer"))
    return customers.annotate(deposit=deposit_held()).filter(deposit__gt=0)


def has_left(today: date) -> Q:
    """A condition on `Customer`: no contract runs, is yet to start, or is applied for.

    A termination of which the customer has not been told ends nothing.
    """
    running = Contract.objects.filter(Q(end_on=None) | (Q(end_on__gt=today) & Q(end_on__gt=F("start_on"))))
    applied = Application.objects.filter(status=Application.Status.RECEIVED)
    untold = untold_terminations().filter(contract__customer=OuterRef("pk"))
    return Q(~Exists(running.filter(customer=OuterRef("pk"))), ~Exists(applied.filter(customer=OuterRef("pk")))) & Q(
        ~Exists(untold)
    )


def is_still_to_be_billed() -> Q:
    """A condition on a `Customer` who has left: a final bill, or an item such as late interest, has not been issued."""
    days = Contract.objects.filter(customer=OuterRef("pk"), mark__unbilled_from__lt=F("end_on"))
    items = PendingItem.objects.filter(contract__customer=OuterRef("pk"), bill_number="", amount__gt=0)
    return Q(Exists(days)) | Q(Exists(items))


def to_refund(today: date) -> QuerySet[Any]:
    """The holders who have left, and have no bill to pay or to come."""
    owes = Exists(OpenItem.objects.filter(customer=OuterRef("pk")))
    return holders().filter(has_left(today), ~is_still_to_be_billed(), ~owes)


def deposits_of_leavers(customer_ids: Collection[int], *, today: date) -> dict[int, int]:
    """For those of these customers who have left. Unless there is one, it takes a single query by index."""
    ended = db.fetch(
        """
        SELECT customer_id FROM billing_depositmove move WHERE customer_id = ANY(%s::bigint[]) AND undone_on IS NULL
        GROUP BY 1 HAVING sum(amount) > 0
            AND NOT EXISTS (SELECT FROM contracts_contract WHERE customer_id = move.customer_id AND end_on IS NULL)
        """,
        [db.id_array(customer_ids)],
    )
    if not ended:
        return {}
    return dict(holders().filter(has_left(today), pk__in=[id_ for (id_,) in ended]).values_list("pk", "deposit"))


def settled_on_leaving(customer_ids: Collection[int], *, today: date) -> list[int]:
    """The ids of the payments by which deposits settled bills by themselves, and would do so again if undone.

    Those of a customer who has come back are left out: their bills would stay open.
    """
    moves = standing_moves().filter(customer__in=customer_ids, kind=DepositMove.Kind.SETTLED)
    if not (owners := dict(moves.values_list("payment", "customer"))):
        return []
    gone = set(Customer.objects.filter(has_left(today), pk__in=owners.values()).values_list("pk", flat=True))
    return [payment_id for payment_id, customer_id in owners.items() if customer_id in gone]


def yen_to_take(customer_id: int) -> dict[Payment, int]:
    """The customer's payments, newest first, with how much of each is credit or settles bills."""
    payments = Payment.objects.filter(customer=customer_id, kind__in=SOURCE_KINDS, reversed_on=None, provisional=False)
    found = payments.annotate(yen=F("unapplied") - Sum("entries__receivable")).filter(yen__gt=0)
    return {payment: payment.yen for payment in found.order_by("-paid_on", "-pk")}

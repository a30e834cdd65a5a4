"""What customers owe after the due date, and termination on the strength of it."""

from collections.abc import Collection
from datetime import date

from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Contract, Ground
from kenshin.contracts.operations import terminations
from kenshin.contracts.operations.premises import Outcome, Request, locked

# Asks for the numbers of a customer's overdue bills that are no ground for a termination. `payments` answers, because
# debits, cards and instalment plans are there, and this package cannot import it.
bills_to_spare = Signal()
debits_waiting_wanted = Signal()  # `payments` answers this too, for `bills_at_bank`.


def bills_at_bank(customer_ids: Collection[int]) -> set[str]:
    """The first revisions of these customers' bills that are in a debit request with no result yet."""
    answers = debits_waiting_wanted.send(None, customer_ids=list(customer_ids))
    return {number for _receiver, numbers in answers for number in numbers or ()}


def unpaid(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    return bills.filter(open_item__isnull=False)


def overdue_bills(customer_id: int, *, today: date) -> QuerySet[Bill]:
    """Those of any contract of the customer's, ended ones too."""
    return unpaid(Bill.objects.filter(contract__customer=customer_id, due_on__lt=today)).order_by("due_on", "pk")


def terminate(*, contract: Contract, ground: str, request: Request, rider_only: bool = False) -> Outcome:
    with locked(contract):
        answers = bills_to_spare.send(None, customer_id=contract.customer_id, today=request.today)
        spared = [number for _receiver, numbers in answers for number in numbers or ()]
        bills = overdue_bills(contract.customer_id, today=request.today).exclude(pk__in=spared)
        overdue = list(bills.values_list("pk", flat=True))
        if ground == Ground.DEBT and spared and not overdue:
            message = _(
                "This customer's overdue bills are in an instalment plan, wait for their first debit or card charge, "
                "or are old debts whose dunning has not been started. They are no ground for a termination."
            )
            raise Refusal("nothing_overdue", message, place=("ground",))
        return terminations.terminate(
            contract=contract, ground=ground, request=request, rider_only=rider_only, overdue=overdue
        )

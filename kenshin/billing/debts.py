"""What customers owe after the due date, and termination on the strength of it."""

from datetime import date

from django.db.models import QuerySet

from kenshin.billing.models import Bill
from kenshin.contracts.models import Contract
from kenshin.contracts.operations import terminations
from kenshin.contracts.operations.premises import Outcome, Request, locked


def unpaid(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    return bills.filter(open_item__isnull=False)


def overdue_bills(customer_id: int, *, today: date) -> QuerySet[Bill]:
    """Those of any contract of the customer's, ended ones too."""
    return unpaid(Bill.objects.filter(contract__customer=customer_id, due_on__lt=today)).order_by("due_on", "pk")


def terminate(*, contract: Contract, ground: str, request: Request, rider_only: bool = False) -> Outcome:
    with locked(contract):
        overdue = list(overdue_bills(contract.customer_id, today=request.today).values_list("pk", flat=True))
        return terminations.terminate(
            contract=contract, ground=ground, request=request, rider_only=rider_only, overdue=overdue
        )

"""What is left to pay, and what was paid."""

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Input, Output, Previewable
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.billing import models
from kenshin.billing.old_debts import old_reference
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.settling import NewPayment as PaymentFacts
from kenshin.payments.links.operations import link_for, send_link
from kenshin.payments.receipts.entering import enter_payment
from kenshin.payments.receipts.table import MAX_REFERENCE, customer_numbered, listed_reference

READ = Scope("payments:read", gettext_lazy("Read payments and unpaid bills"))
WRITE = Scope("payments:write", gettext_lazy("Record transfers"))
LINKS = Scope("payments:links", gettext_lazy("Get and mail payment links"))
VIEW = "billing.view_payment"


class _OldReference(s.CharField):
    """Its `source` is a bill's number."""

    def __init__(self, *, source: str) -> None:
        help_text = "If the bill is a debt from the earlier system, its number there."
        super().__init__(source=source, allow_null=True, help_text=help_text)

    def get_attribute(self, instance: object) -> str | None:
        return old_reference(super().get_attribute(instance))


class OpenItem(Output):
    bill = s.CharField(source="bill_id")
    reference = _OldReference(source="bill_id")
    customer = s.CharField(source="customer.number")
    due_on = Day()
    owed = s.IntegerField(help_text="Yen left to pay.")


class Payment(Output):
    id = s.IntegerField()
    reference = s.CharField(help_text="Unique. It starts with its source, as in `listed:T-0001`.")
    customer = s.CharField(source="customer.number")
    kind = s.ChoiceField(models.Payment.Kind.values)
    amount = s.IntegerField()
    paid_on = Day()
    entered_on = Day()
    bill = s.CharField(source="bill_id", allow_null=True, help_text="The bill that it names.")
    bill_reference = _OldReference(source="bill_id")
    unapplied = s.IntegerField(help_text="Yen of it that are still credit.")
    provisional = s.BooleanField(help_text="A store has reported it, and may yet cancel it.")
    reversed_on = Day(allow_null=True)


class PayLink(Output):
    bill = s.CharField(source="number")
    bill_reference = _OldReference(source="number")
    url = s.URLField()
    last_day = Day(help_text="The last day on which the link works.")


class NewTransfer(Input):
    reference = s.CharField(max_length=MAX_REFERENCE, help_text="As in payments.csv: it counts once.")
    customer = s.CharField(max_length=20)
    paid_on = Day()
    amount = s.IntegerField(min_value=1, max_value=operations.MAX_AMOUNT)
    bill = s.CharField(
        max_length=100,
        required=False,
        help_text="Or a past bill's reference. Without it, the oldest due is settled first.",
    )
    further_money = s.BooleanField(
        default=False, help_text="Record it even if a statement has shown the same amount within three days."
    )
    accept_unusual = s.BooleanField(default=False, help_text="Record it even if its day or amount looks like a slip.")


class OpenItemFilter(Paging):
    customer = s.CharField(required=False, max_length=20)
    due_before = Day(required=False, help_text="Give today for those overdue.")


class PaymentFilter(Paging):
    customer = s.CharField(required=False, max_length=20)
    kind = s.ChoiceField(models.Payment.Kind.values, required=False)


@endpoint("GET open-items/", READ, VIEW, query=OpenItemFilter, answer=OpenItem, many="paged")
def list_open_items(call: Call) -> object:
    """List the bills with something left to pay."""
    items = models.OpenItem.objects.select_related("customer")
    return filtered(items, call, customer="customer__number", due_before="due_on__lt")


@endpoint("GET payments/", READ, VIEW, query=PaymentFilter, answer=Payment, many="paged")
def list_payments(call: Call) -> object:
    """List payments and write-offs in the order in which they were entered."""
    return filtered(models.Payment.objects.select_related("customer"), call, customer="customer__number", kind="kind")


@endpoint(
    "POST payments/", WRITE, "billing.add_payment", query=Previewable, body=NewTransfer, answer=Payment, status=201
)
def record_transfer(call: Call) -> object:
    """Record a transfer. Sent again with the same reference, it is answered with the payment already stored."""
    data = call.data
    facts = (listed_reference(data["reference"]), data["amount"], data["paid_on"], data.get("bill"), call.by)
    payment = PaymentFacts(customer_numbered(data["customer"]).pk, models.Payment.Kind.TRANSFER, *facts)
    return enter_payment(
        payment, today=call.today, further_money=data["further_money"], accept_unusual=data["accept_unusual"]
    )[0]


@endpoint("GET bills/<slug:number>/pay-link/", LINKS, "billing.view_bill", answer=PayLink)
def get_pay_link(call: Call, number: str) -> object:
    """Get a link at which anyone who has it can pay the bill, for your own app or SMS carrier."""
    return link_for(get_object_or_404(models.Bill, pk=number), today=call.today)


@endpoint("POST bills/<slug:number>/pay-link/", LINKS, "notifications.change_notice", answer=PayLink, status=202)
def send_pay_link(call: Call, number: str) -> object:
    """Mail the bill's payment link to the customer."""
    return send_link(get_object_or_404(models.Bill, pk=number), today=call.today, by=call.by)

"""One-off charges and credits, for a contract's next bill."""

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Input, Output, Previewable
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.api.v1.bills import READ
from kenshin.billing import models
from kenshin.billing.items import operations
from kenshin.common.refusal import MAX_REASON
from kenshin.contracts.models import Contract

WRITE = Scope("items:write", gettext_lazy("Add and withdraw one-off items"))
_STATUSES = models.OneOffItem.Status.values


class OneOffItem(Output):
    id = s.IntegerField()
    reference = s.CharField()
    contract = s.IntegerField(source="contract_id")
    label_ = s.CharField()
    amount = s.IntegerField()
    taxable = s.BooleanField()
    reason = s.CharField()
    entered_on = Day()
    status = s.ChoiceField(_STATUSES, help_text="`waiting` until a second person approves it in the console.")


class NewOneOffItem(Input):
    reference = s.CharField(max_length=operations.MAX_REFERENCE, help_text="As in items.csv: it counts once.")
    label_ = s.CharField(max_length=operations.MAX_LABEL, help_text="What the bill says.")
    amount = s.IntegerField(help_text="Yen with any tax. Negative for a credit.")
    taxable = s.BooleanField(default=True)
    reason = s.CharField(max_length=MAX_REASON, help_text="For staff. The customer does not see it on the bill.")


class ItemWithdrawal(Input):
    reason = s.CharField(max_length=MAX_REASON)


class ItemFilter(Paging):
    customer = s.CharField(required=False, max_length=20)
    status = s.ChoiceField(_STATUSES, required=False)


@endpoint("GET items/", READ, "billing.view_oneoffitem", query=ItemFilter, answer=OneOffItem, many="paged")
def list_items(call: Call) -> object:
    """List one-off items in the order in which they were entered."""
    return filtered(models.OneOffItem.objects.all(), call, customer="contract__customer__number", status="status")


@endpoint(
    "POST contracts/<int:id>/items/",
    WRITE,
    "billing.add_oneoffitem",
    query=Previewable,
    body=NewOneOffItem,
    answer=OneOffItem,
    status=201,
)
def add_item(call: Call, id: int) -> object:
    """Add a charge or a credit to the next bill. The same reference again is answered with the stored item."""
    item = models.OneOffItem(contract=get_object_or_404(Contract, pk=id), by=call.by, **call.data)
    return operations.add_item(item, today=call.today)


@endpoint("POST items/<int:id>/withdraw/", WRITE, "billing.change_oneoffitem", body=ItemWithdrawal, answer=OneOffItem)
def withdraw_item(call: Call, id: int) -> object:
    """Withdraw an item. If a bill has taken it, the next bill undoes it."""
    item = get_object_or_404(models.OneOffItem, pk=id)
    operations.withdraw_item(item, reason=call.data["reason"], by=call.by, today=call.today)
    return item

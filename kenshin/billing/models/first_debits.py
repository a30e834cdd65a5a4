"""Which bills went to the bank, as `payments` records it."""

from django.db import models

from kenshin.billing.models.bills import Bill


class FirstDebit(models.Model):
    """A bill's first direct debit, unless its request was cancelled. `bill` is the first revision.

    If the bank collects it, the payment has this `reference`.
    """

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="first_debit")
    reference = models.CharField(max_length=150, db_collation="C")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.bill_id

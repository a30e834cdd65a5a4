"""What was already settled of a bill when it was issued, which its PDF prints for ever."""

from django.db import models

from kenshin.billing.models.bills import Bill
from kenshin.common.db import append_only


class SettledAtIssue(models.Model):
    """Only a bill with something settled has a row.

    `paid` is credit, and payments for the bill that this one replaced. `reduced` was taken off with no money.
    """

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="settled_at_issue")
    paid = models.IntegerField()
    reduced = models.IntegerField()

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.bill_id

from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models import Bill
from kenshin.common.db import append_only


class LinkRequest(models.Model):
    """Somebody asked for a bill's payment link to be mailed. The mail goes because this row exists."""

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="link_requests")
    asked_on = models.DateField()
    by = models.CharField(_("entered by"), max_length=150, blank=True)

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.bill_id

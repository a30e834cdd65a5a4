from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.common.db import append_only
from kenshin.contracts.models import Application, Customer


class Record(models.Model):
    """Somebody's data was handed out, or erased."""

    class Kind(models.TextChoices):
        EXPORT = "export", pgettext_lazy("personal data", "Exported")
        ERASURE = "erasure", pgettext_lazy("personal data", "Erased")

    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    customer = models.ForeignKey(Customer, models.PROTECT, null=True, related_name="privacy_records")
    application = models.ForeignKey(Application, models.PROTECT, null=True, related_name="privacy_records")
    by = models.CharField(_("entered by"), max_length=150)
    made_at = models.DateTimeField(db_default=Now())

    class Meta:
        ordering = ["-id"]
        default_permissions = ("view",)
        permissions = [("export_data", "Can export a customer's data"), ("erase_data", "Can erase a customer's data")]
        constraints = [
            models.CheckConstraint(
                name="record_is_about_someone", condition=Q(customer__isnull=False) | Q(application__isnull=False)
            )
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.get_kind_display()

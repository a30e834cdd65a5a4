from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked


@tracked()
class ColumnMapping(models.Model):
    """What staff said the columns of another system's files hold. `tables.mappings` saves and applies it."""

    name = models.CharField(_("name"), max_length=100)
    table = models.CharField(max_length=30)  # The `code` of a `Mappable`.
    # As in the file. They are all empty if it has none.
    headings = models.JSONField()
    digest = models.CharField(max_length=64, unique=True)  # Of the headings, so a file has one for each table.
    # By our column: its position among the headings, and our value for each of the file's own.
    positions = models.JSONField()
    codes = models.JSONField(default=dict, blank=True)
    summary = models.TextField(_("columns"))

    class Meta:
        default_permissions = ("view", "change")
        verbose_name, verbose_name_plural = _("column mapping"), _("column mappings")

    def __str__(self) -> str:
        return self.name

    @property
    def has_headings(self) -> bool:
        return any(self.headings)

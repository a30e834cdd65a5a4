"""Changes to the wording of a plan's terms, or of the general terms."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.common.text import format_day
from kenshin.tariffs.models.changes import Change, change_triggers
from kenshin.tariffs.models.plans import Plan


@tracked()
class WordingChange(Change):
    """One clause, old and new. With no plan it is a clause of the general terms, and reaches every customer.

    A base plan's wording also reaches the customers of its riders. An empty text means a clause added or removed.
    """

    SUBJECT = ("plan", "clause")
    CONTENT = ("old_text", "new_text")

    plan = models.ForeignKey(
        Plan, models.PROTECT, null=True, blank=True, related_name="wording_changes", verbose_name=_("plan")
    )
    clause = models.CharField(_("clause"), max_length=100)
    old_text = models.TextField(_("old wording"), max_length=10_000, blank=True)
    new_text = models.TextField(_("new wording"), max_length=10_000, blank=True)

    class Meta:
        ordering = ["effective_on", "id"]
        verbose_name, verbose_name_plural = _("change of wording"), _("changes of wording")
        permissions = [("approve_wordingchange", "Can approve a change of wording")]
        constraints = [
            models.UniqueConstraint(
                name="one_wording_per_day",
                fields=["plan", "clause", "effective_on"],
                condition=models.Q(status="published"),
                nulls_distinct=False,
            )
        ]
        triggers = change_triggers()

    def __str__(self) -> str:
        values = {"terms": self.terms, "clause": self.clause, "day": format_day(self.effective_on)}
        return _("%(terms)s, %(clause)s, from %(day)s") % values

    @property
    def terms(self) -> str:
        return str(self.plan or _("General supply terms"))

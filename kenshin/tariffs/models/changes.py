"""What customers are told of in advance goes one way: draft, submitted, published, and perhaps withdrawn or replaced.

Publishing sends nothing. Notices are worked out from `status`, `published_on`, `retired_on` and `effective_on`.
"""

import pgtrigger
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Change(models.Model):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Awaiting approval")
        PUBLISHED = "published", _("Published")
        WITHDRAWN = "withdrawn", pgettext_lazy("tariff change", "Withdrawn")
        REPLACED = "replaced", _("Replaced by a correction")

    class Reason(models.TextChoices):
        LAW = "law", _("A change in the wheeling terms or the law")
        ECONOMY = "economy", _("A change in procurement costs or the economy")

    UNPUBLISHED = (Status.DRAFT, Status.SUBMITTED)
    # The fields that say what it is a change of, and those that say what it changes to.
    SUBJECT: tuple[str, ...]
    CONTENT: tuple[str, ...]

    effective_on = models.DateField(_("effective on"))
    reason = models.CharField(_("reason"), max_length=10, choices=Reason, blank=True)
    explanation = models.TextField(_("explanation for customers"), max_length=2000, blank=True)
    correction = models.TextField(_("why it is a correction"), max_length=2000, blank=True)

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT, editable=False)
    author_ids = ArrayField(models.IntegerField(), default=list, editable=False)
    submitted_at = models.DateTimeField(_("submitted at"), null=True, editable=False)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )
    published_on = models.DateField(_("published on"), null=True, editable=False)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, editable=False, related_name="corrections")
    retired_on = models.DateField(_("withdrawn or replaced on"), null=True, editable=False)
    withdrawal = models.TextField(_("why it was withdrawn"), max_length=2000, blank=True, editable=False)

    class Meta:
        abstract = True

    @property
    def is_unpublished(self) -> bool:
        return self.status in self.UNPUBLISHED


def change_triggers() -> list[pgtrigger.Trigger]:
    published = "OLD.status NOT IN ('draft', 'submitted')"
    retirement = "'{status,retired_on,withdrawal}'::text[]"
    edited = f"to_jsonb(OLD) - {retirement} <> to_jsonb(NEW) - {retirement}"
    return [
        pgtrigger.Protect(
            name="published_is_immutable",
            operation=pgtrigger.Update,
            condition=pgtrigger.Condition(f"{published} AND ({edited} OR OLD.retired_on IS NOT NULL)"),
        ),
        pgtrigger.Protect(
            name="published_is_kept", operation=pgtrigger.Delete, condition=pgtrigger.Condition(published)
        ),
        pgtrigger.FSM(
            name="status_moves_forward",
            field="status",
            transitions=[
                ("draft", "submitted"),
                ("submitted", "draft"),
                ("draft", "published"),
                ("submitted", "published"),
                ("published", "withdrawn"),
                ("published", "replaced"),
            ],
        ),
    ]

"""What applicants were shown and given, kept exactly as it was."""

from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.common.db import append_only
from kenshin.tariffs.models import Plan


class ImportantMatters(models.Model):
    """One version of a plan's important matters, in every language. Its key is the SHA-256 of its content."""

    digest = models.CharField(max_length=64, primary_key=True, db_collation="C")
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="+", verbose_name=_("plan"))
    content = models.JSONField()

    class Meta:
        verbose_name = verbose_name_plural = _("important matters")
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.digest[:12]


class Consent(models.Model):
    """What a customer was shown, and agreed to, before making a change by themselves."""

    amendment = models.OneToOneField("contracts.Amendment", models.PROTECT, related_name="consent")
    matters = models.ForeignKey(ImportantMatters, models.PROTECT, null=True, db_index=False, related_name="+")
    warnings = models.JSONField()
    statement = models.TextField()
    given_at = models.DateTimeField(db_default=Now())

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.statement


class Document(models.Model):
    """A PDF that the law requires, as the bytes that were issued. List them with `defer("pdf")`."""

    class Kind(models.TextChoices):
        PRE_CONTRACT = "pre_contract", _("Pre-contract document")
        POST_CONTRACT = "post_contract", _("Post-contract document")

    application = models.ForeignKey(
        "contracts.Application", models.PROTECT, db_index=False, related_name="documents", verbose_name=_("application")
    )
    kind = models.CharField(_("kind"), max_length=15, choices=Kind)
    matters = models.ForeignKey(
        ImportantMatters, models.PROTECT, db_index=False, related_name="+", verbose_name=_("important matters")
    )
    issued_on = models.DateField(_("issued on"))
    pdf = models.BinaryField()

    class Meta:
        verbose_name, verbose_name_plural = _("contract document"), _("contract documents")
        constraints = [models.UniqueConstraint(name="one_document_of_a_kind", fields=["application", "kind"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.application.number} {self.get_kind_display()}"

    @property
    def filename(self) -> str:
        return f"{self.application.number}-{self.kind.replace('_', '-')}.pdf"

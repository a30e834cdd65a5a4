"""Tokens, how fast each is being used, and the answers that are kept for a retry."""

from datetime import date

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.db import never_deleted
from kenshin.common.history import tracked


@tracked(exclude=["digest"])
class Token(models.Model):
    """Lets a program act as a member of staff, within its scopes. `hint` is how the secret begins."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("acts as"))
    name = models.CharField(_("name"), max_length=100)
    hint = models.CharField(max_length=20, unique=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    scopes = ArrayField(models.CharField(max_length=50), verbose_name=_("scopes"))
    issued_on = models.DateField(_("issued on"))
    valid_through = models.DateField(_("valid through"), null=True, blank=True)
    revoked_on = models.DateField(_("revoked on"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("API token"), _("API tokens")
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return f"{self.name} ({self.hint})"

    def works_on(self, day: date) -> bool:
        in_force = not self.revoked_on and day <= (self.valid_through or date.max)
        return in_force and self.user.is_active and self.user.is_staff


class Activity(models.Model):
    """A token's requests in the minute that began at `since`. Apart from the token, to keep it out of the history."""

    token = models.OneToOneField(Token, models.PROTECT, primary_key=True, related_name="activity")
    since = models.DateTimeField()
    requests = models.IntegerField()

    def __str__(self) -> str:
        return f"{self.requests} since {self.since}"


class KeptAnswer(models.Model):
    """The answer to a write that had an `Idempotency-Key`. It is committed together with the write."""

    token = models.ForeignKey(Token, models.PROTECT, db_index=False, related_name="+")
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    body = models.TextField()
    kept_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_answer_per_key", fields=["token", "key"])]

    def __str__(self) -> str:
        return self.key

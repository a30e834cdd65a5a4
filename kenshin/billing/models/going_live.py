"""The rehearsal switch, and what staff enter to prove a move from an earlier system."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.common.history import tracked
from kenshin.common.refusal import Refusal
from kenshin.tariffs.models.retailer import Singleton


@tracked()
class GoLive(Singleton):
    class Stage(models.TextChoices):
        LIVE = "live", pgettext_lazy("rehearsal switch", "Off")
        # No customer had heard from this installation when the rehearsal began.
        SETTING_UP = "setting_up", _("On, before going live")
        PAUSED = "paused", _("On, after going live")

    stage = models.CharField(_("rehearsal"), max_length=10, choices=Stage, default=Stage.LIVE)
    switched_on = models.DateField(_("day of the switch"), null=True, blank=True)
    # The subjects of the corrections of prices and wording that were published while setting up.
    early_corrections = models.JSONField(default=list, blank=True)

    totals_on = models.DateField(_("day of the earlier system's figures"), null=True, blank=True)
    contracts = models.PositiveIntegerField(_("contracts under supply"), null=True, blank=True)
    receivables = models.PositiveBigIntegerField(_("unpaid bills (yen)"), null=True, blank=True)
    credit = models.PositiveBigIntegerField(_("customers' credit (yen)"), null=True, blank=True)
    deposits = models.PositiveBigIntegerField(_("customers' deposits (yen)"), null=True, blank=True)

    mail_tested_on = models.DateField(_("day of the mail test"), null=True, blank=True)
    mail_sender = models.EmailField(_("sender of the test mail"), blank=True)
    mail_taken = models.BooleanField(_("the server took the test mail"), default=False)
    mail_answer = models.TextField(_("the mail server's answer"), blank=True)

    class Meta(Singleton.Meta):
        verbose_name = verbose_name_plural = _("going live")
        default_permissions = ("view", "change")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @property
    def rehearsing(self) -> bool:
        return self.stage != self.Stage.LIVE

    def corrected_unseen(self, subject: str) -> bool:
        """Whether a correction mends a mistake of the set-up, which no customer can have seen."""
        return self.stage == self.Stage.SETTING_UP or subject in self.early_corrections


def is_rehearsing() -> bool:
    """While it is, no scheduled job bills, and nothing reaches a customer or collects their money."""
    return GoLive.current().rehearsing


def refuse_in_rehearsal() -> None:
    if is_rehearsing():
        message = _("A rehearsal is on, so nothing may reach customers or move their money. Go live first.")
        raise Refusal("rehearsal", message)

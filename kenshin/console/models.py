"""Stand-ins for other packages' tables, so that changes to staff, their roles and their second step have a history.

And the log of downloads.
"""

import pghistory
import pgtrigger
from allauth.mfa.models import Authenticator
from django.contrib.auth.models import User
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.common.db import append_only
from kenshin.common.history import BEFORE, history_indexes, track
from kenshin.contracts.models import Agent

_SHOWN = ["username", "last_name", "first_name", "email", "is_active", "is_staff", "is_superuser"]


def _changed_on_staff(*names: str) -> pgtrigger.Condition:
    changed = " OR ".join(f"OLD.{name} <> NEW.{name}" for name in names)
    return pgtrigger.Condition(f"((OLD.is_staff OR NEW.is_staff) AND ({changed}))")


@track(
    pghistory.InsertEvent(condition=pgtrigger.Q(new__is_staff=True)),
    pghistory.UpdateEvent(BEFORE, row=pghistory.Old, condition=_changed_on_staff(*_SHOWN)),
    pghistory.UpdateEvent(condition=_changed_on_staff(*_SHOWN)),
    pghistory.UpdateEvent("password", condition=_changed_on_staff("password")),
    fields=_SHOWN,
)
class StaffMember(User):
    class Meta:
        proxy = True
        verbose_name, verbose_name_plural = _("member of staff"), _("staff")
        permissions = [("view_history", "Can see who changed what"), ("unmask_accounts", "Can see account numbers")]


@track(pghistory.InsertEvent(), pghistory.DeleteEvent(), obj_field=None)
class Membership(User.groups.through):  # type: ignore[name-defined]
    class Meta:
        proxy = True
        default_permissions = ()


@track(pghistory.InsertEvent(), pghistory.DeleteEvent(), obj_field=None)
class AgentMembership(Agent.users.through):  # type: ignore[name-defined]
    class Meta:
        proxy = True
        default_permissions = ()


@track(
    pghistory.InsertEvent(condition=pgtrigger.Q(new__type="totp")),
    pghistory.DeleteEvent(condition=pgtrigger.Q(old__type="totp")),
    fields=["user"],
    obj_field=None,
)
class SecondStep(Authenticator):
    class Meta:
        proxy = True
        default_permissions = ()


class ListDownload(models.Model):
    """A member of staff took a spreadsheet out of the console."""

    by = models.CharField(max_length=150)
    made_at = models.DateTimeField(db_default=Now())
    title = models.TextField(_("name of the page"))
    path = models.TextField(_("address of the page"))

    class Meta:
        verbose_name, verbose_name_plural = _("download of a list"), _("downloads of lists")
        default_permissions = ("view",)
        indexes = history_indexes(at="made_at", by="by")
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.title

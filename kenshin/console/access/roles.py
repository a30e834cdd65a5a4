"""What each role may do. `migrate` makes a Django group of each, with the permissions that its patterns match.

A permission that no role matches, such as those for staff and API tokens, is left to administrators.
"""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from django.apps import apps
from django.contrib.auth.models import Group, Permission, User
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.contracts.visibility import SALES_AGENT

# Not a group, but Django's superuser.
ADMINISTRATOR = "administrator"


class Role(NamedTuple):
    label: StrOrPromise
    summary: StrOrPromise
    grants: Sequence[str]
    withholds: Sequence[str] = ()

    def allows(self, permission: str) -> bool:
        def matches(patterns: Sequence[str]) -> bool:
            return any(fnmatchcase(permission, pattern) for pattern in patterns)

        return matches(self.grants) and not matches(self.withholds)


_EVERY_DESK = ["tariffs.view_*", "notifications.view_*", "console.view_history", "runtime.view_heartbeat"]
_CUSTOMER_DESK = [
    *_EVERY_DESK,
    "contracts.view_*",
    "metering.view_*",
    "billing.view_*",
    "payments.view_*",
    "notifications.*",
    "privacy.view_record",
    "contracts.add_change",
    "contracts.add_note",
    "contracts.change_customer",
    "metering.add_reading",
]
_TARIFF_DESK = [*_EVERY_DESK, "billing.view_impact*", "billing.add_impact"]

ROLES = {
    "support": Role(
        pgettext_lazy("role", "Support"),
        _("Takes calls: applications, contract changes, contact details, readings and notices."),
        [*_CUSTOMER_DESK, "contracts.*_application", "contracts.*_agent", "payments.*_dispute"],
        withholds=[f"payments.view_{name}" for name in ("books", "payout*", "bankbalance*", "outsidemovement*")],
    ),
    "billing": Role(
        pgettext_lazy("role", "Billing"),
        _("Runs billing, and handles payments, corrections, terminations and imports. Sees whole account numbers."),
        [
            *_CUSTOMER_DESK,
            "billing.*",
            "metering.*",
            "payments.*",
            "intake.*",
            "tariffs.add_spotday",
            "common.*_columnmapping",
            "contracts.terminate",
            "contracts.correct",
            "contracts.*_designatedarea",
            "console.unmask_accounts",
            "privacy.export_data",
        ],
        withholds=["billing.add_impact"],
    ),
    "tariff editor": Role(
        pgettext_lazy("role", "Tariff editor"),
        _("Drafts prices and wording, and enters factors, the power mix and certificates."),
        [*_TARIFF_DESK, "tariffs.*"],
        # The general terms can switch the second approver off, and the retailer's particulars hold its bank account.
        withholds=["tariffs.approve_*", "tariffs.[!v]*_policy", "tariffs.[!v]*_retailer"],
    ),
    "tariff approver": Role(
        pgettext_lazy("role", "Tariff approver"),
        _("Approves what an editor has drafted."),
        [*_TARIFF_DESK, "tariffs.approve_*"],
    ),
    "auditor": Role(pgettext_lazy("role", "Auditor"), _("Sees everything and changes nothing."), ["*.view_*"]),
    SALES_AGENT: Role(
        pgettext_lazy("role", "Sales agent"),
        _("Enters applications, and sees only their own."),
        ["contracts.view_application", "contracts.add_application"],
    ),
}


def make_groups() -> None:
    ours = [app.label for app in apps.get_app_configs() if app.name.startswith("kenshin.")]
    permissions = list(Permission.objects.filter(content_type__app_label__in=ours).select_related("content_type"))
    for name, role in ROLES.items():
        group, _created = Group.objects.get_or_create(name=name)
        group.permissions.set(p for p in permissions if role.allows(f"{p.content_type.app_label}.{p.codename}"))


def roles_of(user: User) -> list[str]:
    held = {group.name for group in user.groups.all()}
    return [*(name for name in ROLES if name in held), *([ADMINISTRATOR] if user.is_superuser else [])]


def label_of(role: str) -> StrOrPromise:
    return _("Administrator") if role == ADMINISTRATOR else ROLES[role].label if role in ROLES else role

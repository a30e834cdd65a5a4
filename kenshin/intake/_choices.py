"""What the sender of a file may choose. A kind offers each choice that its importer takes as a keyword."""

from collections.abc import Collection
from functools import partial
from inspect import signature
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.imports import Importer
from kenshin.common.refusal import Refusal
from kenshin.intake.kinds import READERS
from kenshin.intake.models import Import, Kind

LABELS = {
    "update": gettext_lazy("Update what was imported before, where this file differs"),
    "replace": gettext_lazy("Also replace contracts that were imported wrongly and have no bill yet"),
    "accept_unusual": gettext_lazy("Accept unusual figures: I have checked them"),
    "take_back": gettext_lazy("Take back what was brought over for the customers in this file"),
}
_TO_UPDATE: dict[str, str] = {Kind.CONTRACTS: "contracts.change_customer", Kind.HISTORY: "billing.change_pastbill"}


def offered(kind: str) -> list[str]:
    return [name for name in LABELS if kind in READERS and name in signature(READERS[kind].importer).parameters]


def check_choices(choices: Collection[str], *, kind: str, user: User) -> None:
    for name in choices:
        if name not in offered(kind):
            message = _("This kind of file has no such choice. Send it without.")
            raise Refusal("invalid_value", message, place=(name,))
        needed = [_TO_UPDATE[kind]] if name in ("update", "replace") and kind in _TO_UPDATE else []
        if not user.has_perms(needed + ["contracts.correct"] * (name == "replace")):
            message = _("You may import this kind of file, but not change what is stored. Ask for a role that may.")
            raise Refusal("permission_denied", message, place=(name,))


def importer_of(file: Import) -> Importer:
    chosen: dict[str, Any] = {name: True for name in offered(file.kind) if name in file.choices}
    importer = READERS[file.kind].importer
    return partial(importer, **chosen) if chosen else importer

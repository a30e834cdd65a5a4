from typing import NamedTuple

from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.contracts.models import Contract


class Entry(NamedTuple):
    name: str
    label: StrOrPromise
    icon: str = ""
    url: str = ""


PUBLIC = [
    Entry("plans", pgettext_lazy("portal", "Plans")),
    Entry("simulator", pgettext_lazy("portal", "Simulator")),
    Entry("power_mix", pgettext_lazy("portal", "Power mix")),
    Entry("announcements", pgettext_lazy("portal", "Announcements")),
    Entry("signup", pgettext_lazy("portal", "Apply")),
]
OWN = [
    Entry("home", pgettext_lazy("portal", "Home"), "home"),
    Entry("bills", pgettext_lazy("portal", "Bills"), "bill"),
    Entry("usage", pgettext_lazy("portal", "Usage"), "chart"),
    Entry("contract", pgettext_lazy("portal", "Contract"), "plug"),
    Entry("inbox", _("Inbox"), "mail"),
]


def public_links() -> list[Entry]:
    return _linked(PUBLIC)


def own_links(contract: Contract) -> list[Entry]:
    return _linked(OWN, contract.pk)


def _linked(entries: list[Entry], *args: int) -> list[Entry]:
    found = []
    for entry in entries:
        try:
            found.append(entry._replace(url=reverse(f"portal:{entry.name}", args=args)))
        except NoReverseMatch:
            continue
    return found

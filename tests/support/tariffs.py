"""Drafts and the people who handle them."""

from datetime import date

from django.contrib.auth.models import Permission, User

from kenshin.billing.book import BOOK
from kenshin.common import clock
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations import publishing

AQUA = "aqua-energy-100"
DEARER = [{"up_to": 300, "price": "24.87"}, {"price": "30.40"}]


def person(name, *permissions):
    user = User.objects.create(username=name, is_staff=True)
    user.user_permissions.set(Permission.objects.filter(codename__in=permissions))
    return user


def draft(effective_on="2025-04-01", *, plan=AQUA, by=None, **changes):
    """A saved copy of the plan's first version, by default with Aqua's first tier 1.21 yen dearer."""
    first = PlanVersion.objects.filter(plan__code=plan).first()
    version = publishing.copy_of(first, effective_on=date.fromisoformat(effective_on))
    for name, value in ({"reason": "economy"} | (changes or {"tiers": DEARER})).items():
        setattr(version, name, value)
    publishing.save_draft(version, by=by)
    return version


def publish(change):
    publishing.publish_directly(change, today=clock.today(), book=BOOK)
    return change

"""Breadcrumbs that several subjects share."""

from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.console.registry import Link
from kenshin.contracts.models import Customer


def customer_crumbs(customer: Customer) -> list[Link]:
    return [
        Link(_("customers"), reverse("admin:customers")),
        Link(customer.name, reverse("admin:customer", args=[customer.pk])),
    ]

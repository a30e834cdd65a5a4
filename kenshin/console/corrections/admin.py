"""Where corrections and penalties show: the sidebar, the dashboard, and the pages of a bill and a customer."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import Bill, Correction, Penalty
from kenshin.console.corrections import many, one, penalties  # noqa: F401
from kenshin.console.corrections.many import TITLE, VIEW
from kenshin.console.registry import Attention, Section, attention, nav, panel
from kenshin.contracts.models import Customer
from kenshin.tariffs.queries import Catalog

# One wrong factor can reach every bill of a month.
COUNTED = 10_000
SHOWN = 12
ROWS = "console/corrections/rows.html"

nav(Section.BILLING, TITLE, "admin:corrections", icon="edit_document", permission=VIEW, order=25)


@attention(permission=VIEW)
def open_corrections(today: date, catalog: Catalog) -> Iterator[Attention]:
    if count := Correction.objects.open()[:COUNTED].count():
        yield Attention(
            _("Bills to correct: %(count)s") % {"count": f"{count:,}{'+' if count == COUNTED else ''}"},
            _("They differ from what the facts now give. Reissue them, or carry the difference."),
            reverse("admin:corrections"),
        )


def _rows(**of: object) -> dict[str, Any] | None:
    corrections = Correction.objects.filter(**of).exclude(status=Correction.Status.LAPSED)
    rows = list(corrections.order_by("-closed_on", "-month", "-pk")[:SHOWN])
    return {"corrections": rows} if rows else None


@panel(Bill, TITLE, ROWS, permission=VIEW, order=5)
def of_bill(request: HttpRequest, bill: Bill) -> dict[str, Any] | None:
    return _rows(contract=bill.contract_id, month=bill.month) if bill.kind == Bill.Kind.PERIOD else None


@panel(Customer, TITLE, ROWS, permission=VIEW, order=2)
def of_customer(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    return _rows(contract__customer=customer)


@panel(
    Customer,
    gettext_lazy("penalties"),
    "console/corrections/penalties.html",
    permission="billing.view_penalty",
    order=33,
)
def penalties_of(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    rows = list(Penalty.objects.filter(contract__customer=customer).order_by("-pk")[:SHOWN])
    return {"penalties": rows} if rows else None

"""Taking the whole book out, in the files that another installation imports."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common._export_command import Records, table_rows
from kenshin.common.tables.download import download, wanted_format
from kenshin.console.base import Page
from kenshin.console.registry import Link, route
from kenshin.payments.moving_out.contracts import CONTRACT_FIELDS, contract_records
from kenshin.payments.moving_out.customers import CUSTOMER_FIELDS, customer_records
from kenshin.payments.moving_out.history import HISTORY_FIELDS, history_records


class _BookFile(NamedTuple):
    label: StrOrPromise
    about: StrOrPromise
    fields: Sequence[str]
    records: Callable[[date], Records]


def _unheard(supply_point: str, loss: str) -> None:
    """The losses have a file of their own."""


def _losses(today: date) -> Iterator[dict[str, str]]:
    found: list[dict[str, str]] = []

    def on_loss(supply_point: str, loss: str) -> None:
        found.append({"supply_point": supply_point, "note": loss})

    for records in (contract_records(today=today, on_loss=on_loss), history_records(on_loss=on_loss)):
        for _record in records:
            yield from found
            found.clear()
    yield from found


_FILES = {
    "contracts": _BookFile(
        _("Contracts"),
        _("As they stand today, with whole account numbers. Each is billed from its first unbilled day."),
        CONTRACT_FIELDS,
        lambda today: contract_records(today=today, on_loss=_unheard),
    ),
    "history": _BookFile(
        _("Bills"),
        _("Every bill, with what is left to pay of it."),
        HISTORY_FIELDS,
        lambda today: history_records(on_loss=_unheard),
    ),
    "customers": _BookFile(
        _("Customers"), _("Their particulars, credit and deposits."), CUSTOMER_FIELDS, lambda today: customer_records()
    ),
    "left-out": _BookFile(
        _("What the files leave out"),
        _("Scheduled changes, items for the next bill and the like. See to each of them by hand."),
        ("supply_point", "note"),
        _losses,
    ),
}


class _ForWholeAccounts(Page):
    permission = "privacy.export_data"
    title = _("Export the book")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not request.user.has_perm("console.unmask_accounts"):
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)


@route("imports/export/", name="book_export")
class BookExport(_ForWholeAccounts):
    template_name = "console/imports/export.html"

    def crumbs(self) -> list[Link]:
        return [Link(_("Imports"), reverse("admin:imports"))]

    def context(self) -> dict[str, Any]:
        return {"files": _FILES.items()}


@route("imports/export/<slug:name>/", name="book_export_file")
class BookExportFile(_ForWholeAccounts):
    """`Page` logs the download."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not (file := _FILES.get(kwargs["name"])):
            raise Http404
        rows = table_rows(file.fields, file.records(self.today))
        return download(f"{kwargs['name']}-{self.today}", file.fields, rows, format=wanted_format(request))

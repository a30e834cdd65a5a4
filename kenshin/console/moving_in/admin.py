"""Putting the earlier system's bills right: changing one, and taking back one or a whole import."""

from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import PastBill, PastBillFile
from kenshin.billing.moving_in import history_mending as mending
from kenshin.billing.moving_in._history_rows import PastFigures, parse_kw
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.common.values import parse_int, parse_yen
from kenshin.console.base import DayField, MonthField, NumberField, OperationPage, Page
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, Section, nav, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.forms import ParsedField

_VIEW, _DELETE = "billing.view_pastbill", "billing.delete_pastbill"
_TITLE = gettext_lazy("Past bills")

nav(Section.BILLING, _TITLE, "admin:past_bill_files", icon="history", permission=_VIEW, order=90)


@route("past-bills/", name="past_bill_files")
class _PastBillFiles(Page):
    permission = _VIEW
    title = _TITLE
    template_name = "console/moving_in/files.html"

    def context(self) -> dict[str, Any]:
        if not (wanted := self.request.GET.get("reference", "").strip()):
            return {"files": mending.files_with_totals()}
        try:
            return {"wanted": wanted, "past": mending.past_bill_numbered(wanted)}
        except Refusal as refusal:
            return {"wanted": wanted, "problem": refusal.message}


class _PastBillForm(forms.Form):
    month = MonthField(label=gettext_lazy("bill month"))
    start_on = DayField(label=gettext_lazy("First day of the period"), required=False)
    last_day = DayField(label=gettext_lazy("Last day of the period"), required=False)
    kwh = ParsedField(parse_int, widget=NumberField.widget, label=gettext_lazy("Usage (kWh)"))
    total = ParsedField(parse_yen, widget=NumberField.widget, label=gettext_lazy("Amount billed"))
    levy = ParsedField(
        parse_yen, widget=NumberField.widget, label=gettext_lazy("renewable energy levy"), required=False
    )
    peak_kw = ParsedField(
        parse_kw, widget=NumberField.widget, label=gettext_lazy("maximum demand (kW)"), required=False
    )
    unpaid = ParsedField(
        parse_yen,
        widget=NumberField.widget,
        label=gettext_lazy("unpaid when brought over"),
        required=False,
        help_text=gettext_lazy("As the earlier system has it. Do not take off payments that are recorded in Kenshin."),
    )
    due_on = DayField(label=gettext_lazy("due on"), required=False)


class _PastBillPage(OperationPage):
    @cached_property
    def past(self) -> PastBill:
        return get_object_or_404(PastBill.objects.select_related("contract__customer"), pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.past.contract.customer)

    def facts(self) -> list[tuple[str, object]]:
        past = self.past
        return [
            (_("customer"), past.contract.customer),
            (_("bill number"), past.reference),
            (_("bill month"), format_month(past.month)),
            (_("Amount billed"), format_yen(past.total)),
        ]


@route("past-bills/<int:pk>/change/", name="past_bill_change")
class _ChangePastBill(_PastBillPage):
    permission = "billing.change_pastbill"
    title = submit_label = gettext_lazy("Correct the past bill")
    intro = gettext_lazy("Its debt and any measured contract power follow. The customer is not told.")
    form_class = _PastBillForm
    places = {"from": "start_on", "to": "last_day"}

    def lock_stored(self) -> None:
        mending.lock_past_bills()

    def get_initial(self) -> dict[str, Any]:
        past = self.past
        peak = None if past.peak_kw is None else f"{past.peak_kw.normalize():f}"
        return {name: getattr(past, name) for name in _PastBillForm.base_fields} | {"peak_kw": peak}

    def act(self, data: Data) -> Consequence:
        given = {name: data.get(name) for name in PastFigures._fields}
        given |= {"end_on": data["last_day"] and data["last_day"] + DAY, "unpaid": data["unpaid"] or 0}
        figures, before = PastFigures._make(given.values()), self.past.unpaid
        settled = figures.unpaid < before and mending.partly_settled([self.past.pk])
        mending.change_past_bill(self.past, figures=figures, today=self.today, accept_unusual=self.accept_unusual)
        found = Consequence()
        if figures.unpaid != before:
            sums = {"old": format_yen(before), "new": format_yen(figures.unpaid)}
            found.notes.append(_("The debt brought over changes from %(old)s to %(new)s.") % sums)
        if settled:
            found.warnings.append(mending.settled_warning(1))
        return found


@route("past-bills/<int:pk>/withdraw/", name="past_bill_withdraw")
class _WithdrawPastBill(_PastBillPage):
    permission = _DELETE
    title = submit_label = gettext_lazy("Take back the past bill")
    dangerous = True

    def act(self, data: Data) -> Consequence:
        bills = PastBill.objects.filter(pk=self.past.pk)
        found = Consequence(warnings=list(mending.totals_of_past(bills).sentences()))
        if not self.is_reading:
            mending.withdraw_past_bills(bills, today=self.today)
        return found


@route("past-bills/files/<int:pk>/withdraw/", name="past_bill_file_withdraw")
class _WithdrawPastBillFile(OperationPage):
    permission = _DELETE
    title = submit_label = gettext_lazy("Take back the import")
    intro = gettext_lazy(
        "Every past bill that it added goes, with its debt. Bills that it only updated stay as they are."
    )
    dangerous = True
    acts_once = False  # It commits a part at a time, and is safe to repeat.

    @cached_property
    def file(self) -> PastBillFile:
        return get_object_or_404(PastBillFile, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(_TITLE, reverse("admin:past_bill_files"))]

    def facts(self) -> list[tuple[str, object]]:
        return [(_("file"), self.file.name), (_("imported on"), format_day(self.file.imported_on))]

    def consequences(self, form: Any) -> list[str]:
        return mending.totals_of_past(self.file.past_bills.all()).sentences()

    def perform(self, form: Any) -> None:
        mending.withdraw_file(self.file, today=self.today)

"""Handing out a customer's data, and erasing it once the retention period is over."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common import clock
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.registry import Link, Section, nav, panel, route
from kenshin.contracts.models import Application, Customer
from kenshin.privacy import retention
from kenshin.privacy.erasing import erase
from kenshin.privacy.exporting import export
from kenshin.privacy.models import Record
from kenshin.privacy.people import Person
from kenshin.tariffs.models import Policy

VIEW = "privacy.view_record"
TITLE = _("Personal data")

nav(Section.CUSTOMERS, TITLE, "admin:privacy", icon="shield_person", permission=VIEW, order=90)


@route("privacy/", name="privacy")
class Due(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/privacy/due.html"

    def context(self) -> dict[str, Any]:
        tab = self.request.GET.get("tab", "")
        rows = (
            Record.objects.select_related("customer", "application")
            if tab == "log"
            else retention.due(Application if tab == "applications" else Customer, today=self.today)
        )
        return {"tab": tab, "page": page_of(self.request, rows), "years": Policy.current().retention_years}


@route("customers/<int:pk>/export/", name="customer_export")
class Export(Page):
    permission = "privacy.export_data"
    http_method_names = ["post", "options"]

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        return export(get_object_or_404(Customer, pk=pk), today=self.today, by=self.by).response()


class EraseForm(forms.Form):
    understood = forms.BooleanField(label=_("I understand that this cannot be undone"))


@route("customers/<int:pk>/erase/", name="customer_erase")
class Erase(OperationPage):
    permission = "privacy.erase_data"
    title = _("Erase personal data")
    intro = _(
        "Names, addresses, contact details, bank accounts, documents, notices and notes are erased. "
        "Numbers, dates, usage and amounts stay in the books."
    )
    form_class = EraseForm
    submit_label = _("Erase for good")
    done_message = _("The personal data is erased.")
    dangerous = True

    @cached_property
    def person(self) -> Person:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:privacy"))]

    def facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        label = _("customer number") if isinstance(self.person, Customer) else _("Application number")
        return [(_("full name"), self.person.name), (label, self.person.number)]

    def perform(self, form: EraseForm) -> None:
        erase(self.person, today=self.today, by=self.by)


@route("applications/<int:pk>/erase/", name="application_erase")
class EraseApplication(Erase):
    @cached_property
    def person(self) -> Person:
        return get_object_or_404(Application, pk=self.kwargs["pk"], contract=None)

    def back_url(self) -> str:
        return super().back_url() + "?tab=applications"


@panel(Customer, TITLE, "console/privacy/state.html", permission=VIEW, order=90, side=True)
def state(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    refusal = retention.refusal_to_erase(customer, today=clock.today())
    # Of a customer who is being supplied, that goes without saying.
    why = refusal.message if refusal and refusal.code != "still_supplied" else ""
    return {"due": not refusal, "why": why, "records": customer.privacy_records.all()[:3]}

"""Taking an application, from a new customer or an existing one."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from kenshin.common.refusal import Refusal
from kenshin.console.changes.confirming import ConfirmedPage
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, allowed, route
from kenshin.contracts import documents
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.forms import ApplicationForm, ParsedField, model_fields
from kenshin.contracts.models import Agent, Application, Contract, Customer
from kenshin.contracts.operations.application_doubts import name_the_agent
from kenshin.contracts.operations.applications import check_new_application, submit_application
from kenshin.contracts.parsing import parse_supply_point
from kenshin.contracts.queries import contract_at
from kenshin.contracts.visibility import is_sales_agent
from kenshin.payments.ways import methods_to_offer

ADD = "contracts.add_application"


@route("customers/<int:pk>/apply/", name="apply_for")
@route("applications/new/", name="apply")
class Apply(ConfirmedPage):
    permission = ADD
    title = _("New application")
    submit_label = _("Take the application")
    done_message = _("The application is taken. Give the applicant the pre-contract document.")
    form_class = ApplicationForm
    sections = {
        "name": _("Applicant"),
        "supply_point": _("place of supply"),
        "plan": _("Plan and options"),
        "payment_method": _("How bills are paid"),
        "billing_name": _("Billing name and address"),
        "channel": _("How the application came"),
    }

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @cached_property
    def customer(self) -> Customer | None:
        if "pk" not in self.kwargs:
            return None
        if is_sales_agent(self.user) or not allowed(self.request, "contracts.view_customer"):
            raise Http404
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            name_the_agent(Application(entered_by=self.user))
        except Refusal as refusal:  # Before anything is typed in vain.
            messages.warning(request, refusal.message)
            return redirect("admin:applications")
        return super().get(request, *args, **kwargs)

    def crumbs(self) -> list[Link]:
        if self.customer:
            return customer_crumbs(self.customer)
        return [Link(_("Applications"), reverse("admin:applications"))]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"catalog": self.catalog, "today": self.today}

    def fields(self) -> dict[str, forms.Field]:
        wirings = [("", _("The usual one for the plan")), *Contract.Wiring.choices]
        fields: dict[str, forms.Field] = {
            "wiring": forms.ChoiceField(label=_("supply method"), choices=wirings, required=False),
            **model_fields("channel"),
        }
        frequencies = [("", _("The usual one in the area")), *Application._meta.get_field("frequency").flatchoices]
        fields["frequency"] = forms.TypedChoiceField(
            label=_("frequency"), choices=frequencies, coerce=int, empty_value=None, required=False
        )
        if not is_sales_agent(self.user):
            fields["premises"] = ParsedField(
                self._premises_of,
                label=_("Another contract at the same premises"),
                help_text=_("Its supply point number, if the premises have another meter that we supply."),
                required=False,
            )
            if Agent.objects.exists():
                fields |= model_fields("agent")
        return fields

    def _premises_of(self, text: str) -> str:
        if contract := contract_at(parse_supply_point(text), self.today):
            return contract.premises
        raise Refusal("unknown_supply_point", _("No contract has this supply point. Check the number."))

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.offer(methods_to_offer())
        form.order_fields([*form.APPLICANT, *form.PLACE, "wiring", "frequency", "premises"])
        for name in form.APPLICANT if self.customer else ():
            del form.fields[name]
        return form

    def act(self, data: Data) -> Consequence:
        known: Data = {"customer": self.customer, "entered_by": self.user, "consents_to_matters": True}
        self.application = application = self.form.application(**known)
        check_new_application(application, today=self.today, catalog=self.catalog, accept_unusual=self.accept_unusual)
        matters = documents.current_matters(application.plan, today=self.today, catalog=self.catalog)
        found = Consequence(
            notes=[_("No contract is formed until the application is accepted.")],
            consent=_("The applicant has been taken through the important matters, and accepts them."),
            document=documents.matters_html(matters),
        )
        if application.has_cooling_off:
            message = _("The customer may cool off within %(days)s days of getting the contract document.")
            found.notes.append(message % {"days": self.catalog.policy.cooling_off_days})
        if self.confirming:  # A rehearsal would use up an application number.
            submit_application(
                application, matters_digest=matters.digest, today=self.today, accept_unusual=self.accept_unusual
            )
        return found

    def next_url(self) -> str:
        return reverse("admin:application", args=[self.application.pk])

"""Correcting a waiting application, and reissuing the contract document."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from kenshin.common._digits import plain
from kenshin.console.applications.decisions import Decision, visible
from kenshin.console.applications.entry import ADD, Apply
from kenshin.console.changes.pages import reason_field
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, route
from kenshin.contracts import documents
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Comparison, Consequence
from kenshin.contracts.forms import ApplicationForm, digits_field
from kenshin.contracts.models import Application, Contract, Customer, Document
from kenshin.contracts.operations import application_corrections as corrections
from kenshin.contracts.operations.reissuing import is_cooling_off_over, reissue_contract_document
from kenshin.contracts.parsing import parse_metering_day
from kenshin.contracts.queries import is_on_sale, open_plans
from kenshin.contracts.size_fields import SizedForm, size_answered
from kenshin.contracts.sizes import size_columns
from kenshin.contracts.timeline.items import ChangedItem
from kenshin.tariffs.models import Plan
from kenshin.tariffs.rating.sizes import CHOICES

REISSUE = "contracts.change_customer"
_ANSWERED = set(corrections.CORRECTABLE) - {"amperes"}  # The size is read from the field of the plan's unit.


def _compared(document: Document) -> list[Comparison]:
    rows = [ChangedItem(label, old, new, document.issued_on) for label, old, new in document.corrected_rows]
    return [Comparison("", rows)] if rows else []


class ApplicationCorrectionForm(ApplicationForm):
    """Staff do not see a stored account's whole number, so it is kept unless another account is typed."""

    has_account = False

    def __init__(self, *args: Any, own_plan: Plan | None = None, **kwargs: Any) -> None:
        """The application's own plan stays a choice, though it may have gone off sale."""
        super().__init__(*args, **kwargs)
        if own_plan and not is_on_sale(own_plan):
            self.offer_plans([own_plan, *open_plans(kwargs["catalog"], on=self.today)])

    def clean(self) -> dict[str, Any]:
        if not self.has_account or any(self.data.get(name) for name in self.ACCOUNT if name != "account_type"):
            return super().clean()
        SizedForm.clean(self)
        for name in self.ACCOUNT:
            self.errors.pop(name, None)
            self.cleaned_data.pop(name, None)
        return self.cleaned_data | {"bank_account": None}


@route("applications/<int:pk>/correct/", name="correct_application")
class CorrectApplication(Decision, Apply):
    """The form of a new application, filled in. Only the fields that were changed go to the operation."""

    permission = ADD
    form_class = ApplicationCorrectionForm
    title = submit_label = _("Correct the application")
    done_message = _("The application is corrected. The applicant is sent its document anew.")

    @cached_property
    def customer(self) -> Customer | None:
        return self.application.customer

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super(Apply, self).get(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        application = self.application
        neighbour = Contract.objects.filter(premises=application.premises).last() if application.premises else None
        initial = forms.model_to_dict(application, corrections.CORRECTABLE, exclude=["amperes", "capacity"])
        initial |= {application.size.unit: plain(application.size.value)}
        return initial | {"plan": application.plan.code, "premises": neighbour and neighbour.supply_point.number}

    def fields(self) -> dict[str, forms.Field]:
        return super().fields() | {
            "metering_day": digits_field(parse_metering_day, label=_("metering day"), required=False),
            "reason": reason_field(help_text=_("The applicant is told this.")),
        }

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"own_plan": self.application.plan}

    def get_form(self, form_class: Any = None) -> Any:
        form, application = super().get_form(form_class), self.application
        method = form.fields["payment_method"].widget
        if application.payment_method not in dict(method.choices):
            method.choices = [*method.choices, (application.payment_method, application.get_payment_method_display())]
        if application.bank_account:
            form.has_account = True
            kept = _("Leave the account empty to keep %(account)s.") % {"account": application.bank_account}
            form.fields["payment_method"].help_text = kept
        return form

    def act(self, data: Data) -> Consequence:
        application, values = self.application, self._changed_values(data)
        matters = None
        if corrections.changed_fields(application, values) & corrections.PRICED:
            matters = documents.current_matters(values.get("plan", application.plan), today=self.today)
        document = corrections.correct_application(
            application,
            values=values,
            request=self.request_from(data),
            matters_digest=matters.digest if matters else "",
            accept_unusual=self.accept_unusual,
        )
        found = Consequence(
            notes=[_("The applicant is told, and gets a new pre-contract document. The earlier one is kept.")],
            comparisons=_compared(document),
        )
        if matters:
            found.consent = _("The applicant has been taken through the important matters, and accepts them.")
            found.document = documents.matters_html(matters)
        return found

    def _changed_values(self, data: Data) -> dict[str, Any]:
        values = {name: data[name] for name in self.form.changed_data if name in _ANSWERED}
        if {"plan", *CHOICES}.intersection(self.form.changed_data):
            values |= size_columns(size_answered(data))
        if "premises" in values:
            values["premises"] = values["premises"] or ""
        if data["bank_account"]:
            values["bank_account"] = data["bank_account"]
        return values


@route("applications/<int:pk>/reissue/", name="reissue_document")
class Reissue(Decision):
    permission = REISSUE
    title = submit_label = _("Reissue the contract document")
    intro = _("It gives the customer's and the contract's particulars as they are now. Correct those first.")
    done_message = _("The contract document is reissued, and goes to the customer.")

    def facts(self) -> list[Any]:
        contract = self.application.contract
        return [(_("customer"), contract.customer), (_("place of supply"), contract.place)] if contract else []

    def fields(self) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {"reason": reason_field(help_text=_("The customer is told this."))}
        if is_cooling_off_over(self.application, today=self.today):
            fields["was_wrong"] = forms.ChoiceField(
                label=_("The earlier document"),
                choices=[
                    ("no", _("It was right when issued. The cooling-off period stays over.")),
                    ("yes", _("It was wrong when issued. The customer may cool off again.")),
                ],
                widget=forms.RadioSelect,
            )
        return fields

    def act(self, data: Data) -> Consequence:
        request, was_wrong = self.request_from(data), data.get("was_wrong") == "yes"
        document = reissue_contract_document(self.application, request=request, was_wrong=was_wrong)
        found = Consequence(
            notes=[_("The customer gets it by mail or on paper, and on My page. The earlier one is kept.")],
            comparisons=_compared(document),
        )
        if not document.corrected_rows:
            found.warnings.append(_("The name, the addresses and the start are as in the earlier document."))
        if document.restarts_cooling_off:
            message = _(
                "The customer may cool off within %(days)s days of getting the new document, and then owes nothing."
            )
            found.warnings.append(message % {"days": self.catalog.policy.cooling_off_days})
        return found


@route("contracts/<int:pk>/reissue/", name="reissue_contract_document")
class ReissueForContract(Reissue):
    @cached_property
    def application(self) -> Application:
        return get_object_or_404(visible(self.request), contract=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.application.customer) if self.application.customer else super().crumbs()

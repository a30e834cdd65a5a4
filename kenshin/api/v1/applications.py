"""Applications and their documents. A sales agent's token sees only that agent's own."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s
from rest_framework.exceptions import PermissionDenied

from kenshin.api.fields import Day, Input, Output, Previewable, Query, SupplyPointNumber, missing_field, texts
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.api.v1 import customers
from kenshin.api.v1.contracts import SizedOutput
from kenshin.api.v1.plans import ImportantMatters, plan_coded
from kenshin.api.v1.requests import Consequence, Reasoned, consequence, request_of, size_input
from kenshin.api.views import pdf_file
from kenshin.common.refusal import Refusal
from kenshin.contracts import documents, models
from kenshin.contracts.operations import application_corrections, applications
from kenshin.contracts.operations.premises import MAX_REASON
from kenshin.contracts.operations.reissuing import reissue_contract_document
from kenshin.contracts.search import MAX_LENGTH, find_applications
from kenshin.contracts.sizes import read_size, size_columns, size_refusal
from kenshin.contracts.visibility import applications_for, is_sales_agent
from kenshin.tariffs.models import Plan

READ = Scope("applications:read", gettext_lazy("Read applications and their documents"))
WRITE = Scope("applications:write", gettext_lazy("Submit and withdraw applications"))
DECIDE = Scope("applications:decide", gettext_lazy("Accept, reject and cool off applications"))
VIEW, ADD, CHANGE = "contracts.view_application", "contracts.add_application", "contracts.change_application"


class NewApplication(customers.Contact, customers.Billing):
    customer = s.CharField(
        required=False,
        max_length=20,
        help_text="An existing customer's number, in place of the name and contact details.",
    )
    supply_point = SupplyPointNumber()
    postcode = customers.postcode_field(help_text="Of `address`.")
    address = s.CharField(max_length=200, help_text="The place of supply.")
    premises = s.CharField(required=False, max_length=50, help_text="That of another contract at the same place.")
    metering_day = s.IntegerField(required=False, min_value=1, max_value=31)
    wiring = s.ChoiceField(models.Contract.Wiring.values, required=False, help_text="By default the plan's usual.")
    frequency = s.ChoiceField([50, 60], required=False)
    start_on = Day()
    plan = s.CharField(max_length=50)
    size = size_input("Leave it out where the plan measures it or has none.")
    amperes = s.IntegerField(required=False, help_text="In place of `size`, on a plan that goes by amperes.")
    options = texts(required=False, max_length=20)
    payment_method = s.ChoiceField(models.PaymentMethod.values)
    bank_account = customers.NewBankAccount(required=False)
    paper = s.BooleanField(required=False)
    matters = s.CharField(
        max_length=64, help_text="The `digest` of the important matters that the applicant was shown."
    )
    consents_to_matters = s.BooleanField()
    year_round = s.BooleanField(required=False, help_text="The applicant confirms year-round use.")
    gas = s.BooleanField(required=False, help_text="The premises have a gas plan, to be billed together.")
    gives_up_discounts = s.BooleanField(required=False, help_text="The applicant gives up what the plan excludes.")
    channel = s.ChoiceField(models.Application.Channel.values)


class ApplicationCorrection(NewApplication):
    reason = s.CharField(max_length=MAX_REASON, help_text="The applicant is told this.")
    agent = s.CharField(max_length=100, allow_null=True, help_text="The name of the company that sold.")

    def get_fields(self) -> dict[str, Any]:
        """Only what changes is sent. A new plan, size or option needs `matters` and `consents_to_matters`."""
        fields = super().get_fields()
        del fields["customer"]
        fields["premises"] = s.CharField(max_length=50, allow_blank=True, help_text=fields["premises"].help_text)
        for name, field in fields.items():
            field.required = name == "reason"
        return fields


class Reissue(Input):
    reason = s.CharField(max_length=MAX_REASON, help_text="The customer is told this.")
    was_wrong = s.BooleanField(
        default=False,
        help_text="The earlier one was wrong when issued, so a cooling-off period that is over starts again.",
    )


class Application(SizedOutput):
    id = s.IntegerField()
    number = s.CharField()
    status = s.ChoiceField(models.Application.Status.values)
    customer = s.CharField(source="customer.number", allow_null=True)
    contract = s.IntegerField(source="contract_id", allow_null=True)
    name = s.CharField()
    kana = s.CharField()
    email = s.CharField()
    phone = s.CharField()
    language = s.CharField()
    electronic_consent = s.BooleanField()
    supply_point = SupplyPointNumber()
    postcode = s.CharField()
    address = s.CharField()
    billing_name = s.CharField()
    billing_postcode = s.CharField()
    billing_address = s.CharField()
    premises = s.CharField()
    metering_day = s.IntegerField(allow_null=True)
    wiring = s.CharField()
    frequency = s.IntegerField(allow_null=True)
    start_on = Day()
    plan = s.CharField(source="plan.code")
    options = texts()
    payment_method = s.ChoiceField(models.PaymentMethod.values)
    bank_account = customers.BankAccount(allow_null=True)
    paper = s.BooleanField()
    matters = s.CharField(source="matters_id")
    year_round = s.BooleanField()
    gas = s.BooleanField()
    gives_up_discounts = s.BooleanField()
    channel = s.ChoiceField(models.Application.Channel.values)
    agent = s.CharField(source="agent.name", allow_null=True)
    received_on = Day()
    decided_on = Day(allow_null=True)
    reason = s.CharField()
    document_on = Day(allow_null=True, help_text="When the contract document was delivered.")
    cool_off_through = s.SerializerMethodField(help_text="Null where there is no cooling-off, or it has not begun.")

    def get_cool_off_through(self, application: models.Application) -> date | None:
        return applications.last_day_to_cool_off(application) if application.has_cooling_off else None


class Acceptance(Reasoned):
    start_on = Day(required=False, help_text="The start that the grid operator confirmed, if it is another.")
    metering_day = s.IntegerField(required=False, min_value=1, max_value=31)
    rider_from_start = s.BooleanField(default=False, help_text="Start a rider with the supply. It needs a `reason`.")
    agree = s.BooleanField(default=False, help_text="The applicant has since agreed to give up what the plan excludes.")
    accept_unusual = s.BooleanField(default=False, help_text="Accept it even if its start looks like a slip.")


class Rejection(Input):
    reason = s.CharField(max_length=MAX_REASON, help_text="The applicant is told this.")


class CoolingOff(Reasoned):
    received_on = Day(required=False, help_text="The day the customer sent their notice. By default, today.")


class Delivery(Input):
    delivered_on = Day()


class Document(Output):
    kind = s.ChoiceField(models.Document.Kind.values)
    issued_on = Day()
    filename = s.CharField()
    revision = s.IntegerField(help_text="A correction or a reissue adds one.")
    reason = s.CharField(help_text="Why a later revision was issued.")
    restarts_cooling_off = s.BooleanField()


class DocumentRevision(Query):
    revision = s.IntegerField(required=False, min_value=1, max_value=32767, help_text="By default the latest.")


class ApplicationFilter(Paging):
    status = s.ChoiceField(models.Application.Status.values, required=False)
    customer = s.CharField(required=False, max_length=20)
    contract = s.IntegerField(required=False)
    q = s.CharField(required=False, max_length=MAX_LENGTH, help_text="As for customers, or an application's number.")


def _visible(call: Call) -> QuerySet[models.Application]:
    return applications_for(call.user).select_related("customer", "plan", "bank_account", "agent")


def _application(call: Call, id: int) -> models.Application:
    return get_object_or_404(_visible(call), pk=id)


def _size_values(call: Call, plan: Plan) -> dict[str, Any]:
    if "size" not in call.data:
        return {}
    size = read_size(call.data["size"], unit=plan.size)
    if call.data.get("amperes", size.amperes) != size.amperes:
        raise size_refusal(_("`size` and `amperes` differ. Send only one of them."), unit=plan.size)
    return dict(size_columns(size))


def _known_customer(call: Call) -> dict[str, Any]:
    """Tying an application to what is in the book already is for those who may see the book."""
    if "customer" in call.data or "premises" in call.data:
        if is_sales_agent(call.user):
            message = _("A sales agent cannot name an existing customer or premises. Leave them out.")
            raise PermissionDenied(message, "permission_denied")
        call.require(customers.READ, customers.VIEW)
    if "customer" not in call.data:
        return {}
    if (customer := models.Customer.objects.filter(number=call.data["customer"]).first()) is None:
        raise Refusal("unknown_customer", _("No customer has this number. Check it."), place=("customer",))
    return {"customer": customer} | {name: getattr(customer, name) for name in map(str, customers.Contact().fields)}


@endpoint("GET applications/", READ, VIEW, query=ApplicationFilter, answer=Application, many="paged")
def list_applications(call: Call) -> object:
    """List or search the applications."""
    rows = find_applications(_visible(call), call.query["q"]) if "q" in call.query else _visible(call)
    return filtered(rows, call, status="status", customer="customer__number", contract="contract")


@endpoint("POST applications/", WRITE, ADD, body=NewApplication, answer=Application, status=201)
def submit_application(call: Call) -> object:
    """Submit an application, which issues its pre-contract document."""
    values = call.data | _known_customer(call)
    values |= {"plan": plan_coded(call, values["plan"]), "bank_account": customers.new_account(values)}
    digest, accept_unusual = values.pop("matters"), values.pop("accept_unusual", False)
    if values["plan"].size == Plan.SizeUnit.AMPERES and values.keys().isdisjoint({"amperes", "size"}):
        raise missing_field("amperes")
    values = {"wiring": ""} | values | _size_values(call, values["plan"])
    values.pop("size", None)
    application = models.Application(**values, entered_by=call.user)
    applications.submit_application(application, matters_digest=digest, today=call.today, accept_unusual=accept_unusual)
    return application


@endpoint("GET applications/<int:id>/", READ, VIEW, answer=Application)
def get_application(call: Call, id: int) -> object:
    """Get an application."""
    return _application(call, id)


@endpoint("POST applications/<int:id>/correct/", WRITE, ADD, body=ApplicationCorrection, answer=Application)
def correct_application(call: Call, id: int) -> object:
    """Correct a waiting application, which issues its pre-contract document anew.

    Send only what changes. Another plan, size or option needs `matters` and `consents_to_matters` again.
    """
    application = _application(call, id)
    _known_customer(call)
    values = {name: value for name, value in call.data.items() if name in application_corrections.CORRECTABLE}
    readers: dict[str, Callable[[], object]] = {
        "plan": lambda: plan_coded(call, call.data["plan"]),
        "bank_account": lambda: customers.new_account(call.data),
        "agent": lambda: _agent_named(call),
    }
    values |= {name: read() for name, read in readers.items() if name in values}
    application_corrections.correct_application(
        application,
        values=values | _size_values(call, values.get("plan", application.plan)),
        request=request_of(call),
        matters_digest=call.data.get("matters", "") if call.data.get("consents_to_matters") else "",
        accept_unusual=call.data.get("accept_unusual", False),
    )
    return application


def _agent_named(call: Call) -> models.Agent | None:
    if is_sales_agent(call.user):
        raise PermissionDenied(_("A sales agent cannot name another company. Leave it out."), "permission_denied")
    agent = models.Agent.objects.filter(name=call.data["agent"]).first()
    if call.data["agent"] and agent is None:
        raise Refusal("unknown_agent", _("No sales agent has this name. Check it."), place=("agent",))
    return agent


@endpoint(
    "POST applications/<int:id>/reissue/",
    DECIDE,
    "contracts.change_customer",
    body=Reissue,
    answer=Document,
    status=201,
)
def reissue_document(call: Call, id: int) -> object:
    """Issue the contract document again, with the customer's and the contract's particulars as they are now."""
    return reissue_contract_document(_application(call, id), request=request_of(call), was_wrong=call.data["was_wrong"])


@endpoint("POST applications/<int:id>/accept/", DECIDE, CHANGE, body=Acceptance, answer=Application)
def accept_application(call: Call, id: int) -> object:
    """Form the contract, and issue its post-contract document."""
    application = _application(call, id)
    applications.accept_application(
        application,
        request=replace(request_of(call), effective_on=call.data.get("start_on")),
        metering_day=call.data.get("metering_day"),
        rider_from_start=call.data["rider_from_start"],
        agree=call.data["agree"],
        accept_unusual=call.data["accept_unusual"],
    )
    return application


@endpoint("POST applications/<int:id>/reject/", DECIDE, CHANGE, body=Rejection, answer=Application)
def reject_application(call: Call, id: int) -> object:
    """Reject an application."""
    application = _application(call, id)
    applications.reject_application(application, request=request_of(call))
    return application


@endpoint("POST applications/<int:id>/withdraw/", WRITE, ADD, body=Reasoned, answer=Application)
def withdraw_application(call: Call, id: int) -> object:
    """Withdraw an application that is not decided yet."""
    application = _application(call, id)
    applications.withdraw_application(application, request=request_of(call))
    return application


@endpoint(
    "POST applications/<int:id>/cool-off/", DECIDE, CHANGE, query=Previewable, body=CoolingOff, answer=Consequence
)
def cool_off(call: Call, id: int) -> object:
    """Undo a door-to-door or telephone sale."""
    return consequence(call, applications.cool_off(_application(call, id), request=request_of(call)))


@endpoint("POST applications/<int:id>/delivered/", WRITE, ADD, body=Delivery, answer=Application)
def record_document_delivered(call: Call, id: int) -> object:
    """Record that the contract document was handed over or posted.

    The cooling-off period runs from the first delivery, so a later one changes nothing.
    """
    application = _application(call, id)
    if not application.document_on:
        applications.record_hand_over(application, delivered_on=call.data["delivered_on"], today=call.today)
    return application


@endpoint("GET applications/<int:id>/important-matters/", READ, VIEW, answer=ImportantMatters)
def get_matters_shown(call: Call, id: int) -> object:
    """Get the important matters as the applicant was shown them."""
    return documents.matters_json(_application(call, id).matters)


@endpoint("GET applications/<int:id>/documents/", READ, VIEW, answer=Document, many="all")
def list_documents(call: Call, id: int) -> object:
    """List the documents issued for an application."""
    return _application(call, id).documents.defer("pdf").order_by("pk")


@endpoint("GET applications/<int:id>/documents/<slug:kind>/", READ, VIEW, query=DocumentRevision, answer=FileResponse)
def get_document_pdf(call: Call, id: int, kind: str) -> object:
    """Get a document exactly as it was issued.

    `kind` is `pre_contract` or `post_contract`.
    """
    document = get_object_or_404(_application(call, id).documents.revision(kind, call.query.get("revision")))
    return pdf_file(bytes(document.pdf), document.filename)

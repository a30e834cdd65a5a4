"""What the actions on a contract have in common, and how each gets its URL and its button."""

from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common.text import listed
from kenshin.console.base import DayField, Page
from kenshin.console.changes.confirming import ConfirmedPage
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, action, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, consequence_of
from kenshin.contracts.eligibility import check_not_future
from kenshin.contracts.models import Contract
from kenshin.contracts.operations.premises import MAX_REASON, Outcome, Request
from kenshin.contracts.queries import terms_on
from kenshin.contracts.situation import Situation
from kenshin.contracts.timed_options import options_in_force

VIEW, CHANGE = "contracts.view_contract", "contracts.add_change"
TERMINATE, CORRECT = "contracts.terminate", "contracts.correct"

A = TypeVar("A", bound="type[ContractAction]")

# The titles and URL names of the changes that can be made as corrections.
corrections: list[tuple[StrOrPromise, str]] = []


def reason_field(*, required: bool = True, **kwargs: Any) -> forms.CharField:
    kwargs.setdefault("label", _("reason"))
    return forms.CharField(required=required, max_length=MAX_REASON, widget=forms.Textarea, **kwargs)


class ContractPage(Page):
    @cached_property
    def contract(self) -> Contract:
        contracts = Contract.objects.select_related("customer", "supply_point", "mark")
        return get_object_or_404(contracts, pk=self.kwargs["pk"])

    @property
    def situation(self) -> Situation:
        return Situation.of(self.contract, self.today)

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.contract.customer)

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        contract, terms = self.contract, terms_on(self.contract, self.today)
        options = options_in_force(contract, terms, on=self.today, catalog=self.situation.catalog)
        return [
            (_("customer"), contract.customer),
            (_("place of supply"), contract.address),
            (_("supply point number"), contract.supply_point),
            (_("plan"), terms),
            (_("options"), listed(map(str, options))),
            (_("payment method"), terms.get_payment_method_display()),
        ]


class ContractAction(ContractPage, ConfirmedPage):
    permission = CHANGE
    correction: ClassVar[bool] = False

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not (self.correction or self.possible(self.situation)):
            messages.warning(request, _("That cannot be done on this contract now."))
            return redirect(self.back_url())
        return super().get(request, *args, **kwargs)


class ChangeAction(ContractAction):
    """Makes a dated change. `usual_day` says which day is used if none is given; empty requires one."""

    day_label: StrOrPromise = _("effective on")
    usual_day: StrOrPromise = _("Leave empty for the next metering day.")

    def questions(self) -> dict[str, forms.Field]:
        return {}

    def change(self, data: Data, request: Request) -> Outcome:
        raise NotImplementedError

    def day_fields(self) -> dict[str, forms.Field]:
        usual = "" if self.correction else self.usual_day
        return {"effective_on": DayField(label=self.day_label, required=not usual, help_text=usual)}

    def fields(self) -> dict[str, forms.Field]:
        fields = self.questions() | self.day_fields()
        if not self.correction:
            help_text = _("Only if the request came before today, as a letter does.")
            fields["received_on"] = DayField(label=_("received on"), required=False, help_text=help_text)
        return fields | {"reason": reason_field(required=self.correction)}

    def request_from(self, data: Data) -> Request:
        check_not_future(data.get("received_on") or self.today, today=self.today, field="received_on")
        return Request(
            today=self.today,
            received_on=data.get("received_on"),
            effective_on=data.get("effective_on"),
            by=self.by,
            reason=data.get("reason", ""),
            correction=self.correction,
            accept_unusual=self.accept_unusual,
        )

    def act(self, data: Data) -> Consequence:
        return consequence_of(self.change(data, self.request_from(data)).amendments, self.catalog)


def contract_action(name: str, *, icon: str, order: int, correctable: bool = False) -> Callable[[A], A]:
    """Serve the action and offer it while it is possible. A `correctable` one gets a twin that reaches the past."""

    def register(view: A) -> A:
        path = name.replace("_", "-")
        route(f"contracts/<int:pk>/{path}/", name=name)(view)
        action(
            Contract,
            view.title,
            f"admin:{name}",
            permission=view.permission,
            icon=icon,
            order=order,
            possible=lambda contract, today: bool(view.possible(Situation.of(contract, today))),
        )
        if correctable:
            intro = _("This is a correction. It may reach into the past and into billed days, and must say why.")
            twin = type(f"Correct{view.__name__}", (view,), {"permission": CORRECT, "correction": True, "intro": intro})
            route(f"contracts/<int:pk>/correct/{path}/", name=f"correct_{name}")(twin)
            corrections.append((view.title, f"admin:correct_{name}"))
        return view

    return register

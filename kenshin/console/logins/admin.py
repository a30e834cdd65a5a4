"""Helping a caller into the customer pages. Staff never see a customer's password or link."""

from collections.abc import Sequence
from typing import Any

from allauth.mfa.utils import is_mfa_enabled
from django import forms
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.console.base import OperationPage
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, panel, route
from kenshin.contracts.models import Customer
from kenshin.portal.accounts import logins


class HelpForm(forms.Form):
    afresh = forms.BooleanField(
        label=_("Also remove the password and two-step sign-in"),
        help_text=_("For a lost phone or a stolen password. First make sure who is calling."),
        required=False,
    )


@route("customers/<int:pk>/login/", name="customer_login")
class HelpPage(OperationPage):
    permission = "contracts.change_customer"
    title = _("Mail a link to set the password")
    form_class = HelpForm
    submit_label = _("Send the link")
    done_message = _("The link is on its way.")

    @cached_property
    def customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return customer_crumbs(self.customer)

    def facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        return [(_("email"), self.customer.email)]

    def perform(self, form: HelpForm) -> None:
        logins.help_in(self.customer, afresh=form.cleaned_data["afresh"], by=self.by)


@panel(Customer, _("My page"), "console/logins/state.html", permission="contracts.view_customer", order=60, side=True)
def state(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    if not customer.email:
        return None
    login = logins.login_at(customer.email)
    return {"login": login, "two_step": bool(login and is_mfa_enabled(login))}

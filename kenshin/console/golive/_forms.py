"""The control totals and the mail test."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import GoLive
from kenshin.common.values import parse_int
from kenshin.console.access.names import name_of
from kenshin.console.base import DayField, OperationPage
from kenshin.console.golive import _operations
from kenshin.console.golive._totals import FIGURES
from kenshin.console.registry import Link, route
from kenshin.contracts.forms import ParsedField
from kenshin.tariffs.models import Retailer

TITLE = gettext_lazy("Going live")
VIEW, CHANGE = "billing.view_golive", "billing.change_golive"


class UnderGoLive(OperationPage):
    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:go_live"))]


class _TotalField(ParsedField):
    widget = forms.TextInput({"inputmode": "numeric"})
    parse = staticmethod(lambda text: parse_int(text, units=("円", "件")))


class _TotalsForm(forms.Form):
    totals_on = DayField(label=gettext_lazy("day of the earlier system's figures"))
    contracts = _TotalField(
        label=gettext_lazy("contracts under supply"), help_text=gettext_lazy("Those that were supplied on that day.")
    )
    receivables = _TotalField(
        label=gettext_lazy("unpaid bills (yen)"), help_text=gettext_lazy("Before any credit is taken off.")
    )
    credit = _TotalField(label=gettext_lazy("customers' credit (yen)"))
    deposits = _TotalField(label=gettext_lazy("customers' deposits (yen)"))


@route("go-live/totals/", name="go_live_totals")
class EnterTotals(UnderGoLive):
    permission = CHANGE
    title = gettext_lazy("Enter the earlier system's figures")
    intro = gettext_lazy("Take them from its own reports, and not from the files that you import. Enter 0 for none.")
    form_class = _TotalsForm

    def get_initial(self) -> dict[str, Any]:
        return forms.model_to_dict(GoLive.current(), ["totals_on", *FIGURES])

    def perform(self, form: _TotalsForm) -> None:
        _operations.enter_totals({name: form.cleaned_data[name] for name in ("totals_on", *FIGURES)})


@route("go-live/mail/", name="go_live_mail")
class TryMail(UnderGoLive):
    permission = CHANGE
    title = submit_label = gettext_lazy("Send a test mail")
    intro = gettext_lazy("It goes to you alone, at once, through the server that carries customers' mail.")
    done_message = ""
    acts_once = False

    @property
    def member(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("Sent from"), Retailer.current().email), (_("Sent to"), self.member.email)]

    def perform(self, form: Any) -> None:
        answer = _operations.try_mail(name=name_of(self.member), email=self.member.email, today=self.today)
        message = _("The server took the test (%(answer)s). Check that it arrives, and not as junk mail.")
        messages.success(self.request, message % {"answer": answer})

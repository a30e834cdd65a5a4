"""Direct-debit requests: making one, downloading it, and seeing what came of it."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django import forms
from django.http import HttpRequest, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_yen
from kenshin.console.base import DayField, OperationPage, Page, page_of
from kenshin.console.payments.base import ReasonForm
from kenshin.console.registry import Attention, Link, Section, attention, nav, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.payments.debits import requests
from kenshin.payments.models import DebitRequest
from kenshin.tariffs.queries import Catalog

VIEW = "payments.view_debitrequest"
TITLE = gettext_lazy("Debit requests")
# Banks answer within a few business days.
RESULT_EXPECTED = timedelta(days=7)
LISTED = 10

nav(Section.PAYMENTS, TITLE, "admin:debit_requests", icon="account_balance", permission=VIEW, order=20)


@route("debits/", name="debit_requests")
class Requests(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/payments/requests.html"

    def context(self) -> dict[str, Any]:
        return {"page": page_of(self.request, DebitRequest.objects.order_by("-debit_on", "-pk"))}


class DayForm(forms.Form):
    debit_on = DayField(label=gettext_lazy("debit day"), help_text=gettext_lazy("As agreed with your bank."))


@route("debits/new/", name="debit_request_make")
class Make(OperationPage):
    permission = "payments.add_debitrequest"
    title = submit_label = gettext_lazy("Make a request")
    intro = gettext_lazy("It takes every open bill that is paid by direct debit and is in no other request.")
    done_message = gettext_lazy("The request is made. Download it and send it to your bank.")
    form_class = DayForm

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:debit_requests"))]

    def act(self, data: Data) -> Consequence:
        day, left_out = data["debit_on"], []
        if requests.request_on(day):
            message = _("This day has a request already. Download that again, or cancel it first.")
            raise Refusal("already_requested", message, place=("debit_on",))
        draft, _lines = requests.draft_request(
            debit_on=day, today=self.today, on_left_out=lambda number, why: left_out.append(why.message)
        )
        problems = left_out[:LISTED]
        if left_out:
            problems.insert(0, _("Bills left out: %(count)s.") % {"count": len(left_out)})
        if not draft.count:
            raise Refusal("nothing_to_request", " ".join([_("No bill is waiting to be debited."), *problems]))
        values = {"count": f"{draft.count:,}", "amount": format_yen(draft.amount), "day": format_day(day)}
        summary = _("The bank will be asked for %(amount)s on %(day)s, in %(count)s debits.") % values
        if self.confirming:
            self.made = requests.make_request(debit_on=day, today=self.today, by=self.by, on_left_out=lambda *_: None)
        return Consequence(warnings=list(filter(None, [summary, requests.closed_day_warning(day), *problems])))

    def confirmed(self) -> str | None:
        return reverse("admin:debit_request", args=[self.made.pk]) if self.made.pk else None


@route("debits/<int:pk>/", name="debit_request")
class RequestPage(Page):
    permission = VIEW
    template_name = "console/payments/request.html"

    @cached_property
    def debit_request(self) -> DebitRequest:
        return get_object_or_404(DebitRequest, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return _("Direct debit of %(day)s") % {"day": format_day(self.debit_request.debit_on)}

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:debit_requests"))]

    def context(self) -> dict[str, Any]:
        one, failed = self.debit_request, self.request.GET.get("tab") == "failed"
        rows: Any = (
            one.failures.select_related("customer").order_by("line")
            if failed
            else one.debits.select_related("contract__customer", "account").order_by("line", "pk")
        )
        return {"one": one, "failed": failed, "page": page_of(self.request, rows)}


@route("debits/<int:pk>/file/", name="debit_request_file")
class Download(Page):
    permission = "console.unmask_accounts"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        one = get_object_or_404(DebitRequest.objects.exclude(status=DebitRequest.Status.CANCELLED), pk=kwargs["pk"])
        headers = {"Content-Disposition": f'attachment; filename="debits-{one.debit_on}.txt"'}
        return StreamingHttpResponse(requests.file_of(one), content_type="application/octet-stream", headers=headers)


@route("debits/<int:pk>/cancel/", name="debit_request_cancel")
class Cancel(OperationPage):
    permission = "payments.change_debitrequest"
    title = submit_label = gettext_lazy("Cancel the debit request")
    done_message = gettext_lazy("The debit request is cancelled.")
    form_class = ReasonForm
    dangerous = True

    @cached_property
    def one(self) -> DebitRequest:
        return get_object_or_404(DebitRequest, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        own = Link(format_day(self.one.debit_on), reverse("admin:debit_request", args=[self.one.pk]))
        return [Link(TITLE, reverse("admin:debit_requests")), own]

    def facts(self) -> list[tuple[str, object]]:
        return [(_("debit day"), format_day(self.one.debit_on)), (_("amount"), format_yen(self.one.amount))]

    def act(self, data: Data) -> Consequence:
        requests.cancel_request(self.one, by=self.by, **data)
        freed = _("Its bills with no result yet can go into another request.")
        bank = _(
            "The bank is not told. If it has the file, withdraw it there first, or customers may be debited twice."
        )
        return Consequence(warnings=[freed, bank])


@attention(permission=VIEW)
def missing_results(today: date, catalog: Catalog) -> Iterator[Attention]:
    for one in DebitRequest.objects.filter(status=DebitRequest.Status.WAITING, debit_on__lt=today - RESULT_EXPECTED):
        yield Attention(
            _("The direct debit of %(day)s has no result yet") % {"day": format_day(one.debit_on)},
            _("Its bills count as unpaid until the bank's result is imported."),
            reverse("admin:debit_request", args=[one.pk]),
        )

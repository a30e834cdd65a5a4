"""Finding a customer, the page that has everything about one, and the list of contracts."""

from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, Prefetch, QuerySet, prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from kenshin.common import clock
from kenshin.console.base import Page, page_of
from kenshin.console.base._downloads import downloading
from kenshin.console.base.paging import PER_PAGE
from kenshin.console.bills._past import find_past_bill
from kenshin.console.bills.lookup import find_bill
from kenshin.console.customers.overview import Overview, _usage_charts, with_terms
from kenshin.console.registry import Link, Section, nav, panel, route
from kenshin.contracts.addressing import forwarding_in_force
from kenshin.contracts.models import Application, Contract, Customer, Terms
from kenshin.contracts.search import find_applications, find_customers
from kenshin.contracts.situation import Situation
from kenshin.contracts.visibility import applications_for
from kenshin.tariffs.queries import Catalog

CUSTOMERS, CONTRACTS = "contracts.view_customer", "contracts.view_contract"
CONTRACTS_PER_PAGE = 10
# A search sorts its matches in memory, so its download holds fewer than a list's.
_MOST_FOUND = 10_000

nav(Section.CUSTOMERS, _("Customers"), "admin:customers", icon="group", permission=CUSTOMERS, order=10)
nav(Section.CUSTOMERS, _("Contracts"), "admin:contracts", icon="contract", permission=CONTRACTS, order=20)


def _with_place(customers: list[Customer]) -> list[Customer]:
    latest = Prefetch("contracts", Contract.objects.order_by("-start_on", "pk")[:1], to_attr="latest")
    prefetch_related_objects(customers, latest)
    return customers


@route("customers/", name="customers")
class Customers(Page):
    permission = CUSTOMERS
    title = _("Customers")
    template_name = "console/customers/list.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, Customer.objects.order_by("-pk"))
        return {"page": page, "customers": _with_place(page.rows)}


@route("search/", name="search")
class Search(Page):
    """Goes straight to the bill, the customer or the waiting application if there is only one."""

    permission = CUSTOMERS
    title = _("Search")
    template_name = "console/customers/list.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        text = request.GET.get("q", "").strip()
        if not text:
            return redirect("admin:customers")
        if request.user.has_perm("billing.view_bill") and (bill := find_bill(text)):
            return redirect("admin:bill", bill.pk)
        if download := downloading(request):
            batch = download.batch(lambda: self._all_found, count=lambda most: len(self._all_found), most=_MOST_FOUND)
            waiting = page_of(request, self._waiting_applications(text)).rows
            return self.render_to_response(self.get_context_data(customers=_with_place(batch), applications=waiting))
        found = find_customers(text, limit=PER_PAGE + 1)
        waiting = list(self._waiting_applications(text)[: PER_PAGE + 1])
        # An old reference may look like any other number, so it comes last.
        if not (found or waiting) and request.user.has_perm("billing.view_pastbill") and (past := find_past_bill(text)):
            return redirect("admin:past_bill", past.pk)
        if len(waiting) == 1 and not found:
            return redirect("admin:application", waiting[0].pk)
        if len(found) == 1 and not waiting:
            return redirect("admin:customer", found[0].pk)
        shown = _with_place(found[:PER_PAGE])
        context = {
            "customers": shown,
            "applications": waiting[:PER_PAGE],
            "more": max(len(found), len(waiting)) > PER_PAGE,
        }
        return self.render_to_response(self.get_context_data(searched=text, **context))

    @cached_property
    def _all_found(self) -> list[Customer]:
        return find_customers(self.request.GET["q"].strip(), limit=_MOST_FOUND + 1)

    def _waiting_applications(self, text: str) -> QuerySet[Application]:
        user = cast(User, self.request.user)
        if not user.has_perm("contracts.view_application"):
            return Application.objects.none()
        waiting = applications_for(user).filter(status=Application.Status.RECEIVED)
        return find_applications(waiting, text).order_by("pk")


@route("customers/<int:pk>/", name="customer")
class CustomerPage(Page):
    permission = CUSTOMERS
    template_name = "console/customers/customer.html"

    @cached_property
    def customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return self.customer.name

    def crumbs(self) -> list[Link]:
        return [Link(_("Customers"), reverse("admin:customers"))]

    def context(self) -> dict[str, Any]:
        return {"customer": self.customer}


@panel(Customer, _("Contact details"), "console/customers/contact.html", permission=CUSTOMERS, order=10, side=True)
def contact(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    return {"forwarding": forwarding_in_force(customer.forwardings.all(), on=clock.today())}


@panel(Customer, _("Contracts"), "console/customers/contracts.html", permission=CONTRACTS, order=10)
def contracts(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    running_first = customer.contracts.order_by(F("end_on").desc(nulls_first=True), "pk")
    page = page_of(request, with_terms(running_first).select_related("mark", "application"), size=CONTRACTS_PER_PAGE)
    today, catalog = clock.today(), Catalog()
    usage = _usage_charts(page.rows, catalog)
    Situation.prepare(page.rows, today, catalog)
    return {"page": page, "contracts": [(Overview(row, today, catalog), usage.get(row.pk)) for row in page.rows]}


@route("contracts/", name="contracts")
class Contracts(Page):
    permission = CONTRACTS
    title = _("Contracts")
    template_name = "console/customers/contract_list.html"

    def context(self) -> dict[str, Any]:
        catalog, rows = Catalog(), Contract.objects.all()
        states = {
            "supplied": (_("Being supplied"), rows.supplied_on(self.today)),
            "coming": (_("Not yet supplied"), rows.supplied_from(self.today).filter(start_on__gt=self.today)),
            "ending": (_("Due to end"), rows.supplied_on(self.today).exclude(end_on=None)),
            "ended": (_("Supply ended"), rows.filter(end_on__lte=self.today)),
        }
        if (state := self.request.GET.get("state", "")) in states:
            rows = states[state][1]
        if plan := catalog.plans_by_code.get(self.request.GET.get("plan", "")):
            rows = rows.filter(Exists(Terms.objects.on(self.today).filter(contract=OuterRef("pk"), plan=plan)))
        page = page_of(self.request, with_terms(rows).order_by("-pk"))
        return {
            "page": page,
            "overviews": [Overview(row, self.today, catalog) for row in page.rows],
            "states": [(code, label) for code, (label, _rows) in states.items()],
            "plans": catalog.plans.values(),
        }

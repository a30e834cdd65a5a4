"""Instalment plans: making one in two steps, following it, and replacing or cancelling it."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import OpenItem
from kenshin.common import clock
from kenshin.common.calendar import DAY, add_months
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.console.base import DayField, OperationPage, Page, page_of
from kenshin.console.dunning.overdue import DEBTS
from kenshin.console.payments.base import ReasonForm, YenField
from kenshin.console.registry import Link, action, panel, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Customer
from kenshin.payments.dunning import instalments
from kenshin.payments.dunning.schedules import running_plan, schedules_of
from kenshin.payments.models import InstalmentPlan
from kenshin.payments.queries import collected_by
from kenshin.payments.ways import transfer_account

VIEW, ADD, CHANGE = (f"payments.{verb}_instalmentplan" for verb in ("view", "add", "change"))
RUNNING = InstalmentPlan.Status.RUNNING
MAKE = _("Make an instalment plan")
SHOWN = 5
USUAL_MONTHS = 12


def _can_plan(customer: Customer, today: date) -> bool:
    return customer.open_items.filter(due_on__lt=today).exists() and not running_plan(customer.pk, today=today)


action(Customer, MAKE, "admin:instalments_choose", permission=ADD, icon="event_repeat", possible=_can_plan, order=81)


@panel(Customer, _("instalment plans"), "console/dunning/plan.html", permission=VIEW, order=6)
def plans_of(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    if not (plans := list(customer.instalment_plans.order_by("-pk")[:SHOWN])):
        return None
    running = [plan for plan in plans if plan.status == RUNNING]
    return {
        "schedules": schedules_of(running, today=clock.today()),
        "ended": [plan for plan in plans if plan not in running],
    }


@route("debts/instalments/", name="instalment_plans")
class Plans(Page):
    permission = VIEW
    title = DEBTS
    template_name = "console/dunning/plans.html"

    def context(self) -> dict[str, Any]:
        plans = InstalmentPlan.objects.filter(status=RUNNING).select_related("customer").order_by("pk")
        page = page_of(self.request, plans)
        return {"page": page, "schedules": schedules_of(page.rows, today=self.today)}


class OutlineForm(forms.Form):
    """`replaces` is the plan that was running when the form was opened."""

    bills = forms.MultipleChoiceField(label=_("bills to divide"), widget=forms.CheckboxSelectMultiple)
    count = forms.IntegerField(label=_("number of parts"), min_value=1, max_value=instalments.MAX_PARTS)
    first_on = DayField(label=_("day of the first part"), help_text=_("The others follow month by month."))
    replaces = forms.ModelChoiceField(InstalmentPlan.objects.none(), required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, customer: Customer, items: list[OpenItem], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["replaces"].queryset = customer.instalment_plans.all()  # type: ignore[attr-defined]
        self.fields["bills"].choices = [  # type: ignore[attr-defined]
            (item.pk, f"{format_month(item.bill.month)} · {item.bill} · {format_yen(item.owed)}") for item in items
        ]


class _Making(OperationPage):
    permission = ADD
    title = MAKE
    edits_stored = False

    @cached_property
    def customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    @cached_property
    def items(self) -> list[OpenItem]:
        return list(instalments.divisible(self.customer.pk, today=self.today).select_related("bill"))

    def crumbs(self) -> list[Link]:
        return [Link(self.customer.name, reverse("admin:customer", args=[self.customer.pk]))]


@route("customers/<int:pk>/instalments/", name="instalments_choose")
class ChooseBills(_Making):
    intro = _("Next you can change the day and the amount of each part.")
    form_class = OutlineForm
    submit_label = _("Divide into equal parts")
    done_message = ""
    acts_once = False  # It stores nothing.

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"customer": self.customer, "items": self.items}

    def get_initial(self) -> dict[str, Any]:
        numbers = [item.pk for item in self.items]
        collected = collected_by(numbers, today=self.today)
        running = running_plan(self.customer.pk, today=self.today)
        return {
            "bills": [number for number in numbers if number not in collected] or numbers,
            "count": len(running.parts) if running else 3,
            "first_on": self.today + 7 * DAY,
            "replaces": running and running.plan,
        }

    def perform(self, form: OutlineForm) -> str:
        instalments.bills_to_divide(self.customer.pk, bills=form.cleaned_data["bills"], today=self.today)
        outline = urlencode({name: self.request.POST.getlist(name) for name in form.fields}, doseq=True)
        return f"{reverse('admin:instalments_make', args=[self.customer.pk])}?{outline}"


@route("customers/<int:pk>/instalments/parts/", name="instalments_make")
class MakePlan(_Making):
    """The first step's answers are in the query string."""

    intro = _("The parts must add up to what is left of the bills.")
    template_name = "console/dunning/plan_form.html"
    submit_label = _("Confirm")
    done_message = _("The plan is made, and the customer is sent its schedule.")

    @cached_property
    def outline(self) -> Data:
        """Empty if it no longer holds, as when one of its bills has been paid."""
        form = OutlineForm(self.request.GET, customer=self.customer, items=self.items)
        return form.cleaned_data if form.is_valid() else {}

    @property
    def numbers(self) -> range:
        return range(1, self.outline.get("count", 0) + 1)

    @property
    def chosen(self) -> list[OpenItem]:
        return [item for item in self.items if item.pk in self.outline.get("bills", ())]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.outline:
            return redirect("admin:instalments_choose", self.customer.pk)
        return super().get(request, *args, **kwargs)

    def fields(self) -> dict[str, forms.Field]:
        reason = ReasonForm().fields  # It comes last, also in the review.
        if not self.outline:
            return reason
        total, fields = sum(item.owed for item in self.chosen), dict[str, forms.Field]()
        equal = instalments.equal_parts(total=total, count=self.outline["count"], first_on=self.outline["first_on"])
        for n, (day, yen) in enumerate(equal, 1):
            fields[f"due_on_{n}"] = DayField(label=_("Part %(number)s: day") % {"number": n}, initial=day)
            fields[f"amount_{n}"] = YenField(label=_("Part %(number)s: yen") % {"number": n}, initial=yen)
        return fields | reason

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        bills: list[tuple[StrOrPromise, object]] = [(str(item.bill), format_yen(item.owed)) for item in self.chosen]
        return [*bills, (_("Total"), format_yen(sum(item.owed for item in self.chosen)))]

    def context(self) -> dict[str, Any]:
        return {"rows": [(self.form[f"due_on_{n}"], self.form[f"amount_{n}"]) for n in self.numbers]}

    def act(self, data: Data) -> Consequence:
        if not self.outline:
            raise Refusal("nothing_overdue", _("A bill has been paid or corrected meanwhile. Cancel, and start again."))
        bills, parts = self.outline["bills"], [(data[f"due_on_{n}"], data[f"amount_{n}"]) for n in self.numbers]
        terminations = instalments.terminations_for(self.customer.pk, bills=bills, today=self.today)
        plan = instalments.make_plan(
            customer=self.customer,
            bills=bills,
            parts=parts,
            reason=data["reason"],
            replaces=self.outline["replaces"],
            today=self.today,
            by=self.by,
        )
        values = {"total": format_yen(plan.total), "count": len(parts), "day": format_day(parts[-1][0])}
        notes: list[StrOrPromise] = [
            _("Total: %(total)s. Parts: %(count)s. The last is due on %(day)s.") % values,
            _("Meanwhile these bills are not chased, debited or charged to a card. Late interest goes on."),
        ]
        warnings = {
            _("This takes the place of the plan that is running."): self.outline["replaces"],
            _("The termination for debt is withdrawn."): terminations,
            _("The last part is more than a year away. Check its day."): (
                parts[-1][0] > add_months(self.today, USUAL_MONTHS)
            ),
            _("Your account for transfers is not entered, so the notice cannot give it."): not transfer_account(),
        }
        return Consequence(notes=notes, warnings=[text for text, applies in warnings.items() if applies])


@route("debts/instalments/<int:pk>/cancel/", name="instalments_cancel")
class CancelPlan(OperationPage):
    permission = CHANGE
    title = submit_label = _("Cancel the instalment plan")
    intro = _("To mend a day or an amount, replace the plan instead.")
    done_message = _("The instalment plan is cancelled.")
    form_class = ReasonForm
    dangerous = True

    @cached_property
    def plan(self) -> InstalmentPlan:
        return get_object_or_404(InstalmentPlan.objects.select_related("customer"), pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(self.plan.customer.name, reverse("admin:customer", args=[self.plan.customer_id]))]

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        plan = self.plan
        return [(_("entered on"), format_day(plan.made_on)), (_("amount"), format_yen(plan.total))]

    def act(self, data: Data) -> Consequence:
        instalments.cancel_plan(self.plan, reason=data["reason"], today=self.today)
        [schedule] = schedules_of([self.plan], today=self.today)
        message = _("All %(amount)s is due at once. Debits, card charges and dunning go on, and the customer is told.")
        owed = schedule.left + schedule.excess
        return Consequence(warnings=[message % {"amount": format_yen(owed)} if owed else _("No amount changes now.")])

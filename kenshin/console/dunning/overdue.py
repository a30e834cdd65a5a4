"""Overdue bills with how far each has been chased, and the settings of the ladder."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from kenshin.billing.deposits.queries import deposit_held
from kenshin.billing.models import OpenItem
from kenshin.common import clock
from kenshin.common.refusal import save_valid
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.registry import Link, Section, nav, panel, route
from kenshin.contracts.models import Change, Customer, Ground
from kenshin.payments.dunning.queries import Pause, live_proposals, overdue, paused
from kenshin.payments.models import CreditExport, DunningStep, Ladder, Proposal

VIEW = "payments.view_proposal"
DEBTS = _("Debts")

nav(Section.PAYMENTS, DEBTS, "admin:overdue", icon="running_with_errors", permission=VIEW, order=50)


class Standing(NamedTuple):
    item: OpenItem
    days: int
    step: DunningStep | None
    pause: Pause | None
    proposed: bool
    ends_on: date | None
    awaits_notice: bool = False


def overdue_in_order(today: date) -> QuerySet[OpenItem]:
    """Each has its customer's `deposit`."""
    items: QuerySet[OpenItem] = overdue(today).annotate(deposit=deposit_held("customer"))
    return items.order_by("due_on", "bill_id").prefetch_related("customer")


def standings(items: Sequence[OpenItem], today: date) -> list[Standing]:
    numbers = [item.pk for item in items]
    steps = {step.bill_id: step for step in DunningStep.objects.filter(bill__in=numbers).order_by("rung")}
    pauses = paused(OpenItem.objects.filter(pk__in=numbers), today=today)
    # A proposal follows a step, and asking for them costs a sixth of a customer's page.
    proposed = set(live_proposals(today).filter(bill__in=steps).values_list("bill", flat=True) if steps else ())
    notified = Change.objects.scheduled(today).filter(
        contract__customer__in={item.customer_id for item in items},
        kind__in=Change.TERMINATIONS,
        value__ground=Ground.DEBT,
    )
    ends = {number: change.effective_on for change in notified for number in change.value["bills"]}
    return [
        Standing(
            item=one,
            days=(today - one.due_on).days,
            step=steps.get(pk),
            pause=pauses.get(pk),
            proposed=pk in proposed,
            ends_on=ends.get(pk),
            awaits_notice=pk in ends and not ends[pk],
        )
        for pk, one in zip(numbers, items, strict=True)
    ]


@route("debts/", name="overdue")
class Overdue(Page):
    permission = VIEW
    title = DEBTS
    template_name = "console/dunning/overdue.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, overdue_in_order(self.today))
        return {"page": page, "standings": standings(page.rows, self.today), "ladder": Ladder.current()}


@panel(Customer, _("Dunning"), "console/dunning/customer.html", permission=VIEW, order=6)
def dunning(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    today = clock.today()
    shared = list(CreditExport.objects.filter(debts__customer=customer).distinct().order_by("-pk"))
    if not (items := list(overdue_in_order(today).filter(customer=customer))):
        return {"shared": shared} if shared else None
    found = standings(items, today)
    proposals = live_proposals(today) if any(each.proposed for each in found) else Proposal.objects.none()
    return {
        "standings": found,
        "left_alone": any(each.pause == Pause.OLD_DEBT for each in found),
        "proposals": proposals.filter(contract__customer=customer).select_related("contract"),
        "put_off": Proposal.objects.filter(contract__customer=customer, again_on__gt=today),
        "shared": shared,
    }


class LadderForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Ladder
        fields = ["top", "wait_days", "reminder_days", "final_days", "proposal_days", "minimum"]
        help_texts = {
            "wait_days": _("Allow time for payments to be imported. The same wait follows a dispute or a reversal."),
            "reminder_days": _("Counted from the day on which it is sent or posted. Then comes the final notice."),
            "final_days": _("Then a termination is proposed. Nothing is terminated until a person confirms it."),
            "proposal_days": _("Counted from the due date. With 0, only the final notice has to run out."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["proposal_days"].required = False

    def clean_proposal_days(self) -> int:
        return self.cleaned_data["proposal_days"] or 0


@route("debts/settings/", name="ladder")
class LadderPage(OperationPage):
    permission = "payments.change_ladder"
    title = _("dunning settings")
    intro = _("A notice that has been made keeps the days that it gave.")
    form_class = LadderForm

    def crumbs(self) -> list[Link]:
        return [Link(DEBTS, reverse("admin:overdue"))]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": Ladder.current()}

    def perform(self, form: LadderForm) -> None:
        save_valid(form.instance)

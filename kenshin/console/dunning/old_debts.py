"""Debts from the earlier system, and starting or stopping their dunning."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.db.models import Count, QuerySet, Sum
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import Bill, OpenItem
from kenshin.common.text import bracketed, format_yen, labelled, listed, narrow
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.dunning.overdue import DEBTS, VIEW
from kenshin.console.registry import Link, panel, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Change, Customer, Ground
from kenshin.contracts.parsing import customer_number_key
from kenshin.payments.dunning import old_debts
from kenshin.payments.dunning.queries import Pause, paused
from kenshin.payments.models import Ladder, OldDebtDecision

TITLE = _("Old debts")
_NAMED = 30


@route("debts/old/", name="old_debts")
class OldDebts(Page):
    permission = VIEW
    title = DEBTS
    template_name = "console/dunning/old_debts.html"

    def context(self) -> dict[str, Any]:
        items = old_debts.open_old_debts()
        page = page_of(self.request, items.order_by("due_on", "bill_id").prefetch_related("customer", "bill"))
        numbers = [item.pk for item in page.rows]
        waiting = set(old_debts.waiting_old_debts().filter(pk__in=numbers).values_list("pk", flat=True))
        pauses = paused(items.filter(pk__in=numbers), today=self.today)
        totals = items.aggregate(count=Count("pk"), yen=Sum("owed", default=0))
        totals["waiting"] = old_debts.waiting_old_debts().count()
        return {
            "page": page,
            "rows": [(item, item.pk in waiting, self._why_not(item, pauses.get(item.pk))) for item in page.rows],
            "totals": totals | {"started": totals["count"] - totals["waiting"]},
            "decisions": OldDebtDecision.objects.order_by("-pk")[:10],
        }

    def _why_not(self, item: OpenItem, pause: Pause | None) -> StrOrPromise:
        """What would keep it from a reminder even once its dunning is started."""
        if pause and pause != Pause.OLD_DEBT:
            return pause.label
        return _("Not due yet") if item.due_on >= self.today else ""


@panel(Bill, TITLE, "console/dunning/old_debt.html", permission="billing.view_bill", order=10)
def old_debt(request: HttpRequest, bill: Bill) -> dict[str, Any] | None:
    if not bill.is_old_debt:
        return None
    return {"is_open": hasattr(bill, "open_item"), "waiting": old_debts.waiting_old_debts().filter(pk=bill.pk).exists()}


class WhoseOldDebtsForm(forms.Form):
    customers = forms.CharField(
        label=_("Customer numbers"),
        required=False,
        max_length=100_000,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("One on each line. Leave empty for all customers."),
    )

    def clean_customers(self) -> str:
        text: str = self.cleaned_data["customers"]
        numbers = {customer_number_key(one) for one in re.split(r"[\s,、]+", narrow(text)) if one}
        ids = dict(Customer.objects.filter(number__in=numbers).values_list("number", "pk"))
        if unknown := sorted(numbers - ids.keys()):
            message = _("No customer has these numbers: %(numbers)s. Check them.")
            raise forms.ValidationError(message % {"numbers": listed(unknown[:_NAMED])})
        self.cleaned_data["customer_ids"] = list(ids.values()) if text else None
        return text


class _Deciding(OperationPage):
    permission = "payments.change_ladder"
    form_class = WhoseOldDebtsForm

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:old_debts"))]

    def get_initial(self) -> dict[str, Any]:
        return {"customers": self.request.GET.get("customer", "")}


@route("debts/old/start/", name="old_debts_start")
class StartOldDebts(_Deciding):
    title = submit_label = _("Start dunning old debts")
    intro = _("However long overdue it is, each debt starts with a reminder. You see who gets one before you confirm.")
    done_message = _("Dunning of the old debts has started.")

    def act(self, data: Data) -> Consequence:
        decision = old_debts.start_dunning(customer_ids=data["customer_ids"], today=self.today, by=self.by)
        reminded = old_debts.to_be_reminded(decision, today=self.today)
        found = Consequence(notes=[_summary(decision)])
        if count := reminded.values("customer").distinct().count():
            message = _(
                "Customers who will get a reminder, by mail or on paper: %(count)s. It goes with the next daily run, "
                "but no sooner than %(days)s days after the due date and after the import."
            )
            found.warnings.append(message % {"count": f"{count:,}", "days": Ladder.current().wait_days})
            found.notes += _recipients(reminded)
            if count > _NAMED:
                found.notes.append(
                    _("And %(count)s more. The list of old debts has them all.") % {"count": count - _NAMED}
                )
        if spared := decision.debts - reminded.count():
            message = _(
                "Debts that get no reminder for now, being paused, not yet due or spared by the settings: %(count)s."
            )
            found.notes.append(message % {"count": f"{spared:,}"})
        return found


@route("debts/old/stop/", name="old_debts_stop")
class StopOldDebts(_Deciding):
    title = submit_label = _("Stop dunning old debts")
    intro = _("Notices that have not gone are cancelled. If you start again, each debt goes on from where it was.")
    done_message = _("Dunning of the old debts has stopped.")

    def act(self, data: Data) -> Consequence:
        decision = old_debts.stop_dunning(customer_ids=data["customer_ids"], today=self.today, by=self.by)
        found = Consequence(notes=[_summary(decision)])
        if _is_any_terminated(data["customer_ids"], today=self.today):
            found.warnings.append(_("The termination that is already notified stands until you withdraw it."))
        return found


def _is_any_terminated(customer_ids: list[int] | None, *, today: date) -> bool:
    notified = Change.objects.scheduled(today).filter(kind__in=Change.TERMINATIONS, value__ground=Ground.DEBT)
    return notified.filter(contract__customer__in=old_debts.open_old_debts(customer_ids).values("customer")).exists()


def _summary(decision: OldDebtDecision) -> str:
    values = {"customers": f"{decision.customers:,}", "debts": f"{decision.debts:,}", "yen": format_yen(decision.owed)}
    return _("Customers: %(customers)s. Old debts: %(debts)s, with %(yen)s left to pay.") % values


def _recipients(items: QuerySet[OpenItem]) -> Iterator[str]:
    rows = items.values_list("customer__number", "customer__name").annotate(yen=Sum("owed"))
    for number, name, yen in rows.order_by("-yen", "customer__number")[:_NAMED]:
        yield labelled(f"{name}{bracketed(number)}", format_yen(yen))

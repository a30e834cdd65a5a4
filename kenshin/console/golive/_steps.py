"""The steps from an empty installation to its first bill. Each one's state is worked out from what is stored."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

from django.db.models import Count, F, Min, Q
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.billing.comparing.operations import latest_comparison
from kenshin.billing.models import Bill, GoLive, Hold, PastBill
from kenshin.billing.operations import count_due
from kenshin.billing.queries import factor_name
from kenshin.common.calendar import add_months, month_of
from kenshin.common.text import format_day, format_month, labelled, listed
from kenshin.console.dashboard.admin import missing_factors, outdated_prices
from kenshin.console.golive import _operations
from kenshin.console.golive._totals import ControlTotal, control_totals
from kenshin.contracts.models import Contract, PaymentMethod, Terms
from kenshin.notifications.queries import missing_setting
from kenshin.payments.dunning.old_debts import open_old_debts, waiting_old_debts
from kenshin.payments.ways import methods_set_up
from kenshin.tariffs._changed import catalog_changed
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.queries import Catalog

_PARTICULARS = ("name", "address", "registration", "invoice_number", "phone", "hours", "email")
# A book that is billed from further back has probably come without `bill_from`.
_MONTHS_BACK = 2


class Door(NamedTuple):
    """A button. `route` is the name of a console page, whose own permission decides who sees it."""

    label: str
    route: str


@dataclass
class MoveStep:
    """`lacks` holds it open. One that is `optional` has nothing stored, as for a retailer with no earlier system."""

    key: str
    title: str
    lacks: list[str] = field(default_factory=list)
    facts: list[str] = field(default_factory=list)
    doors: list[Door] = field(default_factory=list)
    optional: bool = False

    @property
    def state(self) -> Literal["open", "optional", "done"]:
        return "open" if self.lacks else "optional" if self.optional else "done"


def old_debts_in_words() -> str:
    values = {"count": f"{open_old_debts().count():,}", "waiting": f"{waiting_old_debts().count():,}"}
    return _("Old debts that are open: %(count)s. Not dunned until you start it: %(waiting)s.") % values


class Checklist:
    def __init__(self, *, today: date) -> None:
        self.today, self.catalog = today, Catalog()
        self.row, self.retailer = GoLive.current(), Retailer.current()

    def preparations(self) -> list[MoveStep]:
        """What should be done before going live."""
        steps = self._retailer, self._accounts, self._mail, self._plans, self._factors, self._book, self._totals
        return [step() for step in (*steps, self._comparison)]

    def steps(self) -> list[MoveStep]:
        return [*self.preparations(), self._old_debts(), self._live(), self._first_bill()]

    @cached_property
    def totals(self) -> list[ControlTotal]:
        return control_totals(self.row, today=self.today)

    @cached_property
    def _has_contracts(self) -> bool:
        return Contract.objects.exists()

    def _retailer(self) -> MoveStep:
        step = MoveStep("retailer", _("The retailer"), doors=[Door(_("Enter the particulars"), "retailer")])
        fields = [each for each in Retailer._meta.fields if each.name in _PARTICULARS]
        if empty := [capfirst(each.verbose_name) for each in fields if not getattr(self.retailer, each.name)]:
            step.lacks.append(_("Not entered: %(fields)s") % {"fields": listed(empty)})
        if self.retailer.name:
            step.facts.append(self.retailer.name)
        return step

    def _accounts(self) -> MoveStep:
        step = MoveStep("accounts", _("Bank accounts and ways to pay"))
        step.doors = [
            Door(_("Account for transfers"), "transfer_account"),
            Door(_("Collection settings"), "collection_settings"),
        ]
        if ready := methods_set_up():
            step.facts.append(_("Set up: %(methods)s") % {"methods": listed(method.label for method in ready)})
        if not self.retailer.transfer:
            step.lacks.append(_("There is no account for transfers, so bills cannot say where to pay."))
        in_use = Terms.objects.supplied_from(self.today).exclude(payment_method__in=[*ready, PaymentMethod.TRANSFER])
        counts = in_use.values_list("payment_method").annotate(count=Count("contract", distinct=True))
        message = _("%(method)s is not set up. Contracts that pay by it: %(count)s")
        for method, count in counts.order_by("payment_method"):
            step.lacks.append(message % {"method": PaymentMethod(method).label, "count": f"{count:,}"})
        return step

    def _mail(self) -> MoveStep:
        step, row = MoveStep("mail", _("Mail test"), doors=[Door(_("Send a test mail"), "go_live_mail")]), self.row
        if refusal := missing_setting():
            step.lacks.append(refusal.message)
        elif not row.mail_tested_on:
            step.lacks.append(_("No test mail has been sent."))
        elif row.mail_sender != self.retailer.email:
            step.lacks.append(_("The retailer's mail address has changed since the test. Send another."))
        elif not row.mail_taken:
            step.lacks.append(labelled(format_day(row.mail_tested_on), row.mail_answer))
        else:
            message = _("The server took the test on %(day)s, and answered: %(answer)s")
            step.facts.append(message % {"day": format_day(row.mail_tested_on), "answer": row.mail_answer})
        return step

    def _plans(self) -> MoveStep:
        step = MoveStep("plans", _("Plans"), doors=[Door(_("Plans"), "plans")])
        if not _operations.why_no_catalog():
            step.doors.insert(0, Door(_("Load a catalog"), "go_live_catalog"))
        if count := sum(bool(self.catalog.prices_on(pk, self.today)) for pk in self.catalog.plans):
            step.facts.append(_("Plans with prices in force: %(count)s") % {"count": count})
        else:
            step.lacks.append(_("No plan has prices in force. Load a catalog, or build a plan and publish it."))
        step.facts += [str(item.title) for item in outdated_prices(self.today, self.catalog)]
        return step

    def _factors(self) -> MoveStep:
        step, month = (
            MoveStep("factors", _("Monthly factors"), doors=[Door(_("Monthly factors"), "factors")]),
            month_of(self.today),
        )
        if self._has_contracts:
            for item in missing_factors(self.today, self.catalog):
                (step.lacks if item.tone == "danger" else step.facts).append(f"{labelled(item.title, item.detail)}")
        else:
            step.lacks += self._factors_of_every_plan(month)
        if not step.lacks:
            step.facts.insert(0, _("The factors of %(month)s are entered.") % {"month": format_month(month)})
        for each in (month, add_months(month, 1)):
            if self.catalog.invented_factors(each):
                message = _("Some factors of %(month)s are invented samples. Enter the real ones.")
                step.lacks.append(message % {"month": format_month(each)})
        return step

    def _factors_of_every_plan(self, month: date) -> Iterator[str]:
        """Until there are contracts, one plan that can be billed is enough."""
        in_force = filter(None, (self.catalog.prices_on(pk, self.today) for pk in self.catalog.plans))
        gaps = [self.catalog.missing_factors(prices, month) for prices in in_force]
        if not gaps:
            yield _("The plans decide which factors are needed. Enter those first.")
        elif all(gaps):
            names = listed(factor_name(code, month, self.catalog) for code in sorted(set().union(*gaps)))
            yield labelled(_("Factors are missing for %(month)s") % {"month": format_month(month)}, names)

    def _book(self) -> MoveStep:
        step = MoveStep(
            "book", _("Contracts, past bills and balances"), doors=[Door(_("Import a file"), "import_upload")]
        )
        if not self._has_contracts:
            step.lacks.append(_("There is no contract. Import the contracts first, then past bills and balances."))
            return step
        values = {"contracts": f"{Contract.objects.count():,}", "bills": f"{PastBill.objects.count():,}"}
        step.facts.append(_("Contracts: %(contracts)s. Past bills: %(bills)s.") % values)
        ours = Contract.objects.filter(Q(end_on=None) | Q(end_on__gt=F("bill_from")))
        if first := ours.aggregate(day=Min("bill_from"))["day"]:
            step.facts.append(_("The earliest day that is billed here is %(day)s.") % {"day": format_day(first)})
        long_ago = add_months(month_of(self.today), -_MONTHS_BACK)
        if not _operations.has_billed() and (count := ours.filter(bill_from__lt=long_ago).count()):
            message = _(
                "Contracts that will be billed for days before %(day)s: %(count)s. If another system has billed "
                "those days, import the contracts again with the first day to bill here."
            )
            step.lacks.append(message % {"day": format_day(long_ago), "count": f"{count:,}"})
        return step

    def _totals(self) -> MoveStep:
        step = MoveStep(
            "totals", _("Control totals"), doors=[Door(_("Enter the earlier system's figures"), "go_live_totals")]
        )
        if not self.row.totals_on:
            step.optional = not (PastBill.objects.exists() or any(total.ours for total in self.totals[1:]))
            (step.facts if step.optional else step.lacks).append(_("The earlier system's figures are not entered."))
            return step
        step.facts.append(
            _("The earlier system's figures are those of %(day)s.") % {"day": format_day(self.row.totals_on)}
        )
        if differing := [total for total in self.totals if total.difference]:
            gaps = listed(f"{total.label} {total.difference:+,}" for total in differing)
            step.lacks.append(_("These differ from the earlier system: %(totals)s") % {"totals": gaps})
            step.doors.append(Door(_("Import a file"), "import_upload"))
        return step

    def _comparison(self) -> MoveStep:
        step = MoveStep("comparison", _("Parallel run"), doors=[Door(_("Compare the bills"), "comparison")])
        if not (latest := latest_comparison()):
            step.optional = not PastBill.objects.exists()
            (step.facts if step.optional else step.lacks).append(_("The earlier system's bills are not compared yet."))
            return step
        values = {"day": format_day(latest.as_of), "agreeing": f"{latest.agreeing:,}", "rows": f"{latest.rows:,}"}
        step.facts.append(_("On %(day)s, %(agreeing)s of %(rows)s bills agreed to the yen.") % values)
        if not _operations.has_billed() and catalog_changed(since=latest.started_at):
            step.lacks.append(_("Prices, factors or general terms have changed since the comparison."))
            step.doors.insert(0, Door(_("Compare again"), "comparison_again"))
        elif others := latest.rows - latest.agreeing + latest.refused:
            message = _("Bills that differ, or could not be compared: %(count)s. Mend the causes, and compare again.")
            step.lacks.append(message % {"count": f"{others:,}"})
        return step

    def _old_debts(self) -> MoveStep:
        """Never open: staff may want to wait, as for the first debit."""
        step = MoveStep("old_debts", _("Dunning of old debts"))
        if not open_old_debts().exists():
            step.optional = not PastBill.objects.filter(bill__isnull=False).exists()
            step.facts.append(_("No debt from the earlier system is open."))
            return step
        if waiting_old_debts().exists():
            step.optional = True
            step.doors.append(Door(_("Start dunning old debts"), "old_debts_start"))
        step.facts.append(old_debts_in_words())
        step.doors.append(Door(_("Old debts"), "old_debts"))
        return step

    def _live(self) -> MoveStep:
        step = MoveStep("live", _("Go live"))
        if self.row.rehearsing:
            step.lacks.append(_("The rehearsal is on. Before it ends, you are shown what will be sent and billed."))
            step.doors.append(Door(_("Go live"), "go_live_confirm"))
        elif self.row.switched_on:
            step.facts.append(_("Live since %(day)s.") % {"day": format_day(self.row.switched_on)})
        else:
            step.optional = not _operations.has_billed()
            step.facts.append(_("No rehearsal is on: bills are issued every night, and customers get their mail."))
        return step

    def _first_bill(self) -> MoveStep:
        step = MoveStep("bill", _("The first bill"))
        if _operations.has_billed():
            first = Bill.objects.exclude(kind=Bill.Kind.EARLIER).order_by("number").values_list("billed_on")[0]
            step.facts.append(_("The first bills were issued on %(day)s.") % {"day": format_day(first[0])})
            step.doors.append(Door(_("Bills"), "bills"))
        else:
            step.lacks.append(_("No bill has been issued. Import the usage, preview the run, and issue the bills."))
            due = count_due(today=self.today)
            step.facts.append(_("Customers with a period to bill today: %(count)s") % {"count": f"{due:,}"})
            step.doors = [Door(_("Import a file"), "import_upload"), Door(_("Preview today's run"), "run_preview")]
        if Hold.objects.exists():
            step.doors.append(Door(_("Held bills"), "holds"))
        return step

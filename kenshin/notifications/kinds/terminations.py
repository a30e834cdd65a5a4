"""A warning, a termination by the retailer, and its withdrawal. Staff's own note of why is never shown."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.db.models import Exists, F, OuterRef, QuerySet, TextField
from django.db.models.functions import Cast, Least
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.billing.models import OpenItem
from kenshin.billing.models.bills import first_revision
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day
from kenshin.contracts.models import Amendment, BreachWarning, Change, Ground
from kenshin.notifications.documents import Block, Document, Facts, Heading, Highlight, Paragraph, SlipWanted
from kenshin.notifications.kinds.amendments import item_blocks
from kenshin.notifications.kinds.asking import Asking
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import after, contract_of, subject_ids
from kenshin.notifications.models import News, Notice, Source
from kenshin.tariffs.models import Policy
from kenshin.tariffs.queries import Catalog


class Warned(Kind):
    name = "warning"
    label = gettext_lazy("Warning of a breach")
    watches = [Source.WARNING]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        rows = BreachWarning.objects.filter(pk__in=sweep.new(Source.WARNING))
        yield Owed(rows, subject=F("pk"), contract=F("contract_id"), deadline=Least(after("given_on"), "remedy_by"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        warnings = BreachWarning.objects.in_bulk(subject_ids(notices))
        return [notice for notice in notices if warnings[int(notice.subject)].heeded_on]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        warnings = BreachWarning.objects.in_bulk(subject_ids(notices))
        for notice in notices:
            warning = warnings[int(notice.subject)]
            facts = [
                (pgettext("notice", "Place of supply"), contract_of(notice).address),
                (pgettext("notice", "Reason"), warning.get_ground_display()),
                (_("What must be put right"), warning.detail),
            ]
            yield Document(
                _("Important: please put this right to keep your contract"),
                [
                    Paragraph(_("We have found a matter that goes against the terms of your contract.")),
                    Highlight(_("Please put it right by"), format_day(warning.remedy_by)),
                    Facts(facts),
                    Paragraph(_("Please tell us once it is done. If it is not, we may terminate your contract.")),
                ],
            )


def _new_terminations(sweep: Sweep) -> QuerySet[Change]:
    return Change.objects.filter(pk__in=sweep.new(Source.CHANGE), kind__in=Change.TERMINATIONS)


def _changes(notices: Sequence[Notice]) -> list[Change]:
    found = Change.objects.prefetch_related("amendments").in_bulk(subject_ids(notices))
    return [found[id_] for id_ in subject_ids(notices)]


def _effects(change: Change, step: str, catalog: Catalog) -> Iterator[Block]:
    """What else it changes. The end day is listed only when a withdrawal brings back an earlier arrangement."""
    for amendment in change.amendments.all():
        if (amendment.contract_id, amendment.step) == (change.contract_id, step):
            restores = step == Amendment.Step.WITHDRAWN
            items = [item for item in amendment.items if item["field"] != "end_on" or (restores and item["new"])]
            yield from item_blocks(items, catalog)


def _names(change: Change, catalog: Catalog) -> dict[str, str]:
    assert change.effective_on
    rider = catalog.plans.get(change.value.get("plan_id"))
    return {"what": str(rider or _("your electricity contract")), "day": format_day(change.effective_on)}


class Termination(Kind):
    name = "termination"
    label = gettext_lazy("Notice of termination")
    watches = [Source.CHANGE]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        if sweep.new(Source.CHANGE):
            deadline = after("effective_on", -timedelta(days=Policy.current().termination_notice_days))
            rows = _new_terminations(sweep).filter(withdrawn_on=None)
            yield Owed(rows, subject=F("pk"), contract=F("contract_id"), deadline=deadline)

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        return [notice for notice, change in zip(notices, _changes(notices), strict=True) if change.withdrawn_on]

    def delivered(self, notices: Sequence[Notice]) -> None:
        """It may have been withdrawn while this was in flight, or printed and waiting to be posted."""
        keys = [notice.subject for notice in notices]
        News.objects.create(kind=TerminationWithdrawn.name, source=Source.CHANGE, keys=keys)

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        catalog = Catalog()
        for notice, change in zip(notices, _changes(notices), strict=True):
            assert change.effective_on
            names = _names(change, catalog)
            if change.kind == Change.Kind.TERMINATION:
                last = _("Last day of supply")
                sequel = _("To have electricity from %(day)s, you will need a contract with another retailer.")
            else:
                last = _("Your last day on this plan")
                sequel = _("Your supply goes on from %(day)s, at the prices of the base plan.")
            facts = [
                (pgettext("notice", "Place of supply"), contract_of(notice).address),
                (pgettext("notice", "Reason"), str(Ground(change.value["ground"]).label)),
            ]
            if warning := BreachWarning.objects.filter(pk=change.value.get("warning")).first():
                facts.append((_("Our warning of %(day)s") % {"day": format_day(warning.given_on)}, warning.detail))
            debts, slip = _debts(change, whole=whole, today=today)
            blocks: list[Block] = [
                Paragraph(_("Under the terms of your contract, we are terminating %(what)s on %(day)s.") % names),
                Highlight(last, format_day(change.effective_on - DAY), sequel % names),
                Facts(facts),
                *_effects(change, Amendment.Step.MADE, catalog),
                *debts,
            ]
            yield Document(_("Important: we are terminating %(what)s on %(day)s") % names, blocks, slip=slip)


def _debts(change: Change, *, whole: bool, today: date) -> tuple[list[Block], SlipWanted | None]:
    """The overdue bills, in whichever revision is open, how to pay them in time, and the slip for that."""
    named = set(map(first_revision, change.value.get("bills", [])))
    items = OpenItem.objects.filter(customer__contracts=change.contract_id).order_by("due_on", "pk")
    numbers = [number for number in items.values_list("pk", flat=True) if first_revision(number) in named]
    if not (numbers and change.effective_on):
        return [], None
    asking, last_day = Asking(numbers, whole=whole, today=today), change.effective_on - DAY
    way_out = _("If you pay all that is overdue by %(day)s, we will withdraw this termination.")
    blocks = [
        Heading(_("Overdue bills")),
        *asking.listing(numbers),
        Paragraph(way_out % {"day": format_day(last_day)}),
        *asking.ways(numbers, by=last_day),
    ]
    return blocks, asking.slip(numbers, by=last_day)


class TerminationWithdrawn(Kind):
    name = "termination_withdrawn"
    label = gettext_lazy("Termination withdrawn")
    watches = [Source.CHANGE]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        told = Notice.objects.delivered().filter(
            kind=Termination.name, subject=Cast(OuterRef("pk"), TextField()), contract=OuterRef("contract")
        )
        rows = _new_terminations(sweep).exclude(withdrawn_on=None).filter(Exists(told))
        yield Owed(rows, subject=F("pk"), contract=F("contract_id"), deadline=after("withdrawn_on"))

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        catalog = Catalog()
        for change in _changes(notices):
            names = _names(change, catalog)
            lead = _("We told you that we would terminate %(what)s on %(day)s. We have withdrawn that termination.")
            blocks = [Paragraph(lead % names), *_effects(change, Amendment.Step.WITHDRAWN, catalog)]
            yield Document(_("The termination of %(what)s is withdrawn") % names, blocks)

"""A change to one contract, confirmed with the changed items alone."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.common.text import format_day
from kenshin.contracts.models import Amendment, Change
from kenshin.contracts.queries import plan_risks
from kenshin.contracts.timeline.items import Item, describe_items
from kenshin.notifications.documents import Block, Changes, Document, Facts, Heading, Paragraph
from kenshin.notifications.kinds import _endings
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import after, subject_ids, whole_terms
from kenshin.notifications.models import Notice, Source
from kenshin.tariffs.queries import Catalog

# Their own notices say what these do to the contract.
TOLD_OTHERWISE = Change.TERMINATIONS | {Change.Kind.PLAN_END}


def item_blocks(items: Sequence[Item], catalog: Catalog) -> Iterator[Block]:
    described = sorted(describe_items(items, catalog), key=lambda item: item.on)
    for day, group in groupby(described, key=lambda item: item.on):
        yield Heading(pgettext("notice", "From %(day)s") % {"day": format_day(day)})
        yield Changes([(item.label, item.old, item.new) for item in group])


class ContractChanged(Kind):
    name = "contract_changed"
    label = gettext_lazy("Contract changed")
    watches = [Source.AMENDMENT]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        rows = (
            Amendment.objects.filter(pk__in=sweep.new(Source.AMENDMENT))
            .exclude(step=Amendment.Step.OPENING)
            .exclude(items=[])
            .exclude(change__kind__in=TOLD_OTHERWISE, change__contract=F("contract"))
        )
        yield Owed(rows, subject=F("pk"), contract=F("contract_id"), deadline=after("made_on"))

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        amendments = Amendment.objects.select_related("change", "contract").in_bulk(subject_ids(notices))
        catalog = Catalog()
        for notice in notices:
            amendment = amendments[int(notice.subject)]
            title, blocks = _endings.in_words(amendment, catalog) or _listed(amendment, catalog)
            blocks.append(Facts([(pgettext("notice", "Recorded on"), format_day(amendment.made_on))]))
            last_on = max(date.fromisoformat(item["on"]) for item in amendment.items)
            yield Document(title, blocks, whole_terms(notice, whole=whole, today=today, on=max(last_on, today)))


def _listed(amendment: Amendment, catalog: Catalog) -> tuple[str, list[Block]]:
    title, lead = _words(amendment)
    blocks: list[Block] = [Paragraph(lead), *item_blocks(amendment.items, catalog)]
    if any(item["field"] == "fee" and item["new"] for item in amendment.items):
        blocks.append(Paragraph(_("The mid-term fee is added to your first bill issued from that day on.")))
    for item in amendment.items:
        if item["field"] == "plan":
            risks = plan_risks(catalog.plans[item["new"]], catalog, on=date.fromisoformat(item["on"]))
            blocks += map(Paragraph, risks)
    closing = _("Anything not listed stays as it is. If this is not what you expect, please contact us.")
    return title, [*blocks, Paragraph(closing)]


def _words(amendment: Amendment) -> tuple[str, str]:
    """The title and the first sentence. What was asked for on another contract is that customer's own business."""
    title, change = _("A change to your contract"), amendment.change
    if change.contract_id != amendment.contract_id:
        return title, _("Your contract changes as follows, because of a change at the same premises.")
    if amendment.step == Amendment.Step.WITHDRAWN:
        return _("A change to your contract is called off"), _("An earlier change is called off, with this result.")
    if amendment.step == Amendment.Step.SET_UP:
        return _("Your new payment method is set up"), _("Your new payment method is ready, and applies as follows.")
    if amendment.items[0]["field"] == "reading":
        return title, _("The day on which your meter is read has moved, and what was set for that day moves with it.")
    return title, _("We confirm the following change to your contract.")

"""Notices that lead to a payment link, and the link itself for any kind that asks for money."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cache

from django.conf import settings
from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import OpenItem
from kenshin.common.text import format_day, format_yen
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Link, Paragraph
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import subject_ids
from kenshin.notifications.models import Notice, Source
from kenshin.payments.cards import gateway
from kenshin.payments.links.signing import link_maker
from kenshin.payments.models import CardAttempt, LinkRequest


def pay_links(numbers: Collection[str], *, whole: bool, today: date) -> dict[str, list[Block]]:
    """A button and its last day for each of these bills that is open. Nobody would type one, so paper gets none."""
    if whole or not numbers or not settings.SITE_URL or not (make := link_maker(today=today)):
        return {}
    label, note, day = _("Pay %(amount)s online"), _("This link works through %(day)s."), cache(format_day)
    found: dict[str, list[Block]] = {}
    for number, due_on, owed in OpenItem.objects.filter(bill__in=numbers).values_list("bill", "due_on", "owed"):
        link = make(number, due_on)
        button = Link(label % {"amount": format_yen(owed)}, link.url)
        found[number] = [button, Paragraph(note % {"day": day(link.last_day)}, small=True)]
    return found


def card_page(notice: Notice, why: str) -> list[Block]:
    if not (gateway.enabled() and settings.SITE_URL):
        return []
    url = settings.SITE_URL + reverse("portal:card", args=[notice.contract_id])
    return [Paragraph(why), Link(_("Save a card"), url)]


class CardFailed(Kind):
    name = "card_failed"
    label = gettext_lazy("Card failed")
    legal = False
    watches = [Source.CARD_ATTEMPT]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        """A customer who typed the card saw it fail."""
        new = CardAttempt.objects.filter(pk__in=sweep.new(Source.CARD_ATTEMPT))
        failed = new.filter(status__in=CardAttempt.FAILURES, card__isnull=False)
        yield Owed(failed, subject=F("id"), contract=F("bill__contract_id"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        settled = CardAttempt.objects.filter(pk__in=subject_ids(notices), bill__open_item=None)
        ids = set(settled.values_list("pk", flat=True))
        return [notice for notice in notices if int(notice.subject) in ids]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        attempts = CardAttempt.objects.select_related("card", "bill").in_bulk(subject_ids(notices))
        links = pay_links([attempt.bill_id for attempt in attempts.values()], whole=whole, today=today)
        declined = _("Your card company declined the payment for your electricity. It can tell you why.")
        unproven = _("Your card company wants you to confirm this payment yourself, so we could not take it.")
        late = _("Payment after the due date may bear late interest. If you have already paid, please ignore this.")
        for notice in notices:
            attempt = attempts[int(notice.subject)]
            due = _("Due on %(day)s") % {"day": format_day(attempt.bill.due_on)}
            blocks = (
                Paragraph(declined if attempt.status == CardAttempt.Status.DECLINED else unproven),
                Highlight(_("Amount not charged"), format_yen(attempt.amount), due),
                Facts([(_("Bill number"), attempt.bill_id), (_("Card"), str(attempt.card))]),
                *links.get(attempt.bill_id, [Paragraph(_("Please contact us to pay in another way."))]),
                *card_page(notice, _("Or save a card again on My page, and we will charge the bill to it.")),
                Paragraph(late, small=True),
            )
            yield Document(_("We could not charge your card"), blocks)


class LinkAskedFor(Kind):
    name = "pay_link"
    label = gettext_lazy("Payment link")
    legal = False
    watches = [Source.LINK_REQUEST]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        asked = LinkRequest.objects.filter(pk__in=sweep.new(Source.LINK_REQUEST))
        yield Owed(asked, subject=F("id"), contract=F("bill__contract_id"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        settled = LinkRequest.objects.filter(pk__in=subject_ids(notices), bill__open_item=None)
        ids = set(settled.values_list("pk", flat=True))
        return [notice for notice in notices if int(notice.subject) in ids]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        asked = LinkRequest.objects.select_related("bill").in_bulk(subject_ids(notices))
        # The link is all that this notice has to say, so a letter has it too.
        links = pay_links([one.bill_id for one in asked.values()], whole=False, today=today)
        for bill in (asked[int(notice.subject)].bill for notice in notices):
            blocks = (
                Paragraph(_("Here is the link for paying your electricity bill. You need not sign in.")),
                Facts([(_("Bill number"), bill.number), (_("Due date"), format_day(bill.due_on))]),
                *links.get(bill.number, [Paragraph(_("Please contact us to pay in another way."))]),
            )
            yield Document(_("Your payment link"), blocks)

"""A card that failed, and a payment link that somebody asked for."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from django.conf import settings
from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import OpenItem
from kenshin.common.text import format_day, format_yen
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Link, Paragraph
from kenshin.notifications.kinds.asking import Asking
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import subject_ids
from kenshin.notifications.models import Notice, Source
from kenshin.payments.cards import gateway
from kenshin.payments.models import CardAttempt, LinkRequest


def pay_links(numbers: Collection[str], *, whole: bool, today: date) -> dict[str, list[Block]]:
    """The link alone, for each of these bills that is open. Paper gets none. `Asking.ways` gives every way to pay."""
    if whole or not numbers:
        return {}
    asking = Asking(numbers, whole=whole, today=today)
    open_bills = OpenItem.objects.filter(bill__in=numbers).values_list("bill", flat=True)
    return {number: blocks for number in open_bills if (blocks := asking.links([number]))}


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
        asking = Asking(
            [number for one in attempts.values() for number in (one.bill_id, *one.extras)], whole=whole, today=today
        )
        declined = _("Your card company declined the payment for your electricity. It can tell you why.")
        unproven = _("Your card company wants you to confirm this payment yourself, so we could not take it.")
        for notice in notices:
            attempt = attempts[int(notice.subject)]
            numbers = [*sorted(attempt.extras), attempt.bill_id]
            due = _("Due on %(day)s") % {"day": format_day(attempt.bill.due_on)}
            blocks = (
                Paragraph(declined if attempt.status == CardAttempt.Status.DECLINED else unproven),
                Highlight(_("Amount not charged"), format_yen(attempt.amount), due),
                Facts([(_("Card"), str(attempt.card))]),
                *asking.listing(numbers),
                *asking.ways(numbers),
                *card_page(notice, _("Or save a card again on My page, and we will charge the bill to it.")),
                asking.interest_warning(numbers),
            )
            yield Document(_("We could not charge your card"), blocks, slip=asking.slip(numbers))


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
        asking = Asking([one.bill_id for one in asked.values()], whole=whole, today=today)
        for bill in (asked[int(notice.subject)].bill for notice in notices):
            blocks = (
                Paragraph(_("Here is the link for paying your electricity bill. You need not sign in.")),
                Facts([(_("Bill number"), bill.shown_number), (_("Due date"), format_day(bill.due_on))]),
                *asking.amounts([bill.number]),
                *(asking.links([bill.number]) or [Paragraph(_("Please contact us to pay in another way."))]),
            )
            yield Document(_("Your payment link"), blocks)

"""The outbox: every notice as it went out, the paper queue, and the demo's mailbox."""

from collections.abc import Iterator
from datetime import date

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common.text import format_day
from kenshin.console.outbox import bounces, letters, mailbox, notices
from kenshin.console.registry import Attention, Section, attention, nav
from kenshin.notifications import queries
from kenshin.notifications.models import Notice, PaperBatch
from kenshin.tariffs.queries import Catalog

nav(Section.NOTICES, notices.Notices.title, "admin:notices", icon="outbox", permission=notices.VIEW, order=20)
nav(Section.NOTICES, letters.Queue.title, "admin:paper_queue", icon="print", permission=letters.VIEW, order=30)
nav(
    Section.NOTICES,
    bounces.BadAddresses.title,
    "admin:bad_addresses",
    icon="unsubscribe",
    permission=bounces.BadAddresses.permission,
    order=35,
)
if settings.DEMO:
    nav(Section.NOTICES, mailbox.Mailbox.title, "admin:mailbox", icon="inbox", permission=notices.VIEW, order=90)


@attention(permission=notices.VIEW)
def mail_is_stuck(today: date, catalog: Catalog) -> Iterator[Attention]:
    if is_rehearsing():
        return
    url = reverse("admin:notices")
    if why := queries.why_mail_waits(today=today):
        yield Attention(_("Notices are not going out"), why.message, f"{url}?show=waiting", "danger")
    elif count := queries.about(Notice.objects.failing()):
        detail = _("They are tried again by themselves, and go on paper if mail keeps failing.")
        yield Attention(
            _("Notices that mail has not yet reached: %(count)s") % {"count": count}, detail, f"{url}?show=failing"
        )


@attention(permission="notifications.add_paperbatch", order=20)
def letters_wait(today: date, catalog: Catalog) -> Iterator[Attention]:
    if (count := queries.about(Notice.objects.unprinted())) and not is_rehearsing():
        title = _("Letters to print: %(count)s") % {"count": count}
        yield Attention(
            title, _("These notices have not been given until they are posted."), reverse("admin:paper_queue")
        )
    outdated = Notice.objects.filter(status=Notice.Status.PAPER, batch__isnull=False, obsolete=True)
    if first := outdated.order_by("batch_id").first():
        title = _("Printed letters to take out before posting: %(count)s") % {"count": queries.about(outdated)}
        detail = _("What they say has been withdrawn, replaced or settled since they were printed.")
        yield Attention(title, detail, reverse("admin:paper_batch", args=[first.batch_id]), "danger")
    if batch := PaperBatch.objects.filter(posted_on=None).last():
        detail = _("Batch %(batch)s was made on %(day)s.") % {"batch": batch, "day": format_day(batch.made_on)}
        yield Attention(
            _("Letters are not yet marked as posted"), detail, reverse("admin:paper_batch", args=[batch.pk])
        )

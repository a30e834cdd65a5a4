"""What staff need to know about delivery."""

import re
from datetime import date
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common.refusal import Refusal
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.mail._replies import Cause, cause_of
from kenshin.notifications.mail.message import smtp_address
from kenshin.notifications.models import Attempt, MailServer, Notice, PaperBatch
from kenshin.tariffs.models import Retailer

COUNTED = 10_000
# How Python begins an error of the network, as in "[Errno 111] ".
_CODE = re.compile(r"^\[(Errno -?[0-9]+|SSL[^\]]*)\] ")


def label_of(notice: Notice) -> str:
    kind = all_kinds().get(notice.kind)
    return str(kind.label) if kind else notice.kind


def pages_in(batch: PaperBatch, notice: Notice) -> str:
    if not (place := batch.place_of(notice)):
        return ""
    pages = _("page %(first)s") if place[0] == place[1] else _("pages %(first)s to %(last)s")
    return pages % {"first": place[0], "last": place[1]}


def letter_in(batch: PaperBatch, notice: Notice) -> str:
    """What staff need to find a letter in the pile. The notice's number is at the foot of its sheet."""
    parts = pages_in(batch, notice), str(notice), notice.recipient.name, label_of(notice)
    return " · ".join(filter(None, parts))


def without_code(reply: str) -> str:
    return _CODE.sub("", reply)


def missing_setting() -> Refusal | None:
    if not settings.EMAIL_CONFIGURED:
        return Refusal("no_mail_server", _("No mail server is set. Ask whoever runs the server to set one."))
    if not smtp_address(Retailer.current().email):
        message = _("The retailer has no mail address to send from. Enter one in the retailer's particulars.")
        return Refusal("no_sender_address", message)
    return None


def server_fault(reply: str) -> Refusal:
    """The cause and the cure in plain words, and then the server's own, for whoever has to look into it."""
    match cause_of(reply):
        case Cause.LOGIN:
            why = _("It does not let our account send. Ask whoever runs Kenshin to check the login and its rights.")
        case Cause.SENDER:
            why = _(
                "It does not accept the retailer's mail address, or the account is still on trial. "
                "Check the address, and have it verified with the mail provider."
            )
        case Cause.LIMIT:
            why = _("Our sending limit is reached. Mail resumes by itself, or ask the mail provider to raise it.")
        case Cause.POLICY:
            why = _(
                "It blocks our mail under its rules, such as those against junk mail. "
                "Ask whoever runs Kenshin to check our domain's settings with the mail provider."
            )
        case Cause.CONNECTION:
            why = _("It cannot be reached, or does not answer. Ask whoever runs Kenshin to check the server.")
        case _:
            why = _("Check the retailer's mail address, and ask whoever runs Kenshin to check the server.")
    message = _("The mail server is not taking mail. %(why)s (Details: %(reply)s)")
    return Refusal("mail_server_fault", message % {"why": why, "reply": without_code(reply)})


def why_mail_waits(*, today: date | None = None) -> Refusal | None:
    """What stops the waiting notices, if any wait. Given `today`, it also sees that nothing is sending them."""
    first = Notice.objects.waiting().order_by("-legal", "deadline", "id").first()
    if not first:
        return None
    if is_rehearsing():
        return Refusal("rehearsal", _("A rehearsal is on. Notices wait until you go live."))
    fault = MailServer.current().fault
    if why := missing_setting() or (server_fault(fault) if fault else None):
        return why
    if today and first.owed_on < today and not (first.failures or first.sender):
        last_tried_on = (
            Attempt.objects.exclude(outcome=Attempt.Outcome.BOUNCED).values_list("made_on", flat=True).last()
        )
        if not last_tried_on or last_tried_on < today:
            message = _("Nothing has been sent today. Ask whoever runs the server to check the background work.")
            return Refusal("no_sender", message)
    return None


def about(notices: QuerySet[Any]) -> str:
    """How many, counting no further than is quick. Empty if there are none."""
    count = notices.values("pk")[: COUNTED + 1].count()
    return f"{COUNTED:,}+" if count > COUNTED else f"{count:,}" if count else ""

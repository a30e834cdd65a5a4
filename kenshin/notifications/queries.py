"""What staff need to know about delivery."""

from django.conf import settings
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.mail.message import smtp_address
from kenshin.notifications.models import MailServer, Notice
from kenshin.tariffs.models import Retailer


def label_of(notice: Notice) -> str:
    kind = all_kinds().get(notice.kind)
    return str(kind.label) if kind else notice.kind


def missing_setting() -> Refusal | None:
    if not settings.EMAIL_CONFIGURED:
        return Refusal("no_mail_server", _("No mail server is set. Set EMAIL_URL and start Kenshin again."))
    if not smtp_address(Retailer.current().email):
        message = _("The retailer has no mail address to send from. Enter one in the retailer's particulars.")
        return Refusal("no_sender_address", message)
    return None


def server_fault(reply: str) -> Refusal:
    message = _(
        "The mail server is not taking mail (%(reply)s). Check the server, EMAIL_URL and the retailer's mail address."
    )
    return Refusal("mail_server_fault", message % {"reply": reply})


def why_mail_waits() -> Refusal | None:
    """What stops the waiting notices, if any wait."""
    if not Notice.objects.waiting().order_by("legal", "deadline", "id").values("id").first():
        return None
    fault = MailServer.current().fault
    return missing_setting() or (server_fault(fault) if fault else None)

"""Mail that someone is waiting for, such as a code or a link. It is not a notice, so it skips the outbox."""

from email.headerregistry import Address
from email.mime.image import MIMEImage

from django.conf import global_settings, settings
from django.contrib.auth.models import User
from django.core.mail import EmailMultiAlternatives
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common.mail_addresses import in_smtp_form
from kenshin.common.refusal import Refusal
from kenshin.common.text import one_line
from kenshin.notifications.documents import Document, Facts
from kenshin.notifications.mail import _logo
from kenshin.notifications.mail._backend import SharedBackend
from kenshin.notifications.mail.layout import Layout
from kenshin.tariffs.models import Retailer


def may_mail(address: str) -> bool:
    """In a rehearsal only staff get mail, so that they can try the customer pages under their own address."""
    return not is_rehearsing() or User.objects.filter(is_staff=True, is_active=True, email__iexact=address).exists()


def check_may_mail(address: str = "") -> None:
    """With no address, the answer is the same for everyone, as a public page needs."""
    if not may_mail(address) if address else is_rehearsing():
        raise Refusal("rehearsal", _("We cannot send mail at present. Please call us."))


def send_now(document: Document, *, address: str, name: str, references: Facts, in_request: bool = False) -> None:
    """With `in_request`, a slow server is waited for only as long as a page can wait."""
    check_may_mail(address)
    retailer = Retailer.current()
    layout = Layout(retailer)
    text, html = layout.render(document, name=name, references=references)
    sender = retailer.email and str(Address(one_line(retailer.name), *retailer.email.rsplit("@", 1)))
    mail = EmailMultiAlternatives(layout.prefix + document.title, text, sender, [in_smtp_form(address)])
    mail.attach_alternative(html, "text/html")
    if logo := layout.logo:
        picture = MIMEImage(bytes(logo.png), "png")
        picture["Content-ID"], picture["Content-Disposition"] = f"<{_logo.content_id(logo.digest)}>", "inline"
        mail.mixed_subtype = "related"
        mail.attach(picture)
    if settings.EMAIL_BACKEND == global_settings.EMAIL_BACKEND:
        mail.connection = SharedBackend(in_request=in_request)
    mail.send()

"""Proof that somebody reads a mailbox: a code is mailed there, and typed back in the same session.

A code and not a link, because a phone opens links in another browser, which has none of the answers given so far.
Nothing here looks the address up, so nothing can tell whether it is a customer's.
"""

import logging
import secrets
import time

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common import _allowances
from kenshin.common.refusal import Refusal
from kenshin.common.text import compact
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Paragraph
from kenshin.portal.frame.mail import check_may_mail, send_now
from kenshin.portal.frame.throttle import throttle

logger = logging.getLogger(__name__)

MINUTES = 30


class CodeForm(forms.Form):
    code = forms.CharField(
        label=gettext_lazy("The six digits in the mail"),
        max_length=30,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code", "class": "k-code"}),
    )


class Challenge:
    """The code last mailed in this session for one purpose."""

    def __init__(self, request: HttpRequest, purpose: str) -> None:
        self.request, self.key = request, f"code:{purpose}"

    @property
    def address(self) -> str:
        return str(self.request.session.get(self.key, {}).get("address", ""))

    @property
    def is_live(self) -> bool:
        return bool(time.time() < self.request.session.get(self.key, {}).get("until", 0))

    def send(self, address: str) -> None:
        """Asking again while a code is live repeats it, so that after a double click either mail will do."""
        check_may_mail()
        throttle(self.request, "send_code")
        _allowances.CODES.take_or_refuse(_mailbox_of(address))
        _allowances.ALL_CODES.take_or_refuse()
        sent = self.request.session.get(self.key, {})
        if not (self.is_live and address == self.address):
            sent = {"address": address, "code": f"{secrets.randbelow(10**6):06}", "until": time.time() + MINUTES * 60}
        advice = _(
            "Type it on the page that asked for it, within %(minutes)s minutes of first asking. Tell it to nobody."
        )
        blocks: list[Block] = [
            Highlight(_("Confirmation code"), sent["code"]),
            Paragraph(advice % {"minutes": MINUTES}),
            Paragraph(_("If you did not ask for it, you need do nothing."), small=True),
        ]
        if not send_mail(address, Document(_("Confirm your email address"), blocks)):
            raise Refusal("mail_failed", _("We could not send the mail. Check the address and try again, or call us."))
        self.request.session[self.key] = sent

    def check(self, typed: str) -> str:
        """The address that is now proved."""
        if not self.is_live:
            raise Refusal("code_expired", _("The code has expired. Ask for a new one."), place=("code",))
        sent = self.request.session[self.key]
        throttle(self.request, "try_code", key=self.address)
        if not secrets.compare_digest(compact(typed).encode(), sent["code"].encode()):
            raise Refusal("wrong_code", _("That is not the code. Check the latest mail from us."), place=("code",))
        return self.address

    def end(self) -> None:
        self.request.session.pop(self.key, None)


def _mailbox_of(address: str) -> str:
    """One name for the spellings that reach one mailbox: anything after a plus, and at Gmail any dots."""
    local, _at, domain = address.lower().rpartition("@")
    local = local.partition("+")[0]
    return f"{local.replace('.', '')}@gmail.com" if domain in ("gmail.com", "googlemail.com") else f"{local}@{domain}"


def send_mail(address: str, document: Document) -> bool:
    """It greets the address and not a name, which would let anyone have words of their own mailed to a stranger."""
    try:
        send_now(document, address=address, name=address, references=Facts([]), in_request=True)
    except (OSError, ValueError, Refusal):
        logger.warning("A mail about an address could not be sent", exc_info=True)
        return False
    return True

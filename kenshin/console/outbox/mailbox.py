"""What the demo's mail server has received, as the customers would see it."""

from email.message import EmailMessage
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy

from kenshin.common.text import search_key
from kenshin.console.base import Page
from kenshin.console.base._downloads import shown_of
from kenshin.console.outbox.notices import VIEW, pdf_response
from kenshin.console.registry import Link, route
from kenshin.notifications.mail.mailbox import Mailbox as Store

SHOWN = 100


class _InDemo(Page):
    permission = VIEW

    @property
    def store(self) -> Store:
        if not settings.DEMO:
            raise Http404
        return Store.of_demo()


@route("mailbox/", name="mailbox")
class Mailbox(_InDemo):
    title = gettext_lazy("Demo mailbox")
    template_name = "console/outbox/mailbox.html"

    def context(self) -> dict[str, Any]:
        text = self.request.GET.get("q", "")
        key = search_key(text)
        found = [each for each in self.store.newest_first() if key in search_key(each.to + each.subject)]
        received = shown_of(self.request, found, on_screen=found[:SHOWN])
        return {"q": text, "received": received, "more": len(found) > SHOWN}


@route("mailbox/<int:number>/", name="mailbox_message")
class Message(_InDemo):
    template_name = "console/outbox/mailbox_message.html"

    @cached_property
    def message(self) -> EmailMessage:
        if (message := self.store.read(self.kwargs["number"])) is None:
            raise Http404
        return message

    def get_title(self) -> str:
        return str(self.message["Subject"] or "")

    def crumbs(self) -> list[Link]:
        return [Link(Mailbox.title, reverse("admin:mailbox"))]

    def context(self) -> dict[str, Any]:
        parts = {"text": self.message.get_body(["plain"]), "html": self.message.get_body(["html"])}
        return {name: part.get_content() for name, part in parts.items() if part} | {
            "headers": {name: str(self.message[name] or "") for name in ("From", "To")},
            "attachment": next((part.get_filename() for part in self.message.iter_attachments()), ""),
        }


@route("mailbox/<int:number>/attachment/", name="mailbox_attachment")
class MessageAttachment(Message):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        for part in self.message.iter_attachments():
            return pdf_response(part.get_content(), part.get_filename() or "")
        raise Http404

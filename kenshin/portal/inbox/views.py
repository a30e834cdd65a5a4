from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Document
from kenshin.notifications.copies import Wording, attachment_of, wording_of
from kenshin.portal.frame import CustomerPage, own_nav, panel
from kenshin.portal.frame.downloads import pdf_file
from kenshin.portal.inbox.letter import body_of
from kenshin.portal.inbox.queries import documents_of, mark_read, notices_of

PER_PAGE = 20


class Inbox(CustomerPage):
    template_name = "portal/inbox/inbox.html"
    title = pgettext_lazy("portal", "Inbox")
    section = "inbox"

    def context(self) -> dict[str, Any]:
        notices = notices_of(self)
        return {
            "page": Paginator(notices, PER_PAGE).get_page(self.request.GET.get("page")),
            "any_unread": notices.filter(read_at=None).exists(),
            "documents": documents_of(self).defer("pdf").order_by("-issued_on", "-pk"),
        }

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        mark_read(notices_of(self))
        return redirect(self.url("inbox"))


class NoticePage(CustomerPage):
    template_name = "portal/inbox/notice.html"
    section = "inbox"
    notice: Any
    wording: Wording

    def find(self) -> None:
        self.notice = get_object_or_404(notices_of(self), pk=self.kwargs["notice"])
        if not (wording := wording_of(self.notice)):
            raise Http404
        self.wording = wording

    def get_title(self) -> StrOrPromise:
        return str(self.notice.title)

    def back(self) -> tuple[StrOrPromise, str]:
        return Inbox.title, self.url("inbox")

    def context(self) -> dict[str, Any]:
        mark_read(notices_of(self).filter(pk=self.notice.pk))
        return {"notice": self.notice, "body": body_of(self.wording.html), "attached": self.wording.attachment_name}


class Attachment(NoticePage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.wording.attachment_name:
            raise Http404
        try:
            return pdf_file(self.wording.attachment_name, attachment_of(self.notice, self.wording))
        except Refusal as refusal:
            messages.warning(request, refusal.message)
            return redirect("portal:notice", self.notice.pk)


class DocumentPdf(CustomerPage):
    document: Document

    def find(self) -> None:
        self.document = get_object_or_404(documents_of(self), pk=self.kwargs["document"])

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return pdf_file(self.document.filename, bytes(self.document.pdf))


own_nav("inbox", Inbox.title, icon="mail", order=50)


@panel("home_side", "portal/inbox/unread.html", order=30)
def unread(page: CustomerPage) -> dict[str, Any]:
    notices = notices_of(page).filter(read_at=None)
    return {"notices": notices.order_by("-legal", "-delivered_on", "-pk")[:3], "unread": notices.count()}

"""The paper queue and its batches."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.console.base import DayField, OperationPage, Page, page_of
from kenshin.console.outbox.notices import listing, pdf_response
from kenshin.console.registry import Link, route
from kenshin.notifications import paper, queries
from kenshin.notifications.models import Notice, PaperBatch

VIEW = "notifications.view_paperbatch"


@route("letters/", name="paper_queue")
class Queue(Page):
    permission = VIEW
    title = gettext_lazy("Paper queue")
    template_name = "console/outbox/queue.html"

    def context(self) -> dict[str, Any]:
        queue = Notice.objects.unprinted()
        return listing(self.request, queue) | {
            "count": queries.about(queue),
            "batches": PaperBatch.objects.filter(posted_on=None).order_by("id"),
        }


class _UnderQueue(Page):
    def crumbs(self) -> list[Link]:
        return [Link(Queue.title, reverse("admin:paper_queue"))]


@route("letters/batches/", name="paper_batches")
class Batches(_UnderQueue):
    permission = VIEW
    title = gettext_lazy("batches of letters")
    template_name = "console/outbox/batches.html"

    def context(self) -> dict[str, Any]:
        return {"page": page_of(self.request, PaperBatch.objects.all())}


@route("letters/print/", name="paper_print")
class Print(_UnderQueue, OperationPage):
    permission = "notifications.add_paperbatch"
    title = submit_label = gettext_lazy("Make a batch to print")
    done_message = ""

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.slips = paper.issue_slips(today=self.today)
        return super().post(request, *args, **kwargs)

    def perform(self, form: Any) -> str:
        batch, broken = paper.print_batch(by=self.by, today=self.today, slips=self.slips)
        if broken:
            messages.warning(self.request, paper.left_out(broken))
        return reverse("admin:paper_batch", args=[batch.pk])


class _OfBatch(_UnderQueue):
    @cached_property
    def batch(self) -> PaperBatch:
        return get_object_or_404(PaperBatch, pk=self.kwargs["pk"])

    @property
    def link(self) -> Link:
        return Link(_("Batch %(batch)s") % {"batch": self.batch}, reverse("admin:paper_batch", args=[self.batch.pk]))


@route("letters/batches/<int:pk>/", name="paper_batch")
class BatchPage(_OfBatch):
    permission = VIEW
    template_name = "console/outbox/batch.html"

    def get_title(self) -> str:
        return str(self.link.label)

    def context(self) -> dict[str, Any]:
        return listing(self.request, self.batch.notices.order_by("-legal", "deadline", "id")) | {"batch": self.batch}


@route("letters/batches/<int:pk>/pdf/", name="paper_batch_pdf")
class BatchPdf(BatchPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.batch.file:
            raise Http404
        return pdf_response(bytes(self.batch.file.content), self.batch.file_name)


class _BatchOperation(_OfBatch, OperationPage):
    def crumbs(self) -> list[Link]:
        return [*super().crumbs(), self.link]

    def facts(self) -> list[tuple[str, object]]:
        return [(_("letters"), self.batch.size), (_("made by"), self.batch.made_by)]


class PostedForm(forms.Form):
    posted_on = DayField(label=gettext_lazy("posting day"))


@route("letters/batches/<int:pk>/posted/", name="paper_batch_posted")
class MarkPosted(_BatchOperation):
    permission = "notifications.change_paperbatch"
    title = submit_label = gettext_lazy("Mark as posted")
    intro = gettext_lazy("Each notice in the batch counts as given on this day. This cannot be undone.")
    form_class = PostedForm

    def get_initial(self) -> dict[str, Any]:
        return {"posted_on": self.today}

    def perform(self, form: Any) -> None:
        paper.mark_posted(self.batch, posted_on=form.cleaned_data["posted_on"], by=self.by, today=self.today)


@route("letters/batches/<int:pk>/discard/", name="paper_batch_discard")
class Discard(_BatchOperation):
    permission = "notifications.delete_paperbatch"
    title = submit_label = gettext_lazy("Discard the batch")
    intro = gettext_lazy("Its letters return to the paper queue. Destroy any that were printed.")
    done_message = gettext_lazy("The letters are back in the paper queue.")
    dangerous = True

    def perform(self, form: Any) -> str:
        paper.discard_batch(self.batch)
        return reverse("admin:paper_queue")

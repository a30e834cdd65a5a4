"""The two kinds of console page: one that shows, and one that hands a form to an operation."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any, ClassVar

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView
from django_stubs_ext import StrOrPromise

from kenshin.common import clock, locks
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import CONTENT_TYPES
from kenshin.console.base._downloads import Downloading, asks_for_download
from kenshin.console.models import ListDownload
from kenshin.console.registry import Link, allowed
from kenshin.contracts.confirming import Destination, OperationView
from kenshin.contracts.consequences import Consequence


class Page(TemplateView):
    """A page for those who hold `permission`, without which `registry.route` will not serve it.

    Its template extends `console/page.html`, and gets what `context()` returns.
    """

    permission: ClassVar[str]
    title: StrOrPromise = ""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not allowed(request, self.permission):
            raise PermissionDenied
        draw = partial(super().dispatch, request, *args, **kwargs)
        response = self._download(draw) if asks_for_download(request) else draw()
        if request.method == "GET" and response.get("Content-Type") in CONTENT_TYPES.values():
            self._log_download()
        return response

    def _download(self, draw: Callable[[], HttpResponseBase]) -> HttpResponseBase:
        try:
            name = f"{self.title or 'kenshin'}-{self.today}"
            return Downloading(self.request, draw).response(name=name)
        except Refusal as refusal:
            messages.error(self.request, refusal.message)
            query = self.request.GET.copy()
            del query["download"], query["table"]
            return HttpResponseRedirect(f"{self.request.path}?{query.urlencode()}")

    def _log_download(self) -> None:
        """Not what was searched for, nor a title that is someone's name: these could never be erased."""
        ListDownload.objects.create(by=self.by, title=str(self.title), path=self.request.path)

    @cached_property
    def today(self) -> date:
        return clock.today()

    @property
    def by(self) -> str:
        """Who is acting, for operations that record it."""
        return self.request.user.get_username()

    def get_title(self) -> StrOrPromise:
        return self.title

    def crumbs(self) -> Sequence[Link]:
        """The pages above this one."""
        return []

    def context(self) -> dict[str, Any]:
        return {}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        frame = {"title": self.get_title(), "crumbs": self.crumbs(), "today": self.today}
        return admin.site.each_context(self.request) | super().get_context_data(**kwargs) | frame | self.context()


class OperationPage(OperationView, Page):
    """A staff page with a form. `OperationView` says how the form reaches its operation."""

    template_name = "console/operation.html"
    submit_label: StrOrPromise = _("Save")
    done_message: StrOrPromise = _("Saved.")

    def facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        """Labels and values that say what is being acted on."""
        return []

    def back_url(self) -> str:
        crumbs = self.crumbs()
        return crumbs[-1].url if crumbs else reverse("admin:index")

    def next_url(self) -> str:
        return self.back_url()

    def lock_stored(self) -> None:
        if self.permission.startswith("tariffs.change_"):
            locks.BOOK.take()  # Several pages edit the catalog and the retailer, and so does a catalog file.
        else:
            super().lock_stored()

    def consequences(self, form: Any) -> Sequence[StrOrPromise]:
        """Kept for pages that pair it with `perform`: what it returns must be confirmed first. New pages use `act`."""
        return []

    @property
    def asks_first(self) -> bool:
        return super().asks_first or type(self).consequences is not OperationPage.consequences

    def _run(self, form: forms.BaseForm) -> Destination:
        if type(self).consequences is OperationPage.consequences:
            return super()._run(form)
        if (texts := list(self.consequences(form))) or self.request.method != "POST":
            self._require_confirmation(form, Consequence(warnings=texts))
        return self.perform(form)

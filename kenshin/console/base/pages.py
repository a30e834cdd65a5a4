"""The two kinds of console page: one that shows, and one that hands a form to an operation."""

import hashlib
from collections.abc import Sequence
from datetime import date
from typing import Any, ClassVar

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView
from django.views.generic.edit import FormMixin
from django_stubs_ext import StrOrPromise

from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.console.registry import Link, allowed


class Page(TemplateView):
    """A page for those who hold `permission`, without which `registry.route` will not serve it.

    Its template extends `console/page.html`, and gets what `context()` returns.
    """

    permission: ClassVar[str]
    title: StrOrPromise = ""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not allowed(request, self.permission):
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)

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


class OperationPage(FormMixin[Any], Page):
    """A form whose cleaned data goes to `perform`. A `Refusal` is shown on its field, with all the input kept.

    `places` maps the last name in a refusal's place to a field, where the two differ.
    """

    template_name = "console/operation.html"
    form_class: type[forms.BaseForm] = forms.Form
    intro: StrOrPromise = ""
    submit_label: StrOrPromise = _("Save")
    done_message: StrOrPromise = _("Saved.")
    dangerous = False
    places: ClassVar[dict[str, str]] = {}

    def perform(self, form: Any) -> str | None:
        """Call the operation. Return the URL to go to, or None for `back_url()`."""
        raise NotImplementedError

    def consequences(self, form: Any) -> Sequence[StrOrPromise]:
        """What would follow, changing nothing. If there is anything, it is shown and must be confirmed first."""
        return []

    def facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        """Labels and values that say what is being acted on."""
        return []

    def back_url(self) -> str:
        crumbs = self.crumbs()
        return crumbs[-1].url if crumbs else reverse("admin:index")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        if not form.is_valid():
            return self.form_invalid(form)
        try:
            consequences = [str(text) for text in self.consequences(form)]
            # A confirmation holds only for the consequences that were on the screen.
            digest = hashlib.sha256(repr(consequences).encode()).hexdigest()
            if consequences and request.POST.get("confirmed") != digest:
                context = self.get_context_data(form=form, consequences=consequences, digest=digest)
                return self.render_to_response(context)
            url = self.perform(form)
        except Refusal as refusal:
            names = (self.places.get(str(name), str(name)) for name in reversed(refusal.place))
            form.add_error(next((name for name in names if name in form.fields), None), refusal.message)
            return self.form_invalid(form)
        if self.done_message:
            messages.success(request, self.done_message)
        return HttpResponseRedirect(url or self.back_url())

    @property
    def asks_first(self) -> bool:
        return type(self).consequences is not OperationPage.consequences

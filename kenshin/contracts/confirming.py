"""The two steps of an action, at the desk or on the customer pages: see what would follow, then confirm it.

Both run the operation. The first rolls it back. The second commits only if what it did is what was on the screen.
"""

import hashlib
import secrets
from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.functional import cached_property
from django.views.generic import TemplateView
from django.views.generic.edit import FormMixin
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Submission

Data = dict[str, Any]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


class Confirming(FormMixin[Any], TemplateView):
    """Goes before a door's own kind of form page, which gives the template, `places` and `done_message`."""

    places: ClassVar[dict[str, str]]
    done_message: StrOrPromise
    asks_first = True

    def fields(self) -> dict[str, forms.Field]:
        return {}

    def act(self, data: Data) -> Consequence:
        """Call the operation, and say what it did. One too heavy to rehearse may wait until `confirming`."""
        raise NotImplementedError

    def next_url(self) -> str:
        raise NotImplementedError

    def forget(self) -> None:
        """Drop the rows that a rehearsal altered in memory."""
        for name in list(vars(self)):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(self, name)

    @property
    def confirming(self) -> bool:
        return self.request.method == "POST" and ("confirmed" in self.request.POST or not self.asks_first)

    def get_form(self, form_class: Any = None) -> Any:
        self.form = super().get_form(form_class)
        self.form.fields |= self.fields()
        return self.form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"once": secrets.token_urlsafe()}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        if form.fields:
            return self.render_to_response(self.get_context_data(form=form))
        with transaction.atomic():  # With nothing to ask, the first step is the consequence.
            return self._attempt(forms.Form({}))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "edit" in request.POST:
            return self.form_invalid(self.get_form())
        # Each rendering has its own `once`. A second click waits here for the first, and then finds it done.
        posted = _digest(request.user.pk, request.path, sorted(request.POST.lists()))
        with transaction.atomic():
            submission, new = Submission.objects.get_or_create(digest=posted)
            if new:
                response = self._attempt(self.get_form())
                if not isinstance(response, HttpResponseRedirect):
                    return response
                submission.next_url = response.url
                submission.save()
        messages.success(request, self.done_message)
        return HttpResponseRedirect(submission.next_url)

    def _attempt(self, form: forms.BaseForm) -> HttpResponse:
        """Go on to the next page, or mark the transaction to be rolled back and show why not."""
        review: dict[str, Any] = {}
        with transaction.atomic():
            try:
                if form.is_valid():
                    review = self._review(form, self.act(form.cleaned_data))
                    if not review:
                        return HttpResponseRedirect(self.next_url())
            except Refusal as refusal:
                names = (self.places.get(str(name), str(name)) for name in reversed(refusal.place))
                form.add_error(next((name for name in names if name in form.fields), None), refusal.message)
            transaction.set_rollback(True)
        self.forget()
        context = self.get_context_data(form=form, **review)
        transaction.set_rollback(True)
        return self.render_to_response(context)

    def _review(self, form: forms.BaseForm, consequence: Consequence) -> dict[str, Any]:
        """The context of the second step; nothing if that has been gone through."""
        entered = list(_entered(form))
        digest, confirmed = _digest(consequence, entered), self.request.POST.get("confirmed")
        unagreed = bool(consequence.consent) and "agreed" not in self.request.POST
        if not self.asks_first or (confirmed == digest and not unagreed):
            return {}
        return {
            "consequence": consequence,
            "entered": entered,
            "digest": digest,
            "changed": confirmed not in (None, digest),
            "unagreed": confirmed == digest,
        }


def _entered(form: forms.BaseForm) -> Iterator[tuple[str, str]]:
    """The answers, to be read back to the customer."""
    account = form.cleaned_data.get("bank_account")
    for bound in form:
        value = getattr(account, bound.name, None) or form.cleaned_data.get(bound.name)
        if value in (None, "", [], False) or bound.is_hidden:
            continue
        if isinstance(bound.field, forms.ModelMultipleChoiceField):
            value = ", ".join(map(str, value or ()))
        elif choices := {str(key): label for key, label in getattr(bound.field, "choices", ())}:
            keys = bound.data if isinstance(bound.data, list) else [bound.data]
            value = ", ".join(str(choices[key]) for key in keys)
        elif isinstance(value, list):
            value = ", ".join(value)
        elif isinstance(value, date):
            value = format_day(value)
        yield str(bound.label), "✓" if value is True else str(value)

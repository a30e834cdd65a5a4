"""An application in the making. The session keeps it as it was typed, and nothing else is stored until it is sent."""

import secrets
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.http import HttpRequest, QueryDict
from django.utils.translation import get_language

from kenshin.common._digits import plain
from kenshin.contracts.models import Application
from kenshin.contracts.sizes import split_size
from kenshin.portal.frame.ownership import customers_of
from kenshin.portal.signup.forms import STEPS, PersonForm, StepForm
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import CHOICES

KEY = "application"
MOST_VALUES, MOST_CHARACTERS = 20, 300  # Above what any field takes.


class Draft:
    def __init__(self, request: HttpRequest, *, catalog: Catalog, today: date) -> None:
        self.request, self.catalog, self.today = request, catalog, today
        self.stored: dict[str, Any] = request.session.get(KEY) or {"token": secrets.token_hex(32), "steps": {}}

    def save(self) -> None:
        self.request.session[KEY] = self.stored

    def discard(self) -> None:
        self.request.session.pop(KEY, None)

    def suggest(self, query: QueryDict) -> None:
        """Take up the plan and the size that the visitor was looking at. A `size` has its unit, as in `8kVA`."""
        suggested = {name: query[name][:50] for name in ("plan", *CHOICES) if name in query}
        number, unit = split_size(query.get("size", ""))
        if number and unit:
            suggested[unit] = plain(number)
        if suggested:
            self.stored["suggested"] = suggested
            if typed := self.stored["steps"].get("plan"):
                typed |= {name: [value] for name, value in suggested.items()}
            self.save()

    def remember(self, step: type[StepForm], posted: QueryDict) -> None:
        typed = {name: [text[:MOST_CHARACTERS] for text in posted.getlist(name)[:MOST_VALUES]] for name in step.names}
        self.stored["steps"][step.slug] = typed
        self.save()

    def has_answered(self, step: type[StepForm]) -> bool:
        return step.slug in self.stored["steps"]

    def forms(self) -> Iterator[StepForm]:
        """Each step with its answers, checked afresh, as far as the first that is not in order."""
        earlier: dict[str, Any] = {}
        for step in STEPS:
            typed = QueryDict(mutable=True)
            for name, values in self.stored["steps"].get(step.slug, {}).items():
                typed.setlist(name, values)
            form = step(typed, earlier=earlier, catalog=self.catalog, today=self.today)
            yield form
            if not form.is_valid():
                return
            earlier = earlier | form.cleaned_data

    def unchecked(self, form: StepForm) -> StepForm:
        """The same step, filled in, with no errors shown."""
        initial = dict(self.stored.get("suggested", {}))
        if self.has_answered(type(form)):
            initial = {one.name: one.data for one in form}
        elif isinstance(form, PersonForm) and (customer := customers_of(self.request.user).last()):
            initial = {name: getattr(customer, name) for name in form.names}
        return type(form)(initial=initial, earlier=form.earlier, catalog=self.catalog, today=self.today)

    def application(self, last: StepForm) -> Application:
        """Unsaved. A signed-in customer's joins their other contracts, unless they gave other particulars."""
        application = last.application(**last.earlier, channel=Application.Channel.WEB, language=get_language()[:2])
        same = {name: getattr(application, name) for name in ("name", "electronic_consent")}
        application.customer = customers_of(self.request.user).filter(email__iexact=application.email, **same).last()
        return application

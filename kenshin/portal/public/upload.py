"""A visitor's own usage files, turned into the simulator's twelve months. Nothing of them is kept."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import TooManyFilesSent
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.csrf import csrf_exempt
from django_stubs_ext import StrOrPromise

from kenshin.common.calendar import add_months, days_from
from kenshin.common.limits import format_limit
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.confirming import Destination
from kenshin.contracts.queries import open_plans
from kenshin.metering.formats.household import MAX_BYTES, MAX_FILES, Household, read_household
from kenshin.portal.frame import FormPage
from kenshin.portal.frame.throttle import throttle
from kenshin.portal.public.simulator import HomeForm, Simulator
from kenshin.tariffs.household import PastPeriod, goes_by_half_hours
from kenshin.tariffs.rating.half_hours import MISSING, SLOTS
from kenshin.tariffs.rating.rounding import half_up

MAX_REQUEST_BYTES = MAX_BYTES + MAX_FILES * 1000  # Each file comes with headers.
DAYS_IN_A_MONTH = Decimal(365) / 12


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


def _limits() -> str:
    return _("Choose up to %(count)s CSV or Excel files, of %(size)s in all.") % {
        "count": MAX_FILES,
        "size": format_limit(MAX_BYTES),
    }


class UploadForm(HomeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        widget = FilesInput({"accept": ".csv,.txt,.xlsx,text/csv"})
        self.fields["files"] = forms.Field(label=_("Usage files"), help_text=_limits(), widget=widget)


# It changes nothing, and the check for a forged request would read all of an upload before its size was looked at.
@method_decorator(csrf_exempt, name="dispatch")
class Upload(FormPage):
    template_name = "portal/public/upload.html"
    title = gettext_lazy("Compare on your own usage data")
    intro = gettext_lazy(
        "Download your usage by half-hour, hour or day from your present retailer's site, as CSV. "
        "We price it under each plan, and do not keep the files."
    )
    submit_label = gettext_lazy("Compare the plans")
    section = "simulator"
    form_class = UploadForm
    acts_once = False  # It stores nothing.

    def back(self) -> tuple[StrOrPromise, str]:
        return Simulator.title, reverse("portal:simulator")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"catalog": self.catalog, "today": self.today}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            throttle(request, "upload")
            length = str(request.META.get("CONTENT_LENGTH", ""))
            if length.isdecimal() and int(length) > MAX_REQUEST_BYTES:
                return self._unread(_limits(), 413)
            return super().post(request, *args, **kwargs)
        except TooManyFilesSent:
            return self._unread(_limits(), 413)
        except Refusal as refusal:
            return self._unread(refusal.message, 429)

    def _unread(self, message: str, status: int) -> HttpResponse:
        form = UploadForm(catalog=self.catalog, today=self.today)
        return self.render_to_response(self.get_context_data(form=form, refused=message), status=status)

    def perform(self, form: UploadForm) -> Destination:
        data = form.cleaned_data
        household = _read(data["files"])
        days = household.days
        # Of the same month in two years, the fuller counts, and then the later.
        months = sorted(household.months().items(), key=lambda pair: (pair[1].days, pair[0]))
        query = {f"m{first.month}": int(half_up(month.estimate)) for first, month in months}
        usual = int(half_up(sum(days.values(), Decimal(0)) / len(days) * DAYS_IN_A_MONTH))
        message = _(
            "Whole days read: %(count)s, from %(first)s to %(last)s. "
            "A month with gaps is scaled up from its other days, and one with no data has your average."
        )
        values = {"count": len(days), "first": format_day(min(days)), "last": format_day(max(days))}
        messages.info(self.request, message % values)
        asked = {name: data[name] for name in ("area", "amperes") if name in data} | {"kwh": usual} | query
        plans = open_plans(self.catalog, on=self.today, area=data["area"])
        if not (household.half_hours and any(goes_by_half_hours(plan, self.catalog) for plan in plans)):
            return f"{reverse('portal:simulator')}?{urlencode(asked)}"
        past = {first.month: _past_period(household, first) for first, _month in months}
        page = Simulator(uploaded={name: str(value) for name, value in asked.items()}, past=past)
        page.setup(self.request)
        return page.get(self.request)


def _past_period(household: Household, month: date) -> PastPeriod:
    import numpy as np

    days = days_from(month, add_months(month, 1))
    wh = np.array([household.half_hours.get(day, [MISSING] * SLOTS) for day in days], dtype=np.int64)
    return PastPeriod(start_on=month, end_on=add_months(month, 1), wh=wh.ravel())


def _read(files: Sequence[UploadedFile]) -> Household:
    with TemporaryDirectory(prefix="kenshin-visitor-") as folder:
        paths = [Path(folder, str(number)) for number in range(len(files))]
        for path, file in zip(paths, files, strict=True):
            path.write_bytes(file.read())
        try:
            return read_household(*paths)
        except Refusal as refusal:
            message = _("Line %(line)s: %(message)s") if refusal.line else "%(message)s"
            message %= {"line": refusal.line, "message": refusal.message}
            raise Refusal(refusal.code, message, place=("files",)) from None

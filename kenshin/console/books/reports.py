"""Each report as a page with charts, and as a file."""

from datetime import date
from typing import Any

from django import forms
from django.http import Http404, HttpRequest
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import download, wanted_format
from kenshin.common.text import format_month, is_japanese
from kenshin.console.base import MonthField, Page
from kenshin.console.registry import Section, nav, route
from kenshin.payments.books.reports import REPORTS, Chart, Row, Span
from kenshin.payments.books.summary import summarise_if_quick

VIEW = "payments.view_books"
TITLE = gettext_lazy("Reports")
# A bar has room for so many digits above it.
BAR_DIGITS = 5

nav(Section.BOOKS, TITLE, "admin:reports", icon="monitoring", permission=VIEW, order=10)


def still_summing() -> str:
    return _("The latest entries are not in the totals yet. They are added every five minutes; try again then.")


class SpanForm(forms.Form):
    first = MonthField(label=gettext_lazy("first month"))
    last = MonthField(label=gettext_lazy("last month"))

    def clean(self) -> None:
        try:
            if not self.errors:
                self.span = Span(**self.cleaned_data)
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message) from refusal


def _drawn(chart: Chart) -> dict[str, Any]:
    """In a unit large enough for the figures to fit above their bars."""
    top = max((abs(int(value)) for _label, value in chart.points), default=0)
    words = ["", "千", "百万", "十億"] if is_japanese() else ["", "thousand ", "million ", "billion "]
    power = next((n for n in range(len(words)) if top < 10 ** (BAR_DIGITS + 3 * n)), len(words) - 1)
    points = [(label, round(value / 1000**power)) for label, value in chart.points]
    return {"title": chart.title, "points": points, "unit": words[power] + (_("yen") if chart.in_yen else "kWh")}


def _shown(row: Row) -> list[str]:
    """An amount that has sen keeps both places."""
    return [format_month(c) if isinstance(c, date) else c if isinstance(c, str) else f"{c:,}" for c in row]


@route("reports/", name="reports")
class Reports(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/books/report.html"

    @cached_property
    def name(self) -> str:
        if (name := self.request.GET.get("report", "sales")) not in REPORTS:
            raise Http404
        return name

    @cached_property
    def form(self) -> SpanForm:
        usual = {"first": f"{add_months(month_of(self.today), -11):%Y-%m}", "last": f"{self.today:%Y-%m}"}
        return SpanForm({name: self.request.GET.get(name) or month for name, month in usual.items()})

    @cached_property
    def complete(self) -> bool:
        return summarise_if_quick(before=self.form.span.end_on)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "format" not in request.GET or not self.form.is_valid() or not self.complete:
            return super().get(request, *args, **kwargs)
        span = self.form.span
        table, name = REPORTS[self.name].make(span, self.today), f"{self.name}-{span.first:%Y%m}-{span.last:%Y%m}"
        return download(name, table.columns, table.file_rows(), format=wanted_format(request))

    def context(self) -> dict[str, Any]:
        context = {"reports": REPORTS, "name": self.name, "report": REPORTS[self.name], "form": self.form}
        if not self.form.is_valid():
            return context
        warning = "" if self.complete else still_summing()
        table = REPORTS[self.name].make(self.form.span, self.today)
        rows = [(_shown(row[: table.labels]), _shown(row[table.labels :])) for row in table.rows]
        totals, charts = _shown(table.totals), [_drawn(chart) for chart in table.charts]
        return context | {"warning": warning, "figures": table, "rows": rows, "totals": totals, "charts": charts}

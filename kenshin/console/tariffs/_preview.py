"""What the version's form shows beside its fields: a sample bill and the week's grid. Nothing is stored or locked."""

from copy import copy
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_month, in_language, labelled
from kenshin.console.tariffs._controls import FormFault, NamedRowsControl, RowsControl
from kenshin.console.tariffs._sections import store_figures
from kenshin.console.tariffs.base import FigureField
from kenshin.console.tariffs.forms import VersionForm
from kenshin.portal.frame.bands import BandLegend, week_from
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.operations.plans import check_figures
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import MAX_KWH, Household, estimated_factors, quote
from kenshin.tariffs.rating.charges.bands import MAX_BANDS
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, SIZE_NAMES, Size
from kenshin.tariffs.rating.timetable import Timetable

_USUAL_SIZES = {"amperes": "30", "kva": "8", "kw": "5", "demand": "5"}


class SampleBillForm(forms.Form):
    """It is posted with the version's form. A field that is left out has its first value."""

    prefix = "sample"
    size = forms.ChoiceField()
    kwh = FigureField(label=gettext_lazy("Usage (kWh)"), decimals=0, most=MAX_KWH)
    month = forms.ChoiceField(label=gettext_lazy("bill month"))
    options = forms.BooleanField(label=gettext_lazy("With every discount and add-on"), required=False)

    def __init__(self, posted: Any, *, size_unit: str, today: date) -> None:
        months = [add_months(month_of(today), ahead) for ahead in range(12)]
        first = {"size": _USUAL_SIZES.get(size_unit), "kwh": "300", "month": months[0].isoformat(), "options": ""}
        super().__init__({f"sample-{name}": posted.get(f"sample-{name}", value) for name, value in first.items()})
        values = CHOICES.get("kw" if size_unit == "demand" else size_unit, ())
        self.sizes = {str(value): Size(size_unit, value) for value in values}
        self.fields["month"].choices = [(month.isoformat(), format_month(month)) for month in months]  # type: ignore[attr-defined]
        if self.sizes:
            choices = [(value, in_language(*size.words)) for value, size in self.sizes.items()]
            self.fields["size"] = forms.ChoiceField(label=in_language(*SIZE_NAMES[size_unit]), choices=choices)
        else:
            del self.fields["size"]


def preview_of(form: VersionForm, *, today: date) -> dict[str, Any]:
    faults: list[FormFault] = []
    figures = form.figures.read(faults)
    sample = SampleBillForm(form.data, size_unit=form.instance.plan.size, today=today)
    names = {
        name: figures.get(name, ()) for name, part in form.figures.parts.items() if isinstance(part, NamedRowsControl)
    }
    context = {"sample": sample, "names": names, **_week(form, figures, faults)}
    if faults:
        return context | {"obstacle": _said(faults[0])}
    if not sample.is_valid():
        name, errors = next(iter(sample.errors.items()))
        return context | {"obstacle": labelled(str(sample[name].label), str(errors[0]))}
    version = copy(form.instance)
    store_figures(version, figures)
    try:
        check_figures(version)
        return context | _sample_bill(version, sample, today=today)
    except Refusal as refusal:
        place = form.place_of(refusal.place)
        field = form.fields.get(str(place[0])) if place else None
        return context | {"obstacle": labelled(str(field.label), refusal.message) if field else refusal.message}


def _said(fault: FormFault) -> str:
    return labelled(str(fault.control.field.label), fault.message)


def _sample_bill(version: PlanVersion, sample: SampleBillForm, *, today: date) -> dict[str, Any]:
    catalog, asked, notes = Catalog(), sample.cleaned_data, []
    month = date.fromisoformat(asked["month"])
    prices = version.prices(
        {code: each.name for code, each in [*catalog.options.items(), *catalog.adjustments.items()]}
    )
    estimated_factors(replace(prices, adjustments=()), month, catalog)  # No bill can do without the levy.
    for code in version.adjustments:
        try:
            estimated_factors(replace(prices, adjustments=(code,)), month, catalog)
        except Refusal:
            prices = replace(prices, adjustments=tuple(each for each in prices.adjustments if each != code))
            notes.append(
                _("%(adjustment)s is left out: it has no figure yet.") % {"adjustment": catalog.adjustments[code]}
            )
    household = Household(
        kwh=[Decimal(asked["kwh"])],
        size=sample.sizes.get(asked.get("size", ""), NO_SIZE),
        first_month=month,
        options=sorted({*version.discounts, *version.addons}) if asked["options"] else (),
        debited=asked["options"],
    )
    quoted = quote(version.plan, household, today=today, catalog=catalog, prices=prices)
    last_month = {"month": format_month(add_months(month, -1))}
    whole = _("A whole month of use in %(month)s, paid by direct debit, with no paper slip.") % last_month
    return {"bill": quoted.months[0], "assumed": [whole, *notes, *quoted.notes]}


def _week(form: VersionForm, figures: dict[str, Any], faults: list[FormFault]) -> dict[str, Any]:
    """The grid needs no prices, so it is drawn as soon as the bands' conditions can be read."""
    bands, rows = figures.get("bands", [])[:MAX_BANDS], form.figures.parts["bands"]
    if not bands:
        return {}
    assert isinstance(rows, RowsControl)
    hours = [row.at(("hours",)) for row in rows.filled]
    for fault in faults:
        if fault.control in hours or fault.control.where.path[0] in ("seasons", "holidays"):
            return {"week_obstacle": _said(fault)}
    for band, row in zip(bands, rows.filled, strict=False):
        if "season" in band and band["season"] not in figures.get("seasons", {}):
            return {"week_obstacle": _said(FormFault(row.at(("season",)), _("No season has this name.")))}
    legend = [
        BandLegend(number=number, name=in_language(band.get("name", ""), band.get("name_en", "")))
        for number, band in enumerate(bands, 1)
    ]
    timetable = Timetable.of(figures | {"bands": [*bands, {}]})  # The one added takes what the others leave.
    brushes = [(band, field.name) for band, field in zip(legend[:-1], hours, strict=False)]
    return {"week": week_from(timetable, legend=legend), "brushes": brushes}

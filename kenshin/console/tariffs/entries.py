"""Options, adjustments, moved readings, the retailer and its general terms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from kenshin.billing.book import BOOK
from kenshin.common import locks
from kenshin.common.calendar import day_of_month
from kenshin.console.base import DayField, MonthField, OperationPage, Page, page_of
from kenshin.console.registry import Link, route
from kenshin.console.tariffs.base import EntryPage, FigureField, RowForm, entry_routes, link
from kenshin.console.tariffs.options import OPTIONS as OPTIONS
from kenshin.console.tariffs.options import NamedEntryPage
from kenshin.console.tariffs.options import OptionPage as OptionPage
from kenshin.tariffs.comparison import formula_of
from kenshin.tariffs.models import Adjustment, Area, MeteringException, Option, Policy, Retailer
from kenshin.tariffs.models.factors import FUELS, MARKET_FIELDS
from kenshin.tariffs.operations import entries
from kenshin.tariffs.operations.metering import move_reading
from kenshin.tariffs.option_terms import fee_in_words

READINGS = _("Moved readings")


@route("options/", name="options")
class OptionsPage(Page):
    permission = "tariffs.view_option"
    title = OPTIONS
    template_name = "console/tariffs/options.html"

    def context(self) -> dict[str, Any]:
        options = [(option, fee_in_words(option) if option.has_fee else "") for option in Option.objects.all()]
        return {"options": options, "adjustments": [(a, formula_of(a)) for a in Adjustment.objects.all()]}


class AdjustmentForm(RowForm):
    why = forms.CharField(
        label=_("why the formula was corrected"),
        help_text=_("Needed to alter a formula that customers are billed by."),
        max_length=2000,
        required=False,
    )


@entry_routes("adjustments")
class AdjustmentPage(NamedEntryPage):
    model = Adjustment
    form_base = AdjustmentForm
    template_name = "console/tariffs/adjustment.html"
    # Each part of the form: its heading, a hint, and its fields.
    groups = (
        ("", "", ("code", "name", "name_en", "area", "description", "description_en")),
        (
            _("If it follows fuel prices"),
            _("The unit comes from the weighted average of the trade prices."),
            (*FUELS, "base_price", "cap", "per_1000"),
        ),
        (
            _("If it follows the market"),
            _("The unit is how far a month's mean spot price is outside the thresholds, with the loss and tax."),
            tuple(MARKET_FIELDS.values()),
        ),
        (
            _("On plans with a minimum charge that includes the first kWh"),
            _("Without a figure of its own, those kWh take the unit like any others."),
            ("has_block_figure", "block_per_1000"),
        ),
    )
    fields = [name for _heading, _hint, names in groups for name in names]  # type: ignore[assignment]
    hints = NamedEntryPage.hints | {
        "area": _("Only plans of this area can then use it."),
        "description": _("What it is for and what moves it. The important matters print this."),
        "market_from_day": _("With 2 months and day 21, the August bill takes the mean of 21 June to 20 July."),
        "market_lower": _("Below this the unit is a minus."),
        "market_upper": _("Above this the unit is a plus."),
        "has_block_figure": _("It is then entered under Monthly factors, and such bills wait for it."),
        "block_per_1000": _("With this, the formula on fuel prices computes the figure."),
    }
    intro = _("With no formula, only the units that you enter for each month are used.")

    def perform(self, form: Any) -> None:
        entries.save_adjustment(
            form.instance,
            today=self.today,
            book=BOOK,
            correction=form.cleaned_data["why"],
            accept_unusual=self.accept_unusual,
        )


@route("moved-readings/", name="moved_readings")
class ReadingsPage(Page):
    permission = "tariffs.view_meteringexception"
    title = READINGS
    template_name = "console/tariffs/readings.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, MeteringException.objects.all())
        return {"page": page, "rows": [(row, day_of_month(row.month, row.metering_day)) for row in page.rows]}


class ReadingForm(forms.Form):
    area = forms.ChoiceField(label=_("area"), choices=Area.choices, initial=Area.TOKYO)
    metering_day = FigureField(label=_("metering day"), decimals=0, help_text=_("The district's usual day, 1 to 31."))
    month = MonthField(label=_("bill month"))
    read_on = DayField(label=_("read on"), help_text=_("To undo a move, give the usual day."))
    correction = forms.CharField(
        label=_("why it is a correction"),
        required=False,
        max_length=2000,
        help_text=_("Only if the district is billed that far already. Its bills then appear under Corrections."),
    )


@route("moved-readings/new/", name="move_reading")
class MoveReadingPage(OperationPage):
    permission = "tariffs.add_meteringexception"
    title = _("Move a reading")
    form_class = ReadingForm

    def crumbs(self) -> list[Link]:
        return [link(READINGS, "moved_readings")]

    def get_initial(self) -> dict[str, Any]:
        given: dict[str, Any] = self.request.GET.dict()
        named = ReadingForm(given)
        named.is_valid()
        key = {name: named.cleaned_data.get(name) for name in ("area", "metering_day", "month")}
        stored = MeteringException.objects.filter(**key).first()
        return given | {"read_on": stored.read_on} if stored else given

    def lock_stored(self) -> None:
        locks.BOOK.take()

    def perform(self, form: Any) -> None:
        move_reading(**form.cleaned_data, book=BOOK, today=self.today, accept_unusual=self.accept_unusual)


class _SettingsPage(EntryPage):
    def load(self) -> Any:
        return self.model.current()  # type: ignore[attr-defined]

    def perform(self, form: Any) -> str:
        entries.save_settings(form.instance, accept_unusual=self.accept_unusual)
        return self.request.path


@route("retailer/", name="retailer")
class RetailerPage(_SettingsPage):
    permission = "tariffs.change_retailer"
    model = Retailer
    fields = [f.name for f in Retailer._meta.fields if f.editable and not f.name.startswith("transfer_")]  # type: ignore[assignment]
    title = _("retailer")
    intro = _("Printed on bills and notices from now on. Bills already issued keep what they showed.")
    hints = {"debit_consignor_code": _("This and the fields below head each direct-debit request to your bank.")}


@route("general-terms/", name="general_terms")
class GeneralTermsPage(_SettingsPage):
    permission = "tariffs.change_policy"
    model = Policy
    fields = [field.name for field in Policy._meta.fields if field.editable]  # type: ignore[assignment]
    title = _("general terms")
    intro = _("Set these to match your supply terms. They apply at once, so announce a change of wording first.")
    hints = {"usual_levy_yen": _("A figure beyond one of these limits is saved only after you confirm it.")}

"""The forms of a tariff version and of a change of wording."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common.refusal import Place, Refusal
from kenshin.console.tariffs._controls import SPARE_TIERS as SPARE_TIERS
from kenshin.console.tariffs._controls import ControlPlace, FormFault, TableControl
from kenshin.console.tariffs._sections import FormSection, sections_of, shown_figures, store_figures, version_key
from kenshin.console.tariffs._starters import PlanTemplate
from kenshin.console.tariffs.base import RowForm
from kenshin.tariffs._doubts.common import doubt
from kenshin.tariffs.models import PlanVersion, WordingChange

ANNOUNCEMENT = ("effective_on", "reason", "explanation", "correction")


class ChangeForm(RowForm):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["reason"].help_text = _("Needed if the change reaches any customer.")
        self.fields["correction"].help_text = _(
            "Only for something entered wrongly, or entered late after it was announced elsewhere. "
            "A correction may lie in the past, and needs no notice unless it makes an announced change dearer."
        )

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name, value in self.cleaned_data.items():
            if isinstance(value, str):
                self.cleaned_data[name] = value.replace("\r\n", "\n")
        return self.cleaned_data

    def filled(self) -> Any:
        return self.instance

    def place_of(self, place: Place) -> Place:
        return place


class WordingForm(ChangeForm):
    class Meta(ChangeForm.Meta):
        model = WordingChange
        fields = ("plan", "clause", "old_text", "new_text", *ANNOUNCEMENT)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        plan: Any = self.fields["plan"]
        plan.empty_label = _("General supply terms")
        self.fields["old_text"].help_text = _("Leave it empty for a new clause.")
        self.fields["new_text"].help_text = _("Leave it empty for a clause that is removed.")


class VersionForm(ChangeForm):
    """A field for each key of each kind of charge. Empty ones are left out of the version.

    A `template` takes the place of the version's own charges.
    """

    class Meta(ChangeForm.Meta):
        model = PlanVersion
        fields = ANNOUNCEMENT

    def __init__(self, *, template: PlanTemplate | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.template, plan = template, self.instance.plan
        shown = shown_figures(self.instance, charges=template.figures if template else self.instance.charge_figures)
        self.figures = TableControl(version_key(plan), ControlPlace(form=self, size_unit=plan.size), shown)

    def sections(self) -> list[FormSection]:
        return sections_of(self.figures, plan=self.instance.plan, template=self.template)

    def clean(self) -> dict[str, Any]:
        faults: list[FormFault] = []
        self.figures.read(faults)
        for control, message in faults:
            if control.name not in self.errors:
                self.add_error(control.name, message)
        return super().clean()

    def doubts(self) -> Iterator[Refusal]:
        """A charge of the template that was given no figure would otherwise be dropped without a word."""
        for name, figures in self.template.figures.items() if self.template else ():
            if (part := self.figures.parts[name]).is_blank and figures in ({}, [{}]):
                message = _("The template has this charge, and it is empty. Fill it in, unless the plan has none.")
                yield doubt(message, place=(part.name,))

    def filled(self) -> Any:
        store_figures(self.instance, self.figures.read([]))
        return self.instance

    def place_of(self, place: Place) -> Place:
        match place:
            case ("discounts", code, *key):
                place = ("options", code, *(key or ["yen"]))
            case ("addons", code):
                place = ("options", code, "addon")
        control = self.figures.at(place)
        return place if control is self.figures else (control.name,)

    @property
    def groups(self) -> dict[str, dict[str, str]]:
        """The names of the fields of a plan by amperes and tiers. Kept for released callers."""
        found: dict[str, dict[str, str]] = {group: {} for group in ("base", "discounts", "fees", "up_to", "price")}
        for name in self.fields:
            for group, names in found.items():
                key = name.removeprefix(f"{group}_")
                if key != name and (key.isdigit() or group in ("discounts", "fees")):
                    names[key] = name
        return found

    def grouped(self) -> dict[str, list[Any]]:
        fields = {group: [self[name] for name in names.values()] for group, names in self.groups.items()}
        return {**fields, "tiers": list(zip(fields["up_to"], fields["price"], strict=True))}

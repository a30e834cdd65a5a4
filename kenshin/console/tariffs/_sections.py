"""All that the version's form edits, as one table of keys, and the sections that it is shown in."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.common.text import bracketed, in_language
from kenshin.console.tariffs._controls import Control, TableControl
from kenshin.console.tariffs._starters import PlanTemplate, templates_for
from kenshin.tariffs.models import Adjustment, Option, Plan, PlanVersion
from kenshin.tariffs.rating.charge import charge_keys
from kenshin.tariffs.rating.charges import KINDS
from kenshin.tariffs.rating.keys import ChoiceKey, Key, ListKey, NumberKey, TableKey
from kenshin.tariffs.rating.per_bill import DISCOUNT_KEY, FEES
from kenshin.tariffs.rating.words import named

_TERMS = ("starts", "proration")


class FormSection(NamedTuple):
    code: str
    title: str
    controls: list[Control]
    is_open: bool


def version_key(plan: Plan) -> TableKey:
    """`options` has each option's discount and add-on price together."""
    adjustments = Adjustment.objects.filter(area__in=["", plan.area])
    choices = {each.code: named(f"{each}{bracketed(each.code)}") for each in adjustments}
    option = {
        "yen": NumberKey(label=named(_("Discount (yen a month)")), decimals=0),
        **DISCOUNT_KEY.keys,
        "addon": NumberKey(label=named(_("Add-on price (yen a month)")), decimals=0),
    }
    keys: dict[str, Key] = {
        **charge_keys(),
        "adjustments": ListKey(label=named(_("Adjustments")), each=ChoiceKey(label=named(""), choices=choices)),
        "options": TableKey(
            label=named(_("Discounts and add-ons")),
            help=named(_("Give a discount in one form only: yen a month, a percentage, or yen per kWh.")),
            keys={each.code: TableKey(label=named(str(each)), keys=option) for each in Option.objects.all()},
        ),
        "fees": TableKey(
            label=named(_("Fees")),
            help=named(_("Whole yen a month. Leave empty those that do not apply.")),
            keys={code: NumberKey(label=name, decimals=0) for code, name in FEES.items()},
        ),
    }
    for name in _TERMS:
        field = getattr(PlanVersion, name).field
        labels = {value: named(str(label)) for value, label in field.choices}
        keys[name] = ChoiceKey(label=named(str(capfirst(field.verbose_name))), choices=labels, default=field.default)
    return TableKey(label=named(""), keys=keys)


def shown_figures(version: PlanVersion, *, charges: Mapping[str, Any]) -> dict[str, Any]:
    options = {
        code: dict(each) if isinstance(each, Mapping) else {"yen": each} for code, each in version.discounts.items()
    }
    for code, yen in version.addons.items():
        options.setdefault(code, {})["addon"] = yen
    return {**charges, "options": options} | {name: getattr(version, name) for name in ("adjustments", "fees", *_TERMS)}


def store_figures(version: PlanVersion, figures: Mapping[str, Any]) -> None:
    """A discount that was given in two forms is stored with both, for `check_figures` to refuse."""
    version.charge_figures = {name: figures[name] for name in charge_keys() if name in figures}
    version.discounts, version.addons = {}, {}
    for code, option in figures.get("options", {}).items():
        if "addon" in option:
            version.addons[code] = option["addon"]
        if discount := {key: value for key, value in option.items() if key != "addon"}:
            version.discounts[code] = discount["yen"] if discount.keys() == {"yen"} else discount
    for name in ("adjustments", "fees", *_TERMS):
        setattr(version, name, figures.get(name, getattr(PlanVersion, name).field.get_default()))


def sections_of(figures: TableControl, *, plan: Plan, template: PlanTemplate | None) -> list[FormSection]:
    """One is open if it has a figure or an error, or if the template or the button just pressed concerns it."""
    parts = figures.parts
    if not template and all(part.is_blank for part in parts.values()):
        template = next(iter(templates_for(plan).values()))
    pressed = [*figures.where.form.data.get("rebuild", "").split(), "", ""][1]
    wanted = {
        *(template.figures if template else ()),
        *(name for name in parts if f"{pressed}_".startswith(f"{name}_")),
    }
    groups = [(kind.code, in_language(*kind.title), list(kind.keys)) for kind in KINDS]
    groups += [(name, parts[name].label, [name]) for name in ("adjustments", "options", "fees")]
    groups.append(("terms", _("Start and part months"), list(_TERMS)))
    sections = []
    for code, title, names in groups:
        if controls := {name: parts[name] for name in names if name in parts and _has_fields(parts[name])}:
            is_open = any(name in wanted or not each.is_blank or each.has_errors for name, each in controls.items())
            sections.append(FormSection(code=code, title=title, controls=list(controls.values()), is_open=is_open))
    return sections


def _has_fields(control: Control) -> bool:
    """A catalog may have no options, and no adjustments for the plan's area."""
    if isinstance(control, TableControl):
        return bool(control.parts)
    return bool(getattr(control.field.field, "choices", True))

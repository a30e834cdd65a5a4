"""A version's prices in words, and what differs between two versions. All text is in the active language."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.common.text import format_sen, format_yen
from kenshin.tariffs.models import Adjustment, Change, PlanVersion, WordingChange
from kenshin.tariffs.queries import Catalog

FEE_NAMES = {
    "transfer": gettext_lazy("Payment slip fee"),
    "sms": gettext_lazy("Payment link fee"),
    "store": gettext_lazy("Convenience-store slip fee"),
    "paper": gettext_lazy("Paper slip fee"),
}
FUEL_NAMES = {"crude": gettext_lazy("crude oil"), "lng": gettext_lazy("LNG"), "coal": gettext_lazy("coal")}
_ORDER = ("base", "tier", "tier_proration", "minimum", "adjustment", "discount", "fee")


class Item(NamedTuple):
    """`key` is the same in every version and language, such as `base:30` or `tier:1`."""

    key: str
    label: str
    value: str


class ComparedItem(NamedTuple):
    key: str
    label: str
    old: str
    new: str

    @property
    def changed(self) -> bool:
        return self.old != self.new


def price_items(version: PlanVersion, catalog: Catalog | None = None) -> list[Item]:
    return list(_items(version, catalog or Catalog()))


def compared_items(old: PlanVersion | None, new: PlanVersion, catalog: Catalog | None = None) -> list[ComparedItem]:
    """Every item of either version, old beside new."""
    catalog = catalog or Catalog()
    before, after = ({item.key: item for item in _items(each, catalog)} if each else {} for each in (old, new))
    none = pgettext("price item", "None")
    items = [
        ComparedItem(key, item.label, *(side[key].value if key in side else none for side in (before, after)))
        for key, item in (before | after).items()
    ]
    return sorted(items, key=_position)


def changed_items(old: PlanVersion | None, new: PlanVersion, catalog: Catalog | None = None) -> list[ComparedItem]:
    return [item for item in compared_items(old, new, catalog) if item.changed]


def changed_wording(change: WordingChange) -> ComparedItem:
    none = pgettext("price item", "None")
    return ComparedItem("wording", change.clause, change.old_text or none, change.new_text or none)


def follows(version: PlanVersion) -> PlanVersion | None:
    """The published version in force on the day before this one takes effect; None for a plan's first."""
    return version.plan.versions.filter(status=Change.Status.PUBLISHED, effective_on__lt=version.effective_on).last()


def baseline(version: PlanVersion) -> PlanVersion | None:
    """What would apply without this version: the one that it corrects, or else the one that it follows."""
    corrected: Any = published_for_same_day(version) if version.is_unpublished else version.replaces
    return corrected or follows(version)


def same_subject(change: PlanVersion | WordingChange) -> QuerySet[Any]:
    """All versions of the same plan, or all changes to the same clause."""
    return type(change).objects.filter(**{name: getattr(change, name) for name in change.SUBJECT})


def published_for_same_day(change: PlanVersion | WordingChange) -> Any:
    return same_subject(change).filter(status=Change.Status.PUBLISHED, effective_on=change.effective_on).first()


def formula_of(adjustment: Adjustment) -> str:
    if not adjustment.weights or adjustment.per_1000 is None:
        return _("The unit published for each month")
    values = {
        "average": " + ".join(f"{FUEL_NAMES[fuel]} × {plain(weight)}" for fuel, weight in adjustment.weights.items()),
        "base": format_yen(adjustment.base_price or 0),
        "unit": plain(adjustment.per_1000),
        "cap": _("capped at %(cap)s") % {"cap": format_yen(adjustment.cap)} if adjustment.cap else _("with no cap"),
    }
    return (
        _("¥%(unit)s per kWh for each ¥1,000 that the average price (%(average)s, %(cap)s) is from %(base)s") % values
    )


def plain(number: Decimal) -> str:
    return f"{number.normalize():,f}"


def _position(item: ComparedItem) -> tuple[int, int]:
    kind, _colon, which = item.key.partition(":")
    return _ORDER.index(kind), int(which) if kind in ("base", "tier") else 0


def _monthly(amount: Decimal | str | int) -> str:
    return _("¥%(yen)s a month") % {"yen": f"{amount:,}" if isinstance(amount, int) else format_sen(amount)}


def _items(version: PlanVersion, catalog: Catalog) -> Iterator[Item]:
    for amperes in sorted(version.base, key=int):
        label = _("Base charge, %(amperes)s A") % {"amperes": amperes}
        yield Item(f"base:{amperes}", label, _monthly(version.base[amperes]))
    above = 0
    for number, tier in enumerate(version.tiers, 1):
        up_to = tier.get("up_to")
        values = {"yen": format_sen(tier["price"]), "above": above, "up_to": up_to}
        if up_to is None:
            value = _("¥%(yen)s per kWh over %(above)s kWh") if above else _("¥%(yen)s per kWh")
        elif above:
            value = _("¥%(yen)s per kWh over %(above)s, up to %(up_to)s kWh")
        else:
            value = _("¥%(yen)s per kWh up to %(up_to)s kWh")
        yield Item(f"tier:{number}", _("Energy charge, tier %(number)s") % {"number": number}, value % values)
        above = up_to
    if len(version.tiers) > 1:
        yield Item("tier_proration", _("Tiers in a part month"), str(version.get_tier_proration_display()))
    if version.minimum:
        yield Item("minimum", _("Minimum charge"), _monthly(version.minimum))
    for code in version.adjustments:
        yield Item(f"adjustment:{code}", str(catalog.adjustments[code]), formula_of(catalog.adjustments[code]))
    for code, yen in sorted(version.discounts.items()):
        if yen:
            yield Item(f"discount:{code}", str(catalog.options[code]), _("¥%(yen)s off a month") % {"yen": f"{yen:,}"})
    for code, name in FEE_NAMES.items():
        if yen := version.fees.get(code):
            yield Item(f"fee:{code}", str(name), _monthly(yen))

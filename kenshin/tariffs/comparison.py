"""A version's prices in words, and what differs between two versions. All text is in the active language."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.functional import lazy
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext, pgettext

from kenshin.common.text import format_sen, format_yen, in_language
from kenshin.tariffs.models import Adjustment, Area, Change, PlanVersion, WordingChange
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.adjustments import MarketFormula
from kenshin.tariffs.rating.charge import PriceRow
from kenshin.tariffs.rating.per_bill import FEES, per_bill_rows
from kenshin.tariffs.rating.words import plain as plain

FEE_NAMES = {code: lazy(in_language, str)(*name) for code, name in FEES.items()}
FUEL_NAMES = {"crude": gettext_lazy("crude oil"), "lng": gettext_lazy("LNG"), "coal": gettext_lazy("coal")}
_AFTER_CHARGES = 1000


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
    placed = [_items(each, catalog) if each else {} for each in (old, new)]
    before, after = ({item.key: item for item in side} for side in placed)
    positions = {item.key: position for side in placed for item, position in side.items()}
    none = pgettext("price item", "None")
    rows = [row for each in (old, new) if each for row in price_rows(each.prices(names={}))]
    absent = {row.key: in_language(*row.otherwise) for row in rows if row.otherwise}
    items = [
        ComparedItem(
            key, item.label, *(side[key].value if key in side else absent.get(key, none) for side in (before, after))
        )
        for key, item in (before | after).items()
    ]
    items.sort(key=lambda item: positions[item.key])
    # How a version starts is no price, but a correction of it changes bills.
    if old and old.pk != new.pk and old.effective_on == new.effective_on and old.starts != new.starts:
        label = capfirst(_("when it starts"))
        items.append(ComparedItem("starts", label, old.get_starts_display(), new.get_starts_display()))
    return items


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
    unit = _market_formula(adjustment.market) if adjustment.market else _fuel_formula(adjustment)
    if adjustment.block_per_1000 is not None:
        words = _("%(unit)s. For the kWh that a minimum charge includes, ¥%(block)s in all for each ¥1,000")
        return words % {"unit": unit, "block": plain(adjustment.block_per_1000)}
    if adjustment.has_block_figure:
        words = _("%(unit)s. For the kWh that a minimum charge includes, a figure published for each month")
        return words % {"unit": unit}
    return unit


def _market_formula(market: MarketFormula) -> str:
    window = ngettext(
        "from day %(day)s, %(months)s month before the bill month",
        "from day %(day)s, %(months)s months before the bill month",
        market.months_before,
    )
    values = {
        "area": Area(market.area).label,
        "window": window % {"day": market.from_day, "months": market.months_before},
        "cap": _("with no cap") if market.cap is None else _("capped at %(cap)s") % {"cap": _yen(market.cap)},
        "upper": _yen(market.upper),
        "lower": _yen(market.lower),
        "loss": f"{plain(market.loss_percent)}%",
    }
    words = _(
        "How far a month's mean %(area)s spot price (%(window)s, %(cap)s) is above %(upper)s, "
        "or as a minus below %(lower)s, ÷ (1 − %(loss)s loss), plus tax"
    )
    return words % values


def _yen(amount: Decimal) -> str:
    return in_language("{}円", "¥{}").format(format_sen(amount))


def _fuel_formula(adjustment: Adjustment) -> str:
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


def price_rows(prices: Prices) -> list[PriceRow]:
    """In the order in which they are shown."""
    return [row for _position, row in _placed_rows(prices)]


def _placed_rows(prices: Prices) -> list[tuple[int, PriceRow]]:
    rows = [(charge.position, row) for charge in prices.charges for row in charge.price_rows()]
    rows += [(_AFTER_CHARGES, row) for row in per_bill_rows(prices)]
    return sorted(rows, key=lambda pair: (pair[0], pair[1].order))


def _items(version: PlanVersion, catalog: Catalog) -> dict[Item, tuple[int, int]]:
    """The version's price rows in the active language, in order, each with its position."""
    items = {}
    for position, row in _placed_rows(version.prices(names={})):
        label, value = in_language(*row.label), in_language(*row.value)
        if row.adjustment:
            label, value = str(catalog.adjustments[row.adjustment]), formula_of(catalog.adjustments[row.adjustment])
        elif row.option:
            label = str(catalog.options[row.option])
        items[Item(row.key, label, value)] = (position, row.order)
    return items

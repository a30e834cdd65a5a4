"""Checks that operations share: a day has come, a plan can serve a supply point, and the supply point is free."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.models import Contract
from kenshin.contracts.sizes import choices_in_words, read_size, size_refusal
from kenshin.tariffs.models import Area, Option, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import NO_SIZE, Size


def check_not_future(day: date, *, today: date, field: str) -> None:
    if day > today:
        raise Refusal("invalid_dates", _("That day has not come yet. Give today or an earlier day."), place=(field,))


def check_plan_fits(
    plan: Plan,
    *,
    area: str,
    on: date,
    catalog: Catalog,
    size: Size = NO_SIZE,
    amperes: int = 0,
    until: date | None = None,
) -> None:
    """The plan is sold in the area, and at that size from `on` up to `until`, or for good. `amperes` is a size too."""
    check_area(plan, area=area)
    size = Size("amperes", amperes) if amperes else size
    prices = catalog.prices_on(plan.pk, on)
    if not (prices and size in prices.sizes):
        read_size(size, unit=plan.size)
    if prices and size not in prices.sizes:
        message = _("%(plan)s is not sold at %(size)s. Choose one of these: %(sizes)s.")
        values = {"plan": plan, "size": size.words.en, "sizes": choices_in_words(prices.sizes)}
        raise size_refusal(message % values, unit=plan.size)
    for _version, refusal in unpriced_size(plan, size=size, from_on=on, until=until, catalog=catalog):
        raise refusal


def check_area(plan: Plan, *, area: str) -> None:
    if plan.area != area:
        message = _("%(plan)s is sold in %(sold)s, and this supply point is in %(area)s. Choose a plan of its area.")
        values = {"plan": plan, "sold": plan.get_area_display(), "area": Area(area).label}
        raise Refusal("not_eligible", message % values, place=("plan",))


def unpriced_size(
    plan: Plan, *, size: Size, from_on: date, until: date | None, catalog: Catalog
) -> Iterator[tuple[int, Refusal]]:
    """The id of each version on those days that has no price for the size, with the refusal to give."""
    for _start_on, _end_on, prices in catalog.prices_over(plan.pk, from_on, until or date.max):
        if prices and size not in prices.sizes:
            message = _("%(plan)s is not sold at %(size)s from %(day)s. The sizes are then: %(sizes)s.")
            values = {"plan": plan, "size": size.words.en, "sizes": choices_in_words(prices.sizes)}
            yield prices.id, size_refusal(message % (values | {"day": format_day(prices.effective_on)}), unit=plan.size)


def check_options_fit(plan: Plan, options: Iterable[str], *, catalog: Catalog) -> None:
    options = sorted(options)
    for code in options:
        check_holdable(catalog.options[code], field="options")
    if barred := sorted({*plan.excludes, *plan.drops}.intersection(options)):
        message = _("%(option)s cannot be held together with %(plan)s. Remove one of them.")
        values = {"option": catalog.options[barred[0]], "plan": plan}
        raise Refusal("option_conflict", message % values, place=("options",))


def check_holdable(option: Option, *, field: str) -> None:
    if option.earned_by:
        message = _("%(option)s goes on a bill by itself whenever it is earned. Nobody applies for it: leave it out.")
        raise Refusal("option_conflict", message % {"option": option}, place=(field,))


def option_conflict(option: Option, plan: Plan) -> Refusal:
    message = _(
        "%(option)s cannot be held at premises where %(plan)s runs or is due to start. One of them must end first."
    )
    return Refusal("option_conflict", message % {"option": option, "plan": plan})


def is_closed(plan: Plan) -> bool:
    return bool(plan.ends_on or (plan.rider_of and plan.rider_of.ends_on))


def check_plan_open(plan: Plan, *, on: date, catalog: Catalog) -> None:
    """A plan takes new customers once it has prices, and until its end, or its base plan's, is announced."""
    if is_closed(plan):
        message = _("%(plan)s is coming to an end and takes no new customers. Choose another plan.")
        raise Refusal("plan_closed", message % {"plan": plan}, place=("plan",))
    if not catalog.prices_on(plan.pk, on):
        message = _("%(plan)s has no prices for %(day)s. Choose a later day or another plan.")
        raise Refusal("not_eligible", message % {"plan": plan, "day": format_day(on)}, place=("plan",))


def check_on_sale(*plans: Plan | None) -> None:
    for plan in plans:
        if plan and not plan.on_sale:
            message = _("%(plan)s is not on sale, and takes no new customers. Choose another plan.")
            raise Refusal("plan_closed", message % {"plan": plan}, place=("plan",))


def check_year_round(plan: Plan, *, confirmed: bool) -> None:
    if plan.year_round and not confirmed:
        message = _("%(plan)s is for places in use all year. Confirm that, or choose another plan.")
        raise Refusal("not_eligible", message % {"plan": plan}, place=("year_round",))


def check_supply_point_free(
    number: str, start_on: date, end_on: date | None, *, besides: Contract | None = None
) -> None:
    if end_on and end_on <= start_on:
        return
    others = Contract.objects.supplied_from(start_on).filter(supply_point__number=number)
    if besides:
        others = others.exclude(pk=besides.pk)
    if others.filter(start_on__lt=end_on or date.max).exists():
        message = _("This supply point has another contract on some of those days. End that one, or choose other days.")
        raise Refusal("overlapping_contract", message)

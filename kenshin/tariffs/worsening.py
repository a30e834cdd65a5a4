"""Whether a correction makes an announced change worse for customers. Such a one needs its own notice period."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from kenshin.tariffs.comparison import follows
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.rating.charge import charge_keys
from kenshin.tariffs.rating.keys import NAME_KEYS, ByNameKey, Key, ListKey, NumberKey, TableKey
from kenshin.tariffs.rating.values import Discount


def worsened_announcement(version: PlanVersion) -> PlanVersion | None:
    """The announced version that this correction makes worse, if any. The correction may be a draft or published.

    An announced version was published before its date, and is not the plan's first.
    """
    before = follows(version)
    if not version.correction or before is None:
        return None
    published = version.plan.versions.exclude(published_on=None).exclude(pk=version.pk)
    announced = [
        each
        for each in published.order_by("published_on", "pk")
        if each.published_on and each.published_on < each.effective_on and _came_first(each, version)
    ]
    if same_day := [each for each in announced if each.effective_on == version.effective_on]:
        last = same_day[-1]
        told = before if last.status == PlanVersion.Status.WITHDRAWN else last
        return last if costs_more(version, than=told) else None
    # The same prices on an earlier day bring the announced change forward.
    for each in announced:
        earlier = version.effective_on < each.effective_on and each.status != PlanVersion.Status.REPLACED
        if earlier and _same_figures(each, version) and costs_more(version, than=before):
            return each
    return None


def costs_more(version: PlanVersion, *, than: PlanVersion) -> bool:
    """Whether some customer could pay more. A difference that is not known to be for the better counts."""
    if version.effective_on == than.effective_on and version.starts != than.starts and (before := follows(version)):
        # For some days a contract has the prices before in place of one of the two.
        waits = version.starts == PlanVersion.Starts.NEXT_PERIOD
        if costs_more(before, than=than) if waits else costs_more(version, than=before):
            return True
    return (
        _charges_cost_more(version, than=than)
        or any(yen > than.fees.get(code, 0) for code, yen in version.fees.items())
        or any(yen > than.addons.get(code, 0) for code, yen in version.addons.items())
        or any(_gives_less(version.discounts.get(code, 0), than=old) for code, old in than.discounts.items())
        or set(version.adjustments) != set(than.adjustments)
        or version.proration != than.proration
    )


def _charges_cost_more(version: PlanVersion, *, than: PlanVersion) -> bool:
    if _is_plain(version) and _is_plain(than):
        bounds = {tier["up_to"] for each in (version, than) for tier in each.tiers if tier.get("up_to")}
        return (
            any(Decimal(yen) > Decimal(than.base.get(size, yen)) for size, yen in version.base.items())
            or any(_energy_charge(version, kwh) > _energy_charge(than, kwh) for kwh in bounds)
            or Decimal(version.tiers[-1]["price"]) > Decimal(than.tiers[-1]["price"])
            or (version.minimum or 0) > (than.minimum or 0)
            or (bool(bounds) and version.tier_proration != than.tier_proration)
        )
    return _table_costs_more(charge_keys(), version.charge_figures, than.charge_figures)


def _is_plain(version: PlanVersion) -> bool:
    """With only a base by amperes, tiers and a minimum, even a moved bound can be judged."""
    return bool(version.tiers) and not version.figures and all(map(str.isdigit, map(str, version.base)))


def _table_costs_more(keys: Mapping[str, Key], new: Mapping[str, Any], old: Mapping[str, Any]) -> bool:
    return any(
        _value_costs_more(key, new.get(name), old.get(name)) for name, key in keys.items() if name not in NAME_KEYS
    )


def _value_costs_more(key: Key, new: Any, old: Any) -> bool:
    """None is a key that is left out."""
    if new == old or new is None or old is None:
        return bool(new != old)
    if isinstance(key, NumberKey):
        return Decimal(new) > Decimal(old) if key.is_price else Decimal(new) != Decimal(old)
    if isinstance(key, TableKey):
        return _table_costs_more(key.keys, new, old)
    if isinstance(key, ListKey) and len(new) == len(old):
        return any(_value_costs_more(key.each, *pair) for pair in zip(new, old, strict=True))
    if isinstance(key, ByNameKey) and new.keys() == old.keys():
        return any(_value_costs_more(key.each, new[name], old[name]) for name in new)
    return True


def _gives_less(discount: Discount, *, than: Discount) -> bool:
    """Each figure of a discount gives more as it rises. One in another form may give less."""
    new, old = (each if isinstance(each, Mapping) else {"yen": each} for each in (discount, than))
    if not any(Decimal(figure) for name, figure in old.items() if name != "cap"):
        return False
    absent = {"cap": Decimal("Infinity")}
    return any(
        Decimal(new.get(name, absent.get(name, 0))) < Decimal(old.get(name, absent.get(name, 0)))
        for name in {*new, *old}
    )


def _energy_charge(version: PlanVersion, kwh: int) -> Decimal:
    charge, above = Decimal(0), 0
    for tier in version.tiers:
        up_to = min(tier.get("up_to") or kwh, kwh)
        charge, above = charge + (up_to - above) * Decimal(tier["price"]), up_to
    return charge


def _came_first(other: PlanVersion, version: PlanVersion) -> bool:
    return version.published_on is None or (other.published_on, other.pk) < (version.published_on, version.pk)


def _same_figures(one: PlanVersion, other: PlanVersion) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in PlanVersion.CONTENT if name != "starts")

"""What has changed in the half-hours, spot prices and contract power behind a corrected bill, in words."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from kenshin.billing import stored
from kenshin.billing._as_billed import half_hours_as_billed
from kenshin.billing.models import Correction
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_month, in_language
from kenshin.metering.formats.slots import TIMES
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Segment, Supply
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.words import plain
from kenshin.tariffs.spot.words import days_in_words

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers


def decided_supply(correction: Correction, catalog: Catalog) -> Supply | None:
    """What the bill was rated from when this correction was reissued or carried."""
    bill, inputs = correction.bill, {}
    if correction.status == Correction.Status.REISSUED:
        inputs = bill.successors.get().inputs
    elif correction.status == Correction.Status.CARRIED:
        # Each carried correction of a bill restates it once.
        earlier = bill.corrections.filter(status=correction.status, pk__lt=correction.pk).count()
        restated = bill.restatements.filter(sign=1).order_by("pk").values_list("inputs", flat=True)
        inputs = next(iter(restated[earlier : earlier + 1]), {})
    return stored.supply_of(bill.month, inputs, catalog.prices)


def what_changed(correction: Correction, *, right: Supply | None, catalog: Catalog) -> list[str]:
    """A sentence for each difference between the bill as issued and the `right` supply that its lines do not show."""
    issued = stored.supply_of(correction.month, correction.bill.inputs, catalog.prices)
    if issued is None or right is None:
        return []
    found = [*_half_hours(issued.segments, right.segments), *_contract_power(issued.segments, right.segments)]
    return list(dict.fromkeys(found))


def _half_hours(issued: Sequence[Segment], right: Sequence[Segment]) -> Iterator[str]:
    usage_days, price_days = list[date](), list[date]()
    by_days = {(one.start_on, one.end_on): one for one in issued}
    for segment in right:
        was = by_days.get((segment.start_on, segment.end_on))
        old = half_hours_as_billed(was) if was else None
        if old is None or (new := half_hours_as_billed(segment)) is None:
            continue
        if new.weights.even and not old.weights.even:
            yield _("Every half-hour now counts alike, since usage was agreed or the meter's half-hours are unusable.")
        elif old.weights.even and not new.weights.even:
            yield _("The meter's half-hours now spread the usage. On the bill, every half-hour counted alike.")
        usage_days += _days_that_differ(old.metered_wh, new.metered_wh, start_on=segment.start_on)
        price_days += _days_that_differ(old.weights.spot_sen, new.weights.spot_sen, start_on=segment.start_on)
    if usage_days:
        yield _("The half-hours of %(days)s have changed.") % {"days": days_in_words(usage_days)}
    if price_days:
        yield _("The spot prices of %(days)s have changed.") % {"days": days_in_words(price_days)}


def _days_that_differ(old: "Integers | None", new: "Integers | None", *, start_on: date) -> list[date]:
    if old is None or new is None:
        return []
    return [start_on + DAY * offset for offset in (old != new).reshape(-1, SLOTS).any(axis=1).nonzero()[0].tolist()]


def _contract_power(issued: Sequence[Segment], right: Sequence[Segment]) -> Iterator[str]:
    old, new = (next((one for one in each if one.prices.size_unit == "demand"), None) for each in (issued, right))
    if old and new and old.capacity != new.capacity:
        message = _("The contract power was %(old)s, set by %(old_peak)s. It is now %(new)s, set by %(new_peak)s.")
        sizes = {"old": in_language(*old.size.words), "new": in_language(*new.size.words)}
        yield message % (sizes | {"old_peak": _peak(old), "new_peak": _peak(new)})


def _peak(segment: Segment) -> str:
    peak = segment.measures.get("peak")
    if not peak:
        return _("the least that is billed")
    if "month" in peak:
        return _("the bill for %(month)s") % {"month": format_month(date.fromisoformat(peak["month"]))}
    return _("%(kwh)s kWh in the half-hour from %(time)s on %(day)s") % {
        "kwh": plain(Decimal(peak["wh"]) / 1000),
        "time": TIMES[peak["slot"]],
        "day": format_day(date.fromisoformat(peak["day"])),
    }

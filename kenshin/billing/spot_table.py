"""Each half-hour of a bill at spot prices, with its kWh, price and yen, from the revisions that the bill used."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

from django.http import Http404, StreamingHttpResponse
from django.utils.translation import gettext as _

from kenshin.billing import stored
from kenshin.billing._as_billed import half_hours_as_billed
from kenshin.billing.models import Bill
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import download
from kenshin.metering.formats.slots import TIMES
from kenshin.metering.half_hours import MeterDays, MeterHalfHours, read_rows
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Segment
from kenshin.tariffs.rating.charges.spot import SpotCharge
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.usage import UnusableUsage


def spot_segments(bill: Bill, catalog: Catalog) -> list[tuple[Segment, SpotCharge]]:
    supply = stored.supply_of(bill.month, bill.inputs, catalog.prices)
    return [(one, spot) for one in (supply.segments if supply else ()) if (spot := one.prices.charge(SpotCharge))]


def check_own_meter(bill: Bill, catalog: Catalog) -> None:
    """Before a customer's download. Half-hours that stayed with a wrong supply point number are another home's."""
    for segment, _spot in spot_segments(bill, catalog):
        point_id = segment.measures["supply_point_id"]
        if point_id == bill.contract.supply_point_id or segment.measures.get("even"):
            continue
        days = MeterDays(supply_point_id=point_id, start_on=segment.start_on, end_on=segment.end_on)
        if MeterHalfHours(days, read_rows([days])[0]).wh(days.start_on, days.end_on).max() >= 0:
            message = _("This bill was made from another meter's half-hours, so they cannot be downloaded.")
            raise Refusal("other_meter", message)


def spot_download(bill: Bill, *, catalog: Catalog, format: str) -> StreamingHttpResponse:
    """The yen of a segment's rows add up to its line. A bill with no such line has no download."""
    if not (segments := spot_segments(bill, catalog)):
        raise Http404
    tax_percent = stored.rules_of(bill.basis).tax_percent
    try:
        rows = [row for segment, spot in segments for row in _rows(segment, spot=spot, tax_percent=tax_percent)]
    except UnusableUsage:
        message = _("The half-hours of this bill are no longer kept. The bill itself shows its kWh and mean price.")
        raise Refusal("usage_erased", message) from None
    header = [
        _("Date"),
        _("Start of the half-hour"),
        _("Metered kWh"),
        _("Billed kWh"),
        _("Area price invented for the demo (yen/kWh, before tax)")
        if SpotCharge.code in bill.basis.data["invented"]
        else _("Area price (yen/kWh, before tax)"),
        _("Price with any cap, losses and tax (yen/kWh)"),
        _("Amount (yen)"),
    ]
    return download(f"{bill.number}-half-hours", header, rows, format=format)


def _rows(segment: Segment, *, spot: SpotCharge, tax_percent: int) -> Iterator[list[object]]:
    billed = half_hours_as_billed(segment)
    assert billed and billed.weights.spot_sen is not None
    weights, area_sen, markup = billed.weights, billed.weights.spot_sen, spot.markup(tax_percent)
    kwh_per_weight, capped = Fraction(segment.measures["kwh"]) / weights.total, spot.capped(area_sen)
    kwh = _shares(weights.each.tolist(), times=kwh_per_weight, decimals=6)
    yen = _shares((weights.each * capped).tolist(), times=kwh_per_weight * markup / 100, decimals=2)
    for index, (area, used) in enumerate(zip(area_sen.tolist(), capped.tolist(), strict=True)):
        day, slot = divmod(index, SLOTS)
        metered = None if billed.metered_wh is None else Decimal(int(billed.metered_wh[index])).scaleb(-3)
        price = Decimal(round(used * markup * 100)).scaleb(-4)
        yield [
            segment.start_on + DAY * day,
            TIMES[slot],
            metered,
            kwh[index],
            Decimal(area).scaleb(-2),
            price,
            yen[index],
        ]


def _shares(weights: list[int], *, times: Fraction, decimals: int) -> list[Decimal]:
    """Each weight × `times`. What is cut off one is carried to the next, so that they add up to the whole, cut once."""
    scale = times * 10**decimals
    reached = (total * scale.numerator // scale.denominator for total in accumulate(weights, initial=0))
    return [Decimal(after - before).scaleb(-decimals) for before, after in pairwise(reached)]

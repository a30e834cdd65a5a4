"""One period of one contract, cut into segments with their usage; or the reason why it cannot be billed."""

from datetime import date
from decimal import Decimal

from kenshin.billing.models import Hold
from kenshin.billing.run._measuring import exact_usage, is_agreed, measured_for_bill, missing_prices
from kenshin.billing.run.accounts import Account, TermsRow
from kenshin.billing.run.meters import is_measured
from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of, factor_month_of
from kenshin.contracts.own_prices import has_own_days, own_prices_over
from kenshin.metering.plausible import most_kwh
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import NO_SIZE, Period, Prices, Segment
from kenshin.tariffs.rating.periods import District
from kenshin.tariffs.rating.rounding import half_up
from kenshin.tariffs.rating.usage import Span, UnusableUsage, metered


class Held(Exception):
    def __init__(self, reason: str, **detail: object) -> None:
        super().__init__(reason)
        self.reason, self.detail = reason, detail

    def kept(self) -> "Held":
        """A copy to put in a result. The traceback of one that was raised would keep its whole chunk in memory."""
        return Held(self.reason, **self.detail)

    @property
    def stored(self) -> dict[str, object]:
        """The detail as it reads back from JSON."""
        return {key: str(value) if isinstance(value, date) else value for key, value in self.detail.items()}


def segments_of(account: Account, period: Period, start_on: date, end_on: date, catalog: Catalog) -> list[Segment]:
    """The segments of the supplied days. Raises `Held` unless they can be rated with the catalog as it is."""
    spans, versions = spans_of(account.terms, start_on, end_on, catalog, district=district_of(account, catalog))
    readings, meter, exact = account.usage.readings, None, None
    try:
        if account.meters or any(map(is_measured, versions)):
            on_demand = any(span.unit == "demand" for span in spans)
            meter = account.meter(period, with_peaks=on_demand, catalog=catalog)
            exact = exact_usage(period, spans=spans, versions=versions, meter=meter, readings=readings)
            kwh = [Decimal(total.numerator * 1_000_000 // total.denominator) / 1_000_000 for total in exact]
        else:
            kwh = metered(period, spans, readings, account.usage.daily_wh)
    except UnusableUsage as unusable:
        raise Held(unusable.reason, first=unusable.start_on, last=unusable.end_on - DAY) from None

    used, limit = int(half_up(kwh[-1])), most_kwh(spans, wiring=account.wiring, policy=catalog.policy)
    if used > limit and not is_agreed(readings, start_on, end_on):
        by_terms = {} if all(span.amperes for span in spans) else {"by_terms": True}
        raise Held(Hold.Reason.IMPLAUSIBLE_USAGE, kwh=used, limit=limit, first=start_on, last=end_on - DAY, **by_terms)

    month = factor_month_of(account, period.month, catalog)
    segments, missing = [], []
    for span, prices, reached in zip(spans, versions, kwh, strict=True):
        segments.append(Segment(span.start_on, span.end_on, prices, span.amperes, reached, span.capacity))
        missing += catalog.missing_factors(prices, month)
    unpriced = missing_prices(segments, catalog) if meter else None
    if missing or unpriced:
        earlier = {"factor_month": month} if month != period.month else {}
        raise Held(Hold.Reason.MISSING_FACTOR, factors=list(dict.fromkeys(missing)), **earlier, **unpriced or {})
    if meter is None or exact is None:
        return segments
    return measured_for_bill(
        segments, month=period.month, reached=exact, meter=meter, readings=readings, catalog=catalog
    )


def spans_of(
    history: list[TermsRow], start_on: date, end_on: date, catalog: Catalog, *, district: District | None = None
) -> tuple[list[Span], list[Prices]]:
    """Cut the days wherever the plan, its version or the size changes, and nowhere else.

    `history` is all the contract's terms. Without its `district`, every version starts on its date.
    """
    spans: list[Span] = []
    versions: list[Prices] = []
    for terms in history:
        first, end = max(terms.start_on, start_on), min(terms.end_on or end_on, end_on)
        if first >= end:
            continue
        if district and has_own_days(terms.plan_id, catalog):
            priced = own_prices_over(terms.plan_id, first, end, history=history, district=district, catalog=catalog)
        else:
            priced = catalog.prices_over(terms.plan_id, first, end)
        for from_on, until, prices in priced:
            unit = prices.size_unit if prices else catalog.plans[terms.plan_id].size
            span = Span(from_on, until, terms.amperes, terms.capacity, unit)
            if prices is None or not (terms.amperes in prices.base or _has_price(prices, span)):
                plan, size = catalog.plans[terms.plan_id].code, str(span.size if span.capacity else NO_SIZE)
                sized = {} if terms.amperes else {"size": size}
                raise Held(Hold.Reason.MISSING_TARIFF, plan=plan, amperes=terms.amperes, first=from_on, **sized)
            if spans and versions[-1] is prices and spans[-1].size == span.size:
                spans[-1] = spans[-1]._replace(end_on=until)
            else:
                spans.append(span)
                versions.append(prices)
    return spans, versions


def _has_price(prices: Prices, span: Span) -> bool:
    return prices.sizes == (NO_SIZE,) or span.size in prices.sizes

"""One period of one contract, cut into segments with their usage; or the reason why it cannot be billed."""

from datetime import date

from kenshin.billing.models import Hold
from kenshin.billing.run.accounts import Account, TermsRow
from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of, factor_month_of
from kenshin.contracts.own_prices import has_own_days, own_prices_over
from kenshin.metering.plausible import breaker_kwh
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period, Prices, Segment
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
    try:
        kwh = metered(period, spans, account.usage.readings, account.usage.daily_wh)
    except UnusableUsage as unusable:
        raise Held(unusable.reason, first=unusable.start_on, last=unusable.end_on - DAY) from None

    ampere_days = sum((span.end_on - span.start_on).days * span.amperes for span in spans)
    used, limit = int(half_up(kwh[-1])), breaker_kwh(ampere_days, account.wiring)
    if used > limit and not any(
        reading.agreed and reading.start_on < end_on and start_on < reading.end_on for reading in account.usage.readings
    ):
        raise Held(Hold.Reason.IMPLAUSIBLE_USAGE, kwh=used, limit=limit, first=start_on, last=end_on - DAY)

    month = factor_month_of(account, period.month, catalog)
    if missing := [code for prices in versions for code in catalog.missing_factors(prices, month)]:
        earlier = {"factor_month": month} if month != period.month else {}
        raise Held(Hold.Reason.MISSING_FACTOR, factors=list(dict.fromkeys(missing)), **earlier)
    return [
        Segment(span.start_on, span.end_on, prices, span.amperes, reached)
        for span, prices, reached in zip(spans, versions, kwh, strict=True)
    ]


def spans_of(
    history: list[TermsRow], start_on: date, end_on: date, catalog: Catalog, *, district: District | None = None
) -> tuple[list[Span], list[Prices]]:
    """Cut the days wherever the plan, its version or the amperes change, and nowhere else.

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
            if prices is None or terms.amperes not in prices.base:
                plan = catalog.plans[terms.plan_id].code
                raise Held(Hold.Reason.MISSING_TARIFF, plan=plan, amperes=terms.amperes, first=from_on)
            if spans and versions[-1] is prices and spans[-1].amperes == terms.amperes:
                spans[-1] = spans[-1]._replace(end_on=until)
            else:
                spans.append(Span(from_on, until, terms.amperes))
                versions.append(prices)
    return spans, versions

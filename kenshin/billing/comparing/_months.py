"""Rating any month of a set of contracts as the bill run would, without a lock or a write."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from kenshin.billing import stored
from kenshin.billing.models import Hold
from kenshin.billing.run._options import BillOptions, held_options, options_on_reissue
from kenshin.billing.run.accounts import Account, load_accounts
from kenshin.billing.run.supplies import Held, segments_of, spans_of
from kenshin.common import db
from kenshin.common.calendar import DAY, add_months
from kenshin.contracts.districts import district_of, factor_month_of
from kenshin.contracts.models import Contract, PendingItem
from kenshin.metering.queries import Billable
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period, Rating, Segment, Supply, rate
from kenshin.tariffs.rating.bill import fee_reasons
from kenshin.tariffs.rating.usage import Reading

_CURED_BY_THEIR_KWH = (Hold.Reason.MISSING_USAGE, Hold.Reason.MISALIGNED_USAGE, Hold.Reason.MISSING_HALF_HOURS)


class OurBill(NamedTuple):
    supply: Supply
    rating: Rating
    factor_month: date
    on_their_kwh: bool


class Months:
    """`months` has, by contract id, the bill months that will be asked for. Ask in the order of `accounts`."""

    def __init__(self, months: Mapping[int, Collection[date]], *, catalog: Catalog, today: date) -> None:
        self._catalog, self._today = catalog, today
        # A period begins in the month before its bill month, or earlier still if a reading was moved.
        since = add_months(min(map(min, months.values())), -2)
        self.accounts = load_accounts(list(months), catalog=catalog, today=today, since=since, months=months)
        self._usage = {account.id: account.usage for account in self.accounts}
        self._options = BillOptions(self.accounts, catalog=catalog, today=today)
        self._earnable = [option for option in catalog.options.values() if option.earned_by]
        self._issued = _issued_inputs([one for one in self.accounts if one.billed_until > one.bill_from], months)
        self._fellows = self._collected_together()

    def supplied_days(self, account: Account, month: date) -> tuple[Period, date, date] | None:
        period = district_of(account, self._catalog).period_of(month)
        start_on, end_on = (
            max(period.start_on, account.terms[0].start_on),
            min(period.end_on, account.end_on or date.max),
        )
        return (period, start_on, end_on) if start_on < end_on else None

    def bills(
        self, account: Account, period: Period, *, start_on: date, end_on: date, their_kwh: str | None
    ) -> Iterator[OurBill]:
        """The bill for those days, and then any other that is as right for all we know. It may raise `Held`."""
        catalog, last_day = self._catalog, end_on - DAY
        segments, on_their_kwh = self._segments(account, period, start_on=start_on, end_on=end_on, kwh=their_kwh)
        if end_on <= account.bill_from:
            # Only the other system knows whether its last debit went through, and so earned a discount.
            held, method = held_options(account, last_day=last_day, catalog=catalog), account.terms_on(end_on)
            earned = [option.code for option in self._earnable if option.earned_by == method.payment_method]
            fee_for = self._fee_for(account, period, billed_on=end_on)
            supplies = [Supply(period=period, segments=segments, options=held, fee_for=fee_for)]
            if earned:
                supplies.insert(0, supplies[0]._replace(options=sorted([*held, *earned])))
        elif inputs := self._issued.get((account.id, period.month)):
            options = options_on_reissue(account, last_day=last_day, first_had=inputs["options"], catalog=catalog)
            # The month that a correction put right is itself rated afresh.
            carried = [item for item in stored.carried_of(inputs) if item.kind != PendingItem.Kind.CORRECTION]
            fee_for = inputs["fee_for"]
            supplies = [Supply(period=period, segments=segments, options=options, fee_for=fee_for, carried=carried)]
        else:
            is_next = start_on <= account.unbilled_from < end_on
            carried = list(self._options.items_for(account, end_on=end_on).values()) if is_next else []
            options = self._options.on_bill(account, last_day=last_day)
            fee_for = self._fee_for(account, period, billed_on=self._today)
            supplies = [Supply(period=period, segments=segments, options=options, fee_for=fee_for, carried=carried)]
        factor_month = factor_month_of(account, period.month, catalog)
        for supply in supplies:
            yield OurBill(
                supply, rate(supply, catalog.factors(factor_month), catalog.rules), factor_month, on_their_kwh
            )

    def _segments(
        self, account: Account, period: Period, *, start_on: date, end_on: date, kwh: str | None
    ) -> tuple[list[Segment], bool]:
        """And whether they rest on the other system's kWh, for want of usage of our own."""
        usage = self._usage[account.id]
        readings = [one for one in usage.readings if one.start_on < end_on and start_on < one.end_on]
        if kwh is None or readings or usage.daily_wh or account.meters:
            account.usage = Billable(readings, usage.daily_wh)
            try:
                return segments_of(account, period, start_on, end_on, self._catalog), False
            except Held as held:
                if kwh is None or held.reason not in _CURED_BY_THEIR_KWH:
                    raise
        # Like agreed usage, their kWh needs no half-hours where their past bill gives the month's peak.
        agreed = bool(account.meters) and self._has_past_peak(account, period, start_on=start_on, end_on=end_on)
        account.usage = Billable([Reading(start_on, end_on, Decimal(kwh), agreed)], usage.daily_wh)
        return segments_of(account, period, start_on, end_on, self._catalog), True

    def _has_past_peak(self, account: Account, period: Period, *, start_on: date, end_on: date) -> bool:
        """Whether only the contract power needs half-hours, and a past bill stands in for them."""
        catalog = self._catalog
        _spans, versions = spans_of(account.terms, start_on, end_on, catalog, district=district_of(account, catalog))
        if any(prices.needs.no_gaps or prices.size_unit != "demand" for prices in versions):
            return False
        history = account.meter(period, with_peaks=True, catalog=catalog).history
        return history is not None and any(month == period.month for month, _kw in history.past)

    def _fee_for(self, account: Account, period: Period, *, billed_on: date) -> tuple[str, ...]:
        """Of bills that are collected together, the first that has a fee bears it."""
        terms = account.terms_on(billed_on)
        for other in self._fellows.get(account.customer_id, ()) if terms.together else ():
            days, theirs = self.supplied_days(other, period.month), other.terms_on(billed_on)
            if other.id < account.id and days and theirs.together:
                prices = self._catalog.prices_on(other.terms_on(days[2] - DAY).plan_id, days[2] - DAY)
                if prices and any(map(prices.fees.get, fee_reasons(theirs.payment_method, paper=theirs.paper))):
                    return ()
        return fee_reasons(terms.payment_method, paper=terms.paper)

    def _collected_together(self) -> dict[int, list[Account]]:
        """By customer id, all the contracts of those who have some collected together, in the file or not."""
        fellows = defaultdict(list)
        if customers := {one.customer_id for one in self.accounts if any(terms.together for terms in one.terms)}:
            ids = list(Contract.objects.filter(customer__in=customers).values_list("pk", flat=True))
            for account in load_accounts(ids, catalog=self._catalog, today=self._today, since=self._today):
                fellows[account.customer_id].append(account)
        return fellows


def _issued_inputs(
    accounts: Collection[Account], months: Mapping[int, Collection[date]]
) -> dict[tuple[int, date], dict[str, Any]]:
    """By contract id and month, what the current bill took from its billing day."""
    wanted = [(account.id, month) for account in accounts for month in months[account.id]]
    if not wanted:
        return {}
    rows = db.fetch(
        """
        SELECT wanted.id, wanted.month, (inputs - 'segments' - 'measured')::text
        FROM unnest(%s::bigint[], %s::date[]) wanted(id, month), LATERAL (
            SELECT inputs FROM billing_bill WHERE contract_id = wanted.id AND kind = 'period' AND month = wanted.month
            ORDER BY revision DESC LIMIT 1
        ) bill WHERE inputs -> 'period' IS NOT NULL
        """,
        [db.id_array(id_ for id_, _month in wanted), db.day_array(month for _id, month in wanted)],
    )
    return {(id_, month): json.loads(inputs) for id_, month, inputs in rows}

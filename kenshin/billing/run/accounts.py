"""Everything that billing needs to know about a set of contracts, read in a few queries."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from kenshin.billing.run.meters import Meter, MeterRequest, Meters, is_measured
from kenshin.common import db, locks
from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of
from kenshin.metering.queries import Billable, billable_usage
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried, Period

# A version can outlast its date by the rest of a period, which is never longer than this.
_LONGEST_PERIOD = 62 * DAY


class TermsRow(NamedTuple):
    start_on: date
    end_on: date | None
    plan_id: int
    amperes: int
    options: list[str]
    payment_method: str
    paper: bool
    together: bool
    capacity: Decimal | int = 0


@dataclass(slots=True)
class Account:
    """A contract as billing sees it. `billed` has the end of each bill from the period of `unbilled_from` on.

    One whose bills need half-hours has `meters`, which give its days' totals too, in place of `usage.daily_wh`.
    """

    id: int
    customer_id: int
    supply_point_id: int
    area: str
    metering_day: int
    wiring: str
    end_on: date | None
    bill_from: date
    unbilled_from: date
    billed_until: date
    terms: list[TermsRow] = field(default_factory=list)
    usage: Billable = field(default_factory=Billable)
    items: dict[int, Carried] = field(default_factory=dict)
    billed: dict[date, date | None] = field(default_factory=dict)
    earlier_metering_days: Any = None
    meters: Meters | None = None

    def terms_on(self, day: date) -> TermsRow:
        if self.terms[-1].start_on <= day:  # As for most bills.
            return self.terms[-1]
        for terms in reversed(self.terms):
            if terms.start_on <= day:
                return terms
        return self.terms[0]

    def meter(self, period: Period, *, with_peaks: bool, catalog: Catalog) -> Meter:
        """Its half-hours. A period that `load_accounts` did not expect is read on its own."""
        request = self.meters.requests[self.id] if self.meters else None
        if self.meters and request and request.covers(period) and request.with_peaks >= with_peaks:
            return self.meters.of(self.id)
        return Meters([_request(self, first=period, last=period, with_peaks=with_peaks, catalog=catalog)]).of(self.id)


def lock_contracts_of(customer_ids: Sequence[int]) -> list[int]:
    """Lock these customers' contracts, in the order of their ids as every operation does, and return the ids."""
    sql = "SELECT id FROM contracts_contract WHERE customer_id = ANY(%s::bigint[]) ORDER BY id"
    sql += "" if locks.are_skipped() else " FOR NO KEY UPDATE"
    return [id_ for (id_,) in db.fetch(sql, [db.id_array(customer_ids)])]


def load_accounts(
    contract_ids: Sequence[int],
    *,
    catalog: Catalog,
    today: date,
    since: date | None = None,
    months: Mapping[int, Collection[date]] | None = None,
) -> list[Account]:
    """Read the contracts with their usage: from `since`, or else from the first day that each has unbilled.

    `months` has the bill months that will be rated for each contract, if not all from that day on. Call it after
    taking the locks, so that it sees what whoever held them committed.
    """
    ids = [db.id_array(contract_ids)]
    accounts: dict[int, Account] = {}
    for row in db.fetch(
        "SELECT id, customer_id, supply_point_id, area, metering_day, wiring, end_on, "
        "bill_from, unbilled_from, billed_until, earlier_metering_days::text "
        "FROM contracts_contract JOIN contracts_billingmark ON contract_id = id "
        "WHERE id = ANY(%s::bigint[]) AND contract_id = ANY(%s::bigint[]) ORDER BY id",
        ids * 2,
    ):
        accounts[row[0]] = account = Account(*row[:-1])
        if row[-1]:
            account.earlier_metering_days = json.loads(row[-1])
    for row in db.fetch(
        f"SELECT contract_id, {', '.join(TermsRow._fields)} FROM contracts_terms "
        "WHERE contract_id = ANY(%s::bigint[]) AND replaced_at IS NULL ORDER BY start_on",
        ids,
    ):
        accounts[row[0]].terms.append(TermsRow._make(row[1:]))
    for contract_id, item_id, *item in db.fetch(
        "SELECT contract_id, id, kind, label, amount, taxable FROM contracts_pendingitem "
        "WHERE contract_id = ANY(%s::bigint[]) AND bill_number = '' AND charge_from <= %s ORDER BY id",
        [*ids, today],
    ):
        accounts[contract_id].items[item_id] = Carried(*item)
    unbilled = (district_of(a, catalog).period_on(a.unbilled_from).month for a in accounts.values())
    for contract_id, month, end_on in db.fetch(
        "SELECT wanted.id, month, end_on FROM unnest(%s::bigint[], %s::date[]) wanted(id, since), LATERAL ("
        "SELECT month, end_on, revision FROM billing_bill WHERE contract_id = wanted.id AND kind = 'period' "
        "AND month >= wanted.since OFFSET 0) bill ORDER BY revision",
        [db.id_array(accounts), db.day_array(unbilled)],
    ):
        accounts[contract_id].billed[month] = end_on

    first_days: dict[int, date] = {}
    for account in accounts.values():
        day = since or account.unbilled_from
        if account.end_on is None or day < account.end_on:
            first_days[account.supply_point_id] = min(day, first_days.get(account.supply_point_id, day))
    meters = Meters(_meter_requests(accounts.values(), since=since, months=months, catalog=catalog, today=today))
    readings_only: set[int] = set()
    if meters.requests:
        for id_ in meters.requests:
            accounts[id_].meters = meters
        readings_only = first_days.keys() - {one.supply_point_id for one in accounts.values() if not one.meters}
    usage = billable_usage(first_days, readings_only=readings_only)
    for account in accounts.values():
        account.usage = usage[account.supply_point_id]
    return list(accounts.values())


def store_peaks(accounts: Sequence[Account]) -> None:
    """Keep the peaks found for accounts that were loaded together, for their next bills."""
    if meters := next((account.meters for account in accounts if account.meters), None):
        meters.store_peaks()


def _meter_requests(
    accounts: Collection[Account],
    *,
    since: date | None,
    months: Mapping[int, Collection[date]] | None,
    catalog: Catalog,
    today: date,
) -> Iterator[MeterRequest]:
    """One for each account that may be on a measured version in the periods that will be rated."""
    measured = _measured_days(catalog)
    for account in accounts if measured else ():
        if not any(terms.plan_id in measured for terms in account.terms):
            continue
        district = district_of(account, catalog)
        if months:
            first, last = (district.period_of(end(months[account.id])) for end in (min, max))
        else:
            has_ended = account.end_on and account.end_on <= today
            start_on = max(since, account.bill_from) if since else account.unbilled_from
            end_on = account.end_on if account.end_on and has_ended else district.period_on(today).start_on
            if start_on >= end_on:
                continue
            first, last = district.period_on(start_on), district.period_on(end_on - DAY)
        units = [
            catalog.plans[terms.plan_id].size
            for terms in account.terms
            for from_on, until in measured.get(terms.plan_id, ())
            if max(from_on, terms.start_on, first.start_on) < min(until, terms.end_on or until, last.end_on)
        ]
        if units:
            yield _request(account, first=first, last=last, with_peaks="demand" in units, catalog=catalog)


def _measured_days(catalog: Catalog) -> dict[int, list[tuple[date, date]]]:
    """By plan, the ranges of days in which a version that needs half-hours may apply."""
    found: dict[int, list[tuple[date, date]]] = {}
    for plan_id, versions in catalog.published.items():
        ends = [later.effective_on + _LONGEST_PERIOD for later in versions[1:]] + [date.max]
        for prices, until in zip(versions, ends, strict=False):
            if is_measured(prices):
                found.setdefault(plan_id, []).append((prices.effective_on, until))
    return found


def _request(account: Account, *, first: Period, last: Period, with_peaks: bool, catalog: Catalog) -> MeterRequest:
    return MeterRequest(
        contract_id=account.id,
        supply_point_id=account.supply_point_id,
        district=district_of(account, catalog),
        supplied_from=account.terms[0].start_on,
        first=first,
        last=last,
        with_peaks=with_peaks,
    )

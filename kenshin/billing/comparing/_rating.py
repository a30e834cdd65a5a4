"""Finding the contract and the days behind each of the other system's bills, and rating them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from kenshin.billing.comparing._months import Months, OurBill
from kenshin.billing.comparing._theirs import TheirBill, past_bills_of
from kenshin.billing.run.accounts import Account
from kenshin.billing.run.supplies import Held
from kenshin.common import db
from kenshin.common.calendar import add_months, iso_day, month_of
from kenshin.tariffs.queries import Catalog

UNKNOWN_SUPPLY_POINT, NOT_SUPPLIED, FUTURE_MONTH = "unknown_supply_point", "not_supplied", "future_month"


class Pair(NamedTuple):
    """Their bill and ours, or why we have none. `other_days` says that theirs may be for other days than ours."""

    theirs: TheirBill
    contract_id: int | None
    ours: OurBill | Held
    other_days: bool = False

    @property
    def apart(self) -> int | None:
        return None if isinstance(self.ours, Held) else abs(self.theirs.total - self.ours.rating.total)


def pair_bills(bills: Sequence[TheirBill], *, catalog: Catalog, today: date) -> list[Pair]:
    """In the same order. Where a month has two contracts, or `bill_from` cuts it, the nearest of ours is taken."""
    pairs: list[Pair] = []
    wanted: dict[int, list[tuple[int, date]]] = defaultdict(list)
    contracts, last_month = _contracts_at({bill.supply_point for bill in bills}), add_months(month_of(today), 2)
    for index, bill in enumerate(bills):
        month, there = bill.bill_month, contracts.get(bill.supply_point, ())
        reason = UNKNOWN_SUPPLY_POINT if not there else FUTURE_MONTH if month > last_month else NOT_SUPPLIED
        pairs.append(Pair(bill, there[-1][0] if there else None, _WITHOUT_BILL[reason]))
        for id_, first_month, last in there:
            if first_month <= month <= min(last, last_month):
                wanted[id_].append((index, month))
    if not wanted:
        return pairs

    bills = _with_past_figures(bills, wanted)
    months = Months({id_: {month for _at, month in own} for id_, own in wanted.items()}, catalog=catalog, today=today)
    for account in months.accounts:
        for index, month in wanted[account.id]:
            for pair in _candidates(bills[index], account=account, month=month, months=months):
                if pairs[index].ours is _WITHOUT_BILL[NOT_SUPPLIED] or _rank(pair) < _rank(pairs[index]):
                    pairs[index] = pair
                if pair.apart == 0:
                    break
    return pairs


_WITHOUT_BILL = {reason: Held(reason) for reason in (UNKNOWN_SUPPLY_POINT, NOT_SUPPLIED, FUTURE_MONTH)}


def _rank(pair: Pair) -> tuple[bool, bool, bool, int]:
    apart = pair.apart
    return apart != 0, pair.other_days, apart is None, apart or 0


def _candidates(bill: TheirBill, *, account: Account, month: date, months: Months) -> Iterator[Pair]:
    """In a period that `bill_from` cuts, the other system billed the days before it, or all of them beside us."""
    if not account.terms or (supplied := months.supplied_days(account, month)) is None:
        return
    period, first, end = supplied
    cut = account.bill_from
    ranges = [(first, cut), (first, end), (cut, end)] if first < cut < end else [(first, end)]
    for start_on, end_on in ranges:
        is_named = (bill.start_on or iso_day(start_on), bill.end_on or iso_day(end_on)) == (
            iso_day(start_on),
            iso_day(end_on),
        )
        has_days = bool(bill.start_on or bill.end_on)
        other_days = not is_named if has_days else len(ranges) > 1
        # The days from `bill_from` are ours to bill, so they count only if the file names them or the totals agree.
        is_likely = start_on == first or not other_days
        try:
            for ours in months.bills(account, period, start_on=start_on, end_on=end_on, their_kwh=bill.kwh):
                if is_likely or ours.rating.total == bill.total:
                    yield Pair(bill, account.id, ours, other_days)
        except Held as held:
            if is_likely:
                yield Pair(bill, account.id, held.kept(), other_days)


def _contracts_at(numbers: set[str]) -> dict[str, list[tuple[int, date, date]]]:
    """By supply point, each contract's id with the first and the last bill month that it can have."""
    found = defaultdict(list)
    for number, *contract in db.fetch(
        """
        SELECT wanted.number, own.* FROM unnest(string_to_array(%s, ',')) wanted(number), LATERAL (
            SELECT contract.id, date_trunc('month', start_on - 15)::date,
                coalesce(date_trunc('month', end_on + 45)::date, '9999-12-01')
            FROM contracts_supplypoint point JOIN contracts_contract contract ON supply_point_id = point.id
            WHERE point.number = wanted.number COLLATE "C" ORDER BY start_on
        ) own
        """,
        [",".join(numbers)],
    ):
        found[number].append(tuple(contract))
    return found


def _with_past_figures(bills: Sequence[TheirBill], wanted: dict[int, list[tuple[int, date]]]) -> Sequence[TheirBill]:
    """A row without kWh takes them, and its days, from the same bill as it was imported."""
    lacking = {id_: month for id_, own in wanted.items() for at, month in reversed(own) if bills[at].kwh is None}
    if not lacking:
        return bills
    past = defaultdict(list)
    for one in past_bills_of(lacking, since=min(lacking.values())):
        past[one.supply_point, one.month].append(one)
    filled = list(bills)
    for index, bill in enumerate(bills):
        if bill.kwh is None and (found := past.get((bill.supply_point, bill.month))):
            same = min(found, key=lambda one: abs(one.total - bill.total))
            start_on, end_on = bill.start_on or same.start_on, bill.end_on or same.end_on
            filled[index] = bill._replace(kwh=same.kwh, start_on=start_on, end_on=end_on)
    return filled

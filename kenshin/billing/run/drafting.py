"""Deciding what a set of contracts is billed today. Nothing here writes, so a preview is this step alone."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from kenshin.billing.models import Bill
from kenshin.billing.run._billed_earlier import BilledEarlier
from kenshin.billing.run._options import BillOptions, held_options
from kenshin.billing.run.accounts import Account
from kenshin.billing.run.negative import NegativeCharges
from kenshin.billing.run.supplies import Held, segments_of
from kenshin.common import db
from kenshin.common.calendar import DAY, month_of, next_day_numbered
from kenshin.contracts.districts import district_of, factor_month_of
from kenshin.tariffs.models import Policy
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried, Period, Rating, Segment, Supply, rate, rate_items
from kenshin.tariffs.rating.bill import fee_reasons

_CHARGED = """
    SELECT customer_id, month FROM billing_bill JOIN contracts_contract contract ON contract.id = contract_id
    WHERE contract_id = ANY(%s::bigint[]) AND month >= %s AND fees > 0
"""
_FIXED_DAYS = "SELECT id, fixed_day FROM contracts_customer WHERE id = ANY(%s::bigint[])"


class Draft(NamedTuple):
    """A bill about to be issued. Without a `supply` it is a separate invoice, or voids the bill that it replaces.

    If its total is negative, that credit goes first to the bill that it `offsets`. `factor_month` is the month whose
    levy, subsidy and units it took, by default its own.
    """

    contract_id: int
    customer_id: int
    month: date
    supply: Supply | None
    carried: Sequence[Carried]
    rating: Rating
    payment_method: str
    due_from: date
    item_ids: Sequence[int] = ()
    revision: int = 1
    replaces: str | None = None
    offsets: str | None = None
    factor_month: date | None = None

    @property
    def kind(self) -> str:
        return "period" if self.supply or self.replaces else "separate"

    @property
    def number(self) -> str:
        series = "" if self.kind == "period" else "S"
        return f"{self.month.year}{self.month.month:02}-{self.contract_id:07}-{series}{self.revision}"


@dataclass
class Drafts:
    """What a chunk would write.

    A hold is (contract id, bill month, reason), and a mark is (contract id, `unbilled_from`, `billed_until`).
    `outgrown` has, by bill month, the contracts whose issued bill should now cover other days, and needs a correction.
    """

    bills: list[Draft] = field(default_factory=list)
    holds: list[tuple[int, date, Held]] = field(default_factory=list)
    marks: list[tuple[int, date, date]] = field(default_factory=list)
    outgrown: dict[date, list[int]] = field(default_factory=dict)


class _Together:
    """Contracts whose bills are collected together: a month's bills wait for the last, and share a fee and a due date.

    `running`, `awaited` and `charged` are keyed by (customer id, bill month). They say that a period is not over yet,
    which contracts are held, and that a bill has borne the fee.
    """

    def __init__(self, accounts: list[Account], catalog: Catalog, today: date, negative: NegativeCharges) -> None:
        self.today = today
        members = [account for account in accounts if account.terms_on(today).together]
        self.ids = {account.id for account in members}
        self.running: set[tuple[int, date]] = set()
        for account in members:
            # Periods that are not over. One more than 62 days ahead cannot share a bill month with one that is.
            first = max(today, account.unbilled_from)
            if account.end_on is None or first < account.end_on:
                district = district_of(account, catalog)
                for period in district.periods(first, min(account.end_on or date.max, today + 62 * DAY)):
                    self.running.add((account.customer_id, period.month))
        self.awaited = _lately_held(members, catalog, today, negative)
        self.charged: set[tuple[int, date]] = set()
        self.fixed_days: dict[int, int | None] = {}
        if members:
            since = month_of(min(account.unbilled_from for account in members) - 31 * DAY)
            self.charged = set(db.fetch(_CHARGED, [db.id_array(self.ids), since]))
            self.fixed_days = dict(db.fetch(_FIXED_DAYS, [db.id_array({one.customer_id for one in members})]))

    def waits(self, account: Account, month: date) -> bool:
        """A bill that is held itself does not wait, so that its hold is reported."""
        group = (account.customer_id, month)
        held = self.awaited.get(group)
        return account.id in self.ids and (group in self.running or (held is not None and account.id not in held))

    def due_from(self, account: Account) -> date:
        fixed_day = self.fixed_days[account.customer_id] if account.id in self.ids else None
        return next_day_numbered(fixed_day, on_or_after=self.today) if fixed_day else self.today


def _lately_held(
    members: list[Account], catalog: Catalog, today: date, negative: NegativeCharges
) -> dict[tuple[int, date], set[int]]:
    """By customer and bill month, the contracts held for less than `together_wait_days`. They may yet be cured."""
    counts = Counter(account.customer_id for account in members)
    if not (members := [account for account in members if counts[account.customer_id] > 1]):
        return {}
    given_up_through = today - Policy.current().together_wait_days * DAY
    held = defaultdict(set)
    for account in members:
        for period, start_on, end_on in _periods_over(account, catalog, today):
            if end_on > given_up_through and period.month not in account.billed:
                try:
                    segments = segments_of(account, period, start_on, end_on, catalog)
                    options = held_options(account, last_day=end_on - DAY, catalog=catalog)
                    supply = Supply(period=period, segments=segments, options=options, fee_for=(), carried=[])
                    factors = catalog.factors(factor_month_of(account, period.month, catalog))
                    rating = rate(supply, factors, catalog.rules)
                    negative.check(rating, contract_id=account.id, month=period.month)
                except Held:
                    held[account.customer_id, period.month].add(account.id)
    return held


def _periods_over(account: Account, catalog: Catalog, today: date) -> Iterator[tuple[Period, date, date]]:
    """From the first unbilled day, each period whose supplied days are over, with their start and end."""
    first, last_end = account.unbilled_from, account.end_on or date.max
    for period in district_of(account, catalog).periods(first, min(last_end, today)):
        if (end_on := min(period.end_on, last_end)) <= today:
            yield period, max(period.start_on, first), end_on


def draft_bills(accounts: list[Account], *, catalog: Catalog, today: date) -> Drafts:
    drafts = Drafts()
    negative = NegativeCharges([account.id for account in accounts])
    together = _Together(accounts, catalog, today, negative)
    options = BillOptions(accounts, catalog=catalog, today=today)
    earlier = BilledEarlier(accounts)
    for account in accounts:
        _draft_periods(
            account,
            drafts=drafts,
            together=together,
            negative=negative,
            earlier=earlier,
            options=options,
            catalog=catalog,
            today=today,
        )
        if account.items and account.end_on and account.unbilled_from >= account.end_on:
            drafts.bills.append(draft_separate(account, catalog=catalog, today=today))
    return drafts


def draft_separate(account: Account, *, catalog: Catalog, today: date) -> Draft:
    """An invoice of their own for the account's items."""
    month, carried = month_of(today), list(account.items.values())
    earlier = Bill.objects.filter(contract=account.id, month=month, kind=Bill.Kind.SEPARATE).count()
    return Draft(
        contract_id=account.id,
        customer_id=account.customer_id,
        month=month,
        supply=None,
        carried=carried,
        rating=rate_items(carried, catalog.rules),
        payment_method=account.terms_on(today).payment_method,
        due_from=today,
        item_ids=list(account.items),
        revision=earlier + 1,
    )


def _draft_periods(
    account: Account,
    *,
    drafts: Drafts,
    together: _Together,
    negative: NegativeCharges,
    earlier: BilledEarlier,
    options: BillOptions,
    catalog: Catalog,
    today: date,
) -> None:
    marks = (account.unbilled_from, account.billed_until)
    for period, start_on, end_on in _periods_over(account, catalog, today):
        if period.month not in account.billed:
            if together.waits(account, period.month):
                break
            try:
                earlier.check(account.id, period=period, start_on=start_on, end_on=end_on)
                segments = segments_of(account, period, start_on, end_on, catalog)
                draft = _draft_period(
                    account,
                    period=period,
                    segments=segments,
                    together=together,
                    options=options,
                    catalog=catalog,
                    today=today,
                )
                negative.check(draft.rating, contract_id=account.id, month=period.month)
            except Held as held:
                drafts.holds.append((account.id, period.month, held.kept()))
                continue
            drafts.bills.append(draft)
            options.note_drafted(account)
            for item_id in draft.item_ids:
                del account.items[item_id]
            if draft.rating.fees and account.terms_on(today).together:
                together.charged.add((account.customer_id, period.month))
        elif end_on != account.billed[period.month] or end_on > account.billed_until:
            drafts.outgrown.setdefault(period.month, []).append(account.id)
        if account.unbilled_from == start_on:
            account.unbilled_from = end_on
        account.billed_until = max(account.billed_until, end_on)
    if marks != (account.unbilled_from, account.billed_until):
        drafts.marks.append((account.id, account.unbilled_from, account.billed_until))


def _draft_period(
    account: Account,
    *,
    period: Period,
    segments: list[Segment],
    together: _Together,
    options: BillOptions,
    catalog: Catalog,
    today: date,
) -> Draft:
    now = account.terms_on(today)
    group = (account.customer_id, period.month)
    fee_for = () if now.together and group in together.charged else fee_reasons(now.payment_method, paper=now.paper)
    items = options.items_for(account, end_on=segments[-1].end_on)
    carried, codes = list(items.values()), options.on_bill(account, last_day=segments[-1].end_on - DAY)
    supply = Supply(period=period, segments=segments, options=codes, fee_for=fee_for, carried=carried)
    factor_month = factor_month_of(account, period.month, catalog)
    rating = rate(supply, catalog.factors(factor_month), catalog.rules)
    return Draft(
        contract_id=account.id,
        customer_id=account.customer_id,
        month=period.month,
        supply=supply,
        carried=carried,
        rating=rating,
        payment_method=now.payment_method,
        due_from=together.due_from(account),
        factor_month=factor_month,
        item_ids=list(items),
    )

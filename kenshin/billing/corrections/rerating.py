"""What issued bills should be, by the facts as they now stand. Nothing here writes."""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from kenshin.billing import stored
from kenshin.billing.models import Basis, Bill
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables.carrying import reductions_given
from kenshin.billing.run._options import options_on_reissue
from kenshin.billing.run.accounts import Account, load_accounts
from kenshin.billing.run.drafting import Draft
from kenshin.billing.run.negative import NegativeCharges
from kenshin.billing.run.supplies import Held, segments_of
from kenshin.common.calendar import DAY, add_months
from kenshin.contracts.districts import district_of, factor_month_of
from kenshin.contracts.models import PendingItem
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried, Period, Rules, Supply, rate, rate_items


class Figures(NamedTuple):
    """What decides whether a bill is wrong. `amount` is the charge, the levy, the fees and the add-ons."""

    start_on: date | None
    end_on: date | None
    kwh: int | None
    amount: int | None


class Rerated(NamedTuple):
    """A current bill, and the revision that would replace it or the reason why there can be none yet.

    `charged` counts the differences carried for it so far, and `pending` is the part that waits for the next bill.
    """

    bill: Bill
    charged: int
    pending: int
    right: Figures
    rules: Rules
    draft: Draft | None = None
    held: Held | None = None


def rerate_bills(bills: Sequence[Bill], *, catalog: Catalog, today: date) -> list[Rerated]:
    """Rate current bills again. Each keeps its first fee, earned discounts, carried items and general terms."""
    if not bills:
        return []
    since = add_months(min(bill.month for bill in bills), -2)
    months: dict[int, list[date]] = {}
    for bill in bills:
        months.setdefault(bill.contract_id, []).append(bill.month)
    contract_ids = list(months)
    loaded = load_accounts(contract_ids, catalog=catalog, today=today, since=since, months=months)
    accounts = {each.id: each for each in loaded}
    firsts = {bill.pk: bill for bill in bills if not bill.replaces_id}
    firsts |= Bill.objects.defer("lines").in_bulk([first_revision(bill.pk) for bill in bills if bill.replaces_id])
    bases = Basis.objects.in_bulk({bill.basis_id for bill in firsts.values()})
    carried, billed = Counter[str](), Counter[str]()
    items = PendingItem.objects.filter(kind=PendingItem.Kind.CORRECTION, code__in=list(firsts))
    for code, amount, on_bill in items.values_list("code", "amount", "bill_number"):
        carried[code] += amount
        billed[code] += amount if on_bill else 0
    given = reductions_given({account.customer_id for account in accounts.values()})

    results, negative, as_then = {}, NegativeCharges(contract_ids), copy(catalog)
    for bill in sorted(bills, key=attrgetter("contract_id")):  # The order in which half-hours are read.
        account, first = accounts[bill.contract_id], firsts[first_revision(bill.pk)]
        rules = as_then.rules = stored.rules_of(bases[first.basis_id])
        factor_month = factor_month_of(account, bill.month, as_then)
        period = district_of(account, catalog).period_of(bill.month)
        days = _supplied_days(account, period, today)
        charged = bill.total - stored.carried_total(first.inputs) + carried[first.pk] - given[first.pk]
        pending = carried[first.pk] - billed[first.pk]
        start_on, end_on = days or (None, None)
        unrated = Figures(start_on=start_on, end_on=end_on, kwh=None, amount=None)
        result = Rerated(bill=bill, charged=charged, pending=pending, right=unrated, rules=rules)
        kept = stored.carried_of(first.inputs)
        if billed[first.pk]:
            kept.append(Carried("correction", "訂正差額のうち精算済みの額", -billed[first.pk], True))
        supply = None
        try:
            if days:
                supply = Supply(
                    period=period,
                    segments=segments_of(account, period, *days, as_then),
                    options=options_on_reissue(
                        account, last_day=days[1] - DAY, first_had=first.inputs["options"], catalog=catalog
                    ),
                    fee_for=first.inputs["fee_for"],
                    carried=kept,
                )
            factors = catalog.factors(factor_month, tax_percent=rules.tax_percent)
            rating = rate(supply, factors, rules) if supply else rate_items(kept, rules)
            amount = rating.total - sum(item.amount for item in kept)
            if amount != charged:  # What is charged already needs nobody's acceptance.
                negative.check(rating, contract_id=account.id, month=bill.month)
        except Held as held:
            results[bill.pk] = result._replace(held=held.kept())
            continue
        draft = Draft(
            contract_id=account.id,
            customer_id=account.customer_id,
            month=bill.month,
            supply=supply,
            carried=kept,
            rating=rating,
            payment_method=account.terms_on(today).payment_method,
            due_from=max(today, date.fromisoformat(bill.inputs["due_from"])),
            revision=bill.revision + 1,
            replaces=bill.pk,
            factor_month=factor_month,
        )
        right = result.right._replace(kwh=rating.kwh, amount=amount)
        results[bill.pk] = result._replace(right=right, draft=draft)
    return [results[bill.pk] for bill in bills]


def _supplied_days(account: Account, period: Period, today: date) -> tuple[date, date] | None:
    """Where the supply now runs on past a final bill, the days added wait until the period is over."""
    start_on, end_on = max(period.start_on, account.bill_from), min(period.end_on, account.end_on or date.max)
    if end_on > today:
        end_on = min(end_on, account.billed_until)
    return (start_on, end_on) if start_on < end_on else None

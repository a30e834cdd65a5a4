"""The reports, each for a span of months, from the stored totals alone."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Sum
from django.db.models.functions import TruncMonth
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import ACCOUNTS, Entry
from kenshin.billing.models.accounts import LEDGER_ACCOUNTS, AccountGroup, accounts_in
from kenshin.common.calendar import DAY, add_months
from kenshin.common.refusal import Refusal
from kenshin.payments.models import DayTotal, DueTotal, SalesTotal
from kenshin.tariffs.models import Plan

MAX_MONTHS = 24
# The most days overdue in each column of aged receivables but the last.
AGES = (0, 30, 60, 90)
TAXABLE = accounts_in(AccountGroup.TAXABLE_INCOME)
# A payout only moves money that was counted when the customer paid.
MONEY_RECEIVED = Q(account__in=accounts_in(AccountGroup.MONEY)) & ~Q(kind__in=[Entry.Kind.PAYOUT, Entry.Kind.CHARGES])

Row = Sequence[Any]


@dataclass(frozen=True)
class Span:
    """From the month `first` through the month `last`."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if not self.first <= self.last < add_months(self.first, MAX_MONTHS):
            message = _("Choose from 1 to %(most)s months, with the earlier one first.")
            raise Refusal("invalid_dates", message % {"most": MAX_MONTHS})

    @property
    def end_on(self) -> date:
        return add_months(self.last, 1)

    @property
    def months(self) -> list[date]:
        return [month for n in range(MAX_MONTHS) if (month := add_months(self.first, n)) <= self.last]


class Chart(NamedTuple):
    title: str
    points: Sequence[tuple[Any, int | Decimal]]
    in_yen: bool = True


class Table(NamedTuple):
    """The first `labels` columns name a row, and a date among them is a month. The rest are figures."""

    columns: Sequence[str]
    labels: int
    rows: Sequence[Row]
    charts: Sequence[Chart]
    adds_up: bool = True

    @property
    def totals(self) -> Row:
        return [sum(column) for column in list(zip(*self.rows, strict=True))[self.labels :]] if self.adds_up else []

    def file_rows(self) -> list[Row]:
        return [[f"{cell:%Y-%m}" if isinstance(cell, date) else cell for cell in row] for row in self.rows]


def account_label(account: str) -> str:
    return str(LEDGER_ACCOUNTS[account].label)


def _sums(rows: Sequence[Row], keys: Sequence[Any], *, by: int = 0, of: int = -1) -> list[tuple[Any, int | Decimal]]:
    return [(key, sum(row[of] for row in rows if row[by] == key)) for key in keys]


def _sales(span: Span, by: str, *figures: str) -> list[Row]:
    totals = SalesTotal.objects.filter(month__range=(span.first, span.last)).order_by("month", by)
    return [row for row in totals.values_list("month", by).annotate(*map(Sum, figures)) if any(row[2:])]


def _days(span: Span) -> QuerySet[DayTotal]:
    return DayTotal.objects.filter(posted_on__gte=span.first, posted_on__lt=span.end_on)


def sales(span: Span, today: date) -> Table:
    plans, found = Plan.objects.in_bulk(), _sales(span, "plan", "bills", "kwh", "charge")
    rows = [(month, str(plans[plan]), *figures) for month, plan, *figures in found]
    names = list(dict.fromkeys(row[1] for row in rows))
    charts = [
        Chart(_("Sales by month"), _sums(rows, span.months)),
        Chart(_("Sales by plan"), _sums(rows, names, by=1)),
        Chart(_("Electricity sold, by plan"), _sums(rows, names, by=1, of=3), in_yen=False),
    ]
    return Table([_("month posted"), _("plan"), _("bills"), "kWh", _("electricity sales")], 2, rows, charts)


def levy(span: Span, today: date) -> Table:
    found = _sales(span, "bill_month", "kwh", "unused_kwh", "levy")
    billed = [(month, bill_month, used + unused, yen) for month, bill_month, used, unused, yen in found]
    rows = [row for row in billed if any(row[2:])]
    columns = [_("month posted"), _("bill month"), "kWh", _("renewable energy levy")]
    return Table(columns, 2, rows, [Chart(_("Levy by month"), _sums(rows, span.months))])


def subsidy(span: Span, today: date) -> Table:
    rows = _sales(span, "bill_month", "subsidised_kwh", "subsidy")
    columns = [_("month posted"), _("bill month"), "kWh", _("Subsidy granted")]
    return Table(columns, 2, rows, [Chart(_("Subsidy by month"), _sums(rows, span.months))])


def tax(span: Span, today: date) -> Table:
    found = _days(span).values_list(TruncMonth("posted_on"), "account").annotate(yen=Sum("amount"))
    sums = Counter({(month, account): yen for month, account, yen in found})
    rows = [
        (
            month,
            *(-sums[month, account] for account in TAXABLE),
            -sum(sums[month, account] for account in TAXABLE),
            *(-sums[month, "tax_payable"], -sums[month, "untaxed"], sums[month, "bad_debt"]),
        )
        for month in sorted({month for month, _account in sums})
    ]
    columns = [_("month posted"), *map(account_label, TAXABLE), _("taxable, with tax"), _("consumption tax included")]
    chart = Chart(_("Tax by month"), _sums(rows, span.months, of=len(columns) - 1))
    return Table([*columns, _("not taxable"), _("bad debts")], 1, rows, [chart])


def aged(span: Span, today: date) -> Table:
    """At the end of each month; for this month, today."""
    names = [
        _("not yet due"),
        *(_("%(least)s–%(most)s days") % {"least": a + 1, "most": b} for a, b in pairwise(AGES)),
        _("over %(most)s days") % {"most": AGES[-1]},
    ]
    dues, rows = DueTotal.objects.values_list("due_on"), list[Row]()
    owed = Counter(dict(dues.filter(month__lt=span.first).annotate(Sum("amount"))))
    moves = list(DueTotal.objects.filter(month__range=(span.first, span.last)).values_list("month", "due_on", "amount"))
    for month in (month for month in span.months if month <= today):
        owed.update({due_on: amount for posted, due_on, amount in moves if posted == month})
        day, columns = min(add_months(month, 1) - DAY, today), [0] * len(names)
        for due_on, amount in owed.items():
            columns[bisect_left(AGES, (day - due_on).days)] += amount
        if any(columns):
            rows.append((month, *columns, sum(columns)))
    late = [(row[0], row[-1] - row[1]) for row in rows]
    charts = [Chart(_("Overdue at the end of each month"), _sums(late, span.months))]
    if rows:
        charts.append(Chart(_("Overdue by age, in the last month"), list(zip(names[1:], rows[-1][2:-1], strict=True))))
    return Table([_("at the end of"), *names, _("accounts receivable")], 1, rows, charts, adds_up=False)


def trial_balance(span: Span, today: date) -> Table:
    before = DayTotal.objects.filter(posted_on__lt=span.first)
    opening = Counter(dict(before.values_list("account").annotate(Sum("amount"))))
    sides = {
        "debits": Sum("amount", filter=Q(amount__gt=0), default=0),
        "credits": -Sum("amount", filter=Q(amount__lt=0), default=0),
    }
    moved = {account: rest for account, *rest in _days(span).values_list("account").annotate(**sides)}
    rows = []
    for account in ACCOUNTS if opening or moved else ():
        debits, credits = moved.get(account, (0, 0))
        rows.append((account_label(account), opening[account], debits, credits, opening[account] + debits - credits))
    columns = [_("account in the ledger"), _("opening balance"), pgettext("ledger", "debits")]
    received = _days(span).filter(MONEY_RECEIVED).values_list(TruncMonth("posted_on"))
    chart = Chart(_("Money received, less refunds"), _sums(list(received.annotate(Sum("amount"))), span.months))
    return Table([*columns, pgettext("ledger", "credits"), _("closing balance")], 1, rows, [chart])


class Report(NamedTuple):
    title: StrOrPromise
    about: StrOrPromise
    make: Callable[[Span, date], Table]


REPORTS = {
    "sales": Report(
        gettext_lazy("Sales and kWh"),
        gettext_lazy("In yen with tax, after discounts and subsidy. A bill that spans two plans is shared by them."),
        sales,
    ),
    "levy": Report(
        gettext_lazy("Levy collected"), gettext_lazy("In yen with tax, as billed, whether or not paid yet."), levy
    ),
    "subsidy": Report(
        gettext_lazy("Subsidy granted"), gettext_lazy("In yen with tax, as taken off the bills."), subsidy
    ),
    "tax": Report(
        gettext_lazy("Consumption tax"),
        gettext_lazy("In yen. The tax is the sum of that on each bill, which is cut down once per bill."),
        tax,
    ),
    "aged": Report(
        gettext_lazy("Aged receivables"),
        gettext_lazy("In yen, by days past the due date. The current month is as of today."),
        aged,
    ),
    "trial-balance": Report(
        gettext_lazy("Trial balance"),
        gettext_lazy("In yen. A negative balance is a credit balance. Revenue includes tax."),
        trial_balance,
    ),
}

"""What plans would cost, from the function that rates real bills. Each month is a whole period on one version."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_month, in_language
from kenshin.tariffs._stand_ins import Measured, measure
from kenshin.tariffs.explain import ExplainedLine, explain_lines, explain_segments
from kenshin.tariffs.household import Household as Household
from kenshin.tariffs.household import PastPeriod, size_on
from kenshin.tariffs.models import Plan
from kenshin.tariffs.operations.plans import check_known
from kenshin.tariffs.option_terms import ExpectedOptions, is_priced
from kenshin.tariffs.queries import Catalog, outdated_plans
from kenshin.tariffs.rating import Factors, Period, Prices, Rating, Segment, Supply, rate
from kenshin.tariffs.rating.bill import LEVY, fee_reasons
from kenshin.tariffs.rating.periods import factor_month
from kenshin.tariffs.rating.sizes import NO_SIZE, Size

MAX_MONTHS = 12
MAX_KWH = 99_999
MONTHS_LOOKED_BACK = 120


class QuotedMonth(NamedTuple):
    """`borrowed` has each factor that is not known for the month yet, and the month whose figure stands in for it."""

    month: date
    prices: Prices
    rating: Rating
    lines: list[ExplainedLine]
    borrowed: dict[str, date]
    size: Size = NO_SIZE


class Quote(NamedTuple):
    """`notes` say in the active language what the figures rest on. Show them wherever the figures are shown."""

    plan: Plan
    months: list[QuotedMonth]
    notes: list[str]

    @property
    def total(self) -> int:
        return sum(month.rating.total for month in self.months)

    @property
    def size(self) -> Size:
        return self.months[0].size

    @property
    def warnings(self) -> list[str]:
        """The plan's risks, in the active language. Show them beside the total."""
        return warnings_of(month.prices for month in self.months)


class Comparison(NamedTuple):
    """The cheapest first. `left_out` has the plans that cannot be quoted, each with the reason."""

    quotes: list[Quote]
    left_out: list[tuple[Plan, Refusal]]


def compare(plans: Iterable[Plan], household: Household, *, today: date, catalog: Catalog) -> Comparison:
    _check(household, catalog)
    quotes, left_out = [], []
    for plan in plans:
        try:
            if not household.takes(plan):
                message = _("%(plan)s is for another kind of supply. Lighting and power plans are not compared.")
                raise Refusal("not_eligible", message % {"plan": plan}, place=("plan",))
            quotes.append(quote(plan, household, today=today, catalog=catalog))
        except Refusal as refusal:
            left_out.append((plan, refusal))
    return Comparison(sorted(quotes, key=lambda each: each.total), left_out)


def quote(plan: Plan, household: Household, *, today: date, catalog: Catalog, prices: Prices | None = None) -> Quote:
    """`prices` stand in for the plan's published ones, and may be those of a version that is not saved."""
    _check(household, catalog)
    first = household.first_month or month_of(today)
    options = sorted(set(household.options) - {*plan.excludes, *plan.drops})
    expected = ExpectedOptions(catalog, bills_had=household.bills_had, debited=household.debited)
    months, notes = [], []
    for offset, kwh in enumerate(map(Decimal, household.kwh)):
        month = add_months(first, offset)
        version = prices or _prices(plan, today if month == month_of(today) else month, catalog)
        size, size_note = size_on(plan, version, household)
        factors, borrowed = estimated_factors(
            version, factor_month(month, metering_day=household.metering_day, rules=catalog.rules), catalog
        )
        period = Period(month, add_months(month, -1), month)
        measured = Measured({}, [])
        if version.needs.half_hours:
            past = (household.past and household.past[offset]) or PastPeriod(period.start_on, period.end_on)
            measured = measure(version, past, kwh=kwh, catalog=catalog)
        capacity = 0 if size.amperes else size.value
        segments = [Segment(period.start_on, period.end_on, version, size.amperes, kwh, capacity, measured.measures)]
        applied = expected.next_bill(options, prices=version, payment_method=household.payment_method)
        supply = Supply(period, segments, applied, fee_reasons(household.payment_method, paper=household.paper))
        rating = rate(supply, factors, catalog.rules)
        lines = explain_lines(rating.lines, explain_segments(segments, catalog), catalog)
        months.append(QuotedMonth(month, version, rating, lines, borrowed, size))
        notes += [size_note, *measured.notes, *_option_notes(applied, version, household, catalog)]
    notes += _notes(plan, months, sorted(set(household.options) - set(options)), catalog)
    return Quote(plan, months, list(dict.fromkeys(filter(None, notes))))


def warnings_of(versions: Iterable[Prices]) -> list[str]:
    """A warning that only a later version has is given with its date."""
    found: dict[str, str] = {}
    for index, prices in enumerate(versions):
        for text in (in_language(*words) for charge in prices.charges for words in charge.warnings()):
            dated = _("With the prices from %(day)s: %(text)s") % {"day": format_day(prices.effective_on), "text": text}
            found.setdefault(text, dated if index else text)
    return list(found.values())


def _option_notes(codes: Sequence[str], prices: Prices, household: Household, catalog: Catalog) -> Iterator[str]:
    for option in (catalog.options[code] for code in codes if is_priced(code, prices)):
        if option.earned_by:
            message = _("%(option)s is counted, which needs each bill to be paid at its first direct debit.")
            yield message % {"option": option}
        elif option.ends_after_bills:
            message = _("%(option)s runs for a limited time. Bills on which it is counted: at most %(bills)s.")
            yield message % {
                "option": option,
                "bills": option.ends_after_bills - household.bills_had.get(option.code, 0),
            }


def _check(household: Household, catalog: Catalog) -> None:
    if not 1 <= len(household.kwh) <= MAX_MONTHS or not all(0 <= kwh <= MAX_KWH for kwh in household.kwh):
        message = _("Give the usage of 1 to %(months)s months, each from 0 to %(most)s kWh.")
        raise Refusal("invalid_number", message % {"months": MAX_MONTHS, "most": f"{MAX_KWH:,}"}, place=("kwh",))
    check_known(list(household.options), catalog.options, "options")


def _prices(plan: Plan, day: date, catalog: Catalog) -> Prices:
    prices = catalog.prices_on(plan.pk, day)
    if prices is None:
        message = _("%(plan)s has no prices for %(month)s. Choose a later month or another plan.")
        raise Refusal("not_eligible", message % {"plan": plan, "month": format_month(day)}, place=("plan",))
    return prices


def estimated_factors(prices: Prices, month: date, catalog: Catalog) -> tuple[Factors, dict[str, date]]:
    """Each factor is borrowed on its own, so that all plans get the same levy. A subsidy never outlasts its month."""
    borrowed = {}
    for code in catalog.missing_factors(prices, month):
        earlier = (add_months(month, -back) for back in range(1, MONTHS_LOOKED_BACK + 1))
        known = next((each for each in earlier if code not in catalog.missing_factors(prices, each)), None)
        if known is None:
            message = _("%(factor)s: no figure is known for %(month)s or the years before it. Choose another month.")
            raise Refusal("missing_factor", message % {"factor": _name(code, catalog), "month": format_month(month)})
        borrowed[code] = known
    sources = {code: catalog.factors(borrowed.get(code, month)) for code in prices.adjustments}
    factors = Factors(
        levy=catalog.factors(borrowed.get(LEVY, month)).levy,
        subsidy=catalog.factors(month).subsidy,
        units={code: source.units[code] for code, source in sources.items()},
        block_units={code: source.block_units[code] for code, source in sources.items() if code in source.block_units},
    )
    return factors, borrowed


def _name(code: str, catalog: Catalog) -> str:
    return _("Renewable energy levy") if code == LEVY else str(catalog.adjustments[code])


def _notes(plan: Plan, months: Sequence[QuotedMonth], barred: Sequence[str], catalog: Catalog) -> list[str]:
    message = _("%(factor)s: not known yet for every month quoted. The figure for %(month)s is used in its place.")
    stand_ins = dict.fromkeys(pair for month in months for pair in month.borrowed.items())
    notes = [message % {"factor": _name(code, catalog), "month": format_month(known)} for code, known in stand_ins]
    message = _("%(option)s cannot be held together with %(plan)s, and is left out.")
    notes += [message % {"option": catalog.options[code], "plan": plan} for code in barred]
    if plan in outdated_plans(catalog, months[-1].month) and plan.known_through:
        message = _("The prices of %(plan)s are known to hold through %(month)s, and may have been revised since.")
        notes.append(message % {"plan": plan, "month": format_month(plan.known_through)})
    used = {
        (month.borrowed.get(code, month.month), code) for month in months for code in (LEVY, *month.prices.adjustments)
    }
    invented = {month: catalog.invented_factors(month) for month in {month for month, _code in used}}
    if any(code in invented[month] for month, code in used):
        notes.append(_("Some of the monthly figures were invented for the demo."))
    return notes

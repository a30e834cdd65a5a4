"""Reads of runs, holds and bills."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Sum, Value, prefetch_related_objects
from django.db.models.functions import Greatest, Least
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, Entry, Hold, Run, RunStop
from kenshin.billing.models.restatements import as_corrected
from kenshin.billing.old_debts import past_bills_named
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.common.text import bracketed, format_day, format_month, format_yen, in_language, labelled
from kenshin.common.values import quoted
from kenshin.contracts.models import Customer, FormerSupplyPoint, Terms
from kenshin.contracts.own_prices import NEXT_PERIOD, OwnPrices, has_own_days
from kenshin.tariffs.models import Area, Plan, PlanVersion
from kenshin.tariffs.queries import Catalog, levy_year
from kenshin.tariffs.rating.bill import LEVY
from kenshin.tariffs.spot.words import prices_to_import

PREVIEWED_HOLDS = 100


@dataclass(frozen=True)
class RunTotals:
    customers: int
    customers_done: int
    bills: int
    holds: int
    kwh: int
    total: int


def totals_of(run: Run) -> RunTotals:
    return RunTotals(
        *run.chunks.aggregate(
            customers=Sum("size", default=0),
            customers_done=Sum("size", filter=Q(done=True), default=0),
            **{f"all_{name}": Sum(name, default=0) for name in ("bills", "holds", "kwh", "total")},
        ).values()
    )


def waiting_stop() -> RunStop | None:
    """The stop of the newest run, unless it is confirmed. A later run takes the place of a stopped one."""
    newest = Run.objects.filter(preview=False).values("pk")[:1]
    return RunStop.objects.filter(run=newest, confirmed_on=None).first()


def describe_stop(stop: RunStop) -> str:
    message = _("The bills come to %(now)s yen per kWh. The same contracts paid %(last)s yen per kWh last month.")
    plans = Plan.objects.in_bulk([one["id"] for one in stop.plans])
    sentences = [labelled(plans[one["id"]], message % one) for one in stop.plans]
    return " ".join(sentences) or message % {"now": stop.yen_per_kwh, "last": stop.last_yen_per_kwh}


def previewed_holds(run: Run) -> tuple[Counter[str], list[Hold]]:
    """How many bills a preview would hold for each reason, and the first of those holds, unsaved."""
    chunks, counts, holds = run.chunks.filter(holds__gt=0).exclude(hold_counts=None), Counter[str](), list[Hold]()
    for own in chunks.values_list("hold_counts", flat=True):
        counts.update(own)
    for first in chunks.order_by("pk").values_list("first_holds", flat=True).iterator(10):
        for id_, month, reason, detail in (first or [])[: PREVIEWED_HOLDS - len(holds)]:
            holds.append(Hold(contract_id=id_, month=date.fromisoformat(month), reason=reason, detail=detail))
        if len(holds) == PREVIEWED_HOLDS:
            break
    prefetch_related_objects(holds, "contract__customer", "contract__supply_point")
    return counts, holds


def balance_of(customer_id: int) -> int:
    """The yen that a customer owes; negative is credit."""
    owed = Sum(F("receivable") + F("advances"), default=0)
    return int(Entry.objects.filter(customer=customer_id).aggregate(owed=owed)["owed"])


def all_balances() -> Iterator[tuple[str, int]]:
    """Every customer's number and balance."""
    owed = Sum(F("entries__receivable") + F("entries__advances"), default=0)
    return Customer.objects.values_list("number").annotate(owed=owed).order_by("number").iterator(5000)


def current_revision(number: str) -> str:
    return current_revisions([number])[number]


def current_revisions(numbers: Iterable[str]) -> dict[str, str]:
    """By each of these bills' numbers, that of the revision that now stands for it."""
    current = {number: number for number in numbers}
    while later := dict(Bill.objects.filter(replaces__in=current.values()).values_list("replaces", "pk")):
        current = {number: later.get(last, last) for number, last in current.items()}
    return current


def with_parties(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    """Bills with all that a statement reads."""
    return bills.select_related("basis", "addressee", "contract__customer", "contract__supply_point")


def bill_numbered(number: str) -> Bill:
    if bill := with_parties(Bill.objects.filter(pk=number)).first():
        return bill
    past = past_bills_named([number]).get(number)
    if past and past.number:
        return bill_numbered(past.number)
    message = _("There is no bill %(value)s. Take the number from export_bills.")
    raise Refusal("unknown_bill", message % {"value": quoted(number)})


def printed_supply_point(bill: Bill) -> str:
    """The number that the bill was issued with, which may have been corrected since."""
    former = FormerSupplyPoint.objects.filter(contract=bill.contract_id, bill_numbers__contains=[bill.pk])
    return former.order_by("pk").values_list("supply_point__number", flat=True).first() or str(bill.contract)


def bills_under(version: PlanVersion) -> QuerySet[Bill]:
    """Current bills with a day on which this version's prices apply to their contract, or would.

    Where contracts have days of their own, a correction may move those, so the bills that it takes away count too.
    """
    bills, catalog = bills_near(version), Catalog()
    if version.starts != NEXT_PERIOD and not has_own_days(version.plan_id, catalog):
        return bills
    return bills.filter(pk__in=list(_reached_bills(version, catalog)))


def _reached_bills(version: PlanVersion, catalog: Catalog) -> Iterator[str]:
    timeline = catalog.published[version.plan_id]
    same_day = [each.id for each in timeline if each.effective_on == version.effective_on] + [version.replaces_id]
    others = [each for each in timeline if each.effective_on != version.effective_on]
    prices = version.prices(names={})
    catalog.published[version.plan_id] = sorted([*others, prices], key=lambda each: each.effective_on)
    rows = bills_near(version).values_list("pk", "contract_id", "start_on", "end_on", "inputs__segments")
    remaining = rows.iterator(2000)
    while batch := list(islice(remaining, 2000)):
        own = OwnPrices({row[1] for row in batch}, catalog)
        for number, contract_id, start_on, end_on, segments in batch:
            assert start_on and end_on
            days = own.timeline(contract_id, from_on=start_on)
            applies = any(each is prices and first < end_on for first, _end, each in days)
            if applies or any(segment[2] in same_day for segment in segments):
                yield number


def bills_near(version: PlanVersion) -> QuerySet[Bill]:
    """Those on the plan from its date until the next version has reached every contract. It reads no bill yet."""
    following = version.plan.versions.filter(status=PlanVersion.Status.PUBLISHED, effective_on__gt=version.effective_on)
    until, starts = following.values_list("effective_on", "starts").first() or (date.max, "")
    until = add_months(until, 2) if starts == NEXT_PERIOD else until
    on_plan = Terms.objects.live().filter(
        Q(end_on=None) | Q(end_on__gt=Greatest(OuterRef("start_on"), Value(version.effective_on))),
        contract=OuterRef("contract"),
        plan=version.plan_id,
        start_on__lt=Least(OuterRef("end_on"), Value(until)),
    )
    bills = Bill.objects.current().filter(number__gte=f"{add_months(version.effective_on, -1):%Y%m}")
    return bills.filter(Exists(on_plan), end_on__gt=version.effective_on, start_on__lt=until).order_by("pk")


def usage_history(bill: Bill, *, months: int = 13) -> list[tuple[date, int | None]]:
    """The kWh of each bill month up to this bill's, as they stood when it was issued; None where there was no bill."""
    wanted = [add_months(bill.month, -back) for back in reversed(range(months))]
    posted = Entry.objects.filter(bill=bill, kind=Entry.Kind.BILL).values("pk")[:1]
    earlier = Bill.objects.periodic().filter(
        contract=bill.contract_id, month__in=wanted, entries__kind=Entry.Kind.BILL, entries__pk__lte=posted
    )
    kwh = dict(earlier.order_by("revision").values_list("month", as_corrected("kwh", entry__lte=posted)))
    return [(month, kwh.get(month)) for month in wanted]


def factor_name(code: str, month: date, catalog: Catalog, *, with_code: bool = False) -> str:
    if code == LEVY:
        return _("the renewable energy levy for fiscal %(year)s") % {"year": levy_year(month)}
    name = f"{catalog.adjustments[code]}{bracketed(code)}" if with_code else str(catalog.adjustments[code])
    factors = catalog.factors(month)
    if code in factors.units and factors.block_units.get(code, 0) is None:
        return _("%(name)s (its figure for a minimum charge)") % {"name": name}
    return name


def cure_of(hold: Hold, catalog: Catalog, *, with_codes: bool = False) -> str:
    """What is wrong with a held bill, and how to put it right. Codes and commands are for programs, not for pages."""
    values = dict(hold.detail, month=format_month(hold.month))
    values |= {key: format_day(date.fromisoformat(values[key])) for key in ("first", "last") if key in values}
    values["days"] = in_language("〜", " – ").join(dict.fromkeys(values.get(key, "") for key in ("first", "last")))
    factor_month = date.fromisoformat(values.get("factor_month", str(hold.month)))
    match hold.reason:
        case Hold.Reason.MISSING_USAGE:
            message = _(
                "Confirmed usage is missing between %(first)s and %(last)s. Import it, or agree it with the customer."
            )
        case Hold.Reason.MISSING_HALF_HOURS:
            message = _(
                "This plan is billed by the half-hour, and some confirmed half-hours are missing on %(days)s. "
                "Import them, or agree the usage with the customer. A reading alone is not enough."
            )
        case Hold.Reason.MISALIGNED_USAGE:
            message = _(
                "The reading from %(first)s to %(last)s crosses a metering day, or the start or end of supply. "
                "If the grid operator moved the metering day, record that. "
                "Otherwise withdraw the reading and import one for each side."
            )
        case Hold.Reason.IMPLAUSIBLE_USAGE if "by_terms" in values:
            message = _(
                "%(kwh)s kWh was metered, but such a contract is expected to use at most %(limit)s kWh. "
                "Import the right usage, mend the contract's size, or agree the usage with the customer."
            )
        case Hold.Reason.IMPLAUSIBLE_USAGE:
            message = _(
                "%(kwh)s kWh was metered, but the breaker can pass only %(limit)s kWh. "
                "Import the right reading, mend the contract current, or agree the usage with the customer."
            )
        case Hold.Reason.MISSING_FACTOR if "area" in values:
            values["area"] = Area(values["area"]).label
            message = _("Spot prices for %(area)s are missing on %(days)s. Import the exchange's prices.")
            if values["factors"]:
                others = {key: value for key, value in hold.detail.items() if key != "area"}
                rest = cure_of(
                    Hold(month=hold.month, reason=hold.reason, detail=others), catalog, with_codes=with_codes
                )
                return in_language("", " ").join([message % values, rest])
        case Hold.Reason.MISSING_FACTOR:
            names = (factor_name(code, factor_month, catalog, with_code=with_codes) for code in values["factors"])
            values["factors"] = in_language("、", ", ").join(names)
            if factor_month != hold.month:
                earlier = {"factors": values["factors"], "month": format_month(factor_month)}
                values["factors"] = _("%(factors)s, as of %(month)s") % earlier
            message = (
                _("The bill for %(month)s needs %(factors)s. Enter it under Monthly factors.")
                if with_codes
                else _("The bill for %(month)s needs %(factors)s, which has not been entered yet.")
            )
            imports = prices_to_import(hold.detail["factors"], month=factor_month, catalog=catalog)
            return in_language("", " ").join([message % values, *imports])
        case Hold.Reason.NEGATIVE_CHARGE:
            values["charge"] = format_yen(hold.detail["charge"])
            message = _(
                "The electricity charge for %(kwh)s kWh comes to %(charge)s. "
                "Check the subsidy and the adjustments for %(month)s, and the plan's prices. "
                "If they are right, accept the negative charge."
            )
        case Hold.Reason.BILLED_EARLIER:
            message = _(
                "The earlier system's bill %(reference)s covers days between %(first)s and %(last)s. "
                "Import the contract again with a later first day to bill, and the choice to replace it. "
                "If the past bill is wrong, correct it or take it back."
            )
        case _other:
            values["plan"] = catalog.plans_by_code[values["plan"]]
            if values["amperes"]:
                message = _("%(plan)s has no price for %(amperes)s A on %(first)s. Publish a version that covers it.")
            elif values["size"]:
                message = _("%(plan)s has no price for %(size)s on %(first)s. Publish a version that covers it.")
            else:
                message = _("%(plan)s has no prices on %(first)s. Publish a version that covers that day.")
    return message % values

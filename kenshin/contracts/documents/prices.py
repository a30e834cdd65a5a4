"""The sections of the important matters that say what the customer pays. Their wording is in prices.toml."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, listed
from kenshin.contracts.documents._adjustments import adjustments_of
from kenshin.contracts.documents._price_tables import (
    back_to_all_versions,
    by_version,
    fees_of,
    price_tables,
    warnings,
    when_it_applies,
)
from kenshin.contracts.documents.wording import Block, Writer, paragraph
from kenshin.contracts.documents.wording import plain as plain
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.plan_offers import first_day_out, options_of
from kenshin.tariffs.comparison import price_rows
from kenshin.tariffs.models import Option, Plan, PlanVersion
from kenshin.tariffs.rating import Prices

_CHANGES: dict[str, str] = {
    Plan.SizeUnit.AMPERES: "changes",
    Plan.SizeUnit.KVA: "changes_of_size",
    Plan.SizeUnit.KW: "changes_of_size",
}
# By the key of a price row, the paragraph which says that it is prorated.
_PRORATED_ALIKE = {"tier_proration": "tiers", "minimum": "minimum"}


def risk(write: Writer) -> Iterator[Block]:
    return by_version(write, warnings)


def charges(write: Writer) -> Iterator[Block]:
    yield from price_tables(write)
    yield from write.paragraphs("levy")


def adjustments(write: Writer) -> Iterator[Block]:
    yield from by_version(write, partial(adjustments_of, write))
    if any(write.catalog.adjustments[code].follows_fuel for prices in write.versions for code in prices.adjustments):
        yield from write.paragraphs("trade_prices")


def base_plan(write: Writer) -> Iterator[Block]:
    """A rider's customer pays its base plan's prices before it starts and after it ends, so they are told those too."""
    if base := write.plan.rider_of:
        yield from write.paragraphs("when")
        yield from risk(replace(write, section="risk", plan=base))
        yield from price_tables(replace(write, section="charges", plan=base))
        yield from adjustments(replace(write, section="adjustments", plan=base))


def _offered(write: Writer) -> list[Option]:
    return options_of(write.plan, catalog=write.catalog, on=write.today)


def option_terms(write: Writer, option: Option) -> Iterator[Block]:
    """Its term and its mid-term fee, for the document of someone who holds an option that the plan does not list."""
    if option.term_months:
        yield from replace(write, section="term").paragraphs("option", option=option, months=option.term_months)
    yield from when_it_applies(replace(write, section="charges"), option)
    yield from _mid_term_fee(replace(write, section="leaving"), option)


def term(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("open")
    for option in _offered(write):
        if option.term_months:
            yield from write.paragraphs("option", option=option, months=option.term_months)
    if ends_on := first_day_out(write.plan):
        yield from write.paragraphs("ends" if ends_on > write.today else "ended", day=format_day(ends_on - DAY))


def leaving(write: Writer) -> Iterator[Block]:
    plan, options = write.plan, write.catalog.options
    costs_to_leave = any(option.has_fee and option.fee_on_leaving for option in _offered(write))
    yield from write.paragraphs("not_free" if costs_to_leave else "free", _CHANGES.get(plan.size, "changes_of_plan"))
    if plan.rider_of:
        yield from write.paragraphs("rider")
    for option in _offered(write):
        yield from _mid_term_fee(write, option)
    for code in plan.excludes:
        yield from write.paragraphs("excludes", option=options[code])
        yield from _mid_term_fee(write, options[code])
    if plan.drops:
        yield from write.paragraphs("drops", options=listed(options[code] for code in plan.drops))


def _mid_term_fee(write: Writer, option: Option) -> Iterator[Block]:
    if not option.has_fee:
        return
    if option.larger_fees:
        yield from write.paragraphs("fee_by_size", option=option)
        yield paragraph("\n".join(_fee_steps(write, option)))
    else:
        yield from write.paragraphs("fee", option=option, fee=plain(option.mid_term_fee))
    if option.fee_on_leaving:
        yield from write.paragraphs("fee_on_leaving", option=option)
    if option.term_months and option.free_last_months:
        yield from write.paragraphs("no_fee", option=option, months=option.free_last_months)


def _fee_steps(write: Writer, option: Option) -> Iterator[str]:
    above = 0
    for step in option.fee_steps:
        clause = "fee_up_to" if "up_to" in step else "fee_above"
        yield write.say(clause, size=plain(step.get("up_to", above)), fee=plain(step["yen"]))
        above = step.get("up_to", 0)


def _part_months(write: Writer, prices: Prices) -> Iterator[Block]:
    rows = {row.key.partition(":")[0] for row in price_rows(prices)}
    if prices.proration != PlanVersion.PartMonths.PERIOD:
        yield from write.paragraphs(f"period_{prices.proration}")
    else:
        yield from write.paragraphs("period" if "base" in rows else "period_without_base")
    yield from write.paragraphs(*(name for row, name in _PRORATED_ALIKE.items() if row in rows))


def billing(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("metering")
    if write.versions:
        yield from (blocks := list(by_version(write, partial(_part_months, write))))
        if blocks[0]["kind"] == "heading":
            yield back_to_all_versions(write)
    else:  # The terms that hold on every plan.
        yield from write.paragraphs("period")
        if any(prices.proration != PlanVersion.PartMonths.PERIOD for prices in write.all_versions):
            yield from write.paragraphs("period_by_plan")
    if write.catalog.policy.first_counts_as_previous_month:
        yield from write.paragraphs("first_of_month")
    yield from write.paragraphs("rounding")
    for option in _offered(write):
        if option.needs_gas and any(prices.discounts.get(option.code) for prices in write.versions):
            yield from write.paragraphs("gas", option=option)


def payment(write: Writer) -> Iterator[Block]:
    methods = write.payment_methods
    fees = {code for prices in write.versions for code in fees_of(write, prices)}
    yield from write.paragraphs("methods", methods=listed(write.say(method) for method in methods))
    if waiting := [write.say(method) for method in methods if method in (PaymentMethod.DEBIT, PaymentMethod.CARD)]:
        yield from write.paragraphs("set_up", methods=listed(waiting))
        if "transfer" in fees:
            yield from write.paragraphs("fee_meanwhile")
    if fees:
        yield from write.paragraphs("fees")
    if "paper" in fees and len(fees) > 1:
        yield from write.paragraphs("one_fee")
    if due_day := write.catalog.policy.due_day_of_month:
        yield from write.paragraphs("due_on_a_day", due_day=due_day)
    else:
        yield from write.paragraphs("due")
    if percent := write.catalog.policy.interest_percent:
        yield from write.paragraphs("interest", interest=plain(percent))
        if write.catalog.policy.interest_grace_days:
            yield from write.paragraphs("grace")


def costs(write: Writer) -> list[Block]:
    return write.paragraphs("works", "penalty")

"""The sections of the important matters that say what the customer pays. Their wording is in prices.toml."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_sen, in_language, listed
from kenshin.contracts.documents.wording import Block, Writer, heading, paragraph, table
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.plan_offers import first_day_out, options_of
from kenshin.tariffs.models import Adjustment, Option
from kenshin.tariffs.rating import Prices


def plain(number: Decimal | int | str) -> str:
    return f"{Decimal(number).normalize():,f}"


def charges(write: Writer) -> Iterator[Block]:
    yield from _price_tables(write)
    yield from write.paragraphs("unused", "levy")


def _price_tables(write: Writer) -> Iterator[Block]:
    first = write.versions[0]
    parts = [write.say("parts"), *(write.catalog.adjustments[code] for code in first.adjustments)]
    yield from write.paragraphs("formula", parts=listed(parts))
    if any(amount for prices in write.versions for amount in prices.discounts.values()):
        yield from write.paragraphs("discounts")
    for prices in write.versions:
        yield heading(write.say("current" if prices is first else "announced", day=format_day(prices.effective_on)))
        yield table("figures", ((label, write.say("yen", amount=amount)) for label, amount in _rows(write, prices)))
    if any(prices.minimum for prices in write.versions):
        yield from write.paragraphs("minimum_applies")


def _rows(write: Writer, prices: Prices) -> Iterator[tuple[str, str]]:
    for amperes, monthly in sorted(prices.base.items()):
        yield write.say("base", amperes=amperes), format_sen(monthly)
    above = 0
    for up_to, price in prices.tiers:
        clause = ("tier" if above else "first_tier") if up_to else ("last_tier" if above else "flat")
        yield write.say(clause, above=above, up_to=up_to), format_sen(price)
        above = up_to or above
    if prices.minimum:
        yield write.say("minimum"), format_sen(prices.minimum)
    for option in _offered(write):
        if (discount := prices.discounts.get(option.code)) and isinstance(discount, int):
            yield write.say("discount", option=option), f"−{format_sen(Decimal(discount))}"
    for code, fee in sorted(_fees(write, prices).items(), reverse=True):
        yield write.say(f"fee_{code}"), format_sen(Decimal(fee))


def _fees(write: Writer, prices: Prices) -> dict[str, int]:
    """Without those for a way of paying that is not offered. Anybody may have to pay by transfer at first."""
    possible = {"paper", PaymentMethod.TRANSFER, *write.payment_methods}
    return {code: fee for code, fee in prices.fees.items() if fee and code in possible}


def adjustments(write: Writer) -> Iterator[Block]:
    spans = [next(same) for _codes, same in groupby(write.versions, key=lambda prices: prices.adjustments)]
    by_formula = False
    for prices in spans:
        if len(spans) > 1:
            yield heading(write.say("period", day=format_day(prices.effective_on)))
        if not prices.adjustments:
            yield from write.paragraphs("none")
        for code in prices.adjustments:
            adjustment = write.catalog.adjustments[code]
            by_formula |= adjustment.follows_fuel
            yield from _adjustment(write, adjustment)
    if by_formula:
        yield from write.paragraphs("trade_prices")


def _adjustment(write: Writer, adjustment: Adjustment) -> Iterator[Block]:
    if not adjustment.follows_fuel:
        # A cap limits the average fuel price, so it means nothing where units are only published.
        yield from write.paragraphs("published", name=adjustment)
    elif adjustment.cap is None:
        yield from write.paragraphs("uncapped", name=adjustment)
    else:
        yield from write.paragraphs("capped", name=adjustment, cap=plain(adjustment.cap))
    if description := in_language(adjustment.description, adjustment.description_en):
        yield paragraph(description)
    if adjustment.follows_fuel:
        yield paragraph(_formula(write, adjustment))


def _formula(write: Writer, adjustment: Adjustment) -> str:
    terms = (write.say(fuel, weight=plain(weight)) for fuel, weight in adjustment.weights.items())
    return write.say(
        "formula",
        base_price=plain(adjustment.base_price or 0),
        per_1000=plain(adjustment.per_1000 or 0),
        average=in_language(" ＋ ", " + ").join(terms),
    )


def base_plan(write: Writer) -> Iterator[Block]:
    """A rider's customer pays its base plan's prices before it starts and after it ends, so they are told those too."""
    if base := write.plan.rider_of:
        yield from write.paragraphs("when")
        yield from _price_tables(replace(write, section="charges", plan=base))
        yield from adjustments(replace(write, section="adjustments", plan=base))


def _offered(write: Writer) -> list[Option]:
    return options_of(write.plan, catalog=write.catalog, on=write.today)


def option_terms(write: Writer, option: Option) -> Iterator[Block]:
    """Its term and its mid-term fee, for the document of someone who holds an option that the plan does not list."""
    if option.term_months:
        yield from replace(write, section="term").paragraphs("option", option=option, months=option.term_months)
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
    yield from write.paragraphs("free", "changes")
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
    if option.mid_term_fee:
        yield from write.paragraphs("fee", option=option, fee=plain(option.mid_term_fee))
        if option.term_months and option.free_last_months:
            yield from write.paragraphs("no_fee", option=option, months=option.free_last_months)


def billing(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("metering", "period")
    if any(len(prices.tiers) > 1 for prices in write.versions):
        yield from write.paragraphs("tiers")
    if any(prices.minimum for prices in write.versions):
        yield from write.paragraphs("minimum")
    yield from write.paragraphs("rounding")
    for option in _offered(write):
        if option.needs_gas and any(prices.discounts.get(option.code) for prices in write.versions):
            yield from write.paragraphs("gas", option=option)


def payment(write: Writer) -> Iterator[Block]:
    methods = write.payment_methods
    fees = {code for prices in write.versions for code in _fees(write, prices)}
    yield from write.paragraphs("methods", methods=listed(write.say(method) for method in methods))
    if waiting := [write.say(method) for method in methods if method in (PaymentMethod.DEBIT, PaymentMethod.CARD)]:
        yield from write.paragraphs("set_up", methods=listed(waiting))
        if "transfer" in fees:
            yield from write.paragraphs("fee_meanwhile")
    if fees:
        yield from write.paragraphs("fees")
    if "paper" in fees and len(fees) > 1:
        yield from write.paragraphs("one_fee")
    yield from write.paragraphs("due")
    if percent := write.catalog.policy.interest_percent:
        yield from write.paragraphs("interest", interest=plain(percent))
        if write.catalog.policy.interest_grace_days:
            yield from write.paragraphs("grace")


def costs(write: Writer) -> list[Block]:
    return write.paragraphs("works", "penalty")

"""The sections of the important matters that say what the customer pays. Their wording is in prices.toml."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_sen, in_language
from kenshin.contracts.documents.wording import Block, Writer, heading, listed, paragraph, table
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
        if discount := prices.discounts.get(option.code):
            yield write.say("discount", option=option), f"−{format_sen(Decimal(discount))}"
    for code, fee in sorted(prices.fees.items(), reverse=True):
        if fee:
            yield write.say(f"fee_{code}"), format_sen(Decimal(fee))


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
            formula = _formula(write, adjustment)
            by_formula |= bool(formula)
            # A cap limits the average fuel price, so it means nothing where units are only published.
            clause = "capped" if formula and adjustment.cap is not None else "uncapped"
            yield from write.paragraphs(clause, name=adjustment, cap=plain(adjustment.cap or 0))
            yield paragraph(formula or write.say("published"))
    if by_formula:
        yield from write.paragraphs("trade_prices")


def _formula(write: Writer, adjustment: Adjustment) -> str | None:
    if not adjustment.weights or adjustment.base_price is None or adjustment.per_1000 is None:
        return None
    terms = (write.say(fuel, weight=plain(weight)) for fuel, weight in adjustment.weights.items())
    return write.say(
        "formula",
        base_price=plain(adjustment.base_price),
        per_1000=plain(adjustment.per_1000),
        average=in_language(" ＋ ", " + ").join(terms),
    )


def base_plan(write: Writer) -> Iterator[Block]:
    """A rider's customer pays its base plan's prices before it starts and after it ends, so they are told those too."""
    if base := write.plan.rider_of:
        yield from write.paragraphs("when")
        yield from _price_tables(replace(write, section="charges", plan=base))
        yield from adjustments(replace(write, section="adjustments", plan=base))


def _offered(write: Writer) -> list[Option]:
    barred = {*write.plan.excludes, *write.plan.drops}
    return [option for code, option in sorted(write.catalog.options.items()) if code not in barred]


def term(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("open")
    for option in _offered(write):
        if option.term_months:
            yield from write.paragraphs("option", option=option, months=option.term_months)
    if write.plan.ends_on:
        yield from write.paragraphs("ends", day=format_day(write.plan.ends_on - DAY))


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
        sentences = [write.say("fee", option=option, fee=plain(option.mid_term_fee))]
        if option.term_months and option.free_last_months:
            sentences.append(write.say("no_fee", months=option.free_last_months))
        yield paragraph(in_language("", " ").join(sentences))


def billing(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("metering", "period", "rounding")
    for option in _offered(write):
        if option.needs_gas and any(prices.discounts.get(option.code) for prices in write.versions):
            yield from write.paragraphs("gas", option=option)


def payment(write: Writer) -> Iterator[Block]:
    yield from write.paragraphs("methods")
    if any(fee for prices in write.versions for fee in prices.fees.values()):
        yield from write.paragraphs("fees")
    yield from write.paragraphs("due")
    if percent := write.catalog.policy.interest_percent:
        yield from write.paragraphs("interest", interest=plain(percent))


def costs(write: Writer) -> list[Block]:
    return write.paragraphs("works", "penalty")

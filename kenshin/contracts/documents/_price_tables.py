"""What a bill is made of, from each version's price rows, clauses and warnings. It knows no kind of charge."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from kenshin.common.text import format_day, in_language, listed
from kenshin.contracts.documents.wording import Block, Writer, clauses, heading, paragraph, table
from kenshin.contracts.models import PaymentMethod
from kenshin.tariffs.comparison import price_rows
from kenshin.tariffs.models import Option, PlanVersion
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.charge import PriceRow
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.rating.words import Phrase, in_yen

# The sections on billing and on payment say these.
_SAID_ELSEWHERE = ("proration", "tier_proration", "fee")


def by_version(write: Writer, say: Callable[[Prices], Iterable[Block]]) -> Iterator[Block]:
    """Said once if it holds for all the versions, and otherwise under the day from which each wording holds."""
    spans = [(next(span), blocks) for blocks, span in groupby(write.versions, key=lambda prices: list(say(prices)))]
    for prices, blocks in spans:
        if blocks and len(spans) > 1:
            yield heading(replace(write, section="adjustments").say("period", day=format_day(prices.effective_on)))
        yield from blocks


def back_to_all_versions(write: Writer) -> Block:
    return heading(replace(write, section="charges").say("every_version"))


def price_tables(write: Writer) -> Iterator[Block]:
    yield from by_version(write, lambda prices: write.paragraphs("formula", parts=listed(_parts(write, prices))))
    if any("税抜" in row.value.ja for prices in write.versions for row in price_rows(prices)):
        yield from write.paragraphs("before_tax")
    discounts = [given for prices in write.versions for code, given in prices.discounts.items() if _sold(write, code)]
    if any(discounts):
        yield from write.paragraphs("discounts")
    said = [list(_clauses(write, prices)) for prices in write.versions]
    common = [block for block in said[0] if all(block in each for each in said)]
    for prices, own in zip(write.versions, said, strict=True):
        day, is_first = format_day(prices.effective_on), prices is write.versions[0]
        yield heading(write.say("current" if is_first else "announced", day=day))
        yield table("figures", _rows(write, prices))
        if prices.starts == PlanVersion.Starts.NEXT_PERIOD and prices is not write.catalog.published[write.plan.pk][0]:
            yield from write.paragraphs("next_period", day=day)
        yield from (block for block in own if block not in common)
    if any(own != common for own in said):
        yield back_to_all_versions(write)
    yield from common
    if any(not isinstance(given, int) and "percent" in given for given in discounts):
        kinds = (in_language(*kind.name) for kind in LINE_KINDS.values() if kind.discountable)
        yield from write.paragraphs("percent", kinds=listed(kinds))
    if any(yen and _sold(write, code) for prices in write.versions for code, yen in prices.addons.items()):
        yield from write.paragraphs("addons")
    for code in sorted({row.option for prices in write.versions for row in price_rows(prices) if row.option}):
        if _sold(write, code):
            yield from when_it_applies(write, write.catalog.options[code])


def when_it_applies(write: Writer, option: Option) -> Iterator[Block]:
    if option.earned_by:
        yield from write.paragraphs(f"earned_by_{option.earned_by}", option=option)
    if option.ends_after_bills:
        yield from write.paragraphs("timed", option=option, bills=option.ends_after_bills)


def warnings(prices: Prices) -> list[Block]:
    return [paragraph(in_language(*words)) for charge in prices.charges for words in charge.warnings()]


def fees_of(write: Writer, prices: Prices) -> dict[str, int]:
    """Without those for a way of paying that is not offered. Anybody may have to pay by transfer at first."""
    possible = {"paper", PaymentMethod.TRANSFER, *write.payment_methods}
    return {code: fee for code, fee in prices.fees.items() if fee and code in possible}


def _sold(write: Writer, option: str) -> bool:
    return option not in (*write.plan.excludes, *write.plan.drops)


def _parts(write: Writer, prices: Prices) -> Iterator[object]:
    for charge in prices.charges:
        yield from (in_language(*words) for words in charge.terms_of_sum())
        yield from (write.catalog.adjustments[row.adjustment] for row in charge.price_rows() if row.adjustment)


def _rows(write: Writer, prices: Prices) -> Iterator[tuple[str, str]]:
    for row in price_rows(prices):
        if not row.adjustment and row.key.partition(":")[0] not in _SAID_ELSEWHERE and _sold(write, row.option):
            yield _row(write, row, prices)
    for code, fee in sorted(fees_of(write, prices).items(), reverse=True):
        yield write.say(f"fee_{code}"), in_language(*in_yen(fee))


def _row(write: Writer, row: PriceRow, prices: Prices) -> tuple[str, str]:
    label, value = (in_language(*words) for words in row.in_documents or (row.label, row.value))
    if not row.option:
        return label, value
    option, yen = write.catalog.options[row.option], prices.discounts.get(row.option)
    if option.earned_by:
        return write.say("if_earned", option=option), value
    if row.key.startswith("discount:") and isinstance(yen, int):
        return write.say("discount", option=option), f"−{in_language(*in_yen(yen))}"
    return write.say("if_held", option=option), value


def _clauses(write: Writer, prices: Prices) -> Iterator[Block]:
    """A charge's clause that prices.toml has too is printed from there, so that staff can reword it."""
    said = [words for charge in prices.charges for words in charge.clauses()]
    editable = {Phrase(**words): name for name, words in clauses()[write.section].items()}
    yield from (paragraph(in_language(*words)) for words in said if words not in editable)
    yield from write.paragraphs(*(name for words, name in editable.items() if words in said))

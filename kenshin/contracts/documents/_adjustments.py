"""How each adjustment of a version moves. Fuel prices are named only where a formula has them."""

from collections.abc import Iterator

from kenshin.common.text import format_sen, in_language
from kenshin.contracts.documents._price_tables import warnings
from kenshin.contracts.documents.wording import Block, Writer, paragraph, plain
from kenshin.tariffs.models import Adjustment
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.adjustments import MarketFormula
from kenshin.tariffs.rating.charges.block import BlockCharge


def adjustments_of(write: Writer, prices: Prices) -> Iterator[Block]:
    if not prices.adjustments:
        yield from write.paragraphs("none_but_moves" if warnings(prices) else "none")
    block = prices.charge(BlockCharge)
    for code in prices.adjustments:
        adjustment = write.catalog.adjustments[code]
        yield from _risk(write, adjustment)
        if description := in_language(adjustment.description, adjustment.description_en):
            yield paragraph(description)
        if adjustment.follows_fuel:
            yield paragraph(_fuel_formula(write, adjustment))
        elif adjustment.market:
            yield paragraph(_market_formula(write, adjustment, adjustment.market))
        if block and block.kind == "minimum" and adjustment.has_block_figure:
            yield from write.paragraphs("block_figure", name=adjustment, kwh=block.kwh)
            if adjustment.follows_fuel and adjustment.block_per_1000 is not None:
                base_price, per_1000 = plain(adjustment.base_price or 0), plain(adjustment.block_per_1000)
                yield paragraph(write.say("block_formula", base_price=base_price, per_1000=per_1000))


def _risk(write: Writer, adjustment: Adjustment) -> list[Block]:
    if market := adjustment.market:
        if market.cap is None:
            return write.paragraphs("market_uncapped", name=adjustment)
        return write.paragraphs("market_capped", name=adjustment, market_cap=format_sen(market.cap))
    if not adjustment.follows_fuel:
        # A cap limits the average fuel price, so it means nothing where units are only published.
        return write.paragraphs("published", name=adjustment)
    if adjustment.cap is None:
        return write.paragraphs("uncapped", name=adjustment)
    return write.paragraphs("capped", name=adjustment, cap=plain(adjustment.cap))


def _fuel_formula(write: Writer, adjustment: Adjustment) -> str:
    terms = (write.say(fuel, weight=plain(weight)) for fuel, weight in adjustment.weights.items())
    return write.say(
        "formula",
        base_price=plain(adjustment.base_price or 0),
        per_1000=plain(adjustment.per_1000 or 0),
        average=in_language(" ＋ ", " + ").join(terms),
    )


def _market_formula(write: Writer, adjustment: Adjustment, market: MarketFormula) -> str:
    before = market.months_before
    return write.say(
        "market_formula",
        area=adjustment.get_market_area_display(),
        month=write.say(("same_month", "month_before", "months_before")[min(before, 2)], months=before),
        day=market.from_day,
        lower=format_sen(market.lower),
        upper=format_sen(market.upper),
        loss=plain(market.loss_percent),
    )

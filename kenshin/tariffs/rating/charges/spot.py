"""Energy at the exchange's spot price for each half-hour (市場連動型)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

from kenshin.tariffs.rating.charge import Charge, PlanFacts, PriceRow, RatedPart, Spread
from kenshin.tariffs.rating.half_hours import Weights
from kenshin.tariffs.rating.keys import BadFigure, NumberKey, TableKey
from kenshin.tariffs.rating.lines import LineKind, worded
from kenshin.tariffs.rating.rounding import SEN
from kenshin.tariffs.rating.values import Factors, Line, Needs, Prices, Segment
from kenshin.tariffs.rating.words import Phrase, plain, sen

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

TITLE = Phrase("電源料金（市場連動）", "Energy at the market price")


def _shown(fraction: str) -> str:
    """Cut at six decimals, with a mark if digits follow."""
    numerator, _bar, denominator = fraction.partition("/")
    cut, rest = divmod(int(numerator) * 10**6, int(denominator or 1))
    return plain(Decimal(cut).scaleb(-6)) + ("…" if rest else "")


def _working(line: Line) -> Phrase:
    given = line["operands"]
    return Phrase(
        "{kwh} kWh × 加重平均 {mean} ÷ (1 − {loss}%) × (1 + {tax}%)",
        "{kwh} kWh × weighted mean {mean} ÷ (1 − {loss}%) × (1 + {tax}%)",
    ).fill(
        kwh=_shown(given["kwh"]),
        mean=_shown(given["mean"]),
        loss=plain(given["loss_percent"]),
        tax=given["tax_percent"],
    )


LineKind(
    code="spot",
    name=TITLE,
    meaning=Phrase(
        "30分ごとのご使用量に、その時間の卸電力市場の価格を掛けた料金です。送配電の損失分と消費税を含みます。",
        "Each half-hour's usage times the exchange's price at that time, with the grid's losses and tax.",
    ),
    working=_working,
)


@dataclass(frozen=True, slots=True)
class SpotCharge(Charge):
    code, position, title = "spot", 50, TITLE
    keys = {
        "spot": TableKey(
            label=TITLE,
            keys={
                "loss_percent": NumberKey(
                    label=Phrase("損失率（%）", "Loss (%)"), required=True, usual=20, is_price=True
                ),
                "cap": NumberKey(
                    label=Phrase("市場価格の上限（円/kWh、税抜）", "Cap (yen per kWh before tax)"),
                    usual=999,
                    is_price=True,
                ),
            },
        )
    }

    loss_percent: Decimal
    cap: Decimal | None

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        if "spot" not in figures:
            return
        if plan.area == "okinawa":
            words = Phrase(
                "沖縄エリアには、卸電力取引所のエリアプライスがありません。ほかの料金の形を選んでください。",
                "The exchange has no price for Okinawa. Price its energy another way.",
            )
            raise BadFigure("wrong_area", words, "spot")
        if Decimal(figures["spot"]["loss_percent"]) >= 100:
            words = Phrase(
                "損失率は100%未満です。数値を確認してください。", "The loss is under 100%. Check the figure."
            )
            raise BadFigure("invalid_number", words, "spot", "loss_percent")

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        spot = prices.figures.get("spot")
        return cls(Decimal(spot["loss_percent"]), Decimal(spot["cap"]) if "cap" in spot else None) if spot else None

    def needs(self) -> Needs:
        return Needs(half_hours=True, no_gaps=True, spot_prices=True)

    def capped(self, spot_sen: "Integers") -> "Integers":
        cap = None if self.cap is None else int(self.cap * 100)
        return spot_sen if cap is None or spot_sen.item(spot_sen.argmax()) <= cap else spot_sen.clip(max=cap)

    def markup(self, tax_percent: int) -> Fraction:
        """What an area price is multiplied by for the grid's losses and tax."""
        return Fraction(100 * (100 + tax_percent), int(100 * (100 - self.loss_percent)))

    def measure(self, weights: Weights) -> list[int]:
        """The sum of each weight times its price in sen, and the sum of the weights."""
        assert weights.spot_sen is not None
        return [int(self.capped(weights.spot_sen).dot(weights.each)), weights.total]

    def spread_in(self, segments: Sequence[Segment]) -> Spread | None:
        measures = [one.measures for one in segments if self.code in one.measures]
        own = [(Fraction(each["kwh"]), *each[self.code]) for each in measures]
        if not (total := sum(kwh for kwh, _priced, _weight in own)):
            return None
        mean_sen = sum((kwh * priced / weight for kwh, priced, weight in own), Fraction()) / total
        words = Phrase("平均 {yen}円/kWh（税抜）", "mean ¥{yen} per kWh before tax").fill(yen=round(mean_sen) * SEN)
        return Spread([mean_sen.numerator, mean_sen.denominator], Phrase("市場価格", "Market prices"), words)

    def notes(self, segment: Segment, *, kwh: int, lines: Sequence[Line]) -> Iterator[Phrase]:
        if self.cap is not None:
            yield Phrase(
                "エリアプライスが上限の{yen}円/kWh（税抜）を超える時間は、上限の価格で計算します。",
                "An area price above the cap of ¥{yen} per kWh before tax counts as the cap.",
            ).fill(yen=sen(self.cap))

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        priced, total = part.segment.measures[self.code]
        mean, kwh, markup = Fraction(priced, 100 * total), part.exact_kwh, self.markup(part.tax_percent)
        amount = kwh.numerator * priced * markup.numerator // (kwh.denominator * total * markup.denominator) * SEN
        operands = {
            "kwh": str(kwh),
            "mean": str(mean),
            "loss_percent": str(self.loss_percent),
            "tax_percent": part.tax_percent,
        }
        return [worded(Line(kind="spot", label=TITLE.ja, amount=str(amount), segment=part.index, operands=operands))]

    def price_rows(self) -> Iterator[PriceRow]:
        value = Phrase(
            "30分ごとのエリアプライス ÷（1 − 損失率{loss}%）＋ 消費税等",
            "Each half-hour's area price ÷ (1 − {loss}% loss), plus tax",
        )
        yield PriceRow("spot", TITLE, value.fill(loss=plain(self.loss_percent)))
        cap = Phrase("上限なし", "No cap")
        if self.cap is not None:
            cap = Phrase("{yen}円/kWh（税抜）", "¥{yen} per kWh before tax").fill(yen=sen(self.cap))
        yield PriceRow("spot:cap", Phrase("エリアプライスの上限", "Cap on the area price"), cap, 1)

    def clauses(self) -> Iterator[Phrase]:
        yield Phrase(
            "電源料金 ＝ ご使用量 × エリアプライスの加重平均 ÷（1 − 損失率{loss}%）×（1 ＋ 消費税率）\n"
            "エリアプライスは、日本卸電力取引所（JEPX）のスポット市場における、ご使用場所のエリアの30分ごとの価格（税抜）です。"
            "30分ごとの計量値で加重平均し、電源料金の1銭未満は切り捨てます。ご使用量を協議により定めた期間は、単純平均とします。",
            "Energy at the market price = usage × weighted mean area price ÷ (1 − {loss}% loss) × (1 + tax)\n"
            "The area price is your area's price before tax, for each half-hour, on the spot market of the Japan "
            "Electric Power Exchange (JEPX). It is weighted by the meter's half-hours, and the amount is cut down to "
            "¥0.01. Where usage was agreed with you, every half-hour counts alike.",
        ).fill(loss=plain(self.loss_percent))

    def warnings(self) -> Iterator[Phrase]:
        risk = Phrase(
            "この料金プランの単価は、卸電力市場の価格に連動して30分ごとに変わります。"
            "猛暑や寒波、燃料の不足などで市場価格が高騰すると、電気料金が通常の数倍になることがあります。",
            "This plan's price changes every half-hour with the wholesale market. If that soars, as in a heat wave, a "
            "cold snap or a fuel shortage, your bill can be several times its usual amount.",
        )
        cap = Phrase("単価に上限はありません。", "The price has no cap.")
        if self.cap is not None:
            cap = Phrase(
                "上限があり、エリアプライスが{yen}円/kWh（税抜）を超える時間は{yen}円/kWhとして計算します。",
                "It has a cap: an area price above ¥{yen} per kWh before tax counts as ¥{yen}.",
            ).fill(yen=sen(self.cap))
        yield Phrase("{risk}{cap}", "{risk} {cap}").fill(risk=risk, cap=cap)

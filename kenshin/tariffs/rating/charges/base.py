"""The base charge (基本料金): by amperes, the same for all, by the kVA or kW, or in steps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any, Self

from kenshin.tariffs.rating.charge import Charge, PlanFacts, PriceRow, RatedPart
from kenshin.tariffs.rating.keys import USUAL_PER_UNIT, BadFigure, FlagKey, ListKey, NumberKey, TableKey, monthly_key
from kenshin.tariffs.rating.lines import LineKind, prorated_working, worded
from kenshin.tariffs.rating.sizes import AMPERES, Size, one_unit
from kenshin.tariffs.rating.values import Factors, Line, Prices
from kenshin.tariffs.rating.words import Phrase, in_yen, per_month, plain, sen

TITLE = Phrase("基本料金", "Base charge")
_SIZED = ("amperes", "kva", "kw", "demand")
_ANY_SIZE = 10**6
_STEP = TableKey(
    label=Phrase("段階", "Step"),
    keys={
        "up_to": NumberKey(label=Phrase("上限（kVA・kW）", "Up to (kVA or kW)"), decimals=0, required=True, usual=49),
        "amount": monthly_key(Phrase("月額（円）", "Yen a month"), required=True),
    },
)


def _working(line: Line) -> Phrase:
    words = prorated_working(line)
    if line.get("halved"):
        words = Phrase("{charge} × 1/2（ご使用なし）", "{charge} × 1/2 (no use)").fill(charge=words)
    if by_size := line.get("operands"):
        product = f"{sen(by_size['per_unit'])} × {plain(by_size['units'])}"
        monthly = f"{sen(by_size['step'])} + {product}" if "step" in by_size else product
        words = Phrase("{words}（月額は {monthly}）", "{words} (a month is {monthly})").fill(
            words=words, monthly=monthly
        )
    return words


LineKind(
    code="base",
    name=TITLE,
    meaning=Phrase(
        "ご使用量にかかわらず、ご契約の内容に応じて毎月かかる料金です。",
        "A fixed monthly amount, set by your contract.",
    ),
    working=_working,
    discountable=True,
)


@dataclass(frozen=True, slots=True)
class BaseCharge(Charge):
    code, position, title = "base", 10, TITLE
    keys = {
        "base": TableKey(
            label=TITLE,
            help=Phrase(
                "どれか1つの形で入力します。取り扱わない大きさは空欄にします。",
                "Fill in one form of it only. Leave a size empty if the plan does not offer it.",
            ),
            unknown="unknown_reference",
            keys={
                **{str(each): monthly_key(Size("amperes", each).words, sizes=("amperes",)) for each in AMPERES},
                "amount": monthly_key(Phrase("1契約あたりの月額（円）", "Yen a month for every contract")),
                "steps": ListKey(label=Phrase("大きさごとの月額", "Steps by size"), each=_STEP, sizes=_SIZED),
                "per_unit": NumberKey(
                    label=Phrase("1kVA・1kW（10A）あたりの月額（円）", "Yen a month per kVA or kW (10 A)"),
                    help=Phrase(
                        "段階があるときは、最後の段階を超えた分にかかります。", "With steps, for each beyond the last."
                    ),
                    sizes=_SIZED,
                    usual=USUAL_PER_UNIT,
                    is_price=True,
                ),
            },
        ),
        "halve_unused": FlagKey(
            label=Phrase("ご使用がない月は半額にする", "Halve it in a month with no use"), default=True
        ),
    }

    by_amperes: Mapping[int, Decimal]
    amount: Decimal | None
    steps: tuple[tuple[int, Decimal], ...]
    per_unit: Decimal | None
    halve_unused: bool
    size_unit: str

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        base = figures.get("base", {})
        sizes = sorted(int(key) for key in base if key.isdigit())
        if bool(sizes) + ("amount" in base) + ("steps" in base or "per_unit" in base) > 1:
            words = Phrase(
                "基本料金は、アンペア別、1契約あたり、kVA・kWあたりのどれか1つの形で入力してください。",
                "Give the base charge in one form only: by amperes, one amount, or by the kVA or kW.",
            )
            raise BadFigure("invalid_value", words, "base")
        if skipped := [size for size in AMPERES if sizes and sizes[0] < size < sizes[-1] and size not in sizes]:
            words = Phrase(
                "{n} Aの基本料金がありません。追加してください。", "There is no base charge for {n} A. Add it."
            )
            raise BadFigure("gap", words.fill(n=skipped[0]), "base")
        for index, (lower, upper) in enumerate(pairwise([0, *(step["up_to"] for step in base.get("steps", ()))])):
            if upper <= lower:
                words = Phrase(
                    "上限{upper}が{lower}以下になっています。段階は小さい順に並べてください。",
                    "The bound {upper} does not lie above {lower}. List the steps from lowest to highest.",
                )
                place = ("base", "steps", index, "up_to")
                raise BadFigure("tiers_out_of_order", words.fill(lower=lower, upper=upper), *place)
        if "steps" in base and "per_unit" not in base and plan.size_unit == "demand":
            words = Phrase(
                "実量制の契約電力は最後の段階を超えることがあります。超えた1kWあたりの月額を入力してください。",
                "Measured contract power can pass the last step. Give the price of each kW beyond it (per_unit).",
            )
            raise BadFigure("gap", words, "base", "per_unit")

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        base = prices.figures.get("base", {})
        if not (base or prices.base):
            return None
        return cls(
            by_amperes=prices.base,
            amount=Decimal(base["amount"]) if "amount" in base else None,
            steps=tuple((step["up_to"], Decimal(step["amount"])) for step in base.get("steps", ())),
            per_unit=Decimal(base["per_unit"]) if "per_unit" in base else None,
            halve_unused=prices.figures.get("halve_unused", True),
            size_unit=prices.size_unit,
        )

    def has_price_for(self, size: Size) -> bool:
        if self.by_amperes:
            return size.amperes in self.by_amperes
        return not self.steps or self.per_unit is not None or size.units <= self.steps[-1][0]

    def monthly(self, size: Size) -> tuple[Decimal, dict[str, str]]:
        """The amount for a month, and its operands where it is not one figure of the version."""
        if self.by_amperes:
            return self.by_amperes[size.amperes], {}
        if self.amount is not None:
            return self.amount, {}
        for up_to, amount in self.steps:
            if size.units <= up_to:
                return amount, {}
        if self.per_unit is None:
            raise KeyError(size)
        covered, amount = self.steps[-1] if self.steps else (0, Decimal(0))
        units = size.units - covered
        operands = {"per_unit": str(self.per_unit), "units": plain(units)} | ({"step": str(amount)} if covered else {})
        return amount + self.per_unit * units, operands

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        halved = part.unused and self.halve_unused
        if self.by_amperes:  # As for most bills.
            return [part.prorated("base", "基本料金", self.by_amperes[part.segment.amperes], halved=halved)]
        monthly, operands = self.monthly(part.segment.size)
        line = part.prorated("base", "基本料金", monthly, halved=halved)
        if operands:
            line["operands"] = operands
        return [worded(line)]

    def price_rows(self) -> Iterator[PriceRow]:
        label = Phrase("基本料金 {size}", "Base charge, {size}")
        for amperes, yen in sorted(self.by_amperes.items()):
            current = Size("amperes", amperes)
            formal = Phrase("基本料金　{size}（1か月）", "Base charge, {size} (a month)").fill(size=current.words)
            row = PriceRow(f"base:{amperes}", label.fill(size=current.words), per_month(yen), amperes)
            yield row._replace(only_for=current, in_documents=(formal, in_yen(yen)))
        if self.amount is not None:
            yield PriceRow("base:amount", TITLE, per_month(self.amount))
        above = 0
        for up_to, yen in self.steps:
            size = (
                Phrase("{above}超過{size}まで", "over {above}, up to {size}")
                if above
                else Phrase("{size}まで", "up to {size}")
            )
            size = size.fill(above=self._size(above), size=self._size(up_to))
            # Larger sizes pay the last step too, and more on top.
            is_floor = self.per_unit is not None and up_to == self.steps[-1][0]
            key, units = f"base:step:{above}:{up_to}", (above, _ANY_SIZE if is_floor else up_to)
            yield PriceRow(key, label.fill(size=size), per_month(yen), 100 + up_to, for_units=units)
            above = up_to
        if self.per_unit is not None:
            value = Phrase("{unit}につき{yen}", "{yen} for each {unit}")
            if self.steps:
                value = Phrase("{last}を超える{unit}につき{yen}を加算", "plus {yen} for each {unit} over {last}")
            value = value.fill(unit=one_unit(self.size_unit), yen=per_month(self.per_unit), last=self._size(above))
            beyond = Phrase("基本料金 超過分", "Base charge, beyond the steps")
            if self.steps:
                yield PriceRow("base:beyond", beyond, value, 1000, for_units=(above, _ANY_SIZE))
            else:
                yield PriceRow("base:per_unit", TITLE, value, 1000)
        if not self.halve_unused:
            label = Phrase("ご使用がない月の基本料金", "Base charge in a month with no use")
            yield PriceRow(
                "base:unused", label, Phrase("全額", "In full"), 1001, is_detail=True, otherwise=Phrase("半額", "Half")
            )

    def _size(self, units: int) -> Phrase:
        return Size(self.size_unit, units * 10 if self.size_unit == "amperes" else units).words

    def clauses(self) -> Iterator[Phrase]:
        if self.halve_unused:
            yield Phrase(
                "電気をまったくご使用にならなかった月の基本料金は、半額です。",
                "The base charge is halved in a month with no use at all.",
            )
        else:
            yield Phrase(
                "電気をまったくご使用にならなかった月も、基本料金は全額を申し受けます。",
                "The base charge is due in full even in a month with no use at all.",
            )

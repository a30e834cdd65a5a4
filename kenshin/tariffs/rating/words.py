"""Text in both languages, for code that has no Django to translate it. A charge's module holds all of its own."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from kenshin.common._digits import plain as plain
from kenshin.common._digits import sen as sen


class Phrase(NamedTuple):
    """Show one with `in_language(*words)`. Bills and legal documents print `ja`."""

    ja: str
    en: str

    def fill(self, **values: object) -> "Phrase":
        """Fill in each `{name}`. A value that is itself a `Phrase` gives each language its own text."""
        ja, en = values, dict(values)
        for name, each in en.items():
            if type(each) is Phrase:
                ja[name], en[name] = each
        return Phrase(self.ja.format_map(ja), self.en.format_map(en))


def named(name: str, name_en: str | None = None) -> Phrase:
    """A name that the retailer entered. The English one is optional."""
    return Phrase(name, name_en or name)


def joined(parts: Iterable[Phrase], by: Phrase = Phrase("、", ", ")) -> Phrase:  # noqa: B008
    parts = list(parts)
    return Phrase(by.ja.join(part.ja for part in parts), by.en.join(part.en for part in parts))


def in_yen(amount: Decimal | int) -> Phrase:
    return Phrase("{yen}円", "{yen} yen").fill(yen=sen(Decimal(amount)))


def per_month(amount: Decimal | str | int) -> Phrase:
    return Phrase("{yen}円/月", "¥{yen} a month").fill(yen=f"{amount:,}" if isinstance(amount, int) else sen(amount))


def per_kwh(price: Decimal | str) -> Phrase:
    return Phrase("{yen}円/kWh", "¥{yen} per kWh").fill(yen=sen(price))

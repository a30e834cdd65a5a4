"""What an option's terms mean for bills to come, and those terms in words."""

from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from kenshin.common.text import format_yen, in_language, listed
from kenshin.tariffs.models import Option
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.per_bill import discount_in_words
from kenshin.tariffs.rating.sizes import NO_SIZE, Size


def is_priced(code: str, prices: Prices) -> bool:
    """Whether the option makes a line on a bill at these prices."""
    return bool(prices.discounts.get(code) or prices.addons.get(code))


class ExpectedOptions:
    """The options on each of a run of estimated bills. Call `next_bill` once for each, in order.

    `bills_had` counts the bills that each timed option has been on. `debited` says that a bill has gone to the bank
    before the first of these. Every debit is taken to succeed.
    """

    def __init__(
        self, catalog: Catalog, *, bills_had: Mapping[str, int] = MappingProxyType({}), debited: bool = False
    ) -> None:
        self._options, self._had, self._debited = catalog.options, dict(bills_had), debited

    def next_bill(self, held: Iterable[str], *, prices: Prices, payment_method: str) -> list[str]:
        """`prices` are those of the bill's last day."""
        codes = [code for code in prices.discounts if self._debited and self._options[code].earned_by]
        self._debited = payment_method == "debit"
        for code in held:
            option, had = self._options[code], self._had.get(code, 0)
            if not option.earned_by and not (option.ends_after_bills and had >= option.ends_after_bills):
                codes.append(code)
                self._had[code] = had + is_priced(code, prices)
        return sorted(codes)


def price_in_words(option: Option, prices: Prices) -> str:
    """What it takes off or costs, and for how long. Empty if these prices have nothing for it."""
    parts = []
    if discount := prices.discounts.get(option.code):
        parts.append(in_language(*discount_in_words(discount)))
    if yen := prices.addons.get(option.code):
        parts.append(_("Costs %(amount)s a month") % {"amount": format_yen(yen)})
    if parts and (count := option.ends_after_bills):
        words = ngettext("%(price)s (%(count)s bill only)", "%(price)s (first %(count)s bills only)", count)
        return words % {"price": listed(parts), "count": count}
    return listed(parts)


def fee_in_words(option: Option, *, size: Size | None = None) -> str:
    """The mid-term fee for a size; without one, for every size."""
    if size is not None or not option.larger_fees:
        return format_yen(option.fee_for(size or NO_SIZE))
    first, *middle, last = option.fee_steps
    parts = [
        _("%(amount)s up to %(size)s kVA or kW") % {"amount": format_yen(step["yen"]), "size": step["up_to"]}
        for step in (first, *middle)
    ]
    words = _("%(fees)s, and %(amount)s above that (10 A count as 1 kVA)")
    return words % {"fees": listed(parts), "amount": format_yen(last["yen"])}


def term_sentences(option: Option, *, size: Size | None = None) -> Iterator[str]:
    """What a customer must know before taking it, besides its price."""
    values = {"option": option, "months": option.term_months, "amount": fee_in_words(option, size=size)}
    if option.has_fee if size is None else option.fee_for(size):
        yield _("%(option)s runs for %(months)s months and renews itself. Ending it early costs %(amount)s.") % values
        if option.fee_on_leaving:
            yield _("The fee is also due if you end the supply, as when you move out or change retailer.")

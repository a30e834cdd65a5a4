"""How a price or factor may be written. A catalog file and the console's forms both read figures with this."""

from decimal import Decimal

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_decimal, parse_int, quoted

MAX_FIGURE = 9_999_999


def parse_figure(text: str, *, decimals: int = 2, signed: bool = False, most: int = MAX_FIGURE) -> Decimal:
    """The figure with exactly that many decimals, so that equal figures are stored alike. Nothing is rounded."""
    number = parse_decimal(text) if decimals else Decimal(parse_int(text))
    values = {"value": quoted(text), "decimals": decimals, "most": f"{most:,}"}
    if abs(number) > most:
        raise Refusal("invalid_number", _("%(value)s is beyond the limit of %(most)s. Check the figure.") % values)
    if number != round(number, decimals):
        raise Refusal("invalid_number", _("%(value)s has more than %(decimals)s decimals. Check the figure.") % values)
    if number < 0 and not signed:
        raise Refusal("invalid_number", _("%(value)s is negative. Write it without a minus sign.") % values)
    return round(number, decimals) + 0  # Adding zero turns -0.00 into 0.00.

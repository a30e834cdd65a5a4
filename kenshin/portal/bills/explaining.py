"""A bill in a customer's words: what each line is for, and why the total moved."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext, pgettext_lazy

from kenshin.billing import stored
from kenshin.billing.models import Bill
from kenshin.billing.statement import Statement, statement_of
from kenshin.common.calendar import add_months
from kenshin.common.text import format_sen, in_language
from kenshin.portal.bills.difference import Inputs, causes
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.rating.words import plain

# Of carried items. A rated line has its meaning in `LINE_KINDS`.
_MEANINGS = {
    "mid_term_fee": gettext_lazy("For ending a fixed-term option before its renewal."),
    "late_interest": gettext_lazy("Interest on an earlier bill that was paid after its due date."),
    "correction": gettext_lazy("Puts right an earlier bill."),
    "penalty": gettext_lazy("Charged under the terms for electricity used without being paid for."),
    "one_off": gettext_lazy("A credit or a charge that applies to this bill only."),
    "construction": gettext_lazy("What the grid operator charged for works at your premises, with nothing added."),
}
_CAUSES = {
    "usage": pgettext_lazy("cause", "Usage"),
    "days": pgettext_lazy("cause", "Days supplied"),
    "power": pgettext_lazy("cause", "Contract power"),
    "prices": pgettext_lazy("cause", "Prices"),
    "adjustment": pgettext_lazy("cause", "Monthly adjustments"),
    "subsidy": pgettext_lazy("cause", "Government subsidy"),
    "levy": pgettext_lazy("cause", "Renewable energy levy"),
    "minimum": pgettext_lazy("cause", "Minimum charge"),
    "discount": pgettext_lazy("cause", "Discounts"),
    "fee": pgettext_lazy("cause", "Fees"),
    "addon": pgettext_lazy("cause", "Add-ons"),
    "other": pgettext_lazy("cause", "One-off items"),
    "rounding": pgettext_lazy("cause", "Rounding"),
}
# Listed even when they made no difference, since they are what a customer wonders about.
_USUAL = ("usage", "prices", "adjustment", "subsidy", "levy")


class Part(NamedTuple):
    """`x` and `width` place its bar, in percent, on a scale with nought in the middle."""

    label: str
    detail: str
    yen: int
    x: str
    width: str


@dataclass(frozen=True)
class Difference:
    earlier: Bill
    yen: int
    parts: list[Part]


def meanings(statement: Statement) -> list[tuple[str, str]]:
    """What each kind of line on this bill is for."""
    labels: dict[str, list[str]] = {}
    for line in statement.lines:
        labels.setdefault(line.kind, []).append(line.label)
    found = []
    for code, own in labels.items():
        if kind := LINE_KINDS.get(code):
            # Tiers and bands have a line each, under one name.
            is_tiered = any(line["kind"] == code and "above" in line for line in statement.bill.lines)
            name = in_language(*kind.name) if is_tiered else " / ".join(dict.fromkeys(own))
            found.append((name, in_language(*kind.meaning)))
        elif code in _MEANINGS:
            found.append((" / ".join(dict.fromkeys(own)), str(_MEANINGS[code])))
    return found


def month_before(bill: Bill) -> Bill | None:
    if bill.kind != Bill.Kind.PERIOD:
        return None
    bills = Bill.objects.periodic().current().filter(contract=bill.contract_id, month=add_months(bill.month, -1))
    return bills.select_related("basis").first()


def difference_of(bill: Bill, catalog: Catalog) -> Difference | None:
    earlier = month_before(bill)
    before, after = earlier and _inputs(earlier, catalog), _inputs(bill, catalog)
    if not (earlier and before and after):
        return None
    found = causes(before, after)
    old, new = _figures(earlier, before, catalog), _figures(bill, after, catalog)
    details = {cause: f"{old[cause]} → {new[cause]}" for cause in old.keys() & new if old[cause] != new[cause]}
    if found["prices"] and _versions(before) != _versions(after):
        details.setdefault("prices", _("The plan's prices were revised."))
    labels = {kind.cause: in_language(*kind.name) for kind in LINE_KINDS.values()}
    labels |= {code: in_language(*spread.heading) for code, spread in before.spreads_in(after).items()}
    labels |= {cause: str(label) for cause, label in _CAUSES.items()}
    widths = {cause: 50 * abs(yen) / (max(map(abs, found.values())) or 1) for cause, yen in found.items()}
    parts = [
        Part(labels[c], details.get(c, ""), yen, f"{50 - widths[c] * (yen < 0):.1f}%", f"{widths[c]:.1f}%")
        for c, yen in found.items()
        if yen or c in _USUAL
    ]
    return Difference(earlier, bill.total - earlier.total, parts)


def _versions(inputs: Inputs) -> list[int]:
    return [one.prices.id for one in inputs.supply.segments]


def _inputs(bill: Bill, catalog: Catalog) -> Inputs | None:
    supply = stored.supply_of(bill.month, bill.inputs, catalog.prices)
    return Inputs(supply, stored.factors_of(bill.basis), stored.rules_of(bill.basis)) if supply else None


def _figures(bill: Bill, inputs: Inputs, catalog: Catalog) -> dict[str, str]:
    """By cause, what this bill had."""

    def per_kwh(*units: Decimal | None) -> str:
        return _("¥%(price)s/kWh") % {"price": format_sen(sum(filter(None, units), Decimal(0)))}

    def names_under(cause: str) -> str:
        names = [line.label for line in lines if line.kind in LINE_KINDS and LINE_KINDS[line.kind].cause == cause]
        return " + ".join(names) or pgettext("cause", "none")

    factors, segments, lines = inputs.factors, inputs.supply.segments, statement_of(bill, catalog).lines
    # A measured contract power is a cause of its own.
    sizes = ["" if one.size.unit == "demand" else one.size.words.en for one in segments]
    plans = [catalog.plans_by_code[one.prices.plan] for one in segments]
    codes = segments[-1].prices.adjustments
    adjustment = per_kwh(*(factors.units[code] for code in codes))
    if blocks := [figure for code in codes if (figure := factors.block_units.get(code)) is not None]:
        values = {"unit": adjustment, "yen": format_sen(sum(blocks, Decimal(0)))}
        adjustment = _("%(unit)s (¥%(yen)s for the first kWh)") % values
    return {
        "usage": f"{bill.kwh:,} kWh",
        "days": _("%(days)s days") % {"days": inputs.days},
        "power": f"{plain(inputs.contract_power or 0)} kW",
        "prices": " + ".join(dict.fromkeys(f"{plan} {size}".strip() for plan, size in zip(plans, sizes, strict=True))),
        "adjustment": adjustment,
        "subsidy": per_kwh(factors.subsidy),
        "levy": per_kwh(factors.levy),
        "discount": names_under("discount"),
        "addon": names_under("addon"),
    } | {code: in_language(*spread.words) for code, spread in inputs.spreads_in(inputs).items()}

"""A bill as the customer gets it: a qualified invoice in Japanese, from nothing but what the bill stored."""

from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import Any

from django.utils import translation

from kenshin.billing import stored
from kenshin.billing.models import Bill
from kenshin.billing.queries import usage_history
from kenshin.billing.statement import Statement, statement_of
from kenshin.common import pdf
from kenshin.common.text import format_day, format_month, format_sen, format_yen
from kenshin.tariffs.explain import ExplainedLine, ExplainedSegment
from kenshin.tariffs.queries import Catalog

TEMPLATE = Path(__file__).with_name("bill.typ")
# The lines of the charge that belong to no one segment.
_CHARGE = ("discount", "rounding")


def render_bill(bill: Bill, catalog: Catalog | None = None) -> bytes:
    """Pass a `catalog` to share it among many bills."""
    with translation.override("ja"):
        return pdf.render(TEMPLATE, _data(statement_of(bill, catalog or Catalog())))


def _data(statement: Statement) -> dict[str, Any]:
    bill = statement.bill
    return {
        "title": "請求書（適格請求書）" if statement.issuer["invoice_number"] else "請求書",
        "issued_on": bill.billed_on,
        "issuer": statement.issuer,
        "reference": f"請求書番号 {bill.number}",
        "subject": _subject(statement),
        "billed_on": format_day(bill.billed_on),
        "due_on": format_day(bill.due_on),
        "name": bill.addressee.name,
        "address": bill.addressee.address,
        "replaces": bill.replaces_id,
        "invented": statement.invented,
        "total": bill.total,
        "payment_method": statement.payment_method.label,
        "facts": _facts(statement),
        "groups": _groups(statement),
        "tax_percent": statement.tax_percent,
        "amounts": {
            "total": _signed(f"{bill.total:,}"),
            "taxable": _signed(format_yen(statement.taxable)),
            "tax": _signed(format_yen(bill.tax)),
            "untaxed": _signed(format_yen(statement.untaxed)) if _untaxed_lines(bill) else None,
        },
        "usage": _usage(bill) if statement.segments else None,
    }


def _subject(statement: Statement) -> str:
    bill = statement.bill
    if bill.kind == Bill.Kind.SEPARATE:
        return "電気のご契約に伴うご請求"
    revised = "（訂正）" if statement.segments else "（取消）"
    return f"{format_month(bill.month)}分 電気料金{revised if bill.replaces_id else ''}"


def _signed(amount: str) -> str:
    """With a true minus sign, which is harder to overlook than a hyphen."""
    return amount.replace("-", "−")


def _days(first: ExplainedSegment, last: ExplainedSegment) -> str:
    days = (last.last_day - first.start_on).days + 1
    return f"{format_day(first.start_on)}～{format_day(last.last_day)}（{days}日間）"


def _facts(statement: Statement) -> list[tuple[str, str]]:
    bill, segments = statement.bill, statement.segments
    facts = [
        ("お客さま番号", bill.contract.customer.number),
        ("供給地点特定番号", bill.contract.supply_point.number),
        ("ご使用場所", bill.addressee.place),
    ]
    if not segments:
        return [*facts, ("取引年月日", format_day(bill.billed_on))]
    terms = groupby(f"{segment.plan_name}（{segment.amperes}A）" for segment in segments)
    return [
        *facts,
        ("ご契約内容", " → ".join(name for name, _same in terms)),
        ("ご使用期間", _days(segments[0], segments[-1])),
    ]


def _untaxed_lines(bill: Bill) -> set[int]:
    return {index for index, line in enumerate(bill.lines) if not line.get("taxable", True)}


def _groups(statement: Statement) -> list[dict[str, Any]]:
    """The lines: those of each segment under its days and tariff version, then the charge's total, then the rest."""
    untaxed = _untaxed_lines(statement.bill)
    # Carried items come last. One of them is never part of the charge, whatever its kind is called.
    rated = len(statement.lines) - len(stored.carried_of(statement.bill.inputs))

    def row(index: int, line: ExplainedLine) -> dict[str, Any]:
        whole = index >= rated or line.kind in ("levy", "fee")
        return {
            "label": line.label + (" ※" if index in untaxed else ""),
            "arithmetic": _signed(line.arithmetic),
            "amount": _amount(line.amount, whole=whole),
        }

    groups: list[dict[str, Any]] = []
    rest = dict(enumerate(statement.lines))
    for segment in statement.segments:
        own = [i for i, line in rest.items() if i < rated and line.is_per_segment and line.segment == segment]
        heading = f"{segment.version}　{segment.amperes}A"
        days = f"{_days(segment, segment)}　{segment.kwh:,} kWh"
        groups.append({"heading": heading, "days": days, "rows": [row(i, rest.pop(i)) for i in own]})
    if statement.segments:
        closing = [i for i, line in rest.items() if i < rated and line.kind in _CHARGE]
        charge = _amount(Decimal(statement.bill.charge), whole=True)
        groups.append({"rows": [row(i, rest.pop(i)) for i in closing], "subtotal": charge})
    return [*groups, {"rows": [row(i, line) for i, line in rest.items()]}]


def _amount(amount: Decimal, *, whole: bool) -> list[str]:
    """The yen and the sen apart, so that a column of them lines up on the decimal point."""
    yen, point, sen = _signed(f"{int(amount):,}" if whole else format_sen(amount)).partition(".")
    return [yen, point + sen]


def _usage(bill: Bill) -> dict[str, Any]:
    history = usage_history(bill)
    return {
        "kwh": f"{bill.kwh:,}",
        "months": [
            {"year": month.year, "month": month.month, "kwh": kwh, "label": "" if kwh is None else f"{kwh:,}"}
            for month, kwh in history
        ],
    }

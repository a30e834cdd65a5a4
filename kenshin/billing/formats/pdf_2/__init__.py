"""Format 2 of a bill's PDF. It adds plans of any shape, what is left to pay and how. Frozen: see docs/formats.md."""

from collections.abc import Mapping
from copy import copy
from pathlib import Path
from typing import Any

from kenshin.billing.formats import pdf_1
from kenshin.billing.formats.inputs_1 import untaxed_of
from kenshin.billing.formats.pdf_2 import breakdown, wording
from kenshin.billing.models import Bill, Restatement, SettledAtIssue
from kenshin.common.pdf import engine_2
from kenshin.tariffs.models import Logo, PlanVersion

TEMPLATE = Path(__file__).with_name("bill.typ")


def render(bill: Bill, party: pdf_1.BilledParty, versions: Mapping[int, PlanVersion]) -> bytes:
    digest = bill.basis.data.get("logo")
    logo = Logo.objects.get(pk=digest).svg if digest else ""
    return engine_2.render(TEMPLATE, data(bill, party, versions), logo=logo)


def data(bill: Bill, party: pdf_1.BilledParty, versions: Mapping[int, PlanVersion]) -> dict[str, Any]:
    """All that the template reads."""
    method, account = bill.inputs["payment_method"], bill.basis.data.get("transfer")
    settled = SettledAtIssue.objects.filter(bill=bill).first() or SettledAtIssue(paid=0, reduced=0)
    left = bill.total - settled.paid - settled.reduced
    deductions = [("お支払い済み・充当額", settled.paid), ("減額・調整額", settled.reduced)]
    by_hand = method not in wording.COLLECTED
    found = pdf_1.data(_for_format_1(bill), party, versions)
    if found["usage"]:
        _correct_usage(bill, found["usage"]["months"])
        _add_earlier_usage(bill, found["usage"]["months"])
        found["facts"][3:4] = breakdown.contract_facts(bill, versions)
        found["usage"]["billed"] = wording.billed_kwh(breakdown.billed_kwh(bill), metered=bill.kwh)
    if any(not line.get("taxable", True) for line in bill.lines):
        found["amounts"]["untaxed"] = pdf_1.wording.signed(f"{untaxed_of(bill.inputs):,}円")
    return found | {
        "groups": breakdown.groups(bill, versions),
        "invented": any(line.get("code", line["kind"]) in bill.basis.data["invented"] for line in bill.lines),
        "payment_method": wording.PAYMENT_METHODS[method],
        "deductions": [(label, f"−{yen:,}") for label, yen in deductions if yen],
        "left": left,
        "left_text": pdf_1.wording.signed(f"{left:,}"),
        "how_to_pay": wording.how_to_pay(method, has_account=bool(account)),
        "account": wording.account(account, quote=_quote(bill.number)) if account and by_hand else None,
    }


def _for_format_1(bill: Bill) -> Bill:
    """A copy with no lines, and a payment method that format 1 has a word for."""
    stand_in = copy(bill)
    stand_in.inputs = bill.inputs | {"payment_method": "transfer"}
    stand_in.lines = []
    return stand_in


def _quote(number: str) -> str:
    """The bill's number for a cash machine: without hyphens, unless they are needed to tell its parts apart."""
    month, contract, revision = number.split("-")
    return month + contract + revision if len(contract) == 7 else number


def _posting(bill: Bill) -> Any:
    return bill.entries.filter(kind="bill").values("pk")[:1]


def _issued_until(bill: Bill) -> Any:
    return Bill.objects.filter(contract=bill.contract_id, entries__kind="bill", entries__pk__lte=_posting(bill))


def _add_earlier_usage(bill: Bill, months: list[dict[str, Any]]) -> None:
    """Add the earlier system's kWh, except to a month that we billed from its first day."""
    if "earlier_kwh" not in bill.inputs:
        return
    ours = _issued_until(bill).filter(kind="period").order_by("revision").values_list("month", "start_on", "inputs")
    from_first_day = {
        (month.year, month.month): "period" in inputs and str(start_on) == inputs["period"][0]
        for month, start_on, inputs in ours
    }
    for month, kwh in zip(months, bill.inputs["earlier_kwh"], strict=True):
        if kwh is not None and not from_first_day.get((month["year"], month["month"])):
            whole = max(kwh, 0) + (month["kwh"] or 0)
            month.update(earlier=max(kwh, 0), kwh=whole, label=f"{whole:,}")


def _correct_usage(bill: Bill, months: list[dict[str, Any]]) -> None:
    """Put in the kWh of corrections that were carried before this bill, unless their bill was then replaced."""
    rows = Restatement.objects.filter(bill__contract=bill.contract_id, entry__lte=_posting(bill)).exclude(
        bill__in=_issued_until(bill).exclude(replaces=None).values("replaces")
    )
    right = {(month.year, month.month): kwh for month, kwh in rows.order_by("pk").values_list("bill__month", "kwh")}
    for month in months:
        if (kwh := right.get((month["year"], month["month"]))) is not None:
            month.update(kwh=kwh, label=f"{kwh:,}")

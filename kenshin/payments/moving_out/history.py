"""Every bill as a row of `history.csv`, ours and an earlier system's, with what is left to pay of it today."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from kenshin.billing._past_months import own_past_bills
from kenshin.billing.models import Bill
from kenshin.common.calendar import DAY
from kenshin.common.text import format_yen
from kenshin.contracts.models import Contract, Terms
from kenshin.metering.half_hours import MeterDays
from kenshin.metering.peaks import current_peaks
from kenshin.payments.moving_out._chunks import OnLoss, has_row, in_chunks
from kenshin.tariffs.models import Plan

HISTORY_FIELDS = (
    *("reference", "supply_point", "customer", "month", "from", "to"),
    *("kwh", "total", "levy", "peak_kw", "unpaid", "due_on"),
)
_FIGURES = ("contract", "month", "start_on", "end_on", "kwh", "total", "levy", "due_on")
_Figures = dict[str, Any]


def history_records(*, on_loss: OnLoss) -> Iterator[dict[str, Any]]:
    for contracts in in_chunks(Contract.objects.select_related("customer", "supply_point")):
        bills = _bills_of(contracts)
        for contract in contracts:
            for bill in bills[contract.pk]:
                if has_row(contract):
                    yield _record(bill, contract)
                elif bill["owed"]:
                    message = _("Bill %(number)s is left out with its contract, and %(yen)s of it is unpaid.")
                    values = {"number": bill["reference"], "yen": format_yen(bill["owed"])}
                    on_loss(contract.supply_point.number, message % values)


def _bills_of(contracts: Sequence[Contract]) -> dict[int, list[_Figures]]:
    """By contract, oldest first."""
    own = {"contract__gte": contracts[0].pk, "contract__lte": contracts[-1].pk}
    past = own_past_bills().filter(**own).values(*_FIGURES, "reference", "peak_kw", owed=F("bill__open_item__owed"))
    current = Bill.objects.current().issued_here().filter(**own)
    ours = list(current.values(*_FIGURES, "kind", reference=F("number"), owed=F("open_item__owed")))
    on_demand = Terms.objects.live().filter(**own, plan__size=Plan.SizeUnit.DEMAND)
    measured = set(on_demand.values_list("contract", flat=True))
    _add_peaks(ours, points={one.pk: one.supply_point_id for one in contracts if one.pk in measured})
    found: dict[int, list[_Figures]] = defaultdict(list)
    for bill in sorted([*past, *ours], key=lambda one: (one["month"], one["reference"])):
        earlier = found[bill["contract"]]
        if bill.get("kind") == Bill.Kind.SEPARATE and earlier:
            # It has no period, and its own month may be one that is yet to be billed.
            bill["month"] = earlier[-1]["month"]
        earlier.append(bill)
    return found


def _add_peaks(bills: Sequence[_Figures], *, points: dict[int, int]) -> None:
    """For the contracts whose power is measured, since their next bills depend on these peaks."""
    if measured := [bill for bill in bills if bill["contract"] in points and bill["start_on"]]:
        days = [MeterDays(points[bill["contract"]], bill["start_on"], bill["end_on"]) for bill in measured]
        for bill, (_rows, wh, _place) in zip(measured, current_peaks(days, known=[None] * len(days)), strict=True):
            # 0.5 on a past bill means less than 0.5 kW, so the half-hour that is just that is given a watt more.
            bill["peak_kw"] = Decimal(2 * wh + (wh == 250)) / 1000 if wh >= 0 else None


def _record(bill: _Figures, contract: Contract) -> dict[str, Any]:
    has_days = (bill["start_on"] or date.max) < (bill["end_on"] or date.min)
    return {
        "reference": bill["reference"],
        "supply_point": contract.supply_point.number,
        "customer": contract.customer.number,
        "month": f"{bill['month']:%Y-%m}",
        "from": bill["start_on"] if has_days else None,
        "to": bill["end_on"] - DAY if has_days else None,
        **{name: bill.get(name) for name in ("kwh", "total", "levy", "peak_kw")},
        "unpaid": bill["owed"] or 0,
        "due_on": bill["due_on"],
    }

"""Bills of the earlier system, stored directly."""

from datetime import date

from kenshin.billing.models import PastBill
from kenshin.common.calendar import add_months


def add_past_bill(contract, month="2024-11", **changes):
    """An unpaid one gets no open item here: pass it to `open_arrears`."""
    values = {"reference": f"OLD-{contract.pk}-{month}", "kwh": 250, "total": 9000} | changes
    return PastBill.objects.create(contract=contract, month=date.fromisoformat(f"{month}-01"), **values)


def add_past_bills(contract, last="2024-11", months=13, **changes):
    """One for each month up to `last`, oldest first."""
    end = date.fromisoformat(f"{last}-01")
    return [add_past_bill(contract, f"{add_months(end, n):%Y-%m}", **changes) for n in range(1 - months, 1)]

"""Three customers who have just come from another system, with a year of its bills, a debt, credit and a deposit."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from kenshin.billing.moving_in.balance_file import import_balances
from kenshin.billing.moving_in.history import import_history
from kenshin.common.calendar import add_months
from kenshin.contracts.imports.contracts import import_contracts
from kenshin.runtime.sample import people
from kenshin.runtime.sample.contracts import METERING_DAYS, Row, customer_row, supply_row
from kenshin.runtime.sample.state import Sample, import_rows
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import District

_CUSTOMERS = _DEBTOR, _IN_CREDIT, _DEPOSITOR = "K-0001", "K-0002", "K-0003"
# Aqua Energy 100 at 30 A, up to 300 kWh.
_BASE, _PRICE = Decimal("1760.25"), Decimal("23.66")
_KWH_BY_MONTH = (280, 265, 235, 195, 170, 165, 205, 255, 240, 185, 190, 230)


def fill(sample: Sample) -> None:
    today, random, catalog = sample.today, sample.random, Catalog()
    district = catalog.district("tokyo", METERING_DAYS[0])
    bill_from = district.period_on(today).start_on
    terms = {"plan": "aqua-energy-100", "amperes": 30, "metering_day": METERING_DAYS[0], "bill_from": bill_from}
    terms["start_on"] = district.period_of(add_months(bill_from.replace(day=1), -11)).start_on
    contracts: list[Row] = [
        customer_row(random, 0, name, method="debit") | supply_row(random, "tokyo") | terms | {"customer": number}
        for number, name in zip(_CUSTOMERS, people.japanese_names(random, len(_CUSTOMERS)), strict=True)
    ]
    for row in contracts:
        row |= {"email": f"{row['customer'].lower()}@example.com", "debit_number": f"77{row['customer'][2:]}"}
    import_rows(import_contracts, "contracts.csv", contracts, today=today)
    bills = [bill for row in contracts for bill in _bills(sample, row, district=district, catalog=catalog)]
    import_rows(import_history, "history.csv", bills, today=today)
    balances = [{"customer": _IN_CREDIT, "credit": 1200}, {"customer": _DEPOSITOR, "deposit": 20_000}]
    import_rows(import_balances, "balances.csv", balances, today=today)


def _bills(sample: Sample, contract: Row, *, district: District, catalog: Catalog) -> Iterator[Row]:
    last: date = contract["bill_from"].replace(day=1)
    for ago in range(12):
        month = add_months(last, -ago)
        kwh, factors = _KWH_BY_MONTH[month.month - 1] + sample.random.randint(-20, 20), catalog.factors(month)
        total = int(_BASE + kwh * (_PRICE - factors.subsidy)) + int(kwh * (factors.levy or 0))
        row = {"reference": f"{contract['customer']}-{month:%y%m}", "supply_point": contract["supply_point"]}
        row |= {"month": f"{month:%Y-%m}", "kwh": kwh, "total": total}
        if contract["customer"] == _DEBTOR and ago == 2:
            row |= {"unpaid": total, "due_on": add_months(district.period_of(month).end_on, 1)}
        yield row

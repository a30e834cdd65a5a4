"""Most bills are paid, each by its contract's method. A few customers show each thing that can go otherwise."""

from collections import defaultdict
from datetime import date, timedelta

from kenshin.billing.models import Bill
from kenshin.billing.receivables import operations
from kenshin.common.calendar import add_months, next_bank_day
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer
from kenshin.payments.debits.requests import file_of, make_request
from kenshin.payments.imports import import_payments
from kenshin.payments.models import CollectionSettings
from kenshin.payments.stores.slips import issue_slip
from kenshin.payments.zengin.kana import bank_name
from kenshin.runtime.sample import cards
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement, store_row
from kenshin.runtime.sample.contracts import FIRST_CUSTOMER
from kenshin.runtime.sample.state import Sample, import_file, import_rows

# By customer number. The first pays by debit, the next two by card, and the rest by transfer.
SHORT_OF_FUNDS, WRITTEN_OFF, SILENT, PART, EXCESS, REFUNDED, LATE, DOUBTFUL, VERY_LATE = (
    FIRST_CUSTOMER + index for index in (2, 15, 19, 3, 10, 14, 21, 25, 32)
)
SLIPS = 40
BY = "demo"


def fill(sample: Sample) -> None:
    CollectionSettings.objects.create(store_issuer="912345", store_company="00000")
    collect_debits(sample, before=date.max)
    unpaid = (
        Bill.objects.filter(open_item__isnull=False).defer("lines").select_related("contract__customer", "open_item")
    )
    by_method = defaultdict(list)
    for bill in unpaid.order_by("billed_on", "pk"):
        by_method[bill.inputs["payment_method"]].append(bill)
    # A link offers both ways. Slips are issued one at a time, so only the latest bills have them.
    by_link = sorted(by_method["sms"] + by_method["store"], key=lambda bill: bill.billed_on)
    _cards(sample, by_method["card"] + by_link[:-SLIPS])
    _stores(sample, by_link[-SLIPS:])
    _transfers(sample, by_method["transfer"])


def _fault(place: object, refusal: Refusal) -> None:
    raise refusal


def _number(bill: Bill) -> int:
    return int(bill.contract.customer.number)


def _paid_on(sample: Sample, bill: Bill) -> date:
    return next_bank_day(bill.billed_on + timedelta(days=sample.random.randint(2, 20)))


def collect_debits(sample: Sample, *, before: date) -> None:
    """Those not yet requested whose debit day is before that day. Each is requested on the 23rd, for the 27th."""
    day = sample.first_month.replace(day=23)
    while (day := add_months(day, 1)) <= sample.today:
        debit_on = next_bank_day(day.replace(day=27))
        if day in sample.debits_requested or debit_on >= before:
            continue
        sample.debits_requested.add(day)
        request = make_request(debit_on=debit_on, today=day, by=BY, on_left_out=_fault)
        if request.count and debit_on < sample.today:
            latest = next_bank_day(add_months(day, 1).replace(day=27)) >= sample.today
            result = debit_result(b"".join(file_of(request)), {SHORT_OF_FUNDS: "1"} if latest else {})
            import_file(import_payments, f"result-{debit_on}.txt", result, today=debit_on)


def _cards(sample: Sample, bills: list[Bill]) -> None:
    lost = [bill for bill in bills if _number(bill) == WRITTEN_OFF][:1]
    since = sample.today - timedelta(days=45)
    unpaid = [bill for bill in bills if _number(bill) == SILENT and bill.due_on >= since]
    cards.charge(sample, bills, declined={*lost, *unpaid}, on_fault=_fault)
    for bill in lost:
        operations.write_off(bill, today=sample.today, by=BY, reason="回収の見込みがないため")


def _stores(sample: Sample, bills: list[Bill]) -> None:
    rows = []
    for bill in bills:
        if (day := _paid_on(sample, bill)) <= sample.today:
            final = day < sample.today - timedelta(days=10)
            rows.append(store_row("02" if final else "01", issue_slip(bill, today=bill.billed_on).barcode, day))
    import_rows(import_payments, "stores.csv", rows, today=sample.today)


def _transfers(sample: Sample, bills: list[Bill]) -> None:
    last_overdue = {_number(bill): bill for bill in bills if bill.due_on < sample.today - timedelta(days=20)}
    sent = [Sent(sample.today, 30_000, "ｶ)ﾚｲｼﾞｼﾖｳｼﾞ")]
    for bill in bills:
        number, name = _number(bill), bank_name(bill.contract.customer.kana, width=48) or ""
        one = Sent(_paid_on(sample, bill), bill.total, name, edi=bill.pk)
        odd = last_overdue.get(number)
        if odd and bill.billed_on > odd.billed_on and number in (PART, VERY_LATE):
            continue
        if bill == odd and number == PART:
            one = one._replace(amount=bill.total // 2)
        elif bill == odd and number == LATE:
            one = one._replace(day=bill.due_on + timedelta(days=19))
        elif bill == odd and number == DOUBTFUL:  # Less the bank's charge, and with no number.
            one = one._replace(amount=bill.total - 220, edi="")
        if one.day <= sample.today and (bill != odd or number != VERY_LATE):
            sent.append(one)
    import_file(import_payments, "deposits.txt", statement(sorted(sent)), today=sample.today)
    for customer in Customer.objects.filter(number__in=[str(EXCESS), str(REFUNDED)]).order_by("number"):
        amount = sum(customer.open_items.values_list("owed", flat=True)) + 5000
        row = {"reference": f"T-{customer.number}", "customer": customer.number, "paid_on": sample.today}
        import_rows(import_payments, "payments.csv", [row | {"amount": amount}], today=sample.today)
        if customer.number == str(REFUNDED):
            reason = "過入金をお客さまの口座へ返金"
            operations.refund(customer=customer, amount=5000, reference="R-1", today=sample.today, by=BY, reason=reason)

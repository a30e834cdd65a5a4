"""Three months of a fictional retailer, which leave one of each thing that is stored. Add what a release adds."""

import base64
import tempfile
from datetime import date
from pathlib import Path
from unittest import mock

from allauth.mfa.totp.internal.auth import TOTP
from django.test import override_settings

from kenshin.api.tokens import issue_token
from kenshin.billing.invoices import invoice_construction
from kenshin.billing.models import Bill, Payment
from kenshin.billing.receivables import operations as receivables
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.models import Contract
from kenshin.contracts.operations.applications import accept_application
from kenshin.contracts.operations.supply import move_start
from kenshin.notifications import paper
from kenshin.payments.books.journal import PRODUCTS
from kenshin.payments.books.reports import REPORTS
from kenshin.payments.models import CollectionSettings
from kenshin.payments.stores.slips import issue_slip
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement, store_row
from tests.factories import FIXTURES, as_csv, command, contract_row, half_hour_rows, point
from tests.release.backup.home import CUSTOMER, NOT_SECRET, STAFF, mail_server, set_today
from tests.support import corrections, notices, payments, portal, staff
from tests.support.stripe import StandIn

LAST_DAY = "2025-02-20"
EXPORTS = [
    *("export_bills", "export_bills --format csv", "export_holds", "export_balances", "export_corrections --all"),
    *(f"export_report {name} 2024-12 2025-02 OUT" for name in REPORTS),
    *(f"export_journal {name} {month} OUT" for name in PRODUCTS for month in ("2024-12", "2025-01")),
    *(f"export_debits OUT --on {day}" for day in ("2025-01-27", "2025-02-27")),
]
# Contracts by the number of their supply point. The first ten are those of `tests/fixtures/contracts.csv`.
BY_CARD, BUILDING, UNUSED, HOKKAIDO, MOVED_OUT, AT_A_STORE, SHORT_OF_FUNDS = range(3, 10)
RAISED_PAID, RAISED_UNPAID, LOWERED_PAID, LOWERED_UNPAID, VOIDED, LATE = range(11, 17)
DECEMBER, JANUARY, FEBRUARY = ("2024-11-10", "2024-12-09"), ("2024-12-10", "2025-01-09"), ("2025-01-10", "2025-02-09")
CLERK = {"by": "clerk", "reason": "お客さまと合意"}


def tell(imported):
    """Fill an empty database, and leave a copy of each file that went in in the folder `imported`."""
    files = _Files(imported)
    command("load_catalog")
    with mail_server() as mail:
        _december(files)
        _corrections(files)
        _january(files)
        _february(files)
        _logins()
        _leave_work_waiting(files, mail)


class _Files:
    def __init__(self, folder):
        self.folder = folder

    def feed(self, name_of_command, name, content=None):
        """A file's name has its turn and its command, so that it can be imported again."""
        content = (FIXTURES / name).read_bytes() if content is None else content
        path = self.folder / f"{len(list(self.folder.iterdir())) + 1:02}-{name_of_command}-{name}"
        path.write_bytes(content if isinstance(content, bytes) else as_csv(content).encode())
        command(name_of_command, path)

    def usage(self, days, kwh):
        rows = [{"supply_point": _point(n), "from": days[0], "to": days[1], "kwh": used} for n, used in kwh.items()]
        self.feed("import_usage", "readings.csv", rows)

    def transfers(self, amounts):
        day = clock.today()
        rows = [
            {"reference": f"T-{day}-{n}", "customer": 1000 + n, "paid_on": day, "amount": yen}
            for n, yen in amounts.items()
        ]
        self.feed("import_payments", "payments.csv", rows)


def _point(n):
    return point(n, area="01" if n in (HOKKAIDO, MOVED_OUT) else "03")


def _contract(n):
    return Contract.objects.get(supply_point__number=_point(n))


def _first_bill(n):
    return Bill.objects.current().filter(contract=_contract(n)).earliest("number")


def _december(files):
    set_today("2024-12-28")
    files.feed("load_catalog", "retailer.toml")
    files.feed("load_catalog", "metering.toml")
    CollectionSettings.objects.create(store_issuer="912345", store_company="00000")
    files.feed("import_contracts", "contracts.csv")
    particulars = {VOIDED: {"start_on": "2024-11-25"}, LATE: {"language": "en", "kana": "ミホン ハナコ"}}
    rows = [contract_row(n, payment_method="transfer", **particulars.get(n, {})) for n in range(11, 17)]
    files.feed("import_contracts", "more-contracts.csv", rows)
    files.feed("import_requests", "requests.csv")
    files.feed("import_usage", "usage.csv")
    files.usage(DECEMBER, {RAISED_PAID: 200, RAISED_UNPAID: 210, LOWERED_PAID: 450, LOWERED_UNPAID: 320})
    files.usage(("2024-11-25", DECEMBER[1]), {VOIDED: 90})
    files.feed("import_usage", "half-hours.csv", half_hour_rows(_point(LATE), [15] * 30))
    command("run_billing")
    accept_application(notices.apply(17, start_on=date(2025, 2, 12)), request=notices.request())
    command("send_notices")
    notices.post(paper.print_batch(by="clerk", today=clock.today())[0])

    files.feed("import_payments", "payments.csv")
    files.transfers({n: _first_bill(n).total for n in (RAISED_PAID, LOWERED_PAID)})
    slip = issue_slip(_first_bill(AT_A_STORE), today=clock.today())
    files.feed("import_payments", "stores.csv", [store_row("02", slip.barcode, clock.today())])
    _charge_a_card()


def _charge_a_card():
    stripe = StandIn()
    keys = {"STRIPE_SECRET_KEY": "sk_test_1", "STRIPE_PUBLISHABLE_KEY": "pk_test_1", "STRIPE_WEBHOOK_SECRET": "whsec_1"}
    with override_settings(STRIPE_STAND_IN=stripe.url, **keys), mock.patch.dict("os.environ", no_proxy="127.0.0.1"):
        stripe.save_card(_contract(BY_CARD).customer)
        command("charge_cards")
    stripe.stop()


def _corrections(files):
    set_today("2025-01-06")
    files.usage(DECEMBER, {RAISED_PAID: 240, RAISED_UNPAID: 330, LOWERED_PAID: 100, LOWERED_UNPAID: 290})
    files.usage((DECEMBER[0], "2024-11-26"), {MOVED_OUT: 220})
    corrections.settle_all("carry")
    files.usage(DECEMBER, {UNUSED: 40})
    files.usage(("2024-11-22", DECEMBER[1]), {BY_CARD: 200})
    move_start(contract=_contract(VOIDED), request=corrections.correcting("2024-12-15"))
    corrections.settle_all("reissue")
    files.usage(DECEMBER, {HOKKAIDO: 331})
    corrections.settle_all("dismiss")


def _january(files):
    set_today("2025-01-10")
    files.usage(JANUARY, {1: 380, 10: 300, LOWERED_PAID: 60, HOKKAIDO: 350, LATE: 280})
    files.usage(JANUARY, dict.fromkeys([RAISED_PAID, RAISED_UNPAID, LOWERED_UNPAID], 250))
    command("run_billing")
    work = {"reference": "K-1", "description": "引込線の張替え", "amount": 33_000}
    invoice_construction(contract=_contract(BUILDING), today=clock.today(), **work)
    command("close_month", "2024-12")
    command("send_notices")
    set_today("2025-01-20")
    request = payments.export("2025-01-27")

    set_today("2025-01-28")
    today = clock.today()
    files.feed("import_payments", "debit-result.txt", debit_result(request, {1000 + SHORT_OF_FUNDS: "1"}))
    bill = _first_bill(LOWERED_UNPAID)
    deposits = [Sent(today, bill.total, "ﾐﾎﾝ ﾊﾅｺ", edi=bill.pk), Sent(today, 30_000, "ｶ)ﾚｲｼﾞｼﾖｳｼﾞ")]
    files.feed("import_payments", "deposits.txt", statement(deposits))
    files.transfers({RAISED_UNPAID: 3000, RAISED_PAID: 20_000})
    receivables.reverse_payment(_contract(RAISED_UNPAID).customer.payments.get(), today=today, **CLERK)
    receivables.refund(customer=_contract(RAISED_PAID).customer, amount=5000, reference="R-1", today=today, **CLERK)
    receivables.write_off(_first_bill(MOVED_OUT), today=today, **CLERK)
    cash = NewPayment(_contract(HOKKAIDO).customer_id, Payment.Kind.OTHER, "cash-1", 1000, today)
    receivables.record_payment(cash, today=today)


def _february(files):
    set_today("2025-02-09")
    files.transfers({LATE: _first_bill(LATE).total})
    command("run_dunning")
    set_today("2025-02-10")
    files.usage(FEBRUARY, {1: 400, LATE: 270})
    command("run_billing")
    command("close_month", "2025-01")
    command("send_notices")
    with tempfile.TemporaryDirectory() as folder:
        command("print_letters", Path(folder))
    set_today(LAST_DAY)
    payments.export("2025-02-27")


def _logins():
    """The member of staff can change nothing, and the token has expired by any real clock."""
    auditor = staff.member("auditor", username=STAFF, password=NOT_SECRET)
    TOTP.activate(auditor, base64.b32encode(NOT_SECRET.encode()).decode())
    with mock.patch.multiple("secrets", token_hex=lambda size: "00" * size, token_urlsafe=lambda size: NOT_SECRET):
        issue_token(user=auditor, name="Test", scopes=["bills:read"], today=clock.today(), valid_through=clock.today())
    login = portal.login_of(Contract.objects.get(customer__email=CUSTOMER).customer)
    login.set_password(NOT_SECRET)
    login.save()


def _leave_work_waiting(files, mail):
    """Notices that the mail server put off, a bill and a carried difference not yet told of, and an open correction."""
    files.feed("load_catalog", "revision.toml")
    mail.at_recipient = lambda address: None if address == CUSTOMER else "451 Try again later"
    command("send_notices")
    files.usage(FEBRUARY, {RAISED_PAID: 230})
    command("run_billing")
    files.usage(JANUARY, {10: 280})
    corrections.settle_all("carry")
    files.usage(JANUARY, {1: 390})
    corrections.found()

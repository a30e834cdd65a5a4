"""Making a request, writing its file, and cancelling it."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from django.db import connection, transaction
from django.db.models import Min, QuerySet, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from kenshin.billing.first_debits import forget_debits, record_debits
from kenshin.billing.models import OpenItem
from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.billing.models.sql import first_revision_sql
from kenshin.common import db, locks
from kenshin.common.calendar import next_bank_day
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_day
from kenshin.common.values import quoted
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.models.customers import debit_number
from kenshin.payments._collecting import at_bank, goes_to
from kenshin.payments.models import CollectionSettings, Debit, DebitRequest
from kenshin.payments.models.debits import debit_reference
from kenshin.payments.zengin import debits as layout
from kenshin.payments.zengin.kana import bank_name
from kenshin.tariffs.models import Retailer

# The file has no year, so a day much further ahead would be ambiguous.
MAX_DAYS_AHEAD = 180
REQUESTS_LOCK = locks.COLLECTING.name  # The released name.

OnLeftOut = Callable[[str, Refusal], None]

# Whether the contract came from an earlier system with a mandate, which another account has replaced since.
_HAD_A_MANDATE = """EXISTS (
    SELECT FROM contracts_terms old JOIN contracts_bankaccount known ON known.id = old.bank_account_id
    WHERE old.contract_id = contract.id AND known.debit_number <> '' OFFSET 0
)"""
# The account is today's. `{to_debit}` is a query for the numbers of the bills.
_CANDIDATES = f"""
    SELECT first_revision, contract.id, customer.number, account.id, account_holder,
           CASE WHEN earlier.account_id = account.id OR debit_number <> '' THEN '0'
                WHEN earlier.account_id IS NULL AND NOT {_HAD_A_MANDATE} THEN '1' ELSE '2' END,
           owed, debit_number, customer.id, bill.number,
           CASE WHEN together THEN concat_ws(' ', item.due_on, bank, branch, account_type, account_number,
                                             ltrim(debit_number, '0'))
                ELSE bill.number END AS record
    FROM billing_openitem item
    JOIN billing_bill bill ON bill.number = item.bill_id
    CROSS JOIN {first_revision_sql("bill.number")} first_revision
    JOIN contracts_contract contract ON contract.id = bill.contract_id
    JOIN contracts_customer customer ON customer.id = item.customer_id
    JOIN contracts_terms terms ON terms.contract_id = contract.id AND replaced_at IS NULL
        AND daterange(terms.start_on, terms.end_on) @> greatest(%s, contract.start_on)
    LEFT JOIN contracts_bankaccount account ON account.id = bank_account_id
    LEFT JOIN LATERAL (
        SELECT account_id FROM payments_debit WHERE contract_id = contract.id AND status <> 'cancelled'
        ORDER BY request_id DESC LIMIT 1
    ) earlier ON true
    WHERE item.bill_id IN ({{to_debit}})
    ORDER BY customer.number, record, bill.number
"""


class Wanted(NamedTuple):
    bill_id: str
    contract_id: int
    customer_number: str
    account_id: int
    holder: str
    novelty: str
    amount: int


def debit_bills(today: date) -> QuerySet[OpenItem]:
    """The open bills that a request made today takes, if their contracts have an account that the bank can read."""
    return OpenItem.objects.filter(goes_to(PaymentMethod.DEBIT, today), ~at_bank(), bill__billed_on__lte=today)


def request_on(day: date) -> DebitRequest | None:
    return DebitRequest.objects.exclude(status=DebitRequest.Status.CANCELLED).filter(debit_on=day).first()


def draft_request(*, debit_on: date, today: date, on_left_out: OnLeftOut) -> tuple[DebitRequest, list[list[Wanted]]]:
    """A new request, unsaved, with the bills of each of its lines. `on_left_out` gets a bill's number."""
    if not today <= debit_on <= today + timedelta(days=MAX_DAYS_AHEAD):
        message = _("Give a debit day from today to %(days)s days ahead.") % {"days": MAX_DAYS_AHEAD}
        raise Refusal("invalid_dates", message, place=("debit_on",))
    request = DebitRequest(
        debit_on=debit_on, header=_header(debit_on), line_breaks=CollectionSettings.current().line_breaks
    )
    lines = [[one for _record, one in bills] for _key, bills in groupby(_wanted(today, on_left_out), lambda r: r[0])]
    for bills in lines[layout.MAX_LINES :]:
        message = _("The file is full. Make another request, for another day.")
        on_left_out(bills[0].bill_id, Refusal("too_many_rows", message))
    del lines[layout.MAX_LINES :]
    request.count, request.amount = len(lines), sum(one.amount for bills in lines for one in bills)
    return request, lines


@transaction.atomic
def make_request(*, debit_on: date, today: date, on_left_out: OnLeftOut, by: str = "") -> DebitRequest:
    """The day's request, made now unless it exists. One with no lines is not stored."""
    _lock()
    if earlier := request_on(debit_on):
        return earlier
    refuse_in_rehearsal()
    request, lines = draft_request(debit_on=debit_on, today=today, on_left_out=on_left_out)
    if lines:
        request.by = by
        request.save()
        rows = ((request.pk, line, *one) for line, bills in enumerate(lines, 1) for one in bills)
        db.copy_rows(Debit, ("request_id", "line", *Wanted._fields), rows)
        record_debits(_references(request.debits.all()))
    return request


def file_of(request: DebitRequest) -> Iterator[bytes]:
    account = [f"account__{name}" for name in ("bank", "branch", "account_type", "account_number")]
    debits = Debit.objects.filter(request=request.pk or 0).values_list("line", "customer_number", *account)
    rows = debits.annotate(name=Min("holder"), new=Min("novelty"), total=Sum("amount")).order_by("line")
    lines = (layout.Line(*row[1:]) for row in rows.iterator(5000))
    return layout.write_request(request.header, lines, line_breaks=request.line_breaks)


def closed_day_warning(debit_on: date) -> str | None:
    if (following := next_bank_day(debit_on)) == debit_on:
        return None
    message = _("Banks are closed on %(day)s, and yours may reject the file. The next bank day is %(next)s.")
    return message % {"day": format_day(debit_on), "next": format_day(following)}


@transaction.atomic
def cancel_request(request: DebitRequest, *, by: str, reason: str) -> None:
    """Free the bills that still await a result, for another request. The bank is not told."""
    require_reason(reason)
    _lock()
    request.refresh_from_db()
    if request.status == DebitRequest.Status.ANSWERED:
        message = _("The result of this request has been read. Reverse its payments one by one instead.")
        raise Refusal("already_answered", message)
    if request.status == DebitRequest.Status.WAITING:
        waiting = request.debits.filter(status=Debit.Status.WAITING)
        forget_debits(_references(waiting))
        waiting.update(status=Debit.Status.CANCELLED)
        request.status, request.closed_at = DebitRequest.Status.CANCELLED, timezone.now()
        request.cancelled_by, request.reason = by, reason
        request.save()


def _references(debits: QuerySet[Debit]) -> dict[str, str]:
    return {number: debit_reference(id_) for number, id_ in debits.values_list("bill_id", "pk")}


def _lock() -> None:
    locks.BOOK.take(shared=True)
    locks.COLLECTING.take()


def _header(debit_on: date) -> str:
    retailer = Retailer.current()
    fields = {
        "code": retailer.debit_consignor_code,
        "name": bank_name(retailer.debit_consignor_name, width=40) or "",
        "bank": retailer.debit_bank,
        "branch": retailer.debit_branch,
        "account_type": retailer.debit_account_type,
        "number": retailer.debit_account_number,
    }
    if not all(fields.values()):
        message = _(
            "A request needs your consignor code, consignor name in kana, and bank account. "
            "Enter them in the collection settings."
        )
        raise Refusal("missing_settings", message)
    return layout.header(debit_on=debit_on, **fields)


def _wanted(today: date, on_left_out: OnLeftOut) -> Iterator[tuple[tuple[str, str], Wanted]]:
    """Each bill to debit, after what it shares with those in the same record."""
    numbers, params = debit_bills(today).values("pk").query.sql_with_params()
    with transaction.atomic(), connection.chunked_cursor() as cursor:
        cursor.execute(_CANDIDATES.format(to_debit=numbers), [today, *params])
        while rows := cursor.fetchmany(5000):
            for *facts, brought_over, customer_id, number, record in rows:
                one = Wanted(*facts)
                if holder := bank_name(one.holder or "", width=30):
                    at_the_bank = brought_over or debit_number(customer_id=customer_id, number=one.customer_number)
                    yield (one.customer_number, record), one._replace(holder=holder, customer_number=at_the_bank)
                else:
                    on_left_out(number, _unusable(one))


def _unusable(one: Wanted) -> Refusal:
    values = {"customer": one.customer_number, "value": quoted(one.holder)}
    if one.account_id:
        message = _("Banks cannot take %(value)s, the account holder of customer %(customer)s. Enter it in kana.")
        return Refusal("invalid_holder", message % values)
    return Refusal("missing_account", _("Customer %(customer)s has no bank account. Enter one.") % values)

"""The checks on a row of `contracts.csv` that is about to be stored.

They wait until then so that a row which was imported before a check existed is still skipped quietly.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from operator import itemgetter

from django.utils.translation import gettext as _

from kenshin.common.addresses import Address, split_postcode
from kenshin.common.refusal import Refusal
from kenshin.common.tables._cells import check_intact
from kenshin.common.text import format_day
from kenshin.contracts.bank_accounts import account_doubts, parse_holder
from kenshin.contracts.imports.contract_rows import ContractRow
from kenshin.contracts.operations.premises import MAX_DAYS_AHEAD
from kenshin.contracts.parsing import at_field
from kenshin.contracts.particulars import PARSERS, check_has_address, postcode_doubts

_EARLIEST_START = date(1951, 5, 1)  # When today's grid areas were formed.
_FURTHEST_AHEAD = timedelta(days=MAX_DAYS_AHEAD)
_TEXTS = ("name", "kana", "phone", "address", "billing_name", "billing_address")
_MOST_NOTES = 50


def check_row(row: ContractRow, *, today: date) -> None:
    for column in _TEXTS:
        if text := getattr(row, column):
            check_intact(text, column=column)
            at_field(column, PARSERS[column], text)
    check_intact(row.premises, column="premises")
    check_intact(row.agent, column="agent")
    if row.account:
        check_intact(row.account[-1], column="account_holder")
    if row.billing_postcode:
        check_has_address(Address(text=row.billing_address, postcode=row.billing_postcode), field="billing_address")
    latest = today + _FURTHEST_AHEAD
    days = [
        ("start_on", row.start_on),
        ("bill_from", row.bill_from),
        ("end_on", row.end_on),
        ("rider_from", row.rider_from),
    ]
    for column, day in days + [("options", since) for _code, since in row.option_starts]:
        if day and not _EARLIEST_START <= day <= latest:
            if day < _EARLIEST_START:
                message = _("%(day)s is too long ago for a contract. Check the year.")
            elif column == "end_on":
                message = _("%(day)s is over three years away. Check the year, or leave it empty if no end is agreed.")
            else:
                message = _("%(day)s is over three years away. Check the year.")
            raise Refusal("invalid_dates", message % {"day": format_day(day)}, place=(column,))


class DoubtfulRows:
    """Postcodes and bank accounts that look wrong. They change no amount, so their rows are stored as written."""

    def __init__(self) -> None:
        self.count = 0
        self.first: list[tuple[int, Refusal]] = []

    def look_at(self, row: ContractRow) -> None:
        if doubts := list(_doubts(row)):
            self.count += 1
            self.first += [(row.line, doubt) for doubt in doubts]
            self.first.sort(key=itemgetter(0))  # A dry run meets rows out of their order.
            if self.count > _MOST_NOTES:
                self.first = [one for one in self.first if one[0] != self.first[-1][0]]

    def notes(self) -> list[str]:
        if not self.count:
            return []
        heading = _("Rows stored as written, with a postcode or bank account to check: %(count)s")
        lines = [_("Line %(line)s: %(doubt)s") % {"line": line, "doubt": doubt.message} for line, doubt in self.first]
        return [heading % {"count": f"{self.count:,}"}, *lines, *["…"] * (self.count > _MOST_NOTES)]


def _doubts(row: ContractRow) -> Iterator[Refusal]:
    if row.postcode or split_postcode(row.address)[0]:
        place = Address(text=row.address, postcode=row.postcode)
        yield from postcode_doubts(place, field="postcode", area=row.plan.area)
    if row.billing_address:
        billed_at = Address(text=row.billing_address, postcode=row.billing_postcode)
        yield from postcode_doubts(billed_at, field="billing_postcode")
    if row.account:
        yield from account_doubts(bank=row.account[0], branch=row.account[1])
        try:
            parse_holder(row.account[-1])
        except Refusal as refusal:
            yield refusal
    elif row.debit_number:
        message = _("The number that the bank knows was not kept, since the row has no bank account.")
        yield Refusal("missing_value", message, place=("bank",))

"""Days that a past bill covers are held, so that a contract with a wrong `bill_from` is not billed for them twice."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from kenshin.billing.models import Hold
from kenshin.billing.run.accounts import Account
from kenshin.billing.run.supplies import Held
from kenshin.common import db
from kenshin.common.calendar import DAY, month_of
from kenshin.tariffs.rating import Period

# One with no kWh is a fee or a sum of arrears, which covers no days.
_PAST_BILLS = """
    SELECT contract_id, reference, month, start_on, end_on FROM billing_pastbill
    WHERE contract_id = ANY(%s::bigint[]) AND month >= %s AND kwh > 0
"""


class _Covered(NamedTuple):
    reference: str
    month: date
    start_on: date | None
    end_on: date | None


class BilledEarlier:
    """For a set of contracts, in one query."""

    def __init__(self, accounts: Sequence[Account]) -> None:
        self._bills = defaultdict[int, list[_Covered]](list)
        if accounts:
            since = month_of(min(account.unbilled_from for account in accounts))
            for id_, *bill in db.fetch(_PAST_BILLS, [db.id_array([account.id for account in accounts]), since]):
                self._bills[id_].append(_Covered(*bill))

    def check(self, contract_id: int, *, period: Period, start_on: date, end_on: date) -> None:
        """A past bill with no days of its own may be for the part of its period before `start_on`."""
        for bill in self._bills.get(contract_id, ()):
            if bill.start_on and bill.end_on:
                covers = bill.start_on < end_on and start_on < bill.end_on
            else:
                covers = bill.month == period.month and start_on == period.start_on
            if covers:
                raise Held(Hold.Reason.BILLED_EARLIER, reference=bill.reference, first=start_on, last=end_on - DAY)

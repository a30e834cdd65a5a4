"""Which options a bill has: those in force on its last day, and those that the contract has earned."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from kenshin.billing.first_debits import collected_at_first_debit
from kenshin.billing.run.accounts import Account
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Change, PaymentMethod, PendingItem
from kenshin.contracts.timed_options import TimedOptions, has_timed
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried


def held_options(account: Account, *, last_day: date, catalog: Catalog) -> list[str]:
    codes = account.terms_on(last_day).options
    if codes and has_timed(codes, catalog):
        timed = TimedOptions(account.terms, district=district_of(account, catalog), catalog=catalog)
        return [code for code in codes if not timed.has_run_out(code, on=last_day)]
    return codes


def options_on_reissue(account: Account, *, last_day: date, first_had: Sequence[str], catalog: Catalog) -> list[str]:
    """A bill keeps what was earned on its first billing day, whatever became of that debit since."""
    held = held_options(account, last_day=last_day, catalog=catalog)
    earned = [code for code in first_had if code in catalog.options and catalog.options[code].earned_by]
    return sorted([*held, *earned]) if earned else held


class BillOptions:
    """For a set of contracts that are billed today. It reads the database only once a bill needs it to."""

    def __init__(self, accounts: Sequence[Account], *, catalog: Catalog, today: date) -> None:
        self._accounts, self._catalog, self._today = accounts, catalog, today
        self._earnable = [code for code, option in catalog.options.items() if option.earned_by]
        self._drafted: set[int] = set()

    def on_bill(self, account: Account, *, last_day: date) -> list[str]:
        held = held_options(account, last_day=last_day, catalog=self._catalog)
        return sorted([*held, *self._earnable]) if self._earnable and self._has_earned(account) else held

    def note_drafted(self, account: Account) -> None:
        self._drafted.add(account.id)

    def items_for(self, account: Account, *, end_on: date) -> dict[int, Carried]:
        """The items that a bill up to that day takes. A fee for leaving waits for the final bill."""
        if account.items and account.end_on and end_on < account.end_on:
            return {id_: item for id_, item in account.items.items() if id_ not in self._leaving_fees}
        return account.items

    def _has_earned(self, account: Account) -> bool:
        """Someone who now pays another way has it once more, on the bill that follows their last debit."""
        if account.id not in self._collected:
            return False
        is_next = self._collected[account.id] and account.id not in self._drafted
        return is_next or account.terms_on(self._today).payment_method == PaymentMethod.DEBIT

    @cached_property
    def _collected(self) -> dict[int, bool]:
        return collected_at_first_debit([account.id for account in self._accounts])

    @cached_property
    def _leaving_fees(self) -> set[int]:
        ids = [id_ for account in self._accounts if account.end_on for id_ in account.items]
        fees = PendingItem.objects.filter(pk__in=ids, change__kind=Change.Kind.MOVE_OUT, amount__gt=0)
        return set(fees.filter(kind=PendingItem.Kind.MID_TERM_FEE).values_list("pk", flat=True))

"""Options that end after a number of bills.

The bills are counted from a contract's terms and metering days, and not from what was issued. So a reissue, a held
month or a bill of an earlier system changes nothing, and the stored terms go on naming an option that has run out.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from datetime import date
from typing import NamedTuple, Protocol

from django.utils.translation import ngettext

from kenshin.common.calendar import DAY, add_months
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract, Terms
from kenshin.contracts.own_prices import DatedTerms, own_prices_over
from kenshin.tariffs.models import Option
from kenshin.tariffs.option_terms import is_priced
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import District


class _TermsWithOptions(DatedTerms, Protocol):
    @property
    def options(self) -> Sequence[str]: ...


class OptionInForce(NamedTuple):
    option: Option
    bills_left: int | None

    def __str__(self) -> str:
        if self.bills_left is None:
            return str(self.option)
        words = ngettext("%(option)s (%(count)s bill left)", "%(option)s (%(count)s bills left)", self.bills_left)
        return words % {"option": self.option, "count": self.bills_left}


class TimedOptions:
    """For one contract. `history` is all its live terms, oldest first. Ending one and starting it again counts on."""

    def __init__(self, history: Sequence[_TermsWithOptions], *, district: District, catalog: Catalog) -> None:
        self._history, self._district, self._catalog = history, district, catalog

    @classmethod
    def of(cls, contract: Contract, catalog: Catalog) -> "TimedOptions":
        history = list(contract.terms.live().order_by("start_on"))
        return cls(history, district=district_of(contract, catalog), catalog=catalog)

    @classmethod
    def by_contract(cls, contract_ids: Collection[int], catalog: Catalog) -> dict[int, "TimedOptions"]:
        histories = defaultdict(list)
        for terms in Terms.objects.live().filter(contract__in=contract_ids).order_by("start_on"):
            histories[terms.contract_id].append(terms)
        contracts = Contract.objects.filter(pk__in=contract_ids).only("area", "metering_day", "earlier_metering_days")
        return {
            one.pk: cls(histories[one.pk], district=district_of(one, catalog), catalog=catalog) for one in contracts
        }

    def bills_left(self, code: str, *, on: date) -> int | None:
        """Counting the period that the day is in. None for an option that does not end by itself."""
        if limit := self._catalog.options[code].ends_after_bills:
            return limit - sum(end_on <= on for end_on in self._bill_ends(code, limit))
        return None

    def has_run_out(self, code: str, *, on: date) -> bool:
        return self.bills_left(code, on=on) == 0

    def ends_on(self, code: str) -> date | None:
        """The first day without it, if it is set to have all its bills."""
        limit = self._catalog.options[code].ends_after_bills
        ends = list(self._bill_ends(code, limit)) if limit else []
        return ends[-1] if len(ends) == limit else None

    def in_force(self, *, on: date) -> list[OptionInForce]:
        codes = self._terms_on(on).options
        held = [OptionInForce(self._catalog.options[code], self.bills_left(code, on=on)) for code in codes]
        return [each for each in held if each.bills_left != 0]

    def bills_had(self, *, on: date) -> dict[str, int]:
        """For each timed option, before the period that the day is in. `ExpectedOptions` takes this."""
        limits = {code: option.ends_after_bills for code, option in self._catalog.options.items()}
        return {code: limit - (self.bills_left(code, on=on) or 0) for code, limit in limits.items() if limit}

    def _terms_on(self, day: date) -> _TermsWithOptions:
        return next((terms for terms in reversed(self._history) if terms.start_on <= day), self._history[0])

    def _bill_ends(self, code: str, limit: int) -> Iterator[date]:
        """The end of each period whose bill has it. Days before the plan's first known prices count as priced."""
        first = next((terms.start_on for terms in self._history if code in terms.options), None)
        if first is None:
            return
        last = self._history[-1]
        last_change = max([last.start_on, *(prices.effective_on for prices in self._catalog.published[last.plan_id])])
        for period in self._district.periods(first, add_months(last_change, limit + 2)):
            day = period.end_on - DAY
            if code not in (terms := self._terms_on(day)).options:
                continue
            [(_start, _end, prices)] = own_prices_over(
                terms.plan_id, day, period.end_on, history=self._history, district=self._district, catalog=self._catalog
            )
            if prices is None or is_priced(code, prices):
                yield period.end_on
                if not (limit := limit - 1):
                    return


def has_timed(codes: Sequence[str], catalog: Catalog) -> bool:
    return any(catalog.options[code].ends_after_bills for code in codes)


def options_in_force(contract: Contract, terms: Terms, *, on: date, catalog: Catalog) -> list[OptionInForce]:
    """What to show of that day's terms. It reads nothing more unless one of their options is timed."""
    if has_timed(terms.options, catalog):
        return TimedOptions.of(contract, catalog).in_force(on=on)
    return [OptionInForce(catalog.options[code], None) for code in terms.options]


def with_timed_ends(history: Sequence[Terms], *, contract: Contract, catalog: Catalog) -> list[Terms]:
    """All of a contract's live terms, cut where a timed option runs out. They are for showing, and not to be saved."""
    codes = sorted({code for terms in history for code in terms.options})
    if not has_timed(codes, catalog):
        return list(history)
    timed = TimedOptions(history, district=district_of(contract, catalog), catalog=catalog)
    ends = {code: day for code in codes if (day := timed.ends_on(code)) and day < (contract.end_on or date.max)}
    shown = []
    for terms in history:
        cuts = {ends[code] for code in ends.keys() & terms.options}
        days = sorted(day for day in cuts if terms.start_on < day < (terms.end_on or date.max))
        for start_on, end_on in zip([terms.start_on, *days], [*days, terms.end_on], strict=True):
            part = copy(terms)
            part.start_on, part.end_on = start_on, end_on
            part.options = [code for code in terms.options if start_on < ends.get(code, date.max)]
            shown.append(part)
    return shown

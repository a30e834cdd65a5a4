"""Options that run for a term and renew themselves."""

from datetime import date

from kenshin.common.calendar import add_months
from kenshin.tariffs.models import Option
from kenshin.tariffs.rating.sizes import NO_SIZE, Size


def next_renewal(*, since: date, term_months: int, on_or_after: date) -> date:
    """Counted from the first day each time, so that a start on the 31st does not drift."""
    months = term_months
    while add_months(since, months) < on_or_after:
        months += term_months
    return add_months(since, months)


def mid_term_fee(option: Option, *, since: date, ends_on: date, size: Size = NO_SIZE) -> int:
    """Nothing for an option that never ran, or that ends in the last months before a renewal or on that day."""
    if not option.term_months or ends_on <= since:
        return 0
    renews_on = next_renewal(since=since, term_months=option.term_months, on_or_after=ends_on)
    return 0 if add_months(renews_on, -option.free_last_months) <= ends_on else option.fee_for(size)

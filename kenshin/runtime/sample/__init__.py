"""The demo's fictional retailer, made through the operations that real data goes through.

Each step is a module with a `fill(sample)`. It finds what earlier steps made in the database or on the `Sample`.
"""

from collections.abc import Callable
from datetime import date

from kenshin.runtime.sample import (
    announcements,
    bills,
    cash,
    catalog,
    certificates,
    contracts,
    corrections,
    debts,
    desk,
    factors,
    faults,
    moving_in,
    outbox,
    payments,
    portal,
    shapes,
    spot_prices,
    staff,
    statements,
    uploads,
    usage,
)
from kenshin.runtime.sample.state import Login, Sample, analyze

__all__ = ["Login", "fill"]

STEPS: list[Callable[[Sample], None]] = [
    staff.fill,
    catalog.fill,
    factors.fill,
    spot_prices.fill,
    contracts.fill,
    shapes.fill,
    faults.fill,
    usage.fill,
    bills.fill,
    corrections.fill,
    payments.fill,
    debts.fill,
    cash.fill,
    desk.fill,
    uploads.fill,
    statements.fill,
    announcements.fill,
    outbox.fill,
    certificates.fill,
    portal.fill,
    moving_in.fill,
]
_LARGE_STEPS = {shapes.fill, usage.fill, bills.fill, payments.fill, debts.fill, portal.fill}


def fill(
    *, today: date, on_progress: Callable[[int, int], None] = lambda done, total: None, customers: int = 240
) -> list[Login]:
    """Fill an empty database. The same date gives the same data, but for the passwords.

    `customers` are those on the bundled plans.
    """
    sample = Sample(today=today, customers=customers)
    for done, step in enumerate(STEPS):
        on_progress(done, len(STEPS))
        sample.random.seed(step.__module__)  # A change to one step leaves the others' data as it was.
        step(sample)
        if step in _LARGE_STEPS:
            analyze()
    on_progress(len(STEPS), len(STEPS))
    return sample.logins

"""Control totals: what came across, beside the figures that staff took from the earlier system."""

from datetime import date
from typing import NamedTuple

from django.utils.text import capfirst

from kenshin.billing.models import GoLive
from kenshin.billing.moving_in.balances import brought_over
from kenshin.contracts.models import Contract

FIGURES = ("contracts", "receivables", "credit", "deposits")


class ControlTotal(NamedTuple):
    label: str
    theirs: int | None
    ours: int

    @property
    def difference(self) -> int | None:
        return None if self.theirs is None else self.ours - self.theirs


def control_totals(row: GoLive, *, today: date) -> list[ControlTotal]:
    """The money is what was brought over, so later payments and bills do not move it."""
    ours = [Contract.objects.supplied_on(row.totals_on or today).count(), *brought_over()]
    labels = {field.name: str(capfirst(field.verbose_name)) for field in row._meta.fields}
    return [ControlTotal(labels[name], getattr(row, name), one) for name, one in zip(FIGURES, ours, strict=True)]

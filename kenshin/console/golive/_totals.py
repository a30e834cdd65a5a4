"""Control totals: what came across, beside the figures that staff took from the earlier system."""

from datetime import date
from typing import NamedTuple

from django.db.models import Sum
from django.utils.text import capfirst

from kenshin.billing.models import Entry, GoLive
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
    """The money is what was posted against the opening account, so later payments and bills do not move it."""
    sums = Entry.objects.exclude(opening=0).aggregate(
        owed=Sum("receivable", default=0), credit=-Sum("advances", default=0), held=-Sum("deposits", default=0)
    )
    ours = [Contract.objects.supplied_on(row.totals_on or today).count(), sums["owed"], sums["credit"], sums["held"]]
    labels = {field.name: str(capfirst(field.verbose_name)) for field in row._meta.fields}
    return [ControlTotal(labels[name], getattr(row, name), int(one)) for name, one in zip(FIGURES, ours, strict=True)]

"""The right figures of a bill whose correction was carried, so that the bill itself was not replaced."""

from typing import Any

from django.db import models
from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce

from kenshin.billing.models.bills import Basis, Bill
from kenshin.billing.models.ledger import Entry
from kenshin.common.db import append_only


class Restatement(models.Model):
    """Figures that `entry` takes out of the reports (`sign` -1) or puts into them (+1).

    A bill's last row has its right figures. The fields from `month` on mean what they do on a bill.
    """

    FIGURES = ("month", "kwh", "charge", "levy", "fees", "lines", "inputs", "basis_id")

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="restatements")
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="restatements")
    sign = models.SmallIntegerField()

    month = models.DateField()
    kwh = models.IntegerField()
    charge = models.IntegerField()
    levy = models.IntegerField()
    fees = models.IntegerField()
    lines = models.JSONField()
    inputs = models.JSONField()
    basis = models.ForeignKey(Basis, models.PROTECT, db_index=False, related_name="+")

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.bill_id


def as_corrected(field: str, **conditions: Any) -> Coalesce:
    """For a query on bills: one of `FIGURES` after any carried correction that meets the conditions."""
    rows = Restatement.objects.filter(bill=OuterRef("pk"), **conditions).order_by("-pk")
    return Coalesce(Subquery(rows.values(field)[:1]), F(field))


def as_corrected_sql(column: str, *, bill: str) -> str:
    """The same in SQL, where `bill` is the alias of the table of bills."""
    last = f"SELECT {column} FROM billing_restatement WHERE bill_id = {bill}.number ORDER BY id DESC LIMIT 1"
    return f"coalesce(({last}), {bill}.{column})"

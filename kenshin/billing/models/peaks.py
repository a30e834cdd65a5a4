"""What spares the bill run from reading a year of half-hours for each measured contract power."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from kenshin.contracts.models import Contract, SupplyPoint


class KnownPeaks(models.Model):
    """The largest half-hour of each of a contract's last periods, as the last bill run found it.

    `peaks` has five numbers for each range of days: its start and end as ordinals, and then a `RangePeak`. They are
    checked against the usage whenever they are used, so a row that is out of date, or absent, only costs time.
    """

    contract = models.OneToOneField(Contract, models.PROTECT, primary_key=True, related_name="+")
    supply_point = models.ForeignKey(SupplyPoint, models.PROTECT, db_index=False, related_name="+")
    peaks = ArrayField(models.IntegerField())

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.contract_id)

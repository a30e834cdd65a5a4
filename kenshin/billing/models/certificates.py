from django.db import models


class BilledMonth(models.Model):
    """The kWh on one bill month's current bills, as rows of plan id, fiscal year and kWh.

    Bills are only ever added, so the count stands for as long as the month has the same number of them.
    """

    month = models.DateField(primary_key=True)
    bills = models.IntegerField()
    kwh = models.JSONField()
    checked_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"

"""Certificates for all that the hydro plan has billed, bought in two lots a year."""

from datetime import date

from kenshin.billing import certificates
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.models import Certificate


def fill(sample: Sample) -> None:
    certificates.count_billed()
    for cover in certificates.register():
        year = cover.fiscal_year
        for lot, day in enumerate([date(year, 8, 28), date(year + 1, 2, 27)] if cover.shortfall else [], 1):
            Certificate.objects.create(
                reference=f"DEMO-{year}-{cover.plan.pk}-{lot}",
                plan=cover.plan,
                fiscal_year=year,
                kwh=(cover.shortfall // 2000 + 1) * 1000,
                bought_on=min(day, sample.today),
                seller="みほん水力発電株式会社",
            )

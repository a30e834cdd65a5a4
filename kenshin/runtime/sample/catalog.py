"""The bundled plans and some fictional ones, sold by a fictional retailer."""

from pathlib import Path

from django.db.models import Min

from kenshin.billing.book import BOOK
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.catalog.loader import BUNDLED, load_catalog
from kenshin.tariffs.models import Plan


def fill(sample: Sample) -> None:
    for path in (BUNDLED, Path(__file__).with_name("retailer.toml"), Path(__file__).with_name("plans.toml")):
        load_catalog(path, today=sample.first_month, book=BOOK)
    # Rehearsing an early date gives a shorter history, since no bill can be older than its prices.
    priced_from = Plan.objects.annotate(first=Min("versions__effective_on")).values_list("first", flat=True)
    sample.first_month = max(sample.first_month, *priced_from)

"""What a preview comes to: totals, a histogram by customer, the hardest hit, and a row for each contract."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from django.db.models import Sum

from kenshin.billing.models import Impact
from kenshin.common import db
from kenshin.contracts.models import Contract

HARDEST_HIT = 10
MAX_BARS = 12

_RESULTS = """
    WITH results AS (
        SELECT result.* FROM billing_impactchunk chunk,
            unnest(contract_ids, chunk.bills, chunk.left_out, chunk.kwh, chunk.old, chunk.new)
            result(contract_id, bills, left_out, kwh, was, becomes)
        WHERE impact_id = %(impact)s
    ), customers AS (
        SELECT customer_id, sum(becomes - was)::bigint AS yen, sum(was)::bigint AS was, sum(kwh)::bigint AS kwh
        FROM results JOIN contracts_contract contract ON contract.id = contract_id WHERE bills > 0 GROUP BY customer_id
    )
"""


def contracts_done(impact: Impact) -> int:
    return int(impact.chunks.filter(done=True).aggregate(n=Sum("size", default=0))["n"])


def summarise(impact: Impact) -> dict[str, Any]:
    def rows(select: str, **values: int) -> list[tuple[Any, ...]]:
        return db.fetch(_RESULTS + select, {"impact": impact.pk, **values})

    [totals] = rows(
        "SELECT sum(bills), sum(left_out), sum(was), sum(becomes), count(*) FILTER (WHERE bills = 0) FROM results"
    )
    [spread] = rows(
        """
        SELECT count(*), count(*) FILTER (WHERE yen > 0), count(*) FILTER (WHERE yen < 0), min(yen), max(yen),
            percentile_disc(0.5) WITHIN GROUP (ORDER BY yen),
            percentile_disc(0.001) WITHIN GROUP (ORDER BY yen), percentile_disc(0.999) WITHIN GROUP (ORDER BY yen)
        FROM customers
        """
    )
    names = ("bills", "left_out", "old", "new", "without_bills", "customers", "up", "down", "least", "most", "median")
    *figures, low, high = (int(value or 0) for value in (*totals, *spread))
    # A few extreme customers would squeeze everyone else into one bar, so the outer bars take them in.
    width = next(
        step * 10**power
        for power in count(1)
        for step in (1, 2, 5)
        if high // (step * 10**power) - low // (step * 10**power) < MAX_BARS
    )
    first, last = low // width, high // width
    bar = "least(greatest(floor(yen::numeric / %(width)s), %(first)s), %(last)s)::bigint"
    counts = dict(rows(f"SELECT {bar}, count(*) FROM customers GROUP BY 1", width=width, first=first, last=last))
    hardest = (
        "SELECT customer_id, kwh, was, yen FROM customers WHERE yen > 0 ORDER BY yen DESC, customer_id LIMIT %(n)s"
    )
    return dict(zip(names, figures, strict=True)) | {
        "width": width,
        "histogram": [(index * width, counts.get(index, 0)) for index in range(first, last + 1)],
        "hardest_hit": rows(hardest, n=HARDEST_HIT),
    }


def contract_rows(impact: Impact) -> Iterator[tuple[str | int, ...]]:
    """For each contract: supply point, customer number, name, bills, bills left out, kWh, old, new and difference."""
    for chunk_id in impact.chunks.filter(done=True).order_by("id").values_list("pk", flat=True):
        arrays: Any = impact.chunks.values_list("contract_ids", "bills", "left_out", "kwh", "old", "new").get(
            pk=chunk_id
        )
        contracts = Contract.objects.filter(pk__in=arrays[0])
        parties = {
            row[0]: row[1:]
            for row in contracts.values_list("pk", "supply_point__number", "customer__number", "customer__name")
        }
        for contract_id, *figures, old, new in zip(*arrays, strict=True):
            yield *parties[contract_id], *figures, old, new, new - old

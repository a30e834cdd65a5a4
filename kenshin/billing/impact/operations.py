"""A preview over the whole book, as a job whose chunks are contracts."""

from datetime import date
from functools import partial
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.impact.differences import year_differences
from kenshin.billing.impact.summary import summarise
from kenshin.billing.models import Impact, ImpactChunk
from kenshin.common import db, locks
from kenshin.common.jobs import ChunkedJob, chunks_sql, claim_chunk
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Terms
from kenshin.tariffs.comparison import baseline
from kenshin.tariffs.models import PlanVersion

CHUNK_SIZE = 500


def _compared(version: PlanVersion) -> dict[str, Any]:
    figures = {name: getattr(version, name) for name in version.CONTENT}
    against = baseline(version)
    minimum = version.minimum and f"{version.minimum:.2f}"
    return figures | {"minimum": minimum or None, "from": str(version.effective_on), "against": against and against.pk}


def is_stale(impact: Impact) -> bool:
    return bool(impact.compared != _compared(impact.version))


@transaction.atomic
def start_impact(version: PlanVersion, *, today: date) -> Impact:
    """Begin a preview in place of the version's last, unless the same one is still under way."""
    locks.IMPACT.of(version.pk).take()
    compared = _compared(version)
    if compared["against"] is None:
        raise Refusal("no_baseline", _("This is the plan's first version, so there is nothing to compare it with."))
    if running := version.impacts.filter(summary__isnull=True, compared=compared, as_of=today).first():
        return running
    discard_impacts(version)
    return Impact.objects.create(version=version, compared=compared, as_of=today)


@transaction.atomic
def discard_impacts(version: PlanVersion) -> None:
    ids = list(version.impacts.select_for_update().values_list("pk", flat=True))
    ImpactChunk.objects.filter(impact__in=ids).delete()
    Impact.objects.filter(pk__in=ids).delete()


@transaction.atomic
def plan_impact(impact: Impact) -> None:
    """Divide the contracts that are on the plan when the version applies, or later, into chunks."""
    if not Impact.objects.select_for_update(no_key=True).filter(pk=impact.pk, contracts=None):
        return
    terms = Terms.objects.supplied_from(impact.version.effective_on).filter(plan=impact.version.plan_id)
    affected, params = terms.values("contract_id").distinct().query.sql_with_params()
    sizes = db.fetch(
        f"""
        INSERT INTO billing_impactchunk (impact_id, contract_ids, size)
        SELECT %s, ids, size FROM {chunks_sql(affected, size=CHUNK_SIZE)} RETURNING size
        """,
        [impact.pk, *params],
    )
    Impact.objects.filter(pk=impact.pk).update(contracts=sum(size for (size,) in sizes))


@transaction.atomic
def rate_next_chunk(impact: Impact, *, wait: bool = False) -> bool:
    """Rate one chunk, if any is free. A preview stops once its draft is edited, so that it never mixes two."""
    chunk = claim_chunk(impact.chunks.filter(done=False), wait=wait)
    if chunk is None or is_stale(impact):
        return False
    results = year_differences(impact.version, chunk.contract_ids, today=impact.as_of).values()
    for name in ("bills", "left_out", "kwh", "old", "new"):
        setattr(chunk, name, [getattr(result, name) for result in results])
    chunk.done = True
    chunk.save()
    return True


@transaction.atomic
def finish_impact(impact: Impact) -> None:
    unfinished = Impact.objects.filter(pk=impact.pk, summary__isnull=True).exclude(contracts=None)
    if not impact.chunks.filter(done=False).exists() and unfinished.select_for_update(no_key=True):
        unfinished.update(summary=summarise(impact))


def impact_job(impact: Impact) -> ChunkedJob:
    return ChunkedJob(
        waiting=impact.chunks.filter(done=False),
        plan=partial(plan_impact, impact),
        step=partial(rate_next_chunk, impact),
        finish=partial(finish_impact, impact),
    )


def run_impact(version: PlanVersion, *, today: date) -> Impact:
    """A whole preview, in this process."""
    impact = start_impact(version, today=today)
    impact_job(impact).run()
    impact.refresh_from_db()
    return impact

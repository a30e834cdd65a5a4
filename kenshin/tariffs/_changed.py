"""Whether anything that bills are rated with has changed, by the change history."""

from datetime import datetime
from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from kenshin.common.history import BEFORE
from kenshin.tariffs.models import Policy

_FIGURES = (
    *("Adjustment", "AdjustmentUnit", "BlockUnit", "FuelPrice", "Levy", "Subsidy"),
    *("MeteringException", "Option", "SpotFile"),
)


def catalog_changed(*, since: datetime) -> bool:
    """Drafts do not count, nor do the general terms that no bill depends on."""

    def events(model: str) -> QuerySet[Any]:
        rows: QuerySet[Any] = apps.get_model("tariffs", f"{model}Event").objects.filter(pgh_created_at__gt=since)
        return rows

    versions = events("PlanVersion").exclude(published_on=None)
    rules = events("Policy").filter(pgh_label=BEFORE).exclude(**Policy.current().rules._asdict())
    return any(each.exists() for each in (versions, rules, *map(events, _FIGURES)))

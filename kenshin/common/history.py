"""Who changed what: triggers copy each changed row to its event table, with the request, command or task as context.

The context's `by` is the person's user name. A door that knows them later says so with `pghistory.context(by=…)`.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import pghistory
import pghistory.middleware
import pghistory.models
from django.db import models
from django.db.models.expressions import RawSQL
from django.http import HttpRequest

from kenshin.common._trigger_registry import keep_names

keep_names()

M = TypeVar("M", bound=type[models.Model])

BEFORE = "before"
_BY = "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')"


class Event(pghistory.models.Event):
    """`pgh_by` repeats the context's person, so that an index can find their changes in order."""

    pgh_id = models.BigAutoField(primary_key=True)
    pgh_by = models.TextField(db_default=RawSQL(_BY, (), output_field=models.TextField()))

    class Meta:
        abstract = True


def history_indexes(*, at: str, by: str, pk: str = "id") -> list[models.Index]:
    """What the history page needs of a table that it lists: the newest rows, and the newest of one person."""
    return [models.Index(fields=[at, pk]), models.Index(fields=[by, at, pk])]


def track(*events: Any, **options: Any) -> Callable[[M], M]:
    """`pghistory.track`, into a table that the history page can read."""
    indexes = history_indexes(at="pgh_created_at", by="pgh_by", pk="pgh_id")
    return cast(Callable[[M], M], pghistory.track(*events, base_model=Event, meta={"indexes": indexes}, **options))


def tracked(*, inserts: bool = True, exclude: Sequence[str] = ()) -> Callable[[M], M]:
    """Keep a model's history. Tables that are filled in bulk turn `inserts` off.

    An update stores the row as it was (labelled `BEFORE`) and then as it is, so that its difference is known even
    where no insert was recorded.
    """
    events = [
        pghistory.UpdateEvent(BEFORE, row=pghistory.Old),
        pghistory.UpdateEvent(),
        pghistory.DeleteEvent(),
        *([pghistory.InsertEvent()] if inserts else []),
    ]
    return track(*events, exclude=list(exclude) or None)


class HistoryMiddleware(pghistory.middleware.HistoryMiddleware):
    def get_context(self, request: HttpRequest) -> dict[str, Any]:
        # Not the path, which pghistory would keep: that of a signed link is a secret.
        return {"by": request.user.get_username(), "web": True}

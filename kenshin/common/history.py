"""Who changed what: triggers copy each changed row to its event table, with the request or command as context."""

from collections.abc import Callable, Sequence
from typing import TypeVar, cast

import pghistory
from django.db import models

M = TypeVar("M", bound=type[models.Model])

BEFORE = "before"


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
    return cast(Callable[[M], M], pghistory.track(*events, exclude=list(exclude) or None))

"""The guard against a double click."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from kenshin.contracts.models import Submission


@contextmanager
def submitted_once(key: str) -> Iterator[Submission]:
    """A transaction in which to act on a form. A second one with the same key waits for the first to end.

    If the submission has a `next_url`, the form was acted on before. Otherwise act, and set it on success.
    """
    with transaction.atomic():
        submission, new = Submission.objects.get_or_create(digest=key)
        yield submission
        if not submission.next_url:
            submission.delete()
        elif new:
            submission.save(update_fields=["next_url"])

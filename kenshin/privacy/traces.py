"""Short-lived rows that may name a person with no link to them. They are found by their text.

All of these expire by themselves long before any retention period is over, so erasure meets them only where somebody
has mentioned the person lately. A namesake's refused row goes too.
"""

from contextlib import suppress
from datetime import timedelta

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db.models import Q
from django.utils import timezone

from kenshin.api.models import KeptAnswer
from kenshin.common import db
from kenshin.contracts.models import ERASED, Submission
from kenshin.intake.models import Import, Problem
from kenshin.intake.operations import discard
from kenshin.notifications.models import MailServer
from kenshin.privacy.people import Keys

SUBMISSIONS_KEPT = timedelta(days=7)
# Sessions are found only by reading them all, which is not done for a login that has been idle for longer.
_SESSIONS_SOUGHT = timedelta(days=365)


def forget_old_submissions() -> None:
    Submission.objects.filter(made_at__lt=timezone.now() - SUBMISSIONS_KEPT).delete()


def remove(keys: Keys) -> None:
    def naming(*columns: str) -> Q:
        tests = [(f"{column}__icontains", mark) for column in columns for mark in keys.marks]
        return Q(("pk__in", []), *tests, _connector=Q.OR)

    _discard_uploads(keys, naming("first_rows", "top_rows"))
    Problem.objects.filter(naming("cells", "message")).delete()
    quoting = ("first_rows", "top_rows", "placements", "notes")
    Import.objects.filter(naming(*quoting), rows_erased=False).update(**{column: [] for column in quoting})
    Import.objects.filter(naming("codes_found"), rows_erased=False).update(codes_found={})
    Import.objects.filter(naming("name"), found_as__isnull=True).update(name=ERASED)
    # The row stays, so that a retry is still not done twice.
    KeptAnswer.objects.filter(naming("body")).update(body="{}")
    MailServer.objects.filter(naming("fault")).update(fault="")
    if User.objects.filter(pk__in=keys.users, last_login__gt=timezone.now() - _SESSIONS_SOUGHT).exists():
        users, sessions = set(map(str, keys.users)), Session.objects.iterator()
        theirs = [session.pk for session in sessions if session.get_decoded().get(SESSION_KEY) in users]
        Session.objects.filter(pk__in=theirs).delete()


def _discard_uploads(keys: Keys, in_first_rows: Q) -> None:
    """Files that await confirmation. Only the first rows of a workbook can be searched, since it is compressed."""
    spellings = []
    for mark in keys.marks:
        for encoding in ("utf-8", "cp932"):
            with suppress(UnicodeEncodeError):
                spellings.append(mark.encode(encoding))
    holding = db.fetch(
        "SELECT DISTINCT file_id FROM intake_piece, unnest(%s::bytea[]) mark WHERE position(mark IN data) > 0",
        [spellings],
    )
    previewed = Import.objects.select_for_update().filter(state__in=Import.UNDECIDED)
    for file in previewed.filter(in_first_rows | Q(pk__in=[id_ for (id_,) in holding])):
        discard(file=file)

"""The proof that a topic was told: a row for everyone who is owed a notice of it, read a piece at a time."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.notifications import copies
from kenshin.notifications.compliance.topics import Topic
from kenshin.notifications.models import Copy, Notice

_PIECE = 1000


def header() -> list[str]:
    return [
        *(_("kind"), _("customer number"), _("supply point number"), _("deadline"), _("status")),
        *(pgettext("evidence", "in time"), _("sent or posted on"), _("notice")),
        *(pgettext("evidence", "addressee"), pgettext("evidence", "sent to"), pgettext("evidence", "subject")),
        *("Message-ID", pgettext("evidence", "text (SHA-256)"), pgettext("evidence", "attachment (SHA-256)")),
        *(pgettext("evidence", "attempts"), pgettext("evidence", "last attempt"), pgettext("evidence", "last reply")),
        *(_("why on paper"), _("batch of letters"), _("posted by")),
    ]


def rows(topic: Topic, *, today: date) -> Iterator[Sequence[object]]:
    columns, statuses, reasons = len(header()), _labels(Notice.Status.choices), _labels(Notice.PaperReason.choices)
    yes, no, unmade = pgettext("evidence", "yes"), pgettext("evidence", "no"), _("Not made yet")
    never, short = pgettext("compliance", "Never told"), pgettext("evidence", "short notice")
    for round_ in topic.rounds:
        kind = str(round_.kind.label)
        for notice, status in chain(
            ((notice, statuses[notice.status]) for notice in _in_pieces(round_.notices)),
            ((notice, never) for notice in _in_pieces(round_.missed(today=today))),
        ):
            missed = notice.due_on and (notice.delivered_on or today) > notice.due_on
            in_time = no if missed else (short if round_.short_notice else yes) if notice.delivered_on else ""
            batch = (notice.batch.pk, notice.batch.posted_by) if notice.batch and notice.delivered_on else ("", "")
            yield [
                *(kind, notice.customer.number, str(notice.contract), notice.due_on, status),
                *(in_time, notice.delivered_on, str(notice), *_as_delivered(notice), *_attempts(notice)),
                *(reasons.get(notice.paper_reason, ""), *batch),
            ]
        for contracts, status in [(round_.unmade(), unmade), (round_.never_made(), never)]:
            owed = round_.with_deadlines(contracts).order_by("pk")
            numbers = owed.values_list("customer__number", "supply_point__number", "due_on")
            for customer, supply_point, due_on in numbers.iterator(_PIECE):
                deadline = None if round_.swept or round_.is_series else due_on  # It is set when the notice is made.
                missed = status == never or (deadline and deadline < today)
                row = [kind, customer, supply_point, deadline, status, no if missed else ""]
                yield row + [""] * (columns - len(row))


def _in_pieces(notices: QuerySet[Notice]) -> Iterator[Any]:
    notices = notices.select_related("customer", "contract__supply_point", "batch").order_by("contract_id")
    return notices.prefetch_related("copy__dictionary", "attempts").iterator(_PIECE)


def _labels(choices: Sequence[tuple[str, object]]) -> dict[str, str]:
    return {value: str(label) for value, label in choices}


def _as_delivered(notice: Notice) -> list[str]:
    """From the kept copy, since the customer's name and address may have changed since."""
    copy: Copy | None = getattr(notice, "copy", None)
    if not (copy and notice.delivered_on):
        return [""] * 6
    kept = copies.unpack(copy)
    digest = copies.digest_of(kept.text.encode())
    return [kept.name, kept.address, kept.subject, kept.message_id, digest, kept.attachment_digest]


def _attempts(notice: Notice) -> list[object]:
    if not (attempts := list(notice.attempts.all())):
        return [0, "", ""]
    return [len(attempts), attempts[-1].made_at, attempts[-1].reply]

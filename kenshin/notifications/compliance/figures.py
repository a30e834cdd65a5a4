"""How far the notices have got, against their deadlines."""

from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Count, F, Min, Q

from kenshin.notifications.compliance.rounds import Round
from kenshin.notifications.compliance.topics import topic_of_notice
from kenshin.notifications.models import Notice

Status = Notice.Status

# How long before its deadline a notice that has not gone is raised. A letter needs somebody to print and post it.
WARNING = {Status.WAITING: timedelta(days=3), Status.PAPER: timedelta(days=7)}


def groups(today: date, *, deadline: str = "deadline") -> dict[str, Q]:
    """The first four share all the notices between them, and the others cut across."""
    return {
        "sent": Q(status=Status.SENT),
        "posted": Q(status=Status.POSTED),
        "paper": Q(status=Status.PAPER),
        "waiting": Q(status=Status.WAITING),
        "failed": Q(failures__gt=0, delivered_on=None),
        "came_back": Q(paper_reason=Notice.PaperReason.BOUNCED),
        "overdue": Q(**{f"{deadline}__lt": today}, delivered_on=None),
        "late": Q(delivered_on__gt=F(deadline)),
    }


def tally(round_: Round, *, today: date) -> dict[str, int]:
    """The size of each group, with `owed`, `told`, `unmade` and `missed`.

    An unmade notice is owed, and can be overdue. A missed one stays among the owed, although it will never go.
    """
    counts: dict[str, int] = round_.notices.aggregate(
        owed=Count("pk"),
        **{name: Count("pk", filter=group) for name, group in groups(today, deadline="due_on").items()},
    )
    counts["unmade"], counts["told"] = round_.unmade().count(), counts["sent"] + counts["posted"]
    counts["missed"] = round_.missed(today=today).count() + round_.never_made().count()
    counts["owed"] += counts["unmade"] + counts["missed"]
    if round_.deadline < today and not round_.swept:
        counts["overdue"] += round_.with_deadlines(round_.unmade()).filter(due_on__lt=today).count()
    return counts


class Outstanding(NamedTuple):
    """Legal notices that have not gone. `subject` is a topic's, and empty for the kinds that go to one customer."""

    kind: str
    subject: str
    deadline: date
    mails: int
    letters: int
    overdue: int

    @property
    def size(self) -> int:
        return self.mails + self.letters


def outstanding(*, today: date, at_risk: bool = False) -> list[Outstanding]:
    """The most urgent first. It reads the two queues by their indexes, and no notice that has gone."""
    queues = Q()
    for status, warning in WARNING.items():
        queues |= Q(status=status, legal=True, deadline__lte=today + warning if at_risk else date.max)
    rows = (
        Notice.objects.filter(queues, obsolete=False)
        .values_list("kind", topic_of_notice())
        .annotate(
            first=Min("deadline"),
            mails=Count("pk", filter=Q(status=Status.WAITING)),
            letters=Count("pk", filter=Q(status=Status.PAPER)),
            overdue=Count("pk", filter=Q(deadline__lt=today)),
        )
    )
    return [Outstanding(*row) for row in rows.order_by("first", "kind")]

"""Gauges in Prometheus's text format. They are read from the database, so every web process gives the same ones."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from django.db.models import QuerySet

from kenshin.billing.models import GoLive, Hold, Run
from kenshin.billing.queries import totals_of, waiting_stop
from kenshin.common import db
from kenshin.notifications.models import Notice
from kenshin.notifications.queries import why_mail_waits
from kenshin.runtime import _disk
from kenshin.runtime.monitoring import _scheduled, heartbeats

# No count goes further: one missing factor holds every bill, and one change of prices owes everyone a notice.
COUNTED = 100_000
_CLASSES = {"legal": True, "bulk": False}


class Gauge(NamedTuple):
    """With a `label`, `value` maps each of the label's values to a number."""

    name: str
    help: str
    value: float | Mapping[str, float]
    label: str = ""

    def lines(self) -> Iterator[str]:
        name = f"kenshin_{self.name}"
        yield f"# HELP {name} {self.help}"
        yield f"# TYPE {name} gauge"
        if isinstance(self.value, Mapping):
            yield from (f'{name}{{{self.label}="{key}"}} {number}' for key, number in self.value.items())
        else:
            yield f"{name} {self.value}"


def exposition(*, today: date) -> str:
    gauges = [*_processes(), *_runs(), *_holds(today), *_outbox(today)]
    return "".join(f"{line}\n" for gauge in gauges for line in gauge.lines())


def _processes() -> Iterator[Gauge]:
    alive = heartbeats.alive()
    served = {queue: int(queue in alive) for queue in heartbeats.queues()}
    yield Gauge("worker_up", "Whether a worker serves the queue.", served, "queue")
    yield Gauge("scheduler_up", "Whether the scheduler is sending tasks.", int(heartbeats.SCHEDULER in alive))
    late = _scheduled.late()
    jobs = {task.rpartition(".")[2]: int(task in late) for task in _scheduled.jobs()}
    yield Gauge("scheduled_job_late", "Whether the job has not succeeded within an hour of its time.", jobs, "task")
    yield Gauge("disk_free_bytes", "Free space for the data folder and temporary files.", _disk.free_bytes())


def _runs() -> Iterator[Gauge]:
    runs = Run.objects.filter(preview=False)
    newest, last = runs.first(), runs.exclude(finished_at=None).first()
    going = totals_of(newest) if newest and newest != last else None
    yield Gauge("run_unfinished", "Whether the newest bill run has yet to finish.", int(going is not None))
    yield Gauge("run_stopped", "Whether it waits for staff to confirm its yen per kWh.", int(bool(waiting_stop())))
    left = going.customers - going.customers_done if going else 0
    yield Gauge("run_customers_left", "Customers that the newest bill run has yet to do.", left)
    finished = last.finished_at.timestamp() if last and last.finished_at else 0
    yield Gauge("last_run_finished_timestamp_seconds", "When a bill run last finished, or 0.", finished)
    if last:
        totals = totals_of(last)
        yield Gauge("last_run_duration_seconds", "How long it took.", round(finished - last.started_at.timestamp(), 3))
        yield Gauge("last_run_bills", "The bills that it issued.", totals.bills)
        yield Gauge("last_run_billed_yen", "The total of those bills.", totals.total)


def _holds(today: date) -> Iterator[Gauge]:
    rows = db.fetch(
        "SELECT reason, count(*), min(since) FROM (SELECT * FROM billing_hold ORDER BY id LIMIT %s) hold GROUP BY 1",
        [COUNTED],
    )
    counts = dict.fromkeys(Hold.Reason.values, 0) | {reason: count for reason, count, _since in rows}
    yield Gauge("holds", "Bills that the last run had to hold.", counts, "reason")
    oldest = min((since for _reason, _count, since in rows), default=today)
    yield Gauge(
        "oldest_hold_age_seconds", "How long a bill has been held, to the day.", (today - oldest).total_seconds()
    )


def _outbox(today: date) -> Iterator[Gauge]:
    waiting, paper = Notice.objects.waiting(), Notice.objects.to_post()
    yield Gauge("notices_waiting", "Notices that are yet to be sent.", _by_class(waiting), "class")
    yield Gauge("notices_to_post", "Letters that are yet to be posted.", _by_class(paper), "class")
    switch = GoLive.current()
    yield Gauge(
        "rehearsal", "Whether a rehearsal keeps back nightly billing and customers' mail.", int(switch.rehearsing)
    )
    if switch.stage == GoLive.Stage.SETTING_UP:  # The earlier system still gives the notices.
        waiting, paper = waiting.none(), paper.none()
    late = [_by_class(notices.filter(deadline__lt=today)) for notices in (waiting, paper)]
    overdue = {name: sum(counts[name] for counts in late) for name in _CLASSES}
    yield Gauge("notices_overdue", "Notices of either sort that are past their deadline.", overdue, "class")
    stopped = int(not switch.rehearsing and why_mail_waits() is not None)
    yield Gauge("mail_blocked", "Whether notices wait because mail is not set up or its server fails.", stopped)


def _by_class(notices: QuerySet[Any]) -> dict[str, int]:
    # In the order of the indexes, which then answer alone.
    in_order = notices.order_by("deadline", "id").values("id")
    return {name: in_order.filter(legal=legal)[:COUNTED].count() for name, legal in _CLASSES.items()}

from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal
from kenshin.contracts.operations.plan_ends import finish_following
from kenshin.notifications import obsolete, paper, queries, sending, sharing, sweeping
from kenshin.notifications.bounces import recording
from kenshin.notifications.models import Attempt, Notice


class Command(commands.Command):
    help = "Create every notice that is owed, and try all that wait, whatever their retry delay."

    def add_arguments(self, parser: ArgumentParser) -> None:
        default = f"one, or one a core from {sharing.FLOOD:,} waiting notices"
        parser.add_argument("--senders", type=int, help=f"processes, each with a connection (default: {default})")

    def handle(self, *args: Any, senders: int | None, **options: Any) -> None:
        today, failed = clock.today(), list[str]()
        for refusal in finish_following(today=today):  # Their notices wait for this.
            self.note(str(refusal))
        created = sweeping.create_owed(today=today, failed=failed)
        sending.forget_delays()
        report = sharing.send_all(today=today, senders=senders, progress=self.progress(_("Notices")))
        recording.move_pending_to_paper()
        obsolete.tidy_letters(today=today)
        counts = {
            "created": created,
            "sent": report.outcomes[Attempt.Outcome.SENT],
            "waiting": Notice.objects.waiting().count(),
            "paper": Notice.objects.to_post().count(),
        }
        summary = _("Notices created: %(created)s. Sent: %(sent)s. Waiting: %(waiting)s. To be posted: %(paper)s.")
        self.stdout.write(summary % {name: f"{count:,}" for name, count in counts.items()})

        if is_rehearsing():
            self.note(_("A rehearsal is on. Notices wait until you go live."))

        problems = [queries.server_fault(report.fault)] if report.fault else []
        if counts["waiting"] and (missing := queries.missing_setting()):
            if missing.code == "no_mail_server":  # Whoever reads this runs the server.
                missing.message = _("No mail server is set. Set EMAIL_URL and start Kenshin again.")
            problems.append(missing)
        if report.broken:
            problems.append(Refusal("broken_notice", paper.left_out(report.broken)))
        if failed:
            message = _("Could not work out who is owed these notices: %(kinds)s. See the errors above.")
            problems.append(Refusal("broken_notice", message % {"kinds": ", ".join(failed)}))
        for problem in problems:
            self.note(str(problem))
        # Running with no mail server is a choice, not a failure.
        if any(problem.code != "no_mail_server" for problem in problems):
            raise SystemExit(1)

import os
import socket
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.common import clock, commands
from kenshin.notifications.mail.mailbox import Mailbox
from kenshin.runtime import sample, serving, smtp_server


class Command(commands.Command):
    help = "Serve a fictional retailer with sample customers, from a throw-away home."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=serving.port_number, default=8000, help="default: 8000; 0: any free port")

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        if not settings.DEMO:  # Reached without our entry point, so the settings may name real data.
            raise CommandError(_("Start the demo with: kenshin demo"))
        with serving.prepared(host=serving.LOOPBACK, port=port) as site:
            self.note(_("Making a fictional retailer, with its customers, usage and bills."))
            with self.progress(_("Sample data")) as on_progress:
                logins = sample.fill(today=clock.today(), on_progress=on_progress)

            def announce() -> None:
                for login in logins:
                    self.stdout.write(f"\n{login.role}\n  {site.url}{login.path}")
                    self.stdout.write("  " + _("User name: %(name)s") % {"name": login.username})
                    self.stdout.write("  " + _("Password: %(password)s") % {"password": login.password})
                self.stdout.write(f"\n{_('Demo mailbox')}\n  {site.url}{reverse('admin:mailbox')}")
                self.stdout.flush()
                self.note("\n" + _("The demo is running. Ctrl-C stops it and deletes its data."))

            with _mailbox():
                site.serve(on_ready=announce)


@contextmanager
def _mailbox() -> Iterator[None]:
    """A mail server that relays nothing, to which the processes started meanwhile will send."""
    listener = socket.create_server((serving.LOOPBACK, 0))
    os.environ["EMAIL_URL"] = f"smtp://{serving.LOOPBACK}:{listener.getsockname()[1]}"
    with smtp_server.serving(listener, Mailbox.of_demo()):
        yield

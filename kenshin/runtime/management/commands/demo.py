from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils.translation import gettext as _

from kenshin.common import clock, commands
from kenshin.runtime import sample, serving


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
                self.stdout.flush()
                self.note("\n" + _("The demo is running. Ctrl-C stops it and deletes its data."))

            site.serve(on_ready=announce)

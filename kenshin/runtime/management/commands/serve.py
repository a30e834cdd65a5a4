from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.utils.translation import gettext as _

from kenshin.common import commands
from kenshin.runtime import serving


class Command(commands.Command):
    help = "Run the web server, worker and scheduler, and the embedded services that they need."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=serving.port_number, default=8000, help="default: 8000; 0: any free port")
        parser.add_argument("--host", default=serving.LOOPBACK, help="address to listen on; default: loopback only")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        with serving.prepared(host=host, port=port) as site:
            if not get_user_model().objects.filter(is_staff=True, is_active=True).exists():
                self.note(_("There is no staff user yet. Create one in another terminal with: kenshin createsuperuser"))
            if site.on_every_interface and not settings.SITE_URL:
                self.note(_("Pages are served only under the name localhost until KENSHIN_URL gives the public one."))
            site.serve(on_ready=lambda: self._announce(site))

    def _announce(self, site: serving.Site) -> None:
        self.stdout.write(_("Staff console: %(url)s") % {"url": f"{site.url}/console/"})
        self.stdout.flush()
        self.note(_("Kenshin is running. Press Ctrl-C to stop it."))

from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from kenshin.api.models import Token
from kenshin.api.tokens import revoke_token
from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal


class Command(commands.Command):
    help = "Revoke an API token."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("token", metavar="TOKEN", help="the token, or its beginning, such as kenshin_1a2b3c4d")

    def handle(self, *, token: str, **options: Any) -> None:
        found = Token.objects.filter(hint="_".join(token.split("_")[:2])).first()
        if found is None:
            raise Refusal("unknown_token", _("No token begins like that. The console lists them under API tokens."))
        revoke_token(found, today=clock.today())
        self.note(_("%(token)s is revoked.") % {"token": found})

from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from kenshin.api.tokens import issue_token
from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_day, quoted


class Command(commands.Command):
    help = "Issue an API token that acts as a member of staff, and print its secret, which cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")
        parser.add_argument("scopes", metavar="SCOPE", nargs="+", help="such as bills:read")
        parser.add_argument("--name", required=True, help="what the token is for")
        parser.add_argument("--valid-through", metavar="DATE", help="its last day; by default it does not expire")

    def handle(self, *, username: str, scopes: list[str], name: str, valid_through: str | None, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None:
            raise Refusal(
                "unknown_user", _("Nobody signs in as %(value)s. Check the name.") % {"value": quoted(username)}
            )
        last_day = parse_day(valid_through) if valid_through else None
        token, secret = issue_token(user=user, name=name, scopes=scopes, valid_through=last_day, today=clock.today())
        self.stdout.write(secret)
        self.note(
            _("Keep it now: it cannot be shown again. To revoke it: kenshin revoke_token %(hint)s")
            % {"hint": token.hint}
        )

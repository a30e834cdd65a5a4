from typing import Any

from kenshin.billing.exports import hold_records
from kenshin.common import commands


class Command(commands.Command):
    help = "Write the held bills, each with its reason and cure, to standard output as JSON Lines."

    def handle(self, *args: Any, **options: Any) -> None:
        self.write_json_lines(hold_records())

from typing import Any

from kenshin.billing.queries import all_balances
from kenshin.common import commands


class Command(commands.Command):
    help = "Write each customer's balance as JSON Lines: the yen owed, or a credit as a negative figure."

    def handle(self, *args: Any, **options: Any) -> None:
        self.write_json_lines({"customer": number, "balance": balance} for number, balance in all_balances())

from typing import Any

from kenshin.billing.deposits.queries import holders
from kenshin.billing.models import DepositMove
from kenshin.billing.queries import all_balances
from kenshin.common import commands


class Command(commands.Command):
    help = (
        "Write each customer's balance as JSON Lines: the yen owed, or a credit as a negative figure, and any deposit."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        deposits = dict(holders().values_list("number", "deposit"))
        has_deposits = DepositMove.objects.exists()  # A book that has never had one keeps its two fields.
        self.write_json_lines(
            {"customer": number, "balance": balance} | ({"deposit": deposits.get(number, 0)} if has_deposits else {})
            for number, balance in all_balances()
        )

from pathlib import Path
from typing import Any

from kenshin.common._export_command import ExportCommand
from kenshin.payments.moving_out.customers import CUSTOMER_FIELDS, customer_records


class Command(ExportCommand):
    help = "Write the customers, with the credit and deposits that import_balances reads."

    def handle(self, *args: Any, format: str, output: Path | None, **options: Any) -> None:
        records = customer_records()
        self.export(CUSTOMER_FIELDS, records, format=format, output=output)

from pathlib import Path
from typing import Any

from kenshin.common import clock
from kenshin.common._export_command import ExportCommand
from kenshin.payments.moving_out.contracts import CONTRACT_FIELDS, contract_records


class Command(ExportCommand):
    help = "Write the contracts as they stand, for import_contracts. What a row cannot carry goes to standard error."

    def handle(self, *args: Any, format: str, output: Path | None, **options: Any) -> None:
        records = contract_records(today=clock.today(), on_loss=lambda point, loss: self.note(f"{point}: {loss}"))
        self.export(CONTRACT_FIELDS, records, format=format, output=output)

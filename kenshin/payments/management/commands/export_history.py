from pathlib import Path
from typing import Any

from kenshin.common._export_command import ExportCommand
from kenshin.payments.moving_out.history import HISTORY_FIELDS, history_records


class Command(ExportCommand):
    help = "Write every bill with what is left to pay of it, for import_history."

    def handle(self, *args: Any, format: str, output: Path | None, **options: Any) -> None:
        records = history_records(on_loss=lambda point, loss: self.note(f"{point}: {loss}"))
        self.export(HISTORY_FIELDS, records, format=format, output=output)

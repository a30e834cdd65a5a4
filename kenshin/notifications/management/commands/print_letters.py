from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common import clock, commands
from kenshin.notifications import paper
from kenshin.notifications.models import PaperBatch


class Command(commands.Command):
    help = "Put the whole paper queue into batches, and write each batch that is not yet posted as a PDF."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, metavar="FOLDER")

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        with self.progress(_("Paper queue")) as on_progress:
            problem = paper.print_all(by="print_letters", today=clock.today(), on_progress=on_progress)
        for batch in PaperBatch.objects.filter(posted_on=None).order_by("id").iterator():
            assert batch.file  # Only a posted batch loses it.
            (folder / batch.file_name).write_bytes(batch.file.content)
            self.stdout.write(str(folder / batch.file_name))
        if problem:
            raise problem

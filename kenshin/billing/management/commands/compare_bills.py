import os
from argparse import ArgumentParser
from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.utils.translation import gettext as _

from kenshin.billing.comparing._files import FolderComparison
from kenshin.billing.comparing._groups import CauseGroup
from kenshin.billing.comparing._theirs import SortedBills
from kenshin.billing.comparing._wording import TITLES, advice_for
from kenshin.common import clock, commands, parallel
from kenshin.common.imports import Report, problem_line
from kenshin.common.text import labelled
from kenshin.tariffs.queries import Catalog


class Command(commands.Command):
    help = "Rate the months of another system's bills, and list those that differ or cannot be rated. Stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument("--workers", type=int, default=parallel.cores(), help="processes (default: one a core)")

    def handle(self, *args: Any, files: list[str], workers: int, **options: Any) -> None:
        with TemporaryDirectory(prefix="kenshin-compare-") as folder:
            with closing(SortedBills()) as bills:
                reports = [self._read(file, into=bills) for file in files]
                comparison = FolderComparison(bills, folder=Path(folder), processes=workers, today=clock.today())
            groups = comparison.run(partial(self.progress, _("Comparing")))
            for lines in comparison.json_lines():
                self.stdout.write(lines)
        if rows := sum(report.added for report in reports):
            self._summarise(groups, rows=rows)
        if groups or any(report.refused for report in reports):
            raise SystemExit(1)

    def _read(self, file: str, *, into: SortedBills) -> Report:
        name = os.fsencode(file).decode(errors="replace")
        report = Report(name, on_problem=lambda line, refusal: self.stderr.write(problem_line(name, line, refusal)))
        into.add_file(Path(file), report=report)
        return report

    def _summarise(self, groups: list[CauseGroup], *, rows: int) -> None:
        unrated = sum(group.bills for group in groups if group.example)
        differing = sum(group.bills for group in groups) - unrated
        counts = {"rows": rows, "agreeing": rows - differing - unrated, "differing": differing, "unrated": unrated}
        summary = _(
            "%(agreeing)s of %(rows)s bills agree to the yen; %(differing)s differ; %(unrated)s cannot be rated"
        )
        self.note(summary % {name: f"{count:,}" for name, count in counts.items()})
        catalog = Catalog()
        for group in groups:
            words = labelled(TITLES[group.finding.cause], advice_for(group, catalog))
            self.note(f"{group.bills + group.also:>9,}  {group.finding.cause}  {words}")

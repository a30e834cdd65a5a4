"""How every import runs: the good rows are kept, and each other row is reported with its line."""

import os
from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

from django.db import transaction
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from kenshin.common import clock
from kenshin.common.commands import Command
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Row
from kenshin.common.text import format_yen

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., None])

BATCH = 2000
PROBLEMS_KEPT = 100_000
# By name, since the history of imports is in a later package.
_RECORDER = "kenshin.intake._commands.record"


@dataclass
class Tally:
    """How many of a file's rows ended one way, and their sum. One that `is_part` is within the last that is not."""

    code: str
    label: str
    is_part: bool = False
    rows: int = 0
    yen: int = 0


class Placement(NamedTuple):
    """Where one sum of money went. `tally` is the code of its `Tally`, and `remark` says more."""

    line: int
    day: str
    payer: str
    yen: int
    tally: str
    remark: str
    customer_id: int | None


@dataclass
class Report:
    """The outcome of importing one file. Problems are passed on in line order after each batch, so few pile up."""

    name: str
    on_problem: Callable[[int, Refusal], None]
    on_progress: Callable[[int], None] = lambda rows: None
    added: int = 0
    skipped: int = 0
    refused: int = 0
    notes: list[str] = field(default_factory=list)
    fault: Refusal | None = None  # Why the file was refused whole.
    tallies: list[Tally] = field(default_factory=list)
    placements: list[Placement] = field(default_factory=list)
    dry_run: bool = field(default=False, init=False)  # Whether each step is rolled back.
    has_stored: bool = field(default=False, init=False)  # Whether a step has been committed.
    queued: set[str] = field(default_factory=set, init=False)  # The references that it left in the matching queue.
    _problems: list[tuple[int, Refusal]] = field(default_factory=list, init=False)

    def refuse(self, line: int, refusal: Refusal) -> None:
        self.refused += 1
        self._problems.append((line, refusal))

    def refused_lines(self) -> set[int]:
        """Those refused since the last `flush`."""
        return {line for line, _refusal in self._problems}

    def flush(self) -> None:
        problems, self._problems = self._problems, []
        for line, refusal in sorted(problems, key=lambda problem: problem[0]):
            self.on_problem(line, refusal)

    @contextmanager
    def row(self, line: int) -> Iterator[None]:
        """Report a refusal raised inside as this line's, and carry on."""
        try:
            yield
        except Refusal as refusal:
            self.refuse(line, refusal)

    def batches(self, rows: Iterable[Row], parse: Callable[[Row], T], *, size: int = 0) -> Iterator[list[T]]:
        """The rows that parse, a batch at a time."""
        remaining = iter(rows)
        for first in remaining:
            parsed = []
            for row in chain([first], islice(remaining, (size or BATCH) - 1)):
                try:
                    row.check_width()
                    parsed.append(parse(row))
                except Refusal as refusal:
                    self.refuse(row.line, refusal)
            if parsed:
                yield parsed
            self.flush()
            self.on_progress(self.added + self.skipped + self.refused)


class Importer(Protocol):
    def __call__(self, path: Path, *, report: Report, today: date) -> None: ...


def in_steps(importer: F) -> F:
    """Mark an importer that makes its own transactions, with `_import_steps`. Any other is run in a single one."""
    vars(importer)["in_steps"] = True
    return importer


def run_import(importer: Importer, path: Path, *, report: Report, today: date, dry_run: bool = False) -> None:
    """Import one file. If the file itself is refused, at whatever line, none of it is kept."""
    stepwise = hasattr(getattr(importer, "func", importer), "in_steps")
    report.dry_run, report.has_stored = dry_run and stepwise, False
    try:
        with nullcontext() if stepwise else transaction.atomic():
            importer(path, report=report, today=today)
            report.flush()
            if not stepwise:
                transaction.set_rollback(dry_run)
    except (Refusal, OSError) as error:
        refusal = error if isinstance(error, Refusal) else unreadable(error)
        report.refuse(refusal.line or 1, refusal)
        if stepwise and report.has_stored:  # As when the file is changed, or its disk fails, after it was checked.
            report.notes.append(_stopped_half_way())
        else:
            report.fault = refusal
            report.added, report.notes, report.tallies, report.placements = 0, [], [], []
    report.flush()


def _stopped_half_way() -> str:
    return _("The import stopped half-way. Import the file again to store the rest.")


def unreadable(error: OSError) -> Refusal:
    message = _("%(reason)s. Check the path and its permissions.")
    return Refusal("file_error", message % {"reason": error.strerror})


def describe(refusal: Refusal) -> str:
    """A refusal's sentence, after the column or key that it is about."""
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in refusal.place)[1:]
    return f"{place}: {refusal.message}" if place else refusal.message


def problem_line(name: str, line: int, refusal: Refusal) -> str:
    return f"{name}:{line}: {refusal.code}: {describe(refusal)}"


class ImportCommand(Command):
    """The command `import_KIND` appears in the history of imports, if `intake` has that kind."""

    importer: Importer

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="check the files and store nothing")

    def handle(self, *args: Any, files: list[str], dry_run: bool, **options: Any) -> None:
        reports = [self._import(name, dry_run=dry_run) for name in files]
        if any(report.refused for report in reports):
            raise SystemExit(1)

    def _importer(self) -> Importer:
        return type(self).importer

    def _record(self, file: str, report: Report, problems: list[tuple[int, Refusal]]) -> None:
        kind = type(self).__module__.rpartition(".import_")[2]
        import_string(_RECORDER)(Path(file), kind=kind, report=report, problems=problems)

    def _import(self, file: str, *, dry_run: bool) -> Report:
        # A name in Shift_JIS, as from a Windows archive, arrives with bytes that can be neither stored nor printed.
        name = os.fsencode(file).decode(errors="replace")
        problems: list[tuple[int, Refusal]] = []

        def on_problem(line: int, refusal: Refusal) -> None:
            self.stderr.write(problem_line(name, line, refusal))
            if len(problems) < PROBLEMS_KEPT and not dry_run:
                problems.append((line, Refusal(refusal.code, refusal.message, place=refusal.place)))  # No traceback.

        with self.progress(Path(name).name) as on_progress:
            report = Report(name, on_problem=on_problem, on_progress=lambda rows: on_progress(rows, 0))
            try:
                run_import(self._importer(), Path(file), report=report, today=clock.today(), dry_run=dry_run)
            except KeyboardInterrupt:
                if report.has_stored:
                    report.refuse(1, stopped := Refusal("import_stopped", _stopped_half_way()))
                    self._record(file, report, [*problems, (1, stopped)])
                raise
        if not dry_run:
            self._record(file, report, problems)
        summary = _("%(name)s: %(added)s added, %(skipped)s already there, %(refused)s refused") % vars(report)
        self.stdout.write(summary + (_(" (dry run: nothing was stored)") if dry_run else ""))
        for tally in report.tallies:
            values = {"label": tally.label, "rows": f"{tally.rows:,}", "yen": format_yen(tally.yen)}
            self.stdout.write("  " * (1 + tally.is_part) + _("%(label)s: %(rows)s (%(yen)s)") % values)
        for note in report.notes:
            self.stdout.write(note)
        return report

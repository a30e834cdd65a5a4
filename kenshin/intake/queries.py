from collections.abc import Iterator
from pathlib import PurePath

from django.http import StreamingHttpResponse

from kenshin.common.tables.download import download
from kenshin.common.tables.rows import unprotected
from kenshin.intake.models import Import

# Not translated, so that they are known again whichever language the mended file comes back in.
REASON_COLUMNS = ["元の行 / line", "理由 / reason"]


def refused_rows(file: Import) -> tuple[list[str], Iterator[list[object]]]:
    """A table to mend and send again: each refused row as it came, after its line and the reason."""
    ours = len(REASON_COLUMNS) if file.header[: len(REASON_COLUMNS)] == REASON_COLUMNS else 0
    rows: Iterator[list[object]] = (
        [problem.line, f"{problem.code}: {problem.message}", *map(unprotected, problem.cells[ours:])]
        for problem in file.problems.order_by("pk").iterator()
    )
    return [*REASON_COLUMNS, *file.header[ours:]], rows


def refused_rows_download(file: Import, *, format: str) -> StreamingHttpResponse:
    return download(f"{PurePath(file.name).stem}-refused", *refused_rows(file), format=format)


def imported_before(file: Import) -> Import | None:
    """An earlier import of the same bytes that left nothing refused."""
    same = Import.objects.filter(digest=file.digest, kind=file.kind, state=Import.State.DONE, refused=0, pk__lt=file.pk)
    return same.order_by("pk").first()

"""Opening a table, whatever it was saved as. Memory does not grow with the file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from kenshin.common import limits
from kenshin.common.archives import is_zip
from kenshin.common.tables.decoding import encoding_of
from kenshin.common.tables.delimited import read_delimited
from kenshin.common.tables.header import Header, Layout
from kenshin.common.tables.rows import Row, Series
from kenshin.common.tables.workbook import open_workbook

T = TypeVar("T")


class Table(NamedTuple):
    layout: Layout
    rows: Iterator[Row]
    header: Header

    def series(self, columns: Sequence[str], parse: Callable[[str], T]) -> Series[T]:
        """A quick reader of two or more required columns that hold the same kind of value."""
        return Series(self.header.positions, columns, parse)


@contextmanager
def open_table(path: Path, *layouts: Layout) -> Iterator[Table]:
    """Open a table as whichever of the layouts its header fits."""
    limits.check_file(path)
    with ExitStack() as stack:
        if is_zip(path):
            header, lines = stack.enter_context(open_workbook(path, layouts))
        else:
            file = stack.enter_context(path.open(encoding=encoding_of(path), newline=""))
            header, lines = read_delimited(file, layouts)
        header.check()
        headings, positions, width = header.cells, header.positions, header.width
        # Files that were joined end to end repeat their header.
        rows = (Row(line, cells, positions, width) for line, cells in lines if cells != headings)
        yield Table(header.layout, rows, header)

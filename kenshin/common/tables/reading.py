"""Opening a table, whatever it was saved as. Memory does not grow with the file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from kenshin.common import limits
from kenshin.common.archives import is_zip
from kenshin.common.tables.decoding import encoding_of
from kenshin.common.tables.delimited import read_delimited, top_of_delimited
from kenshin.common.tables.header import Finder, Header, Layout, Numbered
from kenshin.common.tables.rows import CodedRow, Row, Series
from kenshin.common.tables.workbook import open_workbook, top_of_workbook

T = TypeVar("T")


class Table(NamedTuple):
    layout: Layout
    rows: Iterator[Row]
    header: Header

    def series(self, columns: Sequence[str], parse: Callable[[str], T]) -> Series[T]:
        """A quick reader of two or more required columns that hold the same kind of value."""
        return Series(self.header.positions, columns, parse)


@contextmanager
def open_table(path: Path, *layouts: Layout, finders: Sequence[Finder] = ()) -> Iterator[Table]:
    """Open a table as whichever of the layouts its header fits, or else as one of the finders takes it."""
    limits.check_file(path)
    with ExitStack() as stack:
        if is_zip(path):
            header, lines = stack.enter_context(open_workbook(path, layouts, finders))
        else:
            file = stack.enter_context(path.open(encoding=encoding_of(path), newline=""))
            header, lines = read_delimited(file, layouts, finders)
        header.check()
        headings, positions, width = header.cells, header.positions, header.width
        # Files that were joined end to end repeat their header.
        rows = (Row(line, cells, positions, width) for line, cells in lines if cells != headings)
        if codes := header.codes:
            rows = (CodedRow(line, cells, positions, width, codes) for line, cells in lines if cells != headings)
        yield Table(header.layout, rows, header)


def top_rows(path: Path) -> list[Numbered]:
    """The first rows of any table, with its titles, for a person to say what its columns are."""
    limits.check_file(path)
    if is_zip(path):
        return top_of_workbook(path)
    with path.open(encoding=encoding_of(path), newline="") as file:
        return top_of_delimited(file)

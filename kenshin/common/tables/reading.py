"""Opening a table, whatever it was saved as. Memory does not grow with the file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from kenshin.common import limits
from kenshin.common.archives import is_zip
from kenshin.common.tables._body import data_rows
from kenshin.common.tables._json_lines import is_json_lines, json_rows
from kenshin.common.tables.decoding import encoding_of
from kenshin.common.tables.delimited import read_delimited, top_of_delimited
from kenshin.common.tables.header import TITLE_ROWS, Finder, Header, Layout, Numbered, find_header
from kenshin.common.tables.rows import CodedRow, Row, Series, with_codes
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
def open_table(
    path: Path, *layouts: Layout, finders: Sequence[Finder] = (), check_totals: bool = True, mapped: bool = False
) -> Iterator[Table]:
    """Open a table as whichever of the layouts its header fits, or else as one of the finders takes it.

    Its rows come without units, totals and remarks, but for a total that disagrees, which fails `Row.check_width`.
    A bank's statement requires no column, so nothing tells these from its data, and it gets every row.
    With `mapped`, a file in another system's headings and codes is read by the mapping that staff saved for it.
    """
    limits.check_file(path)
    saved = None
    if mapped:
        from kenshin.common.tables._following import saved_mappings  # It needs the models.

        saved = saved_mappings(layouts)
    with ExitStack() as stack:

        def read() -> tuple[Header, Iterator[Numbered]]:
            if is_zip(path):
                return stack.enter_context(open_workbook(path, layouts, finders, mapped=saved))
            file = stack.enter_context(path.open(encoding=encoding_of(path), newline=""))
            if is_json_lines(file):
                rows = json_rows(file)
                return find_header([next(rows)], layouts, finders, mapped=saved), rows
            return read_delimited(file, layouts, finders, mapped=saved)

        header, lines = read()
        header.check()
        headings, positions, width = header.cells, header.positions, header.width
        if any(column.required for column in header.layout):
            rows = data_rows(header, lines, read_again=(lambda: read()[1]) if check_totals else None)
            if header.codes:
                rows = with_codes(rows, header.codes, ours_first=header.our_codes_first)
        else:
            codes = header.codes or {}
            rows = (CodedRow(line, cells, positions, width, codes) for line, cells in lines if cells != headings)
        yield Table(header.layout, rows, header)


def top_rows(path: Path) -> list[Numbered]:
    """The first rows of any table, with its titles, for a person to say what its columns are."""
    limits.check_file(path)
    if is_zip(path):
        return top_of_workbook(path)
    with path.open(encoding=encoding_of(path), newline="") as file:
        if is_json_lines(file):
            return [(turn, cells) for turn, (_line, cells) in enumerate(islice(json_rows(file), TITLE_ROWS + 1), 1)]
        return top_of_delimited(file)

"""Finding the header of a file by a saved mapping, and keeping mappings away from files in our own headings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from kenshin.common.models import ColumnMapping
from kenshin.common.refusal import Refusal
from kenshin.common.tables.header import Header, Layout, Mapped, Numbered, heading_key, own_header, own_names
from kenshin.common.tables.rows import code_key, has_figures


def saved_mappings(layouts: Sequence[Layout]) -> Mapped | None:
    """A mapping serves every layout whose required columns it gives: one of past bills also serves a comparison."""
    fitting = [
        (mapping, layout)
        for mapping in ColumnMapping.objects.order_by("-pk")
        for layout in layouts
        if (required := {column.name for column in layout if column.required}) and required <= mapping.positions.keys()
    ]
    return partial(_find, sorted(fitting, key=_closeness, reverse=True)) if fitting else None


def _closeness(pair: tuple[ColumnMapping, Layout]) -> tuple[bool, int, int]:
    mapping, layout = pair
    read = sum(column.name in mapping.positions for column in layout)
    return read == len(mapping.positions), sum(map(bool, mapping.headings)), read


def _find(fitting: Sequence[tuple[ColumnMapping, Layout]], rows: Sequence[Numbered], own: Header) -> Header | None:
    for mapping, layout in fitting:
        if mapping.has_headings:
            header = under_headings(mapping, layout, rows)
        else:
            header = _by_shape(mapping, layout, rows) if own.missing else None
        if header is None:
            continue
        if is_ours(own, header.positions) and own.line == header.line:
            return own._replace(mapping=mapping.name, codes=header.codes, our_codes_first=True)
        names = {column.name for column in layout}
        positions = dict(_added(mapping, header)) | {name: at for name, at in header.positions.items() if name in names}
        return header._replace(positions=positions)
    return None


def is_ours(own: Header, positions: Mapping[str, int]) -> bool:
    """Whether a file can be read with no mapping, and a mapping of these positions reads no heading but ours."""
    try:
        own.check()
    except Refusal:
        return False
    names = own_names(own.layout)
    return all(at < len(own.cells) and heading_key(own.cells[at]) in names for at in positions.values())


def _added(mapping: ColumnMapping, header: Header) -> Iterator[tuple[str, int]]:
    """The columns under our own headings that have joined those that were mapped."""
    mapped = set(map(heading_key, mapping.headings))
    for name, at in own_header(header.line, header.cells, header.layout).positions.items():
        if heading_key(header.cells[at]) not in mapped:
            yield name, at


def as_saved(mapping: ColumnMapping, layout: Layout) -> Header:
    codes = {column: {code_key(own): ours for own, ours in found.items()} for column, found in mapping.codes.items()}
    return Header(0, mapping.headings, layout, mapping.positions, mapping=mapping.name, codes=codes)


def under_headings(mapping: ColumnMapping, layout: Layout, rows: Sequence[Numbered]) -> Header | None:
    wanted = heading_places(mapping.headings)
    for line, cells in rows:
        # Other columns may have joined them, as those of a file of refused rows do.
        if (places := heading_places(cells)).keys() >= wanted.keys():
            moved = {at: places[heading] for heading, at in wanted.items()}
            positions = {name: moved[at] for name, at in mapping.positions.items()}
            return as_saved(mapping, layout)._replace(line=line, cells=cells, positions=positions)
    return None


def _by_shape(mapping: ColumnMapping, layout: Layout, rows: Sequence[Numbered]) -> Header | None:
    """A file with no headings. If its first full row has no figure, it has headings, and is some other file."""
    line, cells = next((row for row in rows if len(row[1]) == len(mapping.headings)), (0, []))
    return as_saved(mapping, layout)._replace(line=line, absent=True) if has_figures(cells) else None


def heading_places(headings: Sequence[str]) -> dict[tuple[str, int], int]:
    """The position of each heading, which is told from others of the same words by its turn."""
    places: dict[tuple[str, int], int] = {}
    turns: dict[str, int] = defaultdict(int)
    for at, heading in enumerate(headings):
        if key := heading_key(heading):
            turns[key] += 1
            places[key, turns[key]] = at
    return places

"""How findings differ. A later release may add fields, and columns or rows of zeros after those that a table had."""

import re


def differences(expected, found, place=""):
    if isinstance(expected, dict) and isinstance(found, dict):
        for key, value in expected.items():
            if key in found:
                yield from differences(value, found[key], f"{place}/{key}")
            else:
                yield f"{place}/{key} is gone"
    elif isinstance(expected, list) and isinstance(found, list):
        if expected and isinstance(expected[0], list):
            added = [row for row in found[len(expected) :] if not _is_zeros(row)]
            found = [now[: len(row)] for row, now in zip(expected, found, strict=False)] + added
        if len(expected) != len(found):
            yield f"{place} had {len(expected)} items and has {len(found)}: {found[len(expected) :]}"
        for index, (value, now) in enumerate(zip(expected, found, strict=False)):
            yield from differences(value, now, f"{place}/{index}")
    elif (type(expected), expected) != (type(found), found):
        yield f"{place} was {expected!r} and is {found!r}"


def _is_zeros(row):
    figures = [float(cell) for cell in row if re.fullmatch(r"-?\d+(\.\d+)?", cell)]
    return bool(figures) and not any(figures)

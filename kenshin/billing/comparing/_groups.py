"""The differences of a comparison, counted by what they have in common."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from kenshin.billing.comparing._causes import Explained, Finding


class CauseGroup(NamedTuple):
    """`bills` have this finding as their own cause, and `also` have it beside another. `yen` is theirs less ours.

    For bills that cannot be rated, `example` has the first one's contract id, month and details.
    """

    finding: Finding
    bills: int = 0
    also: int = 0
    yen: int = 0
    example: tuple[int | None, str, dict[str, Any]] | None = None

    @classmethod
    def read(cls, data: Any) -> "CauseGroup":
        return cls(Finding._make(data[0]), *data[1:])


def groups_of(explained: Iterable[Explained]) -> list[CauseGroup]:
    return merged(_single_groups(explained))


def _single_groups(explained: Iterable[Explained]) -> Iterator[CauseGroup]:
    for one in explained:
        if one.ours is None:
            yield CauseGroup(one.findings[0], 1, 0, 0, (one.contract_id, one.theirs.month, one.held or {}))
        else:
            yield CauseGroup(one.findings[0], 1, 0, one.theirs.total - one.ours)
            yield from (CauseGroup(finding, 0, 1) for finding in one.findings[1:])


def merged(groups: Iterable[CauseGroup]) -> list[CauseGroup]:
    """Those that differ come before those that cannot be rated, and the largest first."""
    found: dict[Finding, CauseGroup] = {}
    for group in groups:
        if old := found.get(group.finding):
            group = CauseGroup(
                old.finding, old.bills + group.bills, old.also + group.also, old.yen + group.yen, old.example
            )
        found[group.finding] = group
    return sorted(found.values(), key=lambda one: (one.example is not None, -one.bills - one.also, one.finding))

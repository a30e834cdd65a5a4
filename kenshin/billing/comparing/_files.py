"""A comparison that stores nothing: its chunks wait in a temporary folder, and every core takes some."""

import json
import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path
from typing import Any

from kenshin.billing.comparing._causes import Explained, explain
from kenshin.billing.comparing._differences import rate_chunk
from kenshin.billing.comparing._groups import CauseGroup, groups_of, merged
from kenshin.billing.comparing._slips import find_slips
from kenshin.billing.comparing._theirs import SortedBills, TheirBill
from kenshin.common import parallel
from kenshin.common.commands import OnProgress
from kenshin.tariffs.queries import Catalog


class FolderComparison:
    def __init__(self, bills: SortedBills, *, folder: Path, processes: int, today: date) -> None:
        self._folder, self._processes, self._today = folder, processes, today
        self._catalog = Catalog()
        self._count = 0
        for chunk in bills.chunks():
            self._path("theirs", self._count).write_text(json.dumps(chunk))
            self._count += 1

    def run(self, progress: Callable[[], AbstractContextManager[OnProgress]]) -> list[CauseGroup]:
        def rated(number: int) -> Any:
            bills = list(map(TheirBill._make, self._read("theirs", number)))
            return rate_chunk(bills, catalog=self._catalog, today=self._today)

        def explained(number: int) -> Any:
            found = list(explain(self._read("rated", number)["mismatches"], slips=slips, catalog=self._catalog))
            records = "".join(json.dumps(_record(one)) + "\n" for one in found)
            return {"groups": groups_of(found), "records": records}

        self._on_every_core("rated", rated, progress())
        slips = find_slips(self._all("rated"), catalog=self._catalog)
        self._on_every_core("explained", explained, progress())
        return merged(CauseGroup.read(group) for chunk in self._all("explained") for group in chunk["groups"])

    def json_lines(self) -> Iterator[str]:
        """Many at a time, by supply point and month."""
        return (chunk["records"] for chunk in self._all("explained") if chunk["records"])

    def _on_every_core(
        self, step: str, work: Callable[[int], Any], progress: AbstractContextManager[OnProgress]
    ) -> None:
        claimed = multiprocessing.get_context("fork").Value("i", 0)

        def do(number: int) -> None:
            (unfinished := self._path("unfinished", number)).write_text(json.dumps(work(number)))
            unfinished.replace(self._path(step, number))

        def do_next() -> bool:
            with claimed.get_lock():
                number, claimed.value = claimed.value, claimed.value + 1
            if number < self._count:
                do(number)
            return bool(number < self._count)

        with parallel.helpers(do_next, count=min(self._processes, self._count) - 1), progress as on_progress:
            while do_next():
                on_progress(min(claimed.value, self._count), self._count)
        for number in range(self._count):
            if not self._path(step, number).exists():  # Its helper died.
                do(number)

    def _path(self, step: str, number: int) -> Path:
        return self._folder / f"{number}.{step}"

    def _read(self, step: str, number: int) -> Any:
        return json.loads(self._path(step, number).read_text())

    def _all(self, step: str) -> Iterator[Any]:
        return (self._read(step, number) for number in range(self._count))


def _record(one: Explained) -> dict[str, Any]:
    first, *others = one.findings
    record = {
        "supply_point": one.theirs.supply_point,
        "month": one.theirs.month[:7],
        "theirs": one.theirs.total,
        "ours": one.ours,
        "cause": first.cause,
    }
    if first.cause in ("unit", "levy") and first.yen:
        record["yen_per_kwh"] = first.yen
    if others:
        record["also"] = list(dict.fromkeys(finding.cause for finding in others))
    return record

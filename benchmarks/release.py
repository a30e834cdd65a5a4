"""Today's bill run beside an earlier commit's, on copies of one book that the earlier commit built."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.harness import heading, show

LAST_RELEASE = "70051d2"
ROUNDS = 3
_TODAY = Path(__file__).parents[1]
# These run under either commit's code, so they use only what both have. Opening a home migrates it.
_OPEN = """
import sys
from pathlib import Path
from benchmarks.harness import installation, kenshin
with installation(Path(sys.argv[1])):
    from benchmarks import book
"""
_BUILD = _OPEN + "    book.build(int(sys.argv[2]))"
_UPGRADE = _OPEN + "    book.settle_down()"
_BILL = """
    from kenshin.billing.models import Bill
    from django.db.models import Count, Sum
    book.settle_down()
    seconds = kenshin("run_billing", today=book.MEASURED).seconds
    print(seconds, *Bill.objects.filter(billed_on=book.MEASURED).aggregate(n=Count("pk"), yen=Sum("total")).values())
"""


def measure(size: int, *, against: str = LAST_RELEASE) -> None:
    heading(f"Bill run beside {against}, {size:,} contracts")
    with tempfile.TemporaryDirectory(prefix="kenshin-bench-") as folder:
        earlier, homes = Path(folder, "code"), [Path(folder, name) for name in ("then", "now", "copy")]
        earlier.mkdir()
        archive = subprocess.run(["git", "archive", against], cwd=_TODAY, check=True, stdout=subprocess.PIPE)
        subprocess.run(["tar", "x"], cwd=earlier, check=True, input=archive.stdout)
        _run(earlier, _BUILD, homes[0], size)
        _copy(homes[0], homes[1])
        _run(_TODAY, _UPGRADE, homes[1])

        rates: dict[Path, list[float]] = {earlier: [], _TODAY: []}
        billed = set()
        for round_ in range(ROUNDS):
            # Each goes first in turn, since a machine's speed drifts.
            for code, home in [(earlier, homes[0]), (_TODAY, homes[1])][:: -1 if round_ % 2 else 1]:
                _copy(home, homes[2])
                seconds, bills, yen = _run(code, _OPEN + _BILL, homes[2]).split()
                rates[code].append(int(bills) / float(seconds))
                billed.add((int(bills), int(yen)))
                shutil.rmtree(homes[2])
    if len(billed) > 1 or min(billed)[0] != size:
        raise SystemExit(f"Each run should have billed every contract, for the same yen: {billed}")
    for name, each in ((against, rates[earlier]), ("today", rates[_TODAY])):
        show(f"{name}, median of {ROUNDS}", f"{median(each):,.0f} bills/s", f"{min(each):,.0f} to {max(each):,.0f}")
    show("today's rate", f"{median(rates[_TODAY]) / median(rates[earlier]):.2f}×")


def _run(code: Path, script: str, *arguments: object) -> str:
    command, environment = [sys.executable, "-c", script, *map(str, arguments)], os.environ | {"PYTHONPATH": str(code)}
    return subprocess.run(command, cwd=code, env=environment, check=True, text=True, stdout=subprocess.PIPE).stdout


def _copy(home: Path, to: Path) -> None:
    """With its owners, which PostgreSQL checks. It is on disk before a run is timed."""
    subprocess.run(["cp", "-a", home, to], check=True)
    os.sync()

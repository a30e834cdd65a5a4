"""Record PySAM's energy charges for the tests' time-of-use tariffs, so that the tests do not need PySAM."""

import json
from importlib.metadata import version

from benchmarks.harness import installation


def main() -> None:
    from benchmarks.baselines import _OPEN_TIER, _energy_charges
    from tests.billing.oracle.lines import bands_of_day
    from tests.tariffs.rating.time_of_use import MONTHS, RECORDED, SEEDS, household, tariff

    def schedule(keys: dict[str, object], *, weekday: int) -> list[list[int]]:
        days = [next(day for day in month if day.weekday() == weekday) for month in MONTHS]
        return [[band + 1 for band in bands_of_day(keys, day, set())[::2]] for day in days]

    years = []
    for seed in SEEDS:
        keys = tariff(seed)
        table = [[n, 1, _OPEN_TIER, 0, float(band["price"]), 0] for n, band in enumerate(keys["bands"], 1)]
        weekday, weekend = schedule(keys, weekday=0), schedule(keys, weekday=6)
        _, charges = _energy_charges(list(household(seed)), table=table, weekday=weekday, weekend=weekend)
        years.append(" ".join(f"{yen:.2f}" for yen in charges))
    source = f"Utilityrate5 of NREL's PySAM {version('nrel-pysam')}"
    RECORDED.write_text(json.dumps({"source": source, "yen_by_month": years}, indent=1) + "\n")


if __name__ == "__main__":
    with installation():
        main()

"""Damaged files give a refusal or a result, never a traceback."""

import re
from collections import Counter
from datetime import date
from random import Random

import pytest

from kenshin.common.imports import Report, run_import
from kenshin.common.refusal import Refusal
from kenshin.metering.formats.household import read_household
from kenshin.metering.imports.usage import import_usage
from tests.factories import as_csv, half_hour_rows, point
from tests.support.usage_files import P, daily, daily_name, kansai, month_of, monthly, monthly_name, tepco, zipped

ROUNDS = 100
ODD = [
    *["-", ".", "0", "00", "2", "49", "-1", "-0", "1e5", "1E-9", "NaN", "9999.999", "999999999999", "²", "٣", "１"],
    *["24:00", "99:99", "02/29", "19000101", "21991231", "99991231"],
    *["", " ", "\0", "\n", '"', ",", "<", "&", "&#0;", "&#10;", "<a/>", "<!--", "%s", "\\", "9" * 5000],
]
HALF_HOURS = as_csv(half_hour_rows(P, ["0.125", "1"]))
MONTH = monthly(month_of(days=2, slots=["0.1", "0.2"]), month_of(point(2), days=0))


def damaged(random, data):
    for _fault in range(random.choice([1, 1, 1, 2, 3])):
        at, words = random.randrange(len(data) + 1), list(re.finditer(rb"[\w.:-]+", data))
        match random.randrange(8):
            case 0:
                data = data[:at]
            case 1:
                data = data[:at] + random.randbytes(1) + data[at + 1 :]
            case 2:
                data = data[:at] + data[max(0, at + random.randint(-80, 80)) :]
            case _ if words:
                values = [word for word in words if word[0][:1].isdigit()]
                word = random.choice(values if values and random.random() < 0.8 else words)
                data = data[: word.start()] + random.choice(ODD).encode() + data[word.end() :]
    return data


IMPORTED = {
    monthly_name(): MONTH.encode(),
    daily_name(): daily({P: ["0.1"] * 48, point(2): [None] * 48}, slots=range(2)).encode(),
    "message.zip": zipped({monthly_name(): MONTH}),
    "half-hours.csv": HALF_HOURS.encode(),
    "readings.csv": f"supply_point,from,to,kwh\n{P},20241110,20241209,260\n{P},20241210,20250109,1\n".encode(),
    "tepco.csv": tepco().encode("cp932"),
}


@pytest.mark.parametrize("name", IMPORTED)
def test_no_damage_crashes_the_import(db, tmp_path, name):
    random, codes, added = Random(name), Counter(), 0
    for _round in range(ROUNDS):
        (tmp_path / name).write_bytes(damaged(random, IMPORTED[name]))
        report = Report(name, on_problem=lambda line, refusal: codes.update([refusal.code]))
        run_import(import_usage, tmp_path / name, report=report, today=date(2025, 1, 1), dry_run=True)
        added += report.added
    assert added and len(codes) > 1


HOUSEHOLD = {"tepco": tepco(), "kansai": kansai(), "ours": HALF_HOURS, "days": "date,kwh\n20241201,1\n20241202,2\n"}


@pytest.mark.parametrize("form", HOUSEHOLD)
def test_no_damage_crashes_the_simulators_reader(tmp_path, form):
    random, outcomes = Random(form), set()
    for _round in range(ROUNDS):
        (tmp_path / "file").write_bytes(damaged(random, HOUSEHOLD[form].encode()))
        try:
            outcomes.add(bool(read_household(tmp_path / "file").months()))
        except Refusal as refusal:
            outcomes.add(refusal.code)
    assert True in outcomes and len(outcomes) > 3

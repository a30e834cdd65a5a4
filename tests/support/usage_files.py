"""Invented files in the layouts of consumer portals and of the grid operator."""

import io
import tempfile
import zipfile
from datetime import date, timedelta
from pathlib import Path

from tests.factories import command, point

P = point(1)
ENDS = [f"{(slot + 1) // 2:02}:{(slot + 1) % 2 * 30:02}" for slot in range(48)]
STARTS = ["00:00", *ENDS[:-1]]


def tepco(day="2024/12/01", values=("0.25",) * 48, number=P):
    header = "お客さま番号,事業所コード,ご請求番号,供給地点特定番号,年月日,曜日,休祝日,契約メニュー,ご使用量,売電量"
    rows = [f"1,2,3,{number},{day} {end},日,○,従量電灯B,{kwh}," for end, kwh in zip(ENDS, values, strict=True)]
    return "\r\n".join([header, *rows, ""])


def kansai(days=("01/01", "12/31"), period="2024年12月31日 ～ 2025年1月1日"):
    title = [
        "お客さま番号：1",
        "ご使用場所：見本市",
        f"データ抽出対象期間：{period}",
        "※参考値です",
        "1時間ごとの使用量",
    ]
    header = "," + ",".join(f"{hour}-{hour + 1}時" for hour in range(24))
    rows = [f'" {day}"' + ",0.5" * 24 for day in days]
    return "\r\n".join([*title, header, "抽出期間合計" + ",1.0" * 24, *rows, ""])


def tag(name, *parts):
    return "" if parts == (None,) else f"<{name}>{''.join(map(str, parts))}</{name}>"


def message(kind, *body):
    envelope = tag("SBD-MSG", tag("JPMGRP", "<JPMGH/>", tag("JPTRM", tag("JP00002", kind), *body)))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{envelope}\n'


def month_of(number=P, *, total=260, slots=("0.18",) * 48, first="2024-11-10", days=30):
    """A supply point of a monthly message, each day with these half-hours. With no days, data is not given."""
    rows = [tag("JPMR00014", tag("JP06219", f"{n:02}"), tag("JP06424", kwh)) for n, kwh in enumerate(slots, 1)]
    dates = [date.fromisoformat(first) + timedelta(days=n) for n in range(days)]
    listed = [tag("JPMR00013", tag("JP06423", f"{day:%Y%m%d}"), tag("JPM00014", *rows)) for day in dates]
    data = [tag("JPM00013", *listed), tag("JP06426", total)] if days else []
    head = [tag("JP06400", number), tag("JP06120", "見本 花子"), tag("JP06404", 1), tag("JP06405", int(not days))]
    return tag("JPMR00010", *head, *data)


def monthly(*points):
    return message("1220", tag("JP06401", "202412"), tag("JPM00010", *points))


def daily(values, *, day="20241209", slots=range(48)):
    """`values` has each supply point's 48 kWh. None was not collected, and comes with a figure to be ignored."""

    def row(number, kwh):
        return tag("JPMR00011", tag("JP06400", number), tag("JP06122", int(kwh is None)), tag("JP06125", kwh or 0))

    def half_hour(n):
        rows = [row(number, kwh[n]) for number, kwh in values.items()]
        return tag("JPMR00010", tag("JP06219", f"{n + 1:02}"), tag("JPM00011", *rows))

    return message("1120", tag("JP06116", day), tag("JPM00010", *map(half_hour, slots)))


def monthly_name(update=0, split=0):
    return f"W5122020241210{update:02}{split:05}.xml"


def daily_name(update=0, split=0):
    return f"W41120202412090000{update:02}{split:04}.xml"


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def deliver(content, name=None, *, status=0):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name or monthly_name())
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        result = command("import_usage", path, status=status)
    return result._replace(err=result.err.replace(str(path), "FILE"))

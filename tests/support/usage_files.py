"""Invented files in the layouts of consumer portals and of the grid operator."""

from tests.factories import point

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

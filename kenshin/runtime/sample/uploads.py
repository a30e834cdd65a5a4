"""A file of contracts that has been through a spreadsheet, and awaits confirmation with three rows refused."""

from django.contrib.auth.models import User
from django.utils import translation

from kenshin.common.uploads import spooled
from kenshin.intake.operations import receive
from kenshin.intake.running import run_uploads
from kenshin.runtime.sample import people
from kenshin.runtime.sample.state import Sample

_HEADER = "供給地点特定番号,お客さま番号,氏名,メールアドレス,住所,料金プラン,契約電流,検針日,供給開始日,支払方法"


def fill(sample: Sample) -> None:
    day = f"{sample.today:%Y/%m/%d}"
    rows = [
        [
            *(f"03-0099-0000-0000-0000-{n:04}", f"99000{n}", name.written, f"{name.latin}@example.com"),
            *(people.address(sample.random, "tokyo"), "スタンダードS", "３０アンペア", "10", day, "振込"),
        ]
        for n, name in enumerate(people.japanese_names(sample.random, 8), 1)
    ]
    rows[2][0], rows[4][6], rows[5][8] = "3.00E+20", "35A", "01/02/2024"
    lines = ["代理店からの引継ぎ契約", "", _HEADER, *map(",".join, rows), ""]
    with translation.override("ja"), spooled(["\r\n".join(lines).encode("utf-8-sig")]) as path:
        user = User.objects.filter(is_superuser=True).earliest("pk")
        receive(path, name="引継ぎ契約.csv", user=user, preview=True, check_allowed=lambda kind: None)
    run_uploads(today=lambda: sample.today)

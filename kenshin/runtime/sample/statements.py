"""Two statements from banks' websites: one that awaits confirmation, and one whose columns must be mapped."""

from django.contrib.auth.models import User
from django.utils import translation

from kenshin.billing.models import OpenItem, Payment
from kenshin.common.refusal import Refusal
from kenshin.common.uploads import spooled
from kenshin.intake.operations import keep_for_mapping, receive
from kenshin.intake.running import run_uploads
from kenshin.runtime.sample.state import Sample


def fill(sample: Sample) -> None:
    day = f"{sample.today:%Y/%m/%d}"
    owing = OpenItem.objects.select_related("customer").order_by("-due_on", "pk")[:3]
    entered = Payment.objects.filter(reference__startswith="listed:", paid_on=sample.today).order_by("pk")[:1]
    sums = [*((item.customer, item.owed) for item in owing), *((one.customer, one.amount) for one in entered)]
    rows = [f"{day},振込,{customer.number} {customer.kana},,{yen}" for customer, yen in sums]
    rows += [f"{day},振込,レイジ タロウ,,7150", f"{day},利息,,,18", f"{day},手数料,,660,"]
    files = {
        "みほん銀行.csv": ["日付,摘要,摘要内容,支払い金額,預かり金額", *rows],
        "れいじ信用金庫.csv": [
            "れいじ信用金庫 本店",
            "伝票日,お相手,CD,円貨",
            f"{day},レイジ ハナコ,C,8120",
            f"{day},テスウリヨウ,D,110",
        ],
    }
    user = User.objects.filter(is_superuser=True).earliest("pk")
    for name, lines in files.items():
        with translation.override("ja"), spooled(["\r\n".join([*lines, ""]).encode("utf-8-sig")]) as path:
            try:
                receive(path, name=name, user=user, preview=True, check_allowed=lambda kind: None)
            except Refusal as refusal:
                keep_for_mapping(path, name=name, user=user, refusal=refusal)
    run_uploads(today=lambda: sample.today)

"""The important matters describe a plan of any shape."""

from datetime import date

import pytest

from kenshin.contracts.documents.editing import paragraphs_of, reword
from kenshin.contracts.documents.matters import current_matters
from kenshin.contracts.documents.wording import clauses
from kenshin.tariffs.models import Plan, Policy, WordingChange
from kenshin.tariffs.queries import Catalog
from tests.contracts.test_documents import TODAY, matters_of, words
from tests.contracts.test_true_matters import present
from tests.factories import with_file
from tests.support.pdf import missing
from tests.support.shapes import load_shapes

MIXED = """
[options.stay]
name = "継続割"
term_months = 12
fee_on_leaving = true
mid_term_fee = [{ up_to = 6, yen = 5000 }, { yen = 10000 }]

[options.bank]
name = "口座振替割引"
earned_by = "debit"

[plans.mixed]
name = "混合プラン"
area = "tokyo"
size = "kva"
[[plans.mixed.versions]]
effective_on = 2024-04-01
base = { per_unit = "300.00" }
halve_unused = false
spot = { loss_percent = "6.9", cap = "40.00" }
proration = "thirty"
discounts = { stay = { per_kwh = "1.00" }, bank = 55 }
fees = { debit = 110 }
[[plans.mixed.versions]]
effective_on = 2025-04-01
reason = "economy"
starts = "next_period"
base = { per_unit = "300.00" }
spot = { loss_percent = "6.9" }
"""
# For each plan, what its matters must say, and what they must not.
TRUE_AND_FALSE = {
    "west-home": (
        """最低料金、電力量料金、燃料費調整額、再生 522.58円/月（最初の15kWhまで） 1契約あたりの金額
        3回のご請求 でんき安心サポート（ご加入の場合）330円/月 いずれも定めません 60Hz""",
        "基本料金 半額 燃料価格 契約電流は リスク",
    ),
    "shop": (
        """1kVAにつき311.75円/月 契約容量は、1kVAから49kVAまで 前月の1日から1か月間 11.60円
        上限はありません 以降の最初の検針日から適用し""",
        "燃料 契約電流",
    ),
    "power": ("動力 交流3相3線式200Vです 契約電力は、0.5kWから 14.43円/kWh", "電灯や小型機器をお使い"),
    "night": ("12か月のあいだ 休日とする日 8%割引（上限3,300円/月） 割合で定める割引", "契約電流 リスク"),
    "spot": (
        "数倍になることがあります。単価に上限はありません サービス料、託送従量料金 単価は固定ではありません",
        "単価が変わることはありません 半額 は、基本料金を日割り",
    ),
    "bundle": ("基本料金、定額料金、電力量料金、電源調達調整費 契約電流は、30A", "1契約あたりの金額 燃料"),
    "mixed": (
        """40.00円/kWhとして計算 2025年4月1日からの料金表この料金プランの単価は 基本料金は全額 30日で日割り
        解約される場合にもかかります 6kVA（kW）を超える場合10,000円 口座振替でのお支払いの手数料
        口座振替割引（条件を満たす月） 初回の振替で 「税抜」と記載した価格 どの料金表にも共通""",
        "解約金はありません",
    ),
}


@pytest.fixture(autouse=True)
def _shapes(db, today):
    today(TODAY)
    load_shapes()


def test_each_shape_says_what_is_true_of_it_and_nothing_else():
    with_file("load_catalog", MIXED)

    for code, (true, false) in TRUE_AND_FALSE.items():
        text = words(code)
        assert (code, missing(text, *true.split()), present(text, *false.split())) == (code, [], [])


def test_a_market_plans_risk_comes_first_in_a_box():
    first = matters_of("spot").content["en"]["sections"][0]

    assert (first["key"], first["boxed"]) == ("risk", True) and "no cap" in first["blocks"][0]["text"]


def test_the_retailers_own_due_day_and_first_of_the_month_are_stated():
    policy = Policy.current()
    policy.due_day_of_month, policy.first_counts_as_previous_month = 27, True
    policy.save()

    assert not missing(words("shop"), "最初に来る毎月27日", "検針日が毎月1日のお客さま")


def test_staff_can_open_every_paragraph_and_reword_a_charges_clause():
    with_file("load_catalog", MIXED)
    for section in ("adjustments", "leaving", "supply", "charges"):
        change = WordingChange(section=section, effective_on=date(2024, 12, 1))
        names = {each.name for each in paragraphs_of(change, today=TODAY, catalog=Catalog())}
        assert names <= {*clauses()[section], "addition"}

    assert {"unused", "timed"} <= names
    reword(change, texts={"unused": ("ご使用がない月の基本料金は半額といたします。", "")}, catalog=Catalog())
    shown = {plan.code: str(current_matters(plan, today=TODAY, draft=change).content) for plan in Plan.objects.all()}
    assert "半額といたします" in shown["night"] and "半額といたします" not in shown["spot"]

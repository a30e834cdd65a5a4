import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.apps import apps

from kenshin.tariffs.catalog.loader import BUNDLED
from kenshin.tariffs.models import Adjustment, Levy, Plan, PlanVersion, Policy, Retailer, WordingChange
from tests.factories import FIXTURES, add_contract, add_reading, bill_now, command, with_file
from tests.support.tariffs import AQUA

PLAN = """\
[plans.p]
name = "P"
area = "tokyo"

[[plans.p.versions]]
effective_on = 2024-04-01
base = { 10 = "300.00", 15 = "450.00" }
tiers = [
  { up_to = 120, price = "29.80" },
  { up_to = 300, price = "36.40" },
  { price = "40.49" },
]
"""
REVISION = (FIXTURES / "revision.toml").read_text()
WORDING = """\
[[wording]]
effective_on = 2025-01-27
reason = "law"
clause = "第5条"
old_text = "旧"
new_text = "新"
"""


def load(text, *args, status=0):
    return with_file("load_catalog", text, *args, status=status)


def refusal(text):
    return load(text, status=1).err


def stored():
    return {model: list(model.objects.values()) for model in apps.get_app_config("tariffs").get_models()}


def test_loading_every_file_twice_changes_nothing_not_even_the_history(catalog):
    add_contract(plan=AQUA)
    files = [FIXTURES / f"{name}.toml" for name in ("retailer", "metering", "revision", "plan-end")]
    command("load_catalog", *files)
    load(WORDING)
    once = stored()

    command("load_catalog", BUNDLED, *files)
    load(WORDING)

    assert stored() == once
    assert Plan.objects.get(code=AQUA).ends_on == date(2025, 10, 1)


def test_a_fault_at_the_end_leaves_nothing_of_the_file(db):
    refusal('[levy]\n2024 = "3.49"\n' + PLAN + "fees = { cash = 1 }\n")

    assert not any(stored().values())


def test_a_dry_run_sees_earlier_files_and_stores_nothing(db):
    result = command("load_catalog", BUNDLED, FIXTURES / "revision.toml", "--dry-run")

    assert "Aqua Energy 100, prices from 1 April 2025" in result.out
    assert not any(stored().values())


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("tiers =", "teirs =", '8: unknown_key: plans.p.versions[1].teirs: "teirs" is not known. Use one of: tiers.'),
        ("up_to = 300", "up_to = 100", "10: tiers_out_of_order"),
        ("up_to = 300", "up_to = 120", "10: tiers_out_of_order"),
        ("up_to = 300,", "", "8: gap"),
        ("{ price", "{ up_to = 400, price", "8: gap"),
        ("15 =", "20 =", "7: gap"),
        ("15 =", "25 =", "7: unknown_reference"),
        ('"36.40"', '"36.405"', "10: invalid_number"),
        ('"36.40"', "-36.40", "10: invalid_number"),
        ('"36.40"', "nan", "10: invalid_number"),
        ('"36.40"', "9" * 5000, "10: invalid_number"),
        ('"36.40"', '"36,40"', "10: invalid_number"),
        ("2024-04-01", '"1/4/2024"', "6: ambiguous_date"),
        ("effective_on = 2024-04-01", "", "5: missing_key"),
        ('"tokyo"', '"tokio"', "3: invalid_value"),
        ('"P"', '"P', "2: invalid_toml"),
        ('"P"', '""', "2: invalid_value"),
        ('name = "P"', 'name = "P"\nrider_of = "q"', "3: unknown_reference"),
        ("base =", 'adjustments = ["fuel"]\nbase =', "7: unknown_reference"),
        ("[[plans.p.versions]]", "[plans.p.versions]", "5: invalid_value"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_its_line(db, old, new, expected):
    assert refusal(PLAN.replace(old, new)).startswith(f"FILE:{expected}")


def test_no_value_of_the_wrong_kind_or_size_gets_past_as_a_traceback(catalog):
    text = (FIXTURES / "metering.toml").read_text() + WORDING + PLAN
    text += '[terms]\ndue_days = 30\n[options.o]\nname = "O"\nterm_months = 24\n[levy]\n2030 = "1"\n'
    values = list(re.finditer(r'(?<== )("[^"]*"|[\d-]+)', text))
    wrong = ["true", "[]", "{}", '"\\u0000"', "9999999", "-1", "9999-12-31", "12:00:00", "1e400"]
    assert len(values) > 20

    for index, value in enumerate(values):
        for other in wrong[index % 3 :: 3]:
            changed = text[: value.start()] + other + text[value.end() :]
            # The last table is always refused, so each try starts from the same rows.
            assert re.fullmatch(r"FILE:\d+: \w+: .+\n", refusal(changed + "[[wording]]\n"))


def test_a_missing_file_and_a_folder_are_reported_and_the_next_file_is_loaded(db, tmp_path):
    result = command("load_catalog", tmp_path / "none.toml", tmp_path, FIXTURES / "retailer.toml", status=1)

    assert [line.split(": ")[1] for line in result.err.splitlines()] == ["file_error", "file_error"]
    assert Retailer.objects.exists()


def test_bare_numbers_stay_exact(db):
    load("[levy]\n2024 = 3.49\n" + PLAN.replace('"29.80"', "29.8").replace('"300.00"', "1_247.10"))

    version = PlanVersion.objects.get()
    assert (version.tiers[0]["price"], version.base["10"]) == ("29.80", "1247.10")
    assert Levy.objects.get().unit == Decimal("3.49")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_file_saved_by_notepad_reads_the_same(db, tmp_path, encoding):
    path = tmp_path / "notepad.toml"
    path.write_text((FIXTURES / "retailer.toml").read_text(), encoding=encoding, newline="\r\n")

    command("load_catalog", path)

    assert Retailer.current().name == "みほん電力株式会社"


@pytest.mark.parametrize(
    ("text", "day", "too_soon", "earliest"),
    [
        (REVISION, "2025-04-01", "2025-01-26", "2025-01-27"),
        (WORDING, "2025-01-27", "2025-01-26", "2025-01-27"),
        ("[plans.aqua-energy-100]\nends_on = 2025-10-01", "2025-10-01", "2025-06-28", "2025-06-29"),
        ("[plans.standard-s]\nends_on = 2025-10-01", "2025-10-01", "2025-06-28", "2025-06-29"),
    ],
    ids=["version", "wording", "end", "end of the base plan"],
)
def test_a_day_too_little_notice_is_refused_and_the_earliest_day_is_named(catalog, text, day, too_soon, earliest):
    add_contract(plan=AQUA)

    assert re.match(rf"FILE:\d: notice_too_short: .*\({earliest}\)", refusal(text.replace(day, too_soon)))
    load(text.replace(day, earliest))


def test_after_notice_on_31_august_a_plan_runs_through_february(catalog, today):
    add_contract(plan=AQUA)
    today("2025-08-31")

    assert "notice_too_short" in refusal("[plans.aqua-energy-100]\nends_on = 2026-02-28")
    load("[plans.aqua-energy-100]\nends_on = 2026-03-01")


def test_a_plan_without_customers_needs_no_notice(catalog):
    add_contract(plan="standard-s")

    load(REVISION.replace("2025-04-01", "2024-12-01"))

    assert PlanVersion.objects.filter(plan__code=AQUA, status="published").count() == 2


def test_a_correction_replaces_the_version_and_lists_the_bills_that_it_affects(catalog):
    for n, plan in enumerate([AQUA, "standard-s"], 1):
        add_reading(add_contract(n, plan=plan))
    aqua, _other = bill_now()
    text = REVISION.replace("2025-04-01", '2024-04-01\ncorrection = "Mistyped"')

    result = load(text)
    command("load_catalog")

    assert re.findall(r"affects bill (\S+)", result.out) == [aqua["number"]]
    wrong, right = PlanVersion.objects.filter(plan__code=AQUA)
    assert (wrong.status, right.status, right.replaces) == ("replaced", "published", wrong)
    assert "affects" not in load(text).out


def test_a_formula_that_customers_are_billed_by_changes_only_as_a_correction(catalog):
    add_contract(plan="standard-s")
    load("[adjustments.air-water-fuel]\nbase_price = 80800")
    text = "[adjustments.tokyo-fuel]\nbase_price = 80000\n"

    assert "notice_too_short" in refusal(text)
    load(text + 'correction = "Mistyped"')
    assert Adjustment.objects.get(code="tokyo-fuel").correction == "Mistyped"


def test_a_file_sets_the_general_terms_and_a_plans_wording(catalog):
    load("[terms]\nsecond_approver = false\n" + WORDING.replace("[[wording", "[[plans.standard-s.wording"))

    assert not Policy.current().second_approver
    assert WordingChange.objects.get(status="published").plan.code == "standard-s"


def test_the_example_in_the_manual_loads(db):
    manual = (Path(__file__).parents[2] / "docs/catalog.md").read_text()

    load(re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1])

    assert PlanVersion.objects.get().adjustments == ["home-fuel"]


def test_a_choice_may_be_typed_in_capitals_or_full_width(db):
    load(PLAN.replace('"tokyo"', '"Ｔｏｋｙｏ"'))

    assert Plan.objects.get().area == "tokyo"

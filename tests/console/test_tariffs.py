import csv
import io
import re
from datetime import date
from decimal import Decimal

import pytest
from django.test import Client
from django.urls import reverse

from kenshin.billing.impact.operations import plan_impact, run_impact
from kenshin.billing.models import Impact
from kenshin.common import clock
from kenshin.console import registry
from kenshin.tariffs.comparison import changed_items, follows
from kenshin.tariffs.models import (
    Adjustment,
    AdjustmentUnit,
    Certificate,
    FuelPrice,
    Levy,
    MeteringException,
    Option,
    Plan,
    PlanVersion,
    Policy,
    PowerMix,
    Retailer,
    SpotFile,
    Subsidy,
    WordingChange,
)
from tests.factories import add_contract, add_reading, bill_now, load_catalog
from tests.support.tariffs import AQUA, draft, person, publish

DRAFTING = ("view_planversion", "add_planversion", "change_planversion")


@pytest.fixture
def aqua(db, today):
    today("2024-12-28")
    load_catalog()
    add_reading(add_contract(plan=AQUA, name="=1+1"), 200)
    bill_now()
    return Plan.objects.get(code=AQUA)


@pytest.fixture
def boss(aqua):
    user = person("boss")
    user.is_superuser = True
    user.save()
    return signed_in(user)


def signed_in(user):
    client = Client(headers={"accept-language": "en"})
    client.force_login(user)
    return client


def url(name, *args):
    return reverse(f"admin:{name}", args=args)


def fill(client, address, **changes):
    """Post a page's form as it was shown, with some fields changed, and confirm if asked to."""
    form = client.get(address).context["form"]
    data = {field.name: "" if field.value() is None else field.value() for field in form} | changes
    data = {name: value.strftime("%Y-%m") if "known" in name and value else value for name, value in data.items()}
    response = client.post(address, data)
    if response.status_code == 200 and "digest" in response.context:
        response = client.post(address, data | {"confirmed": response.context["digest"]})
    return response


def saved(*args, **changes):
    response = fill(*args, **changes)
    assert response.status_code == 302, response.context["form"].errors
    return response


def errors(*args, **changes):
    return fill(*args, **changes).context["form"].errors


def test_a_price_change_goes_from_a_copy_through_a_second_person_to_published(aqua):
    clerk = signed_in(person("clerk", *DRAFTING, "approve_planversion"))
    manager = signed_in(person("manager", "view_planversion", "approve_planversion"))
    copy = url("plan_version_copy", aqua.versions.get().pk)

    page = saved(clerk, copy, price_0="２４．８７", reason="economy", effective_on="2025-01-26").url
    version = aqua.versions.last()
    assert "27 January 2025" in clerk.get(page).text
    assert errors(clerk, url("plan_version_submit", version.pk))
    saved(clerk, url("plan_version_edit", version.pk), effective_on="2025-01-27")
    saved(clerk, url("plan_version_submit", version.pk))
    assert "another person" in str(errors(clerk, url("plan_version_approve", version.pk)))
    assert page in manager.get(url("index")).text
    saved(manager, url("plan_version_approve", version.pk))

    version.refresh_from_db()
    assert (version.status, version.published_by.username) == ("published", "manager")
    assert [item.key for item in changed_items(follows(version), version)] == ["tier:1"]
    saved(manager, url("plan_version_withdraw", version.pk), why="Costs fell")
    assert "Costs fell" in manager.get(page).text


def test_a_one_person_retailer_publishes_wording_in_one_step(boss):
    saved(boss, url("general_terms"), second_approver=False)
    saved(boss, url("wording_add"), clause="第5条", new_text="<b>新</b>\r\n文", reason="law")
    change = WordingChange.objects.get()

    saved(boss, url("wording_approve", change.pk))

    change.refresh_from_db()
    assert (change.status, change.effective_on, change.new_text) == ("published", date(2025, 2, 1), "<b>新</b>\n文")
    assert "&lt;b&gt;新" in boss.get(url("wording", change.pk)).text
    assert not Policy.current().second_approver


def test_a_fault_in_the_figures_is_shown_where_it_is_and_nothing_is_saved(aqua, boss):
    copy = url("plan_version_copy", aqua.versions.get().pk)

    assert list(errors(boss, copy, price_1="", up_to_2="200", price_2="1", price_3="2")) == ["up_to_2"]
    assert list(errors(boss, copy, up_to_3="500")) == ["price_3"]
    assert list(errors(boss, copy, base_30="1.005")) == ["base_30"]
    assert "30 A" in str(errors(boss, copy, base_30=""))
    assert aqua.versions.count() == 1


def test_a_correction_says_why_and_lists_its_bills(aqua, boss):
    correct = url("plan_version_correct", aqua.versions.get().pk)
    assert list(errors(boss, correct, price_0="23.67")) == ["correction"]

    saved(boss, correct, price_0="23.67", correction="Mistyped")

    bills, number = url("plan_version_bills", aqua.versions.last().pk), bill_now()[0]["number"]
    assert number in boss.get(bills).text
    assert number in boss.get(bills + "?format=csv").getvalue().decode()


def test_the_preview_shows_its_progress_and_result_and_its_csv_starts_no_formula(boss):
    version = draft()
    page, download = url("plan_version_impact", version.pk), url("plan_version_impact_csv", version.pk)
    boss.post(page)
    plan_impact(Impact.objects.get())
    assert "0 of 1 contracts rated" in boss.get(page).text
    assert boss.get(download).status_code == 404

    run_impact(version, today=clock.today())

    assert "+¥242" in boss.get(page).text
    _header, row = csv.reader(io.StringIO(boss.get(download).getvalue().decode("utf-8-sig")))
    assert (row[2], row[-1]) == ("'=1+1", "242")
    outsider = signed_in(person("outsider", *DRAFTING))
    assert "=1+1" not in outsider.get(page).text
    assert outsider.get(download).status_code == 403
    saved(boss, url("plan_version_delete", version.pk))
    assert not PlanVersion.objects.filter(pk=version.pk).exists()


def test_a_new_plan_gets_its_first_prices_and_only_an_unused_one_can_be_deleted(aqua, boss):
    saved(boss, url("plan_add"), code="new", name="新", area="tokyo", excludes=["gas-set"])
    plan = Plan.objects.get(code="new", excludes=["gas-set"])
    saved(boss, url("plan_version_add", plan.pk), base_30="900", price_0="30", adjustments=["tokyo-fuel"])
    version = plan.versions.get()
    assert (version.base, version.tiers, version.adjustments) == (
        {"30": "900.00"},
        [{"price": "30.00"}],
        ["tokyo-fuel"],
    )

    assert errors(boss, url("plan_delete", plan.pk))
    assert errors(boss, url("option_delete", Option.objects.get(code="gas-set").pk))
    saved(boss, url("plan_version_delete", version.pk))
    saved(boss, url("plan_delete", plan.pk))
    assert not Plan.objects.filter(code="new").exists()


def test_the_end_of_a_plan_needs_six_months(aqua, boss):
    assert "29 June 2025" in errors(boss, url("plan_end", aqua.pk), ends_on="2025-06-28")["ends_on"][0]
    saved(boss, url("plan_end", aqua.pk), ends_on="2025-06-29")
    saved(boss, url("plan_change", aqua.pk), name_en="Aqua")

    aqua.refresh_from_db()
    assert (aqua.name_en, aqua.ends_on, aqua.end_announced_on) == ("Aqua", date(2025, 6, 29), date(2024, 12, 28))


def test_a_months_form_changes_only_what_was_changed_and_shows_the_arithmetic(boss):
    FuelPrice.objects.filter(month="2024-12-01").update(invented=True)
    month = url("month_factors", "2024-12")
    assert "(51,500 − 86,100) ÷ 1,000 × 0.183 → -6.33" in boss.get(month).text
    assert list(errors(boss, month, lng="")) == ["lng"]
    assert list(errors(boss, month, subsidy="1000")) == ["subsidy"]

    saved(boss, month, subsidy="2.5", **{"unit_tokyo-fuel": ""})

    assert Subsidy.objects.get(month="2024-12-01").unit == Decimal("2.50")
    assert not AdjustmentUnit.objects.filter(month="2024-12-01").exists()
    assert "Invented" in boss.get(url("factors")).text
    saved(boss, month, crude="82,000")
    assert "Invented" not in boss.get(url("factors")).text


def test_the_other_entries_are_saved_through_their_operations(boss):
    fuel = url("adjustment_change", Adjustment.objects.get(code="air-water-fuel").pk)
    reading = {"month": "2024-12", "read_on": "2024-12-12"}

    saved(boss, fuel, base_price="80,800")
    saved(boss, url("levy_add"), year="2027", unit="4.2")
    saved(boss, url("retailer"), phone="03-0000-0000")
    saved(boss, url("move_reading"), metering_day="11", **reading)

    assert "already billed" in str(errors(boss, url("move_reading"), metering_day="10", **reading))
    assert list(errors(boss, url("option_add"), code="o", name="O", mid_term_fee="100")) == ["term_months"]
    assert Adjustment.objects.get(code="air-water-fuel").base_price == 80800
    assert (Levy.objects.first().year, Retailer.current().phone) == (2027, "03-0000-0000")
    assert MeteringException.objects.get().metering_day == 11


def test_actuals_wait_for_certificates_and_a_past_years_shortfall_is_on_the_dashboard(aqua, boss, today):
    actuals = url("power_mix_publish", aqua.pk)
    assert "is not over" in errors(boss, actuals, kind="actual")["fiscal_year"][0]
    assert "200 kWh" in boss.get(url("certificates")).text
    for day, short in (("2025-03-31", False), ("2025-04-01", True)):
        today(day)
        assert ("Certificates fall short" in boss.get(url("index")).text) == short

    assert "200 kWh more" in errors(boss, actuals, kind="actual", fiscal_year=2024)["certificates"][0]
    saved(boss, url("certificate_add"), reference="A-1", plan=aqua.pk, fiscal_year=2024, kwh=200)
    saved(boss, actuals, kind="actual", fiscal_year=2024)

    assert PowerMix.objects.filter(kind="actual").exists()
    assert errors(boss, url("certificate_delete", Certificate.objects.get().pk))


def test_every_page_opens_with_the_permission_and_none_without(aqua, boss):
    wording = WordingChange(plan=aqua, clause="1", new_text="新", reason="law", effective_on=date(2025, 4, 1))
    version = publish(draft())
    run_impact(version, today=clock.today())
    subjects = {
        "plans": aqua,
        "power-mix": aqua,
        "published-mixes": aqua.power_mixes.get(),
        "versions": version,
        "wording": publish(wording),
        "options": Option.objects.first(),
        "adjustments": Adjustment.objects.first(),
        "levy": Levy.objects.first(),
        "spot-prices": SpotFile.objects.create(name="spot.csv"),
        "certificates": Certificate.objects.create(reference="A", plan=aqua, fiscal_year=2024, kwh=1),
    }
    nobody, dates = signed_in(person("nobody")), {"month": "2025-01", "day": "2025-01-15"}
    pages = [(name, path) for name, (path, view) in registry.routes() if ".tariffs." in view.__module__]
    assert len(pages) > 45

    for name, path in pages:
        kinds = re.findall(r"<\w+:(\w+)>", path)
        address = url(name, *(subjects[path.split("/")[0]].pk if kind == "pk" else dates[kind] for kind in kinds))
        assert (name, boss.get(address).status_code, nobody.post(address).status_code) == (name, 200, 403)

"""Building a version of any shape in the console's form."""

import re
from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import urlencode

import pytest
from django.db import connection
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.console.tariffs._rows import rearranged
from kenshin.console.tariffs._starters import TEMPLATES
from kenshin.portal.frame.bands import week_of
from kenshin.tariffs.models import Plan, PlanVersion
from kenshin.tariffs.rating.charge import KINDS, Charge, PriceRow
from kenshin.tariffs.rating.keys import ByNameKey, FlagKey, ListKey, NumberKey, TableKey, TextKey, monthly_key
from kenshin.tariffs.rating.words import named
from tests.support.posting import as_shown, send
from tests.support.reading import leaks_in
from tests.support.shapes import load_shapes
from tests.support.staff import client_for


@pytest.fixture
def staff(db, today):
    today("2024-07-22")
    load_shapes()
    client = client_for(ADMINISTRATOR)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    return client


def url(name, *args):
    return reverse(f"admin:{name}", args=args)


def latest(code):
    return PlanVersion.objects.filter(plan__code=code).latest("pk")


def content(version):
    return {name: getattr(version, name) for name in PlanVersion.CONTENT}


class Editing:
    """A form in a browser with no script."""

    def __init__(self, client, address):
        self.client, self.address, self.page = client, address, client.get(address)

    def post(self, **typed):
        self.page = send(self.client, self.address, self.page, **typed)
        return self.page

    def errors(self, **typed):
        return dict(self.post(**typed).context["form"].errors)

    def save(self, **typed):
        assert self.post(**typed).status_code == 302, self.page.context["form"].errors
        return PlanVersion.objects.latest("pk")

    def preview(self, **typed):
        return self.client.post(self.address, as_shown(self.page) | typed | {"preview": ""}).context

    def shown(self, name):
        return as_shown(self.page)[name][0]


def copying(client, code, query=""):
    return Editing(client, url("plan_version_copy", latest(code).pk) + query)


def test_every_shape_is_saved_unchanged_and_its_pages_show_no_code(staff):
    staff.defaults["HTTP_ACCEPT_LANGUAGE"] = "ja"
    for version in list(PlanVersion.objects.all()):
        form = Editing(staff, url("plan_version_copy", version.pk))
        opened, draft = form.page, form.save()
        assert content(draft) == content(version)
        pages = [opened, staff.get(url("plan_version", draft.pk)), staff.get(url("plan", version.plan_id))]
        assert [leak for page in pages for leak in leaks_in(page.text, japanese=True)] == []


def test_a_form_has_the_base_charges_that_fit_the_plan_and_unfolds_what_it_uses(staff):
    for code, base, unfolded in [
        ("west-home", {"amount"}, ["block", "tiers", "adjustments", "options"]),
        ("night", {"amount", "per_unit", "steps_0_up_to", "steps_0_amount"}, ["base", "bands", "options"]),
    ]:
        page = copying(staff, code).page
        assert {name[5:] for name in as_shown(page) if name.startswith("base_") and ":" not in name} == base
        assert re.findall(r'id="section-(\w+)" open', page.text) == unfolded


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.code)
def test_a_template_has_no_price_and_is_published_once_staff_give_theirs(staff, template):
    adding = Editing(staff, f"{url('plan_add')}?template={template.code}")
    form = Editing(staff, adding.post(code="new", name="新", area="tokyo").url)
    plan = Plan.objects.get(code="new")
    assert (plan.size, plan.service, plan.on_sale) == (template.sizes[0], template.service, True)
    priced = [name for name in as_shown(form.page) if re.search("price|amount|per_unit|loss|base_[0-9]", name)]
    assert {form.shown(name) for name in priced} == {""} and form.errors()

    rows = {"tiers": "price_", "bands": "bands_", "charges": "charges_"}
    used = tuple(prefix for key, prefix in rows.items() if key in template.figures)
    others = {
        "amperes": {"base_30": "900"},
        "minimum-block": {"block_amount": "500"},
        "fixed-block": {"base_30": "900", "block_amount": "9000"},
        "shop": {"base_per_unit": "400"},
        "power": {"base_per_unit": "1100"},
        "time-of-use": {"base_steps_0_amount": "2000", "base_per_unit": "480"},
        "market": {"spot_loss_percent": "6.9"},
    }
    version = form.save(**{name: "30" for name in priced if name.startswith(used)}, **others[template.code])

    assert version.charge_figures.keys() == template.figures.keys()
    Editing(staff, url("plan_version_submit", version.pk)).post()
    Editing(client_for("tariff approver"), url("plan_version_approve", version.pk)).post()
    assert latest("new").status == "published"


def test_a_template_replaces_the_charges_of_a_copy_and_asks_about_one_left_empty(staff):
    form = copying(staff, "night", "?template=market")

    assert list(form.errors(**{f"charges_{row}_price": "7" for row in range(4)})) == ["spot:group"]

    version = form.save(spot_loss_percent="7.1")
    assert list(version.charge_figures) == ["spot", "charges"] and "all-electric" in version.discounts


def test_every_key_can_be_typed_as_a_japanese_keyboard_types_it(staff):
    form = copying(staff, "night")
    for action in ("add bands_2_tiers", "add bands_2_tiers", "add seasons", "add base_steps"):
        form.post(rebuild=action)

    version = form.save(
        **{"discount_percent_all-electric": "", "discount_cap_all-electric": "", "discount_per_kwh_welcome": "1"},
        **{"discounts_all-electric": "0", "addons_repair-cover": "３３０", "fees_card": "110"},
        bands_2_price="",
        bands_2_tiers_0_up_to="90",
        bands_2_tiers_0_price="20",
        bands_2_tiers_1_price="25",
        bands_1_hours="７：００〜１０：００、23:00-1:00",
        seasons_1_name="冬",
        seasons_1_value="12月1日〜2月29日",
        bands_1_season="冬",
        base_steps_1_up_to="15",
        base_steps_1_amount="4,400",
        halve_unused="False",
        minimum="300",
        charges_0_name="容量",
        charges_0_per="size",
        charges_0_price="88.04",
        tier_proration="width",
        starts="next_period",
        proration="thirty",
        holidays_weekly=["sun"],
    )

    figures = version.charge_figures
    assert figures["bands"][2]["tiers"] == [{"up_to": 90, "price": "20.00"}, {"price": "25.00"}]
    assert (figures["bands"][1]["hours"], figures["seasons"]["冬"]) == (
        ["07:00-10:00", "23:00-01:00"],
        ["12-01..02-29"],
    )
    assert (figures["base"]["steps"][1], figures["halve_unused"]) == ({"up_to": 15, "amount": "4400.00"}, False)
    assert (figures["minimum"], figures["holidays"]["weekly"], figures["charges"][0]["per"]) == (
        "300.00",
        ["sun"],
        "size",
    )
    assert version.discounts == {"all-electric": 0, "welcome": {"per_kwh": "1.00"}}
    assert (version.addons, version.fees) == ({"repair-cover": 330}, {"card": 110})
    assert content(copying(staff, "night").save()) == content(version)
    told = staff.get(url("history")).text
    assert "first metering day" in told and "By 30 days" in told and "¥25.00 per kWh over 90 kWh" in told


def test_each_refusal_is_at_its_field_and_all_that_was_typed_stays(staff):
    form = copying(staff, "night")
    opened = form.page
    for typed, fields in [
        ({"bands_0_hours": "9-21", "holidays_dates": "13-01", "bands_2_name": ""}, None),
        ({"bands_1_price": "4440"}, None),
        ({"bands_0_season": "winter"}, None),
        ({"bands_2_days": "holidays"}, None),
        ({"base_per_unit": ""}, None),
        ({"discount_percent_all-electric": "101"}, None),
        ({"addons_welcome": "33000"}, None),
        ({"seasons_1_name": "summer", "seasons_1_value": "01-01..01-02"}, {"seasons_1_name"}),
        ({"bands_0_season": ""}, {"bands_1:group"}),
        ({"block_kwh": "15", "block_amount": "500"}, {"block:group"}),
        ({"discounts_all-electric": "100"}, {"discounts_all-electric"}),
    ]:
        form.page = opened
        errors = form.errors(**typed)
        assert set(errors) == (fields or set(typed)), typed
        assert {name: "".join(as_shown(form.page)[name]) for name in typed} == typed
        assert all(str(messages) in form.page.text for messages in errors.values())
    assert not PlanVersion.objects.filter(status="draft")


def test_rows_are_added_moved_and_removed_with_no_script_and_nothing_is_saved_meanwhile(staff):
    form = copying(staff, "night")
    form.post(rebuild="add bands", bands_0_price="not yet")
    form.post(rebuild="up bands 3", bands_3_name="朝", bands_3_hours="06:00-08:00", bands_3_price="35")
    form.post(rebuild="down bands 0")
    assert form.shown("bands_1_price") == "not yet" and "errorlist" not in form.page.text
    form.post(rebuild="remove bands 1")
    posted = QueryDict(urlencode(as_shown(form.page), doseq=True))
    for nonsense in ("remove bands 9", "up bands 0", "paint bands_0_hours 1 99", "add", "up ( 1"):
        assert rearranged(posted, nonsense) == posted
    assert not PlanVersion.objects.filter(status="draft")

    assert [band["price"] for band in form.save().figures["bands"]] == ["44.40", "35.00", "30.35"]

    tiers = copying(staff, "west-home")
    tiers.post(rebuild="remove tiers 1")
    assert tiers.save().tiers == [{"up_to": 120, "price": "20.21"}, {"price": "28.59"}]


def test_a_row_that_a_colleague_added_meanwhile_is_not_lost(staff):
    address = url("plan_version_edit", copying(staff, "spot").save().pk)
    first, second = Editing(staff, address), Editing(staff, address)
    second.post(rebuild="add base_steps")
    first.save(charges_4_name="会費", charges_4_per="month", charges_4_price="300")

    assert "Charge 5 / Name: changed" in second.post(spot_cap="80").text

    figures = second.save().figures
    assert (len(figures["charges"]), figures["spot"]["cap"]) == (5, "80.00")


def test_the_history_still_reads_once_a_drafted_plan_is_deleted(staff):
    form = Editing(
        staff, Editing(staff, url("plan_add") + "?template=shop").post(code="x", name="消", area="tokyo").url
    )
    version = form.save(base_per_unit="400", price_0="30", price_1="31", price_2="32")
    staff.post(url("plan_version_delete", version.pk))
    staff.post(url("plan_delete", version.plan_id))

    assert not Plan.objects.filter(code="x") and "¥31.00 per kWh" in staff.get(url("history")).text


def test_a_program_that_posts_only_the_released_fields_changes_no_default(staff):
    staff.post(url("plan_add"), {"code": "old", "name": "旧", "area": "tokyo"})
    plan = Plan.objects.get(code="old", size="amperes", service="lighting", on_sale=True)
    posted = {"base_30": "900", "up_to_0": "120", "price_0": "30", "price_2": "36", "effective_on": "2024-08-01"}

    staff.post(url("plan_version_add", plan.pk), posted | {"tier_proration": "cumulative"})

    tiers = [{"up_to": 120, "price": "30.00"}, {"price": "36.00"}]
    assert latest("old").charge_figures == {"base": {"30": "900.00"}, "tiers": tiers}
    Editing(staff, url("plan_change", plan.pk)).post(on_sale="False")
    assert "Not on sale" in staff.get(url("plan", plan.pk)).text and "Not on sale" in staff.get(url("plans")).text


def test_the_sample_bill_rates_what_is_typed_and_neither_writes_nor_locks(staff):
    form = copying(staff, "power")
    typed = {"sample-size": "3", "sample-kwh": "200", "base_per_unit": "1000", "bands_0_price": "15"}

    with CaptureQueriesContext(connection) as queries:
        summer = form.preview(**typed, **{"sample-month": "2024-08-01"})["bill"]

    assert summer.rating.total == 3 * 1000 + 200 * 15 + int(200 * Decimal("3.49"))
    statements = [query["sql"] for query in queries if "django_session" not in query["sql"]]
    assert [sql for sql in statements if re.search(r"^(INSERT|UPDATE|DELETE)|advisory|FOR UPDATE", sql)] == []
    assert form.preview(**typed, **{"sample-month": "2024-12-01"})["bill"].rating.charge == 3000 + 2590
    assert "Band 1 / Yen per kWh" in form.preview(bands_0_price="x")["obstacle"]
    assert "Usage (kWh)" in form.preview(**{"sample-kwh": "-1"})["obstacle"]


def test_the_sample_bill_says_what_it_assumes_or_leaves_out(staff):
    night = copying(staff, "night").preview(**{"sample-options": "on"})
    assert "discount" in [line.kind for line in night["bill"].lines] and "typical" in str(night["assumed"])
    assert "is left out" in str(copying(staff, "shop").preview()["assumed"])
    assert "No market prices" in copying(staff, "spot").preview()["obstacle"]


def cells(week, season, day):
    return [(run.hours, run.band and run.band.number) for run in week.seasons[season].days[day][1]]


def test_the_grid_shows_each_season_and_day_and_follows_a_form_that_has_no_prices_yet(staff):
    week = week_of(latest("night").prices(names={}))
    assert cells(week, 0, 0) == [("00:00–09:00", 3), ("09:00–21:00", 1), ("21:00–24:00", 3)]
    assert cells(week, 1, 4)[1] == ("09:00–21:00", 2)
    assert cells(week, 0, 5) == cells(week, 0, 7) == [("00:00–24:00", 3)]

    form = copying(staff, "night", "?template=time-of-use")
    week = form.preview(seasons_0_value="12-01..02-29", holidays_national="", bands_2_hours="21:00-08:00")["week"]

    assert [season.title for season in week.seasons] == ["1 Dec to 29 Feb", "The rest of the year"]
    assert (cells(week, 0, 0)[1], cells(week, 0, 7)) == (("08:00–09:00", None), [])
    assert "not a span of hours" in form.preview(bands_0_hours="9")["week_obstacle"]


def test_the_approver_sees_the_old_grid_only_if_the_hours_change(staff):
    original = url("plan_version_copy", latest("night").pk)
    for typed, grids in [({"bands_0_price": "47"}, 1), ({"bands_0_hours": "10:00-21:00"}, 2)]:
        version = Editing(staff, original).save(**typed)
        assert staff.get(url("plan_version", version.pk)).text.count('class="k-week"') == grids


def test_painting_adds_hours_or_takes_them_away_but_never_the_last():
    posted = QueryDict("bands_0_hours=09:00-21:00")
    for stroke, hours in [
        ("14 17", "07:00-21:00"),
        ("25 24", "07:00-12:00, 13:00-21:00"),
        ("47 42", "07:00-12:00, 13:00-24:00"),
        ("0 1", "07:00-12:00, 13:00-01:00"),
        ("0 47", "07:00-12:00, 13:00-01:00"),
    ]:
        posted = rearranged(posted, f"paint bands_0_hours {stroke}")
        assert posted["bands_0_hours"] == hours


def test_a_moved_row_is_set_against_its_own_earlier_figure(staff):
    form = copying(staff, "spot")
    form.post(rebuild="up charges 2")
    assert list(form.errors(charges_0_price="700", charges_2_price="0.79")) == ["charges_0_price", "charges_2_price"]
    assert "usual range of 0 to 150" in form.page.text and "earlier figure, 7.91" in form.page.text


@pytest.fixture
def club():
    kinds = list(KINDS)

    @dataclass(frozen=True)
    class Club(Charge):
        code, position, title = "club", 65, named("Club dues")
        keys = {
            "club": TableKey(
                label=named("Club"),
                keys={
                    "dues": monthly_key(named("Dues"), required=True),
                    "family": FlagKey(label=named("Family")),
                    "perks": ListKey(label=named("Perks"), each=TextKey(label=named("Perk"))),
                    "guests": ByNameKey(
                        label=named("Guests"), each=NumberKey(label=named("Visits"), decimals=0, usual=9)
                    ),
                },
            )
        }
        dues: Decimal

        @classmethod
        def of(cls, prices):
            return cls(Decimal(prices.figures["club"]["dues"])) if "club" in prices.figures else None

        def lines(self, part, factors):
            return [part.prorated("further", "Dues", self.dues)]

        def price_rows(self):
            yield PriceRow("club", self.title, named(str(self.dues)))

    yield
    KINDS[:] = kinds


def test_a_new_kind_of_charge_gets_its_fields_its_sample_line_and_its_doubts(staff, club):
    form = copying(staff, "power")
    assert "Club dues" in form.page.text
    assert form.preview(club_dues="500")["bill"].rating.total == form.preview()["bill"].rating.total + 500
    form.post(rebuild="add club_perks")
    form.post(rebuild="add club_guests")
    assert list(form.errors(club_perks_0="Tea, hot", club_family="on")) == ["club_dues"]
    doubted = form.errors(club_dues="50000", club_guests_0_name="Aunt", club_guests_0_value="20")
    assert list(doubted) == ["club_dues", "club_guests_0_value"]

    version = form.save(club_dues="500", club_guests_0_value="2")

    assert version.figures["club"] == {"dues": "500.00", "family": True, "perks": ["Tea, hot"], "guests": {"Aunt": 2}}

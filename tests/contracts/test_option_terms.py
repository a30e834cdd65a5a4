import pytest
from django.urls import reverse

from kenshin.contracts import documents
from kenshin.contracts.consequences import consequence_of
from kenshin.contracts.operations import changes, supply
from kenshin.tariffs.models import Option
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import NO_SIZE, Size
from tests.factories import add_contract, as_csv, contract_row, with_file
from tests.support import portal, posting, staff
from tests.support.api import Api
from tests.support.contracts import ask, day, end, fees, join, move_out, plan, refused, set_amperes, start, withdraw
from tests.support.options import holder, load_options
from tests.support.pdf import missing, text_of


@pytest.fixture(autouse=True)
def _options(db, today):
    today("2024-12-01")
    load_options()


def told(outcome):
    found = consequence_of(outcome.amendments, Catalog())
    return " ".join(map(str, [*found.notes, *found.warnings]))


def test_the_fee_goes_by_size_with_ten_amperes_as_one():
    term = Option.objects.get(code="term")
    sizes = [NO_SIZE, Size("amperes", 40), Size("amperes", 50), Size("kva", 4), Size("kw", 5)]
    assert [term.fee_for(size) for size in sizes] == [5000, 5000, 10000, 5000, 10000]
    assert term.mid_term_fee == 5000


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ("mid_term_fee = [{ up_to = 6, yen = 1 }]", "mid_term_fee"),
        ("mid_term_fee = [{ up_to = 6, yen = 1 }, { up_to = 6, yen = 2 }, { yen = 3 }]", "mid_term_fee"),
        ("mid_term_fee = [{ up_to = 6, yen = 5000 }, { yen = 1000 }]", "mid_term_fee"),
        ("fee_on_leaving = true", "fee_on_leaving"),
        ("ends_after_bills = 0", "ends_after_bills"),
        ('earned_by = "debit"', "earned_by"),
    ],
)
def test_terms_that_make_no_sense_are_refused_at_their_key(keys, place):
    text = f'[options.new]\nname = "割引"\nterm_months = 12\n{keys}'
    assert f"options.new.{place}" in with_file("load_catalog", text, status=1).err


def test_a_move_out_bears_the_fee_is_told_so_and_takes_it_along_when_withdrawn_or_replaced():
    contract = holder("term")
    assert "¥5,000 for Two years goes on the final bill" in told(move_out(contract, ask("2025-01-20")))
    later = move_out(contract, ask("2025-02-20"))
    assert fees(contract) == [("2025-02-20", 5000)]
    set_amperes(contract, 50)
    assert fees(contract) == [("2025-02-20", 10000)]
    withdraw(later)
    assert fees(contract) == []


def test_leaving_is_free_when_the_retailer_ends_the_supply_or_the_option_does_not_say_otherwise():
    vacated, ordinary = holder("term"), holder("long-term", 2)
    move_out(vacated, ask("2025-01-20"))
    supply.end_vacated(contract=vacated, found_on=day("2024-12-01"), request=ask(reason="Nobody there"))
    move_out(ordinary, ask("2025-01-20"))
    assert fees(vacated) == fees(ordinary) == []


def test_joining_aqua_ends_the_term_of_a_kva_contract_at_the_premises_with_the_fee_for_its_size():
    with_file("load_catalog", "[options.long-term]\nmid_term_fee = [{ up_to = 6, yen = 5000 }, { yen = 10000 }]")
    home, shop = add_contract(premises="A"), holder("long-term", 2, plan="shop", amperes="8", premises="A")
    with refused("option_conflict"):
        join(home)
    join(home, agree=True)
    assert fees(shop) == [("2024-12-10", 10000)]


def test_a_timed_option_that_has_run_out_is_in_no_riders_way_and_costs_nothing_to_leave():
    rider = """
        [options.welcome]
        term_months = 12
        mid_term_fee = 1000
        fee_on_leaving = true
        [plans.green]
        name = "見本グリーン"
        area = "tokyo"
        rider_of = "home"
        excludes = ["welcome"]
        [[plans.green.versions]]
        effective_on = 2024-04-01
        base = { amount = "1000.00" }
        tiers = [{ price = "11.00" }]
    """
    with_file("load_catalog", rider)
    contract = holder("welcome")
    with refused("option_conflict"):
        changes.join_rider(contract=contract, rider=plan("green"), request=ask("2024-12-10"))
    with refused("option_conflict", "has ended"):
        end(contract, "welcome", ask("2025-01-10"))
    changes.join_rider(contract=contract, rider=plan("green"), request=ask("2025-01-10"))
    move_out(contract, ask("2025-02-01"))
    assert fees(contract) == []


def test_nobody_can_hold_an_earned_discount():
    with refused("option_conflict", "by itself"):
        start(holder("cover"), "by-debit")
    assert (
        "option_conflict" in with_file("import_contracts", as_csv([contract_row(2, options="by-debit")]), status=1).err
    )
    assert "in_use" in with_file("load_catalog", '[options.cover]\nearned_by = "debit"', status=1).err
    assert "in_use" in with_file("load_catalog", '[options.by-debit]\nearned_by = ""', status=1).err


def test_starting_an_option_tells_its_price_and_terms():
    contract = holder(amperes=50)
    assert "Repair cover: Costs ¥330 a month" in told(start(contract, "cover"))
    assert "10% off" in told(start(contract, "tenth"))
    assert "(first 2 bills only)" in told(start(contract, "welcome"))
    assert "costs ¥10,000. The fee is also due if you end the supply" in told(start(contract, "term"))


def test_every_door_shows_the_bills_left_and_then_no_longer_the_option(today):
    contract = holder("welcome")
    api, own, desk = Api(), portal.client_of(contract.customer), staff.client_for(staff.ADMINISTRATOR)

    def pages():
        at_desk = desk.get(reverse("admin:customer", args=[contract.customer_id]), headers={"accept-language": "en"})
        return own.get(f"/my/{contract.pk}/").text, at_desk.text

    today("2024-12-10")
    assert all("Welcome (1 bill left)" in page for page in pages())
    assert api.get(f"contracts/{contract.pk}/")["bills_left"] == {"welcome": 1}
    today("2025-01-10")
    home, at_desk = pages()
    assert "Welcome" not in home and "Welcome (" not in at_desk
    terms = api.get(f"contracts/{contract.pk}/")["terms"]
    assert [(one["start_on"], one["options"]) for one in terms] == [("2024-11-10", ["welcome"]), ("2025-01-10", [])]


def test_the_printed_terms_give_the_day_on_which_a_timed_option_ends():
    pdf = documents.render_terms(holder("welcome"), today=day("2024-12-01"))
    assert not missing(text_of(pdf), "はじめて割", "2025年1月10日から なし")


def test_sign_up_offers_add_ons_as_a_cost_and_discloses_a_card_fee_and_the_debit_discount(client, settings, stripe):
    settings.EMAIL_CONFIGURED = True
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    client.post("/apply/", {"supply_point": "03" + "7" * 20, "address": "見本町7-7", "start_on": "2025-01-10"})
    offered = client.get("/apply/plan/")
    assert "Costs ¥330 a month" in offered.text and "(first 2 bills only)" in offered.text
    assert "by-debit" not in offered.text
    posting.send(client, "/apply/plan/", offered, plan="home", amperes="30", options="cover")
    paying = client.get("/apply/payment/").text
    assert "Fee: ¥110 a bill" in paying and "¥55 off a month, when the last bill" in paying


def test_staff_set_fees_by_size_without_a_file():
    desk, url = staff.client_for(staff.ADMINISTRATOR), reverse("admin:option_add")
    typed = {"code": "new", "name": "3年割", "term_months": "36", "mid_term_fee": "3000", "fee_on_leaving": "on"}
    assert "yen_1" in posting.send(desk, url, desk.get(url), **typed, above_1="6").context["form"].errors
    assert "above_1" in posting.send(desk, url, desk.get(url), **typed, above_1="60", yen_1="1").context["form"].errors
    posting.send(desk, url, desk.get(url), **typed, above_1="6", yen_1="8,000")
    option = Option.objects.get(code="new")
    url = reverse("admin:option_change", args=[option.pk])
    assert posting.send(desk, url, desk.get(url), name="三年割").status_code == 302
    option.refresh_from_db()
    assert (option.name, option.fee_on_leaving) == ("三年割", True)
    assert option.fee_steps == [{"up_to": 6, "yen": 3000}, {"yen": 8000}]

"""From an application to a contract, and cooling off."""

import pytest

from kenshin.contracts.documents import current_matters
from kenshin.contracts.models import Application, Contract
from kenshin.contracts.operations import applications, payment, supply
from tests.factories import add_contract, add_reading, point
from tests.support.contracts import (
    AQUA,
    LONG_TERM,
    STANDARD,
    ask,
    billed,
    day,
    end_of,
    fees,
    fields,
    history,
    move_out,
    plan,
    refused,
    set_amperes,
)

pytestmark = pytest.mark.usefixtures("catalog")
TODAY = day("2024-12-01")


def applied(code=STANDARD, **changes):
    values = {"name": "見本 太郎", "address": "東京都見本区見本町1-1", "supply_point": point(1), "amperes": 30}
    values |= {"start_on": day("2024-12-05"), "metering_day": 10, "payment_method": "card", "channel": "door"}
    application = Application(plan=plan(code), **values | {"consents_to_matters": True} | changes)
    digest = current_matters(application.plan, today=TODAY).digest
    applications.submit_application(application, matters_digest=digest, today=TODAY)
    return application


def accept(application, on=None):
    return applications.accept_application(application, request=ask(on))


def test_an_application_that_does_not_fit_the_place_or_the_plan_is_refused():
    for code, changes in [
        ("invalid_supply_point", {"supply_point": point(1)[:-1]}),
        ("not_eligible", {"supply_point": point(1, "01")}),
        ("not_eligible", {"supply_point": point(1, "01"), "code": "air-water-b"}),
        ("invalid_amperes", {"amperes": 25}),
        ("invalid_dates", {"start_on": day("2024-11-30")}),
        ("option_conflict", {"code": AQUA, "options": [LONG_TERM]}),
        ("option_conflict", {"options": ["gas-set"]}),
        ("consent_required", {"consents_to_matters": False}),
    ]:
        with refused(code):
            applied(**changes)


def test_only_acceptance_forms_a_contract_and_only_once_the_supply_point_is_free():
    add_contract(end_on="2024-12-06")
    application, rival = applied(wiring="1p2w-100", frequency=60), applied()
    with refused("overlapping_contract"):
        accept(application)
    contract = accept(application, "2024-12-06")
    assert (contract.start_on, contract.wiring, contract.frequency) == (day("2024-12-06"), "1p2w-100", 60)
    applications.reject_application(rival, request=ask(reason="The place is taken"))
    for decided in (application, rival):
        with refused("already_decided"):
            accept(decided)
    assert Contract.objects.count() == 2


def test_a_new_customer_pays_by_transfer_with_its_fee_until_the_card_is_set_up(today):
    contract = accept(applied(AQUA))
    assert history(contract) == {"2024-12-10": AQUA}
    add_reading(contract, 40, "2024-12-05", "2024-12-09")
    today("2024-12-10")
    billed()
    payment.confirm_payment_setup(change=contract.changes.get(effective_on=None), request=ask(today="2024-12-20"))
    add_reading(contract, 260, "2024-12-10", "2025-01-09")
    today("2025-01-10")
    assert billed("month", "fees") == [(1, "2024-12", 220), (1, "2025-01", 0)]


def test_a_sale_can_be_cooled_off_on_the_eighth_day_counting_that_of_the_document_but_not_the_ninth(today):
    shop = add_contract(2, premises="here", options=LONG_TERM)
    application = applied(AQUA, premises="here", gives_up_discounts=True)
    contract = accept(application)
    assert fees(shop) == [("2024-12-10", 5000)]
    for delivered_on in ("2024-12-03", "2024-12-04"):
        applications.record_document_delivered(application, delivered_on=day(delivered_on))
    with refused("cooling_off_over", "10 December 2024"):
        applications.cool_off(application, request=ask(today="2024-12-11"))
    own, _theirs = applications.cool_off(application, request=ask(today="2024-12-12", received_on=day("2024-12-10")))[1]
    assert (fields(own), end_of(contract)) == (["end_on"], "2024-12-05")
    assert not fees(shop) and not history(shop, "options")
    add_reading(contract, 40, "2024-12-05", "2024-12-09")
    today("2024-12-12")
    assert billed() == []


def test_only_door_to_door_and_telephone_sales_cool_off_and_the_days_wait_for_the_document():
    by_web, by_telephone = applied(channel="web"), applied(channel="telephone", supply_point=point(2))
    accept(by_web)
    accept(by_telephone)
    with refused("no_cooling_off"):
        applications.cool_off(by_web, request=ask())
    applications.cool_off(by_telephone, request=ask(today="2025-03-01"))
    assert by_telephone.status == Application.Status.COOLED_OFF


def test_calling_a_contract_off_lists_only_what_the_customer_had_scheduled():
    contract = accept(applied(AQUA, options=["gas-set"], gas=True))
    supply.move_start(contract=contract, request=ask("2024-12-07"))
    set_amperes(contract, 40, ask("2025-01-10"))
    [amendment] = move_out(contract, ask("2024-12-07")).amendments
    assert fields(amendment) == ["end_on", ("scheduled", "change_amperes")]

from kenshin.contracts.operations import changes
from tests import factories
from tests.portal.test_changes import at, days_offered
from tests.support.contracts import OTHER_PLAN, STANDARD, ask, join, plan


def test_the_page_for_leaving_a_rider_offers_no_day_on_another_base_plan(me, billed):
    factories.with_file("load_catalog", OTHER_PLAN)
    for on, code in [("2025-01-10", "other"), ("2025-03-10", STANDARD)]:
        changes.change_plan(contract=billed, plan=plan(code), request=ask(on, today="2024-12-28"))
    join(billed, ask("2025-04-10", today="2024-12-28"))

    assert min(days_offered(me, at(billed, f"plan/{STANDARD}/"))) >= "2025-04-10"

from typing import Any

from django.utils.translation import pgettext_lazy

from kenshin.billing.billed_size import described_size
from kenshin.contracts.own_prices import own_catalog
from kenshin.contracts.queries import scheduled_changes, terms_on
from kenshin.contracts.timed_options import options_in_force
from kenshin.contracts.timeline.items import describe_change
from kenshin.portal.frame import CustomerPage, own_nav, panel


class Home(CustomerPage):
    template_name = "portal/home/home.html"
    title = pgettext_lazy("portal", "Home")
    section = "home"


own_nav("home", Home.title, icon="home", order=10)


@panel("home_top", "portal/home/standing.html", order=10)
def standing(page: CustomerPage) -> dict[str, Any]:
    return {"overdue": page.owing.overdue}


@panel("home_side", "portal/home/contract.html", order=20)
def contract(page: CustomerPage) -> dict[str, Any]:
    terms = terms_on(page.contract, page.today)
    own_versions = own_catalog(page.contract, page.today, page.catalog).published[terms.plan_id]
    return {
        "terms": terms,
        "size": described_size(terms, page.catalog),
        "options": options_in_force(page.contract, terms, on=page.today, catalog=page.catalog),
        "scheduled": [
            (change, describe_change(change, page.catalog)) for change in scheduled_changes(page.contract, page.today)
        ],
        "revisions": [prices.effective_on for prices in own_versions if prices.effective_on > page.today],
    }

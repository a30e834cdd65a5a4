"""A contract's size in words, with the figure that its latest bill measured if the plan goes by that."""

from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.billing.stored import supply_of
from kenshin.common.text import format_month
from kenshin.contracts.models import Terms
from kenshin.tariffs.queries import Catalog


def described_size(terms: Terms, catalog: Catalog) -> str:
    """Empty on a plan with no size. Only a measured one costs a query."""
    if terms.plan.size != "demand":
        return terms.size_in_words
    bills = Bill.objects.current().periodic().filter(contract=terms.contract_id).order_by("-month")
    for month, inputs in bills.values_list("month", "inputs")[:1]:
        supply = supply_of(month, inputs, catalog.prices)
        if supply and (size := supply.segments[-1].size).unit == "demand" and size.value:
            values = {"size": size.words.en, "month": format_month(month)}
            return _("Measured (%(size)s on the bill for %(month)s)") % values
    return terms.size_in_words

"""A bill as the customer gets it: a PDF in the format that it was issued in, from what the bill stored."""

from django.utils.translation import gettext as _

from kenshin.billing import formats
from kenshin.billing.formats import pdf_1
from kenshin.billing.models import Bill
from kenshin.billing.queries import printed_supply_point
from kenshin.common.refusal import Refusal
from kenshin.tariffs.queries import Catalog

TEMPLATE = pdf_1.TEMPLATE


def render_bill(bill: Bill, catalog: Catalog | None = None) -> bytes:
    """Pass a `catalog` to share it among many bills."""
    if bill.is_old_debt:
        message = _("The earlier system issued bill %(number)s, so there is no PDF of it here.")
        raise Refusal("earlier_bill", message % {"number": bill.shown_number})
    return formats.PDF.of(bill.basis)(bill, _party_of(bill), (catalog or Catalog()).versions)


def _party_of(bill: Bill) -> pdf_1.BilledParty:
    # The customer number is read from the customer because no operation changes it.
    return pdf_1.BilledParty(
        name=bill.addressee.name,
        address=bill.addressee.address,
        place=bill.addressee.place,
        customer_number=bill.contract.customer.number,
        supply_point_number=printed_supply_point(bill),
    )

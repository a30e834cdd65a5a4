"""The ways to pay that the retailer has set up, and what a customer needs to know to pay by transfer."""

from collections.abc import Sequence
from typing import NamedTuple

from django.conf import settings
from django.utils.translation import gettext as _

from kenshin.billing.models.bills import is_old_debt
from kenshin.contracts.models import PaymentMethod
from kenshin.payments.cards import gateway
from kenshin.payments.models import CollectionSettings
from kenshin.tariffs.models import Retailer


class TransferAccount(NamedTuple):
    """The account that customers pay into. `account_type` is a word in the language that was active."""

    bank_name: str
    branch_name: str
    account_type: str
    account_number: str
    account_holder: str

    def rows(self) -> list[tuple[str, str]]:
        """Labels and values, for a page or a notice."""
        return [
            (_("Bank and branch"), f"{self.bank_name} {self.branch_name}"),
            (_("Account type and number"), f"{self.account_type} {self.account_number}"),
            (_("Name on the account"), self.account_holder),
        ]


def transfer_account() -> TransferAccount | None:
    retailer = Retailer.current()
    if not (stored := retailer.transfer):
        return None
    return TransferAccount(**stored | {"account_type": retailer.get_transfer_account_type_display()})


def transfer_quote(customer_number: str, bills: Sequence[str] = ()) -> str:
    """What a payer types before their own name, so that the transfer finds its owner.

    Give the numbers of the bills that are asked for, the oldest first. A bill's number matches whoever pays and
    whatever the amount, and any excess settles the other bills. A customer number needs the amount or the name to fit.
    """
    if not bills:
        return customer_number
    month, contract, revision = bills[0].split("-")
    # Hyphens are hard to find on a cash machine. They are needed only to tell where a longer contract number ends.
    is_short = len(contract + revision) == 10 if is_old_debt(bills[0]) else len(contract) == 7
    return f"{month}{contract}{revision}" if is_short else bills[0]


def quote_advice(quote: str) -> str:
    """The sentence that tells a payer what to do with `transfer_quote`."""
    return _("When you make the transfer, type %(quote)s before your name as the sender.") % {"quote": quote}


def methods_set_up() -> list[PaymentMethod]:
    """The methods by which a bill can in fact be paid, in the order of `PaymentMethod`."""
    retailer, stores = Retailer.current(), CollectionSettings.current().takes_slips
    ready = {
        PaymentMethod.DEBIT: retailer.takes_debits,
        PaymentMethod.CARD: gateway.enabled(),
        PaymentMethod.TRANSFER: bool(retailer.transfer),
        PaymentMethod.SMS: bool(settings.SITE_URL) and (gateway.enabled() or stores),
        PaymentMethod.STORE: stores,
    }
    return [method for method in PaymentMethod if ready[method]]


def methods_to_offer() -> list[PaymentMethod]:
    """What a form offers. While nothing is set up that is transfer, by which a new customer pays at first anyway."""
    return methods_set_up() or [PaymentMethod.TRANSFER]

"""The account that customers pay into."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.console.base import OperationPage
from kenshin.console.registry import Attention, Section, attention, nav, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.forms import digits_field
from kenshin.tariffs._transfer import parse_account_number
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.operations.entries import save_transfer_account
from kenshin.tariffs.queries import Catalog

_CHANGE = "tariffs.change_retailer"
_TITLE = gettext_lazy("Account for transfers")
_FIELDS = {f"transfer_{key}": key for key in Retailer.TRANSFER_KEYS}

nav(Section.SETTINGS, _TITLE, "admin:transfer_account", icon="account_balance", permission=_CHANGE, order=29)


@route("transfer-account/", name="transfer_account")
class TransferAccountPage(OperationPage):
    permission = _CHANGE
    title = _TITLE
    intro = gettext_lazy(
        "Bills, reminders and the customer's pages give this account to those who pay by transfer. "
        "Fill in every field, or empty them all to remove it."
    )

    def fields(self) -> dict[str, forms.Field]:
        fields = forms.fields_for_model(Retailer, list(_FIELDS))
        fields["transfer_account_number"] = digits_field(
            parse_account_number, label=_("account number"), required=False
        )
        fields["transfer_account_holder"].help_text = _("In katakana, as a cash machine shows it to the payer.")
        return fields

    def get_initial(self) -> dict[str, Any]:
        return forms.model_to_dict(Retailer.current(), list(_FIELDS))

    def act(self, data: Data) -> Consequence:
        before, account = Retailer.current().transfer, {key: data[name] or "" for name, key in _FIELDS.items()}
        save_transfer_account(account)
        if not any(account.values()):
            return Consequence(warnings=[_("Customers who pay by transfer will no longer be told where to pay.")])
        found = Consequence(notes=[_("Customers will send money to this account. Check it against the passbook.")])
        if before and before != account:
            message = _(
                "Bills already issued still give the earlier account (%(account)s), so money may still go there."
            )
            found.warnings.append(message % {"account": f"{before['bank_name']} {before['account_number']}"})
        return found


@attention(permission=_CHANGE)
def missing_transfer_account(today: date, catalog: Catalog) -> Iterator[Attention]:
    retailer = Retailer.current()
    if retailer.name and not retailer.transfer:
        yield Attention(
            _("There is no account for transfers"),
            _("Bills and reminders cannot tell customers where to pay. Enter it before the next bill run."),
            reverse("admin:transfer_account"),
        )

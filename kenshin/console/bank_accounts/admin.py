"""The one card that gives a customer's account numbers whole. Everywhere else names an account by its last digits."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from kenshin.console.access.masking import UNMASK
from kenshin.console.registry import panel
from kenshin.contracts.models import BankAccount, Change, Customer, Terms


@panel(Customer, _("Direct-debit accounts"), "console/bank_accounts/card.html", permission=UNMASK, order=80, side=True)
def accounts_of(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    """Past, present, and waiting to be set up."""
    used = Terms.objects.live().filter(contract__customer=customer).values_list("bank_account", flat=True)
    changes = Change.objects.filter(contract__customer=customer, kind=Change.Kind.PAYMENT_METHOD)
    ids = {*used, *(change.value.get("bank_account_id") for change in changes)} - {None}
    # Contracts that share an account each have a row for it.
    accounts = {(a.bank, a.branch, a.account_type, a.account_number): a for a in BankAccount.objects.filter(pk__in=ids)}
    return {"accounts": sorted(accounts.values(), key=lambda account: -account.pk)} if accounts else None

"""Bank account numbers are shown whole only to those who collect the money."""

from django.contrib.auth.models import AnonymousUser, User

from kenshin.contracts.models import BankAccount


def masked(number: str) -> str:
    return f"****{number[-3:]}" if number else ""


def account_for(user: User | AnonymousUser, account: BankAccount) -> str:
    """An account as this person may see it. `str(account)` is always masked."""
    if user.has_perm("console.unmask_accounts"):
        return f"{account.bank}-{account.branch} {account.account_number}"
    return str(account)

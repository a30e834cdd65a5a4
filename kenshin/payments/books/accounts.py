"""The names and tax categories that the ledger's accounts have in the accounting product."""

from collections.abc import Mapping

from django.db import transaction

from kenshin.billing.models.accounts import LEDGER_ACCOUNTS, AccountGroup
from kenshin.common import locks
from kenshin.common.refusal import save_valid
from kenshin.common.text import one_line
from kenshin.payments.models import JournalAccount

FIELDS = ("name", "sub_account", "yayoi", "moneyforward", "freee")
# The usual tax categories in Yayoi, Money Forward and freee.
_OUTSIDE = ("対象外", "対象外", "対象外")
_CATEGORIES = {
    AccountGroup.TAXABLE_INCOME: ("課税売上込10%", "課税売上 10%", "課税売上10%"),
    AccountGroup.BAD_DEBT: ("課税売倒込10%", "課税売上-貸倒 10%", "課税売倒10%"),
    AccountGroup.EXPENSE: ("課対仕入込10%", "課税仕入 10%", "課対仕入10%"),
    AccountGroup.EXEMPT_EXPENSE: ("非課仕入", "非課税仕入", "非課仕入"),
}


def journal_accounts() -> dict[str, JournalAccount]:
    """Every account but those that the product would count twice: the two for tax, and the balances brought over."""
    stored, accounts = JournalAccount.objects.in_bulk(field_name="account"), {}
    for code, account in LEDGER_ACCOUNTS.items():
        if account.group not in (AccountGroup.TAX, AccountGroup.OPENING):
            usual = zip(FIELDS, (account.journal_name, "", *_CATEGORIES.get(account.group, _OUTSIDE)), strict=True)
            accounts[code] = stored.get(code) or JournalAccount(account=code, **dict(usual))
    return accounts


@transaction.atomic
def rename_accounts(names: Mapping[str, Mapping[str, str]]) -> None:
    """By account, new values for any of `FIELDS`."""
    locks.JOURNAL_ACCOUNTS.take()
    accounts = journal_accounts()
    for account, values in names.items():
        row = accounts[account]
        if changed := {field: one_line(value) for field, value in values.items() if value != getattr(row, field)}:
            for field, value in changed.items():
                setattr(row, field, value)
            save_valid(row)

"""The names and tax categories that the ledger's accounts have in the accounting product."""

from collections.abc import Mapping

from django.db import transaction

from kenshin.common import locks
from kenshin.common.refusal import save_valid
from kenshin.common.text import one_line
from kenshin.payments.models import JournalAccount

FIELDS = ("name", "sub_account", "yayoi", "moneyforward", "freee")
_OUTSIDE = ("対象外", "対象外", "対象外")
_SALE = ("課税売上込10%", "課税売上 10%", "課税売上10%")
# The two tax accounts are absent. Revenue goes over with its tax and a tax category, from which the product works the
# tax out; with our own entry for it as well, it would be counted twice.
_USUAL = {
    "receivable": ("売掛金", "", *_OUTSIDE),
    "sales": ("売上高", "", *_SALE),
    "levy": ("売上高", "", *_SALE),
    "fees": ("売上高", "", *_SALE),
    "sundry": ("売上高", "", *_SALE),
    "untaxed": ("雑収入", "", *_OUTSIDE),
    "advances": ("前受金", "", *_OUTSIDE),
    "bank": ("普通預金", "", *_OUTSIDE),
    "agents": ("未収入金", "", *_OUTSIDE),
    "bad_debt": ("貸倒損失", "", "課税売倒込10%", "課税売上-貸倒 10%", "課税売倒10%"),
}


def journal_accounts() -> dict[str, JournalAccount]:
    stored = JournalAccount.objects.in_bulk(field_name="account")
    return {
        account: stored.get(account) or JournalAccount(account=account, **dict(zip(FIELDS, usual, strict=True)))
        for account, usual in _USUAL.items()
    }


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

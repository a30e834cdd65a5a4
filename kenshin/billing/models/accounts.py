"""The ledger's accounts. The columns of an entry, the reports and the journal all follow from this one table.

To add an account, add its row at the end and make the migration.
"""

from enum import Enum, auto
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class AccountGroup(Enum):
    BALANCE = auto()  # An asset or a liability that is not money.
    MONEY = auto()
    TAXABLE_INCOME = auto()
    UNTAXED_INCOME = auto()
    BAD_DEBT = auto()
    EXPENSE = auto()
    EXEMPT_EXPENSE = auto()  # It bears no consumption tax.
    TAX = auto()  # Left out of the journal: the accounting product works the tax out from the taxable accounts.
    OPENING = auto()  # Left out of the journal, with all that is posted against it: the product has those balances.


class LedgerAccount(NamedTuple):
    label: StrOrPromise
    group: AccountGroup
    journal_name: str


LEDGER_ACCOUNTS = {
    "receivable": LedgerAccount(_("accounts receivable"), AccountGroup.BALANCE, "売掛金"),
    "sales": LedgerAccount(_("electricity sales"), AccountGroup.TAXABLE_INCOME, "売上高"),
    "levy": LedgerAccount(_("renewable energy levy"), AccountGroup.TAXABLE_INCOME, "売上高"),
    "fees": LedgerAccount(_("fee income"), AccountGroup.TAXABLE_INCOME, "売上高"),
    "sundry": LedgerAccount(_("other taxable income"), AccountGroup.TAXABLE_INCOME, "売上高"),
    "untaxed": LedgerAccount(_("interest and penalties"), AccountGroup.UNTAXED_INCOME, "雑収入"),
    "tax_expense": LedgerAccount(_("consumption tax expense"), AccountGroup.TAX, ""),
    "tax_payable": LedgerAccount(_("consumption tax payable"), AccountGroup.TAX, ""),
    "advances": LedgerAccount(_("customers' credit"), AccountGroup.BALANCE, "前受金"),
    "bank": LedgerAccount(_("bank deposits"), AccountGroup.MONEY, "普通預金"),
    "agents": LedgerAccount(_("due from card companies and stores"), AccountGroup.MONEY, "未収入金"),
    "bad_debt": LedgerAccount(_("bad debts"), AccountGroup.BAD_DEBT, "貸倒損失"),
    "unbilled": LedgerAccount(_("corrections not yet billed"), AccountGroup.BALANCE, "未収収益"),
    "suspense": LedgerAccount(_("money of unknown owner"), AccountGroup.BALANCE, "仮受金"),
    "charges": LedgerAccount(_("charges for collecting"), AccountGroup.EXPENSE, "支払手数料"),
    "card_fees": LedgerAccount(_("card fees and other untaxed charges"), AccountGroup.EXEMPT_EXPENSE, "支払手数料"),
    "other_money": LedgerAccount(_("money that is not a customer's"), AccountGroup.BALANCE, "預り金"),
    # The other side of what came from the earlier system: its unpaid bills, credit and deposits.
    "opening": LedgerAccount(_("balances brought over"), AccountGroup.OPENING, ""),
    "deposits": LedgerAccount(_("customers' deposits"), AccountGroup.BALANCE, "預り保証金"),
}


def accounts_in(group: AccountGroup) -> tuple[str, ...]:
    return tuple(name for name, account in LEDGER_ACCOUNTS.items() if account.group is group)

"""Invoices that have no period, such as those for the grid operator's construction costs."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.debts import unpaid
from kenshin.billing.models import Bill, Construction
from kenshin.billing.run.accounts import load_accounts
from kenshin.billing.run.drafting import draft_separate
from kenshin.billing.run.issuing import issue
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import format_yen, one_line
from kenshin.contracts.models import Contract
from kenshin.contracts.operations.premises import locked
from kenshin.tariffs.rating import Carried

MAX_AMOUNT = 99_999_999


def issue_invoice(*, contract: Contract, items: Sequence[Carried], today: date) -> Bill:
    """Issue these items now, on an invoice of their own. What waits for the next bill goes on waiting."""
    with locked(contract) as premises:
        (account,) = load_accounts([contract.pk], catalog=premises.catalog, today=today)
        account.items = dict(enumerate(items))
        draft = draft_separate(account, catalog=premises.catalog, today=today)
        issue([draft], catalog=premises.catalog, today=today)
        return Bill.objects.get(pk=draft.number)


def invoice_construction(
    *, contract: Contract, reference: str, description: str, amount: int, today: date
) -> Construction:
    """Pass on the grid operator's cost, tax included and with nothing added. A reference is invoiced once."""
    work = Construction(reference=one_line(reference), description=one_line(description))
    if not 0 < amount <= MAX_AMOUNT:
        message = _("Give the cost with tax, from 1 yen to %(most)s.") % {"most": format_yen(MAX_AMOUNT)}
        raise Refusal("invalid_number", message, place=("amount",))
    with locked(contract):
        if earlier := Construction.objects.filter(bill__contract=contract, reference=work.reference).first():
            message = _("This work is already on invoice %(number)s. Check the reference.")
            raise Refusal("already_invoiced", message % {"number": earlier.bill_id}, place=("reference",))
        item = Carried("construction", f"工事費負担金（{work.description}）", amount, True)
        work.bill = issue_invoice(contract=contract, items=[item], today=today)
        save_valid(work)
    return work


@transaction.atomic
def release_construction(work: Construction, *, today: date) -> None:
    """Let the work start, which it may only once its invoice is paid."""
    if unpaid(Bill.objects.filter(pk=work.bill_id)).exists():
        message = _("Invoice %(number)s is not paid yet. The work can start once it is.")
        raise Refusal("unpaid", message % {"number": work.bill_id})
    Construction.objects.filter(pk=work.pk, released_on=None).update(released_on=today)
    work.refresh_from_db()

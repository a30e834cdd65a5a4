"""Giving another retailer the names, addresses and payment records of overdue customers, as the terms allow."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from kenshin.billing.models import OpenItem
from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.common import db
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal, require_reason, save_valid
from kenshin.common.text import one_line
from kenshin.contracts.addressing import post_for_contracts
from kenshin.contracts.models import Customer
from kenshin.payments.dunning.queries import undoubted
from kenshin.payments.models import CreditExport, SharedDebt


def shareable(*, days: int, customer: Customer | None, today: date) -> QuerySet[OpenItem]:
    """Bills overdue by at least so many days. A paused one is never shared."""
    items = undoubted(today).filter(due_on__lte=today - days * DAY)
    return items.filter(customer=customer) if customer else items


@transaction.atomic
def share(*, recipient: str, reason: str, days: int, customer: Customer | None, today: date, by: str) -> CreditExport:
    """Put on record who is disclosed to whom. The file is written from that record."""
    refuse_in_rehearsal()
    require_reason(reason)
    rows = list(shareable(days=days, customer=customer, today=today).values_list("customer", "pk", "owed"))
    if not rows:
        message = _("No bill is overdue by that many days, apart from any that are paused. There is nothing to share.")
        raise Refusal("nothing_overdue", message, place=("days",))
    customers = len({row[0] for row in rows})
    export = CreditExport(
        recipient=one_line(recipient), reason=reason, days=days, customers=customers, made_on=today, by=by
    )
    save_valid(export)
    db.copy_rows(SharedDebt, ("export_id", "customer_id", "bill_id", "owed"), ((export.pk, *row) for row in rows))
    return export


def header() -> list[str]:
    return [
        *(_("full name"), _("name in kana"), _("address"), _("place of supply"), _("bill month"), _("due on")),
        *(_("Amount billed"), _("left to pay"), _("days overdue")),
    ]


def rows_of(export: CreditExport) -> Iterator[tuple[object, ...]]:
    debts = export.debts.order_by("customer", "bill__due_on", "bill_id").values_list(
        *("customer__name", "customer__kana", "bill__contract", "bill__contract__address"),
        *("bill__month", "bill__due_on", Coalesce("bill__past_bill__total", "bill__total"), "owed"),
    )
    contracts = export.debts.values_list("bill__contract", flat=True)
    post = post_for_contracts(set(contracts), on=export.made_on, with_billing=False)
    for name, kana, contract_id, place, month, due_on, total, owed in debts.iterator():
        address = post[contract_id].address.text
        yield name, kana, address, place, f"{month:%Y-%m}", due_on, total, owed, (export.made_on - due_on).days

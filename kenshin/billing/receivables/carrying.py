"""The difference from a carried correction, from the decision until a bill takes it.

It waits as an item for the next bill, and in the ledger as `unbilled`. A reduction does not wait while the customer
could be chased for it: that much is given at once, as a payment of the kind `correction`.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date

from django.db.models import Max, QuerySet, Sum

from kenshin.billing import stored
from kenshin.billing.models import Bill, Entry, OpenItem, Payment, Restatement
from kenshin.billing.models.bills import first_revision
from kenshin.billing.queries import current_revisions
from kenshin.billing.receivables.posting import post_entries
from kenshin.billing.receivables.settling import NewPayment, add_credit, settle, standing_write_offs
from kenshin.contracts.models import PendingItem
from kenshin.tariffs.rating.rounding import included_tax

_INCOME = {"sales": "charge", "levy": "levy", "fees": "fees"}  # By account, the bill's figure that it holds.


def waiting_differences() -> QuerySet[PendingItem]:
    """Each item's `code` is the first revision of the corrected bill."""
    return PendingItem.objects.filter(kind=PendingItem.Kind.CORRECTION, bill_number="").exclude(code="")


def reductions_given(customer_ids: Collection[int]) -> Counter[str]:
    """The yen given at once, by first revision."""
    given = Counter[str]()
    payments = Payment.objects.filter(customer__in=customer_ids, kind=Payment.Kind.CORRECTION, reversed_on=None)
    for number, amount in payments.values_list("bill", "amount"):
        given[first_revision(number)] += amount
    return given


def give_reductions(customer_ids: Collection[int], *, today: date) -> None:
    """Let waiting reductions settle their own bills, and then the customer's overdue ones. The rest goes on waiting.

    While its own bill is open, a reduction also settles bills that are not due yet. Money that was meant for those
    may have gone to the wrong bill, as the oldest.
    """
    reductions = waiting_differences().filter(amount__lt=0, contract__customer__in=customer_ids)
    if not (items := list(reductions.select_related("contract").order_by("pk"))):
        return
    customer_ids = {item.contract.customer_id for item in items}
    current = current_revisions([item.code for item in items])
    billed_on = dict(Bill.objects.filter(pk__in=current.values()).values_list("pk", "billed_on"))
    last_id = Payment.objects.aggregate(last=Max("pk", default=0))["last"]
    owed: dict[int, Counter[str]] = defaultdict(Counter)
    overdue = set()
    for debt in OpenItem.objects.filter(customer__in=customer_ids).order_by("due_on", "pk"):
        owed[debt.customer_id][debt.pk] = debt.owed
        if debt.due_on < today:
            overdue.add(debt.pk)
    for write_off in standing_write_offs(customer_ids):
        owed[write_off.customer_id][write_off.bill_id or ""] += write_off.amount
        overdue.add(write_off.bill_id or "")

    given, changed = [], []
    for item in items:
        number, debts, left = current[item.code], owed[item.contract.customer_id], -item.amount
        for other in [number, *(other for other in debts if debts[number] or other in overdue)]:
            part = min(left, debts[other])
            left, debts[other] = left - part, debts[other] - part
        if amount := -item.amount - left:
            item.amount = -left
            changed.append(item)
            given.append(
                NewPayment(
                    customer_id=item.contract.customer_id,
                    kind=Payment.Kind.CORRECTION,
                    reference=f"correction:{number}:{last_id}",
                    amount=amount,
                    paid_on=billed_on[number],  # As if the bill had been right from its issue.
                    bill_id=number,
                    posted_on=today,
                )
            )
    PendingItem.objects.bulk_update(changed, ["amount"])
    PendingItem.objects.filter(pk__in=[item.pk for item in changed], amount=0).delete()
    add_credit(given, today=today)
    settle({payment.customer_id for payment in given}, today=today)
    post_differences([item.code for item in changed], today=today)


def post_taken(item_ids: Collection[int], *, today: date) -> None:
    """Bills have just taken these items, so any differences among them are no longer unbilled."""
    taken = PendingItem.objects.filter(pk__in=item_ids, kind=PendingItem.Kind.CORRECTION).exclude(code="")
    post_differences(set(taken.values_list("code", flat=True)), today=today)


def post_differences(
    firsts: Collection[str], *, today: date, restated: Mapping[str, Sequence[Restatement]] | None = None
) -> None:
    """Post whatever the ledger lacks for the bills with these first revisions, with any new rows for the reports.

    `unbilled` is brought to what no bill has taken yet, and the tax to what that much changes the bill's tax by.
    A bill that takes a difference posts it as other income, so the remainder here takes it out of that account again.
    """
    if not firsts:
        return
    current, restated = current_revisions(firsts), restated or {}
    bills = Bill.objects.select_related("basis", "contract").defer("lines").in_bulk(current.values())
    given = reductions_given({bill.contract.customer_id for bill in bills.values()})
    waiting = dict(waiting_differences().filter(code__in=firsts).values_list("code").annotate(Sum("amount")))
    earlier = Entry.objects.filter(kind=Entry.Kind.CORRECTION, bill__in=firsts).values_list("bill")
    posted = {first: sums for first, *sums in earlier.annotate(Sum("unbilled"), Sum("tax_expense"))}
    entries, rows = [], list[Restatement]()
    for first in sorted(firsts):
        bill, own = bills[current[first]], restated.get(first, ())
        unbilled = waiting.get(first, 0) - given[first]
        taxable = bill.total - sum(item.amount for item in stored.carried_of(bill.inputs) if not item.taxable)
        tax = included_tax(taxable + unbilled, stored.rules_of(bill.basis).tax_percent) - bill.tax
        unbilled_before, tax_before = posted.get(first, (0, 0))
        amounts = {account: -sum(row.sign * getattr(row, name) for row in own) for account, name in _INCOME.items()}
        amounts |= {"unbilled": unbilled - unbilled_before}
        amounts |= {"tax_expense": tax - tax_before, "tax_payable": tax_before - tax, "sundry": -sum(amounts.values())}
        if own or any(amounts.values()):
            entry = Entry(kind=Entry.Kind.CORRECTION, posted_on=today, bill_id=first, **amounts)
            entry.customer_id = bill.contract.customer_id
            entries.append(entry)
            for row in own:
                row.entry = entry
            rows += own
    post_entries(entries)
    Restatement.objects.bulk_create(rows)

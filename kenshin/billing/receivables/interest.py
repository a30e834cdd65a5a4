"""Late interest: worked out when a bill is settled, by the days on which the customer paid."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from fractions import Fraction

from kenshin.billing.models import Bill, InterestWaiver, Payment, Restatement
from kenshin.billing.models.bills import first_revision
from kenshin.common import db
from kenshin.contracts.models import PendingItem
from kenshin.contracts.operations.billing import set_carried
from kenshin.tariffs.models import Policy
from kenshin.tariffs.rating.rounding import included_tax


def interest_base(*, charge: int, levy: int, tax_percent: int) -> int:
    """The electricity charge without its tax. The levy bears no interest."""
    return charge - (included_tax(charge + levy, tax_percent) - included_tax(levy, tax_percent))


def late_interest(*, base: int, total: int, due_on: date, parts: Iterable[tuple[date, int]], policy: Policy) -> int:
    """Each (day paid, yen) that is later than the days of grace bears its share, from the day after the due date."""
    late = [((paid_on - due_on).days, amount) for paid_on, amount in parts]
    yen_days = sum(days * amount for days, amount in late if days > policy.interest_grace_days)
    rate = Fraction(policy.interest_percent) / 100 / policy.interest_year_days
    return max(int(base * rate * Fraction(yen_days, total)), 0) if yen_days else 0


def update_interest(numbers: Collection[str], *, today: date) -> None:
    """Bring the interest carried for these current bills into line with how they now stand.

    A bill that is open again loses what has not been billed yet; the rest is put right when it is next settled.
    A payment made before a bill was reissued stays as late as it was, although the revision is due later.
    An old debt bears none: its base is unknown, and the earlier system may have charged some.
    Credit brought over is never late, since the customer had it before any bill of ours.
    """
    policy = Policy.current()
    parts: dict[str, list[tuple[date, int]]] = defaultdict(list)
    written_off, given = set(), Counter[str]()
    # As plain joins, this is quadratic while an import grows the tables faster than their statistics.
    for number, kind, is_own_reduction, paid_on, part in db.fetch(
        """
        SELECT number, payment.kind, is_own_reduction, paid_on + extended, part FROM billing_bill bill, LATERAL (
            SELECT payment_id, -sum(receivable) AS part FROM billing_entry
            WHERE bill_id = number AND kind = 'settlement' GROUP BY 1
        ) parts, LATERAL (
            SELECT id, kind, paid_on, first_attempt, kind = 'correction' AND bill_id = number AS is_own_reduction
            FROM billing_payment WHERE id = payment_id LIMIT 1
        ) payment,
        LATERAL (SELECT CASE WHEN bill.replaces_id IS NULL THEN 0 ELSE bill.due_on - (
            SELECT min(issued.due_on) FROM billing_bill issued
            WHERE (issued.contract_id, issued.month, issued.kind) = (bill.contract_id, bill.month, bill.kind) AND (
                NOT EXISTS (SELECT FROM billing_bill WHERE replaces_id = issued.number AND billed_on <= paid_on)
                OR EXISTS (SELECT FROM billing_entry WHERE bill_id = issued.number AND payment_id = payment.id)
            )
        ) END) revision(extended)
        WHERE number = ANY(%s) AND part <> 0 AND bill.kind <> 'earlier' AND payment.kind <> 'opening'
            AND (paid_on + extended > due_on AND NOT first_attempt OR payment.kind = 'write_off' OR is_own_reduction)
        """,
        [list(numbers)],
    ):
        if is_own_reduction:
            given[number] += part
        else:
            parts[number].append((paid_on, part))
        if kind == Payment.Kind.WRITE_OFF:
            written_off.add(number)
    firsts = {number: first_revision(number) for number in numbers}
    items = PendingItem.objects.filter(kind=PendingItem.Kind.LATE_INTEREST)
    carried = set(items.filter(code__in=firsts.values()).values_list("code", flat=True))
    concerned = [number for number, first in firsts.items() if number in parts or first in carried]
    waived = set(
        InterestWaiver.objects.filter(bill__in=map(firsts.get, concerned), withdrawn_on=None).values_list(
            "bill", flat=True
        )
    )
    restated = Restatement.objects.filter(bill__in=concerned).defer("inputs").order_by("pk")
    right = {row.bill_id: row for row in restated}
    fresh = []
    for bill in Bill.objects.filter(pk__in=concerned).select_related("basis", "open_item").defer("lines", "inputs"):
        amount: int | None
        if firsts[bill.pk] in waived or bill.pk in written_off:
            amount = 0
        elif hasattr(bill, "open_item"):
            amount = None
        else:
            amount = _interest_on(
                bill, right=right.get(bill.pk), late=parts[bill.pk], given=given[bill.pk], policy=policy
            )
        item = PendingItem(contract_id=bill.contract_id, kind=PendingItem.Kind.LATE_INTEREST, code=firsts[bill.pk])
        item.label, item.taxable, item.charge_from = (
            f"延滞利息（{bill.month.year}年{bill.month.month}月分）",
            False,
            today,
        )
        if item.code in carried:
            set_carried(item, total=amount)
        elif amount:
            item.amount = amount
            fresh.append(item)
    PendingItem.objects.bulk_create(fresh)


def _interest_on(
    bill: Bill, *, right: Restatement | None, late: list[tuple[date, int]], given: int, policy: Policy
) -> int:
    """After a carried correction that lowered the bill, the last yen paid were never owed, and so were not late.

    `given` is how much of the bill that correction settled itself.
    """
    charge, levy, total = bill.charge, bill.levy, bill.total
    if right and (reduction := _period_amount(bill) - _period_amount(right)) > 0:
        charge, levy, total = right.charge, right.levy, total - reduction
        excess, owed = max(reduction - given, 0), []
        for paid_on, part in sorted(late, reverse=True):
            owed.append((paid_on, max(part - excess, 0)))
            excess = max(excess - part, 0)
        late = owed
    if total <= 0:
        return 0
    base = interest_base(charge=charge, levy=levy, tax_percent=bill.basis.data["rules"]["tax_percent"])
    return late_interest(base=base, total=total, due_on=bill.due_on, parts=late, policy=policy)


def _period_amount(figures: Bill | Restatement) -> int:
    addons = sum(int(line["amount"]) for line in figures.lines if line["kind"] == "addon")
    return figures.charge + figures.levy + figures.fees + addons

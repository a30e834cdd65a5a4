"""Putting the right figures of a corrected bill into the ledger and the reports, on the day of the decision."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from datetime import date

from kenshin.billing import stored
from kenshin.billing.corrections.rerating import Rerated
from kenshin.billing.models import Bill, Correction, Restatement
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables.carrying import give_reductions, post_differences
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.run.drafting import Draft
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Rules


def drafts_by_rules(results: Sequence[Rerated], catalog: Catalog) -> Iterator[tuple[list[Draft], Catalog]]:
    """The right bills in groups, each with a catalog that has the general terms of their first issue."""
    groups: dict[Rules, list[Draft]] = defaultdict(list)
    for result in results:
        if result.draft:
            groups[result.rules].append(result.draft)
    for rules, drafts in groups.items():
        as_then = copy(catalog)
        as_then.rules = rules
        yield drafts, as_then


def restate_carried(results: Sequence[Rerated], *, catalog: Catalog, today: date) -> None:
    """For bills whose differences have just become items for the next bill."""
    right, customer_ids = {}, set()
    for drafts, as_then in drafts_by_rules(results, catalog):
        bases = stored.bases_for({(draft.month, draft.factor_month) for draft in drafts}, as_then)
        for draft in drafts:
            customer_ids.add(draft.customer_id)
            right[draft.replaces or ""] = Restatement(
                month=draft.month,
                kwh=draft.rating.kwh,
                charge=draft.rating.charge,
                levy=draft.rating.levy,
                fees=draft.rating.fees,
                lines=draft.rating.lines,
                inputs=stored.inputs_of(
                    draft.supply, draft.carried, payment_method=draft.payment_method, due_from=draft.due_from
                ),
                basis_id=bases[draft.month, draft.factor_month],
            )
    _restate(right, today=today)
    give_reductions(customer_ids, today=today)
    update_interest(right, today=today)


def undo_restatements(numbers: Sequence[str], *, today: date) -> None:
    """For bills that have just been replaced. Cancelling a bill takes its own figures out, so those must be in."""
    restated = Bill.objects.filter(pk__in=Restatement.objects.filter(bill__in=numbers).values("bill")).in_bulk()
    _restate(restated, today=today)
    post_differences([first_revision(number) for number in numbers if number not in restated], today=today)


def restate_if_missing(results: Sequence[Rerated], *, catalog: Catalog, today: date) -> None:
    """Restate corrections that release 1 carried, which did not. One whose facts have changed since is open again."""
    carried = Correction.objects.filter(
        bill__in=[result.bill.pk for result in results], status=Correction.Status.CARRIED, bill__restatements=None
    )
    decided = {one.bill_id: (one.start_on, one.end_on, one.kwh, one.amount) for one in carried.order_by("pk")}
    if missing := [result for result in results if decided.get(result.bill.pk) == result.right]:
        restate_carried(missing, catalog=catalog, today=today)


def _restate(right: Mapping[str, Bill | Restatement], *, today: date) -> None:
    """By bill number, take out the figures that the reports have, and put these in."""
    reported: dict[str, Bill | Restatement] = {**Bill.objects.in_bulk(list(right))}
    reported |= {row.bill_id: row for row in Restatement.objects.filter(bill__in=list(right)).order_by("pk")}
    rows = {
        first_revision(number): [
            Restatement(bill_id=number, sign=sign, **{name: getattr(source, name) for name in Restatement.FIGURES})
            for sign, source in ((-1, reported[number]), (1, figures))
        ]
        for number, figures in right.items()
    }
    post_differences(rows, restated=rows, today=today)

"""Keeping one correction open for each bill that differs from what it should be, and none for any other."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from kenshin.billing.corrections.rerating import Figures, Rerated, rerate_bills
from kenshin.billing.models import Bill, Cause, Correction
from kenshin.common import db
from kenshin.tariffs.queries import Catalog

Status = Correction.Status
_FOLLOWED = ("causes", "held", "held_detail", "decision", *Figures._fields)


def check_bills(bills: Sequence[Bill], *, cause: str = "", catalog: Catalog, today: date) -> list[Rerated]:
    """Rate current bills again, and open, update or close their corrections. The caller holds the contracts' locks.

    A correction whose figures change is taken from any decision that waits for it, since nobody has seen them.
    """
    history: dict[str, list[Correction]] = defaultdict(list)
    for known in Correction.objects.filter(bill__in=[bill.pk for bill in bills]).order_by("pk"):
        history[known.bill_id].append(known)
    results = rerate_bills(bills, catalog=catalog, today=today)
    opened, changed, lapsed = list[Correction](), list[Correction](), list[int]()
    for result in results:
        bill = result.bill
        latest: dict[str, Correction] = {known.status: known for known in history[bill.pk]}
        open_, carried, dismissed = map(latest.get, (Status.OPEN, Status.CARRIED, Status.DISMISSED))
        accepted = _figures(carried) if carried else Figures(bill.start_on, bill.end_on, bill.kwh, result.charged)
        left_alone = dismissed and (_figures(dismissed), dismissed.old_amount) == (result.right, result.charged)
        if result.right == accepted or left_alone:
            lapsed += [open_.pk] if open_ else []
            continue
        held = str(result.held.reason) if result.held else ""
        detail = result.held.stored if result.held else {}
        if open_ and (_figures(open_), open_.held, open_.held_detail) == (result.right, held, detail):
            continue
        correction = open_ or Correction(bill=bill, contract_id=bill.contract_id, month=bill.month, causes=[])
        if not open_:
            correction.found_on, correction.old_kwh, correction.old_amount = today, accepted.kwh or 0, result.charged
        correction.start_on, correction.end_on, correction.kwh, correction.amount = result.right
        correction.held, correction.held_detail, correction.decision = held, detail, None
        correction.causes = [known for known in Cause.values if known in (*correction.causes, cause)]
        (changed if open_ else opened).append(correction)
    Correction.objects.bulk_create(opened)
    Correction.objects.bulk_create(changed, update_conflicts=True, unique_fields=["id"], update_fields=_FOLLOWED)
    close(lapsed, Status.LAPSED, today=today)
    return results


def close(ids: Sequence[int], status: str, *, today: date) -> None:
    if ids:
        decision = "NULL" if status == Status.LAPSED else "decision_id"
        db.fetch(
            f"UPDATE billing_correction SET status = %s, closed_on = %s, decision_id = {decision} "
            "WHERE id = ANY(%s::bigint[])",
            [str(status), today, db.id_array(ids)],
        )


def _figures(correction: Correction) -> Figures:
    return Figures(correction.start_on, correction.end_on, correction.kwh, correction.amount)

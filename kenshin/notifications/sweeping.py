"""Working out which notices are owed. Each kind has a lock and transactions of its own, so none holds up another."""

import logging
from collections import defaultdict
from datetime import date
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import InterfaceError, OperationalError, connection, models, transaction
from django.db.models import Case, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast

from kenshin.billing.deposits.operations import settle_leavers
from kenshin.billing.receivables.paid_up import review_terminations
from kenshin.common import db, locks
from kenshin.notifications.kinds import Kind, Owed, Sweep, all_kinds
from kenshin.notifications.models import News, Scan
from kenshin.notifications.models.news import KEYS_PER_ROW

logger = logging.getLogger(__name__)


def create_owed(*, today: date, legal: bool | None = None, failed: list[str] | None = None) -> int:
    """Create the notices that are owed, or only the legal or the bulk ones, and count them.

    A kind that fails keeps its news for the next sweep. Its name is added to `failed`; without that list, it raises.
    """
    _hand_out_news()
    # A daily pass that a fast clock made ahead of its day must be made again on that day.
    Scan.objects.filter(key__regex=r"^\d{4}-\d\d-\d\d$", key__gt=today.isoformat()).delete()
    if Sweep("deposits", today, {}).first_time(str(today)):
        settle_leavers(today=today)
    created = 0
    for kind in all_kinds().values():
        more = legal in (None, kind.legal)
        try:
            while more:
                count, more = _look(kind, today)
                created += count
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            if failed is None:
                raise
            logger.exception("Could not work out who is owed the notice %s.", kind.name)
            failed.append(kind.name)
    if legal is not False and (Sweep("terminations", today, {}).first_time(str(today)) or created):
        review_terminations(today=today)
    return created


def _hand_out_news() -> None:
    watchers = [(kind.name, source.value) for kind in all_kinds().values() for source in kind.watches]
    db.fetch(
        """
        WITH taken AS (DELETE FROM notifications_news WHERE kind = '' RETURNING id, source, keys)
        INSERT INTO notifications_news (kind, source, keys)
        SELECT kind, source, keys FROM taken JOIN unnest(%s::text[], %s::text[]) watcher(kind, source) USING (source)
        ORDER BY id
        """,
        [[name for name, _source in watchers], [source for _name, source in watchers]],
    )


@transaction.atomic
def _look(kind: Kind, today: date) -> tuple[int, bool]:
    """Deal with some of the kind's news. Returns the notices made, and whether there is more news."""
    locks.NOTICE_SWEEP.of(kind.name).take()
    taken = db.fetch(
        """
        DELETE FROM notifications_news WHERE id IN (
            SELECT id FROM (
                SELECT id, sum(cardinality(keys)) OVER (ORDER BY id) - cardinality(keys) AS before
                FROM (SELECT id, keys FROM notifications_news WHERE kind = %s ORDER BY id LIMIT 500) oldest
            ) counted WHERE before < %s
        ) RETURNING source, keys
        """,
        [kind.name, KEYS_PER_ROW],
    )
    news = defaultdict[str, list[str]](list)
    for source, keys in taken:
        news[source] += keys
    created = sum(_insert(kind, owed, today) for owed in kind.owed(Sweep(kind.name, today, news)))
    return created, bool(taken) and News.objects.filter(kind=kind.name).exists()


def _insert(kind: Kind, owed: Owed, today: date) -> int:
    def column(value: object, field: "models.Field[Any, Any]") -> Cast:
        return Cast(value if isinstance(value, Combinable) else Value(value), field)

    columns = {
        "owed_subject": column(owed.subject, models.TextField()),
        "owed_contract": column(owed.contract, models.BigIntegerField()),
        "owed_customer": column(owed.customer, models.BigIntegerField()),
        "owed_application": column(owed.application, models.BigIntegerField()),
        "owed_deadline": column(owed.deadline, models.DateField()),
        "owed_paper": Case(When(owed.paper, then=True), default=False) if owed.paper else Value(False),
    }
    try:
        rows, params = owed.rows.order_by().annotate(**columns).values(*columns).query.sql_with_params()
    except EmptyResultSet:
        return 0
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            INSERT INTO notifications_notice
              (kind, legal, owed_on, subject, contract_id, customer_id, application_id, deadline, status, paper_reason)
            SELECT %s, %s, %s, owed_subject, owed_contract, customer.id, owed_application, owed_deadline,
                   CASE WHEN route.reason = '' THEN 'waiting' ELSE 'paper' END, route.reason
            FROM ({rows}) owed
            LEFT JOIN contracts_contract contract ON contract.id = owed_contract
            LEFT JOIN contracts_customer customer ON customer.id = coalesce(contract.customer_id, owed_customer)
            LEFT JOIN contracts_application applicant ON applicant.id = owed_application
            CROSS JOIN LATERAL (SELECT CASE
                WHEN owed_paper THEN 'asked'
                WHEN coalesce(customer.email, applicant.email) = '' THEN 'no_address'
                WHEN NOT coalesce(customer.electronic_consent, applicant.electronic_consent) THEN 'no_consent'
                ELSE '' END AS reason) route
            WHERE customer.erased_on IS NULL AND applicant.erased_on IS NULL
            ON CONFLICT DO NOTHING
            """,
            [kind.name, kind.legal, today, *params],
        )
        return int(cursor.rowcount)

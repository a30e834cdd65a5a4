"""What a current bill, a first revision and a stored segment are, as SQL for raw queries and for the ORM.

Each function takes a SQL expression. They are written into the query, so the planner can use the indexes on bills.
"""

from django.db import models


def replaced_sql(number: str) -> str:
    """True if a revision has replaced the bill with this number. Every other bill is current."""
    # IS NOT NULL is the condition of the partial index. Without it the planner may read every bill.
    return f"EXISTS (SELECT FROM billing_bill next WHERE next.replaces_id = {number} AND next.replaces_id IS NOT NULL)"


def first_revision_sql(number: str) -> str:
    """The number that the bill had before any correction, as `bills.first_revision` gives it in Python."""
    return f"regexp_replace({number}, '-[0-9]+$', '-1')"


def segments_sql(inputs: str) -> str:
    """A subquery with a row for each segment in a bill's `inputs`. `n` counts from 1, and `kwh` is whole."""
    return f"""
        LATERAL (
            SELECT n, n = jsonb_array_length(list) AS is_last, (segment->>0)::date AS start_on,
                   (segment->>1)::date AS end_on, (segment->>2)::bigint AS version_id,
                   round((segment->>4)::numeric)
                   - CASE WHEN n = 1 THEN 0 ELSE round((list->(n::int - 2)->>4)::numeric) END AS kwh
            FROM (SELECT {inputs}->'segments') stored(list),
            jsonb_array_elements(list) WITH ORDINALITY AS listed(segment, n)
        )
    """


class IsReplaced(models.Func):
    template = replaced_sql("%(expressions)s")
    output_field = models.BooleanField()


class FirstRevision(models.Func):
    template = first_revision_sql("%(expressions)s")
    output_field = models.TextField()

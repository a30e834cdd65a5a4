from django.db import migrations

# 0.1.0 posted nothing for the matching queue. A row that only cancels or corrects another is no new money, and one
# whose reference was later recorded as a payment is posted already.
POST_THE_QUEUE = """
    UPDATE payments_receipt receipt SET status = 'matched'
    WHERE status IN ('waiting', 'set_aside') AND EXISTS (SELECT FROM billing_payment WHERE reference = receipt.reference);

    INSERT INTO billing_entry (kind, posted_on, moved_on, bank, agents, suspense, other_money)
    SELECT 'suspense', greatest(paid_on, (SELECT (max(month) + interval '1 month')::date FROM billing_closedmonth)),
           paid_on, amount * (kind <> 'store')::int, amount * (kind = 'store')::int,
           -amount * (status = 'waiting')::int, -amount * (status = 'set_aside')::int
    FROM payments_receipt
    WHERE status IN ('waiting', 'set_aside') AND doubt NOT IN ('cancellation', 'twin')
          AND NOT (doubt IN ('corrected', 'unknown_slip') AND strpos(reference, ':corrected') > 0)
    ORDER BY id;
"""


class Migration(migrations.Migration):
    dependencies = [("payments", "0002_second_release")]

    operations = [migrations.RunSQL(POST_THE_QUEUE)]

from django.db import migrations

RECORD = """
    INSERT INTO billing_firstdebit (bill_id, reference)
    SELECT bill_id, 'debit:' || min(id) FROM payments_debit WHERE status <> 'cancelled' GROUP BY bill_id
"""


class Migration(migrations.Migration):
    dependencies = [("payments", "0003_post_the_queue")]

    operations = [migrations.RunSQL(RECORD)]

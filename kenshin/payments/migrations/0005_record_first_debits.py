from django.db import migrations

RECORD = """
    INSERT INTO billing_firstdebit (bill_id, reference)
    SELECT bill_id, 'debit:' || min(id) FROM payments_debit WHERE status <> 'cancelled' GROUP BY bill_id
"""


class Migration(migrations.Migration):
    dependencies = [("payments", "0004_unused_kwh"), ("billing", "0005_first_debits")]

    operations = [migrations.RunSQL(RECORD)]

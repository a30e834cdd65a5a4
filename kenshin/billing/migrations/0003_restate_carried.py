from django.db import migrations

# 0.1.0 restated nothing when it carried a correction. A recheck of those bills does so, in the open month.
RECHECK_CARRIED = """
    INSERT INTO billing_recheck (cause, month, contract_ids)
    SELECT '', month, array_agg(DISTINCT contract_id) FROM billing_correction WHERE status = 'carried'
    GROUP BY month, contract_id / 500
"""


class Migration(migrations.Migration):
    dependencies = [("billing", "0002_second_release")]

    operations = [migrations.RunSQL(RECHECK_CARRIED)]

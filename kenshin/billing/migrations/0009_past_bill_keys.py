import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0008_comparisons"),
        ("contracts", "0004_brought_over"),
    ]

    operations = [
        migrations.AlterField(
            model_name="pastbill",
            name="contract",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="past_bills",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
    ]

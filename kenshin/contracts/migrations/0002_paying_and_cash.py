from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="application",
            name="payment_method",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("card", "Card"),
                    ("transfer", "Transfer"),
                    ("sms", "SMS link"),
                    ("store", "Convenience store"),
                ],
                max_length=10,
                verbose_name="payment method",
            ),
        ),
        migrations.AlterField(
            model_name="applicationevent",
            name="payment_method",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("card", "Card"),
                    ("transfer", "Transfer"),
                    ("sms", "SMS link"),
                    ("store", "Convenience store"),
                ],
                max_length=10,
                verbose_name="payment method",
            ),
        ),
        migrations.AlterField(
            model_name="pendingitem",
            name="kind",
            field=models.CharField(
                choices=[
                    ("mid_term_fee", "Mid-term fee"),
                    ("late_interest", "Late interest"),
                    ("correction", "Difference from a correction"),
                    ("penalty", "Penalty"),
                    ("one_off", "One-off item"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="pendingitemevent",
            name="kind",
            field=models.CharField(
                choices=[
                    ("mid_term_fee", "Mid-term fee"),
                    ("late_interest", "Late interest"),
                    ("correction", "Difference from a correction"),
                    ("penalty", "Penalty"),
                    ("one_off", "One-off item"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="terms",
            name="payment_method",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("card", "Card"),
                    ("transfer", "Transfer"),
                    ("sms", "SMS link"),
                    ("store", "Convenience store"),
                ],
                max_length=10,
                verbose_name="payment method",
            ),
        ),
    ]

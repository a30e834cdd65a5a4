from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("intake", "0001_initial"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="import",
            options={
                "default_permissions": ("view", "add"),
                "permissions": [
                    ("import_contracts", "Can import contracts"),
                    ("import_requests", "Can import requests"),
                    ("import_history", "Can import history"),
                    ("import_balances", "Can import balances"),
                    ("import_usage", "Can import usage"),
                    ("import_prices", "Can import prices"),
                    ("import_payments", "Can import payments"),
                    ("import_items", "Can import items"),
                ],
            },
        ),
        migrations.AddField(
            model_name="import",
            name="choices",
            field=models.JSONField(db_default=[], default=list),
        ),
        migrations.AddField(
            model_name="import",
            name="codes_found",
            field=models.JSONField(db_default={}, default=dict),
        ),
        migrations.AddField(
            model_name="import",
            name="placements",
            field=models.JSONField(db_default=[], default=list),
        ),
        migrations.AddField(
            model_name="import",
            name="run_by",
            field=models.CharField(blank=True, db_default="", max_length=100),
        ),
        migrations.AddField(
            model_name="import",
            name="tallies",
            field=models.JSONField(db_default=[], default=list),
        ),
        migrations.AddField(
            model_name="import",
            name="top_rows",
            field=models.JSONField(db_default=[], default=list),
        ),
        migrations.AlterField(
            model_name="import",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("contracts", "Contracts"),
                    ("requests", "Contract changes"),
                    ("history", "Past bills"),
                    ("balances", "Opening balances"),
                    ("usage", "Usage"),
                    ("prices", "Spot prices"),
                    ("payments", "Payments"),
                    ("items", "One-off items"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="import",
            name="state",
            field=models.CharField(
                choices=[
                    ("unmapped", "Awaiting its column mapping"),
                    ("checking", "Checking"),
                    ("previewed", "Awaiting confirmation"),
                    ("importing", "Importing"),
                    ("done", "Imported"),
                    ("duplicate", "Imported before"),
                    ("refused", "Refused"),
                    ("discarded", "Discarded"),
                ],
                max_length=10,
            ),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("intake", "0002_second_release"),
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
            name="codes_found",
            field=models.JSONField(db_default={}, default=dict),
        ),
        migrations.AddField(
            model_name="import",
            name="run_by",
            field=models.CharField(blank=True, db_default="", max_length=100),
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
    ]

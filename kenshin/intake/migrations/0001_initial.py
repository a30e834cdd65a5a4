import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Import",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255)),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("contracts", "Contracts"),
                            ("requests", "Contract changes"),
                            ("usage", "Usage"),
                            ("payments", "Payments"),
                        ],
                        max_length=10,
                    ),
                ),
                ("size", models.BigIntegerField()),
                ("digest", models.CharField(db_index=True, max_length=64)),
                ("language", models.CharField(max_length=10)),
                ("received_at", models.DateTimeField(auto_now_add=True)),
                ("found_as", models.JSONField(null=True)),
                ("filed_as", models.TextField(blank=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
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
                ("changed_at", models.DateTimeField(auto_now=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("rows_done", models.BigIntegerField(default=0)),
                ("rows_expected", models.BigIntegerField(default=0)),
                ("added", models.BigIntegerField(default=0)),
                ("skipped", models.BigIntegerField(default=0)),
                ("refused", models.BigIntegerField(default=0)),
                ("notes", models.JSONField(default=list)),
                ("header", models.JSONField(default=list)),
                ("first_rows", models.JSONField(default=list)),
                ("rows_erased", models.BooleanField(default=False)),
                (
                    "sent_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "permissions": [
                    ("import_contracts", "Can import contracts"),
                    ("import_requests", "Can import requests"),
                    ("import_usage", "Can import usage"),
                    ("import_payments", "Can import payments"),
                ],
                "default_permissions": ("view", "add"),
            },
        ),
        migrations.CreateModel(
            name="Piece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("data", models.BinaryField()),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="pieces", to="intake.import"
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Problem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("line", models.BigIntegerField()),
                ("code", models.TextField()),
                ("message", models.TextField()),
                ("cells", models.JSONField()),
                (
                    "file",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="problems",
                        to="intake.import",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddIndex(
            model_name="import",
            index=models.Index(fields=["state"], name="import_state"),
        ),
        migrations.AddIndex(
            model_name="import",
            index=models.Index(
                condition=models.Q(("rows_erased", False)), fields=["changed_at"], name="import_with_rows"
            ),
        ),
        migrations.AddIndex(
            model_name="import",
            index=models.Index(
                condition=models.Q(("filed_as", ""), ("sent_by", None)), fields=["id"], name="import_in_folder"
            ),
        ),
        migrations.AddIndex(
            model_name="problem",
            index=models.Index(fields=["file", "id"], name="problem_of_file"),
        ),
    ]

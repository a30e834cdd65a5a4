import django.contrib.postgres.fields
import django.db.models.functions.datetime
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Addressee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("address", models.CharField(max_length=200)),
                ("place", models.CharField(max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name="Basis",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("data", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Bill",
            fields=[
                (
                    "number",
                    models.CharField(
                        db_collation="C", max_length=24, primary_key=True, serialize=False, verbose_name="bill number"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("period", "Electricity bill"), ("separate", "Separate invoice")],
                        db_default="period",
                        default="period",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("month", models.DateField(verbose_name="bill month")),
                ("revision", models.PositiveSmallIntegerField(db_default=1, default=1, verbose_name="revision")),
                ("start_on", models.DateField(null=True, verbose_name="from")),
                ("end_on", models.DateField(null=True)),
                ("billed_on", models.DateField(verbose_name="billed on")),
                ("due_on", models.DateField(verbose_name="due on")),
                ("kwh", models.IntegerField(verbose_name="kWh")),
                ("charge", models.IntegerField(verbose_name="electricity charge")),
                ("levy", models.IntegerField(verbose_name="renewable energy levy")),
                ("fees", models.IntegerField(verbose_name="fees")),
                ("other", models.IntegerField(verbose_name="other items")),
                ("total", models.IntegerField(verbose_name="total")),
                ("tax", models.IntegerField(verbose_name="consumption tax included")),
                ("lines", models.JSONField()),
                ("inputs", models.JSONField()),
            ],
            options={
                "verbose_name": "bill",
                "verbose_name_plural": "bills",
            },
        ),
        migrations.CreateModel(
            name="BilledMonth",
            fields=[
                ("month", models.DateField(primary_key=True, serialize=False)),
                ("bills", models.IntegerField()),
                ("kwh", models.JSONField()),
                ("checked_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "customer_ids",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("size", models.IntegerField()),
                ("done", models.BooleanField(db_default=False)),
                ("bills", models.IntegerField(db_default=0)),
                ("holds", models.IntegerField(db_default=0)),
                ("kwh", models.BigIntegerField(db_default=0)),
                ("total", models.BigIntegerField(db_default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Construction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=50, verbose_name="grid operator's reference")),
                ("description", models.CharField(max_length=100, verbose_name="description")),
                ("released_on", models.DateField(blank=True, null=True, verbose_name="cleared to start on")),
            ],
            options={
                "verbose_name": "construction costs",
                "verbose_name_plural": "construction costs",
            },
        ),
        migrations.CreateModel(
            name="ConstructionEvent",
            fields=[
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("id", models.BigIntegerField()),
                ("reference", models.CharField(max_length=50, verbose_name="grid operator's reference")),
                ("description", models.CharField(max_length=100, verbose_name="description")),
                ("released_on", models.DateField(blank=True, null=True, verbose_name="cleared to start on")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(choices=[("bill", "Bill issued")], max_length=12, verbose_name="kind")),
                ("posted_on", models.DateField(verbose_name="posted on")),
                ("receivable", models.IntegerField(db_default=0, verbose_name="accounts receivable")),
                ("sales", models.IntegerField(db_default=0, verbose_name="electricity sales")),
                ("levy", models.IntegerField(db_default=0, verbose_name="renewable energy levy")),
                ("fees", models.IntegerField(db_default=0, verbose_name="fee income")),
                ("sundry", models.IntegerField(db_default=0, verbose_name="other taxable income")),
                ("untaxed", models.IntegerField(db_default=0, verbose_name="interest and penalties")),
                ("tax_expense", models.IntegerField(db_default=0, verbose_name="consumption tax expense")),
                ("tax_payable", models.IntegerField(db_default=0, verbose_name="consumption tax payable")),
            ],
            options={
                "verbose_name": "ledger entry",
                "verbose_name_plural": "ledger entries",
            },
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="bill month")),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("missing_usage", "Usage is missing"),
                            ("misaligned_usage", "A reading does not fit the period"),
                            ("implausible_usage", "More usage than the breaker can pass"),
                            ("missing_factor", "A monthly factor is missing"),
                            ("missing_tariff", "The plan has no price"),
                        ],
                        max_length=20,
                        verbose_name="reason",
                    ),
                ),
                ("detail", models.JSONField()),
                ("since", models.DateField(verbose_name="held since")),
            ],
            options={
                "verbose_name": "held bill",
                "verbose_name_plural": "held bills",
            },
        ),
        migrations.CreateModel(
            name="Impact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("compared", models.JSONField()),
                ("as_of", models.DateField()),
                ("started_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("contracts", models.IntegerField(null=True)),
                ("summary", models.JSONField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="ImpactChunk",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "contract_ids",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("size", models.IntegerField()),
                ("done", models.BooleanField(db_default=False)),
                (
                    "bills",
                    django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), null=True, size=None),
                ),
                (
                    "left_out",
                    django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), null=True, size=None),
                ),
                (
                    "kwh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), null=True, size=None
                    ),
                ),
                (
                    "old",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), null=True, size=None
                    ),
                ),
                (
                    "new",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), null=True, size=None
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("billed_on", models.DateField(verbose_name="billing day")),
                ("preview", models.BooleanField(default=False, verbose_name="preview")),
                ("started_by", models.CharField(blank=True, max_length=150, verbose_name="started by")),
                (
                    "started_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), verbose_name="started at"
                    ),
                ),
                ("planned", models.BooleanField(default=False)),
                ("finished_at", models.DateTimeField(null=True, verbose_name="finished at")),
            ],
            options={
                "verbose_name": "bill run",
                "verbose_name_plural": "bill runs",
                "ordering": ["-id"],
            },
        ),
    ]

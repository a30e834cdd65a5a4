import django.contrib.postgres.fields
import django.core.serializers.json
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.datetime
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import kenshin.common.references
from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
        migrations.CreateModel(
            name="AcceptedCharge",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="bill month")),
                ("charge", models.BigIntegerField(verbose_name="electricity charge")),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "verbose_name": "accepted negative charge",
                "verbose_name_plural": "accepted negative charges",
                "default_permissions": ("view", "add"),
            },
        ),
        migrations.CreateModel(
            name="AcceptedChargeEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                ("month", models.DateField(verbose_name="bill month")),
                ("charge", models.BigIntegerField(verbose_name="electricity charge")),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BillComparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file_name", models.CharField(blank=True, max_length=200, verbose_name="file")),
                ("since", models.DateField(null=True)),
                ("language", models.CharField(max_length=10)),
                ("as_of", models.DateField()),
                ("started_by", models.CharField(blank=True, max_length=150, verbose_name="started by")),
                (
                    "started_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), verbose_name="started at"
                    ),
                ),
                ("planned", models.BooleanField(default=False)),
                ("slips", models.JSONField(null=True)),
                ("finished_at", models.DateTimeField(null=True, verbose_name="finished at")),
                ("rows", models.IntegerField(default=0)),
                ("agreeing", models.IntegerField(default=0)),
                ("refused", models.IntegerField(default=0)),
                ("problems", models.JSONField(default=list)),
                ("fault", models.BooleanField(default=False)),
                ("groups", models.JSONField(default=list)),
            ],
            options={
                "verbose_name": "comparison of bills",
                "verbose_name_plural": "comparisons of bills",
                "default_permissions": ("view", "add"),
            },
        ),
        migrations.CreateModel(
            name="ComparedBill",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("theirs", models.JSONField()),
                ("ours", models.BigIntegerField(null=True)),
                (
                    "groups",
                    django.contrib.postgres.fields.ArrayField(base_field=models.CharField(max_length=12), size=None),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ComparisonChunk",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("bills", models.JSONField(null=True)),
                (
                    "contract_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), null=True, size=None
                    ),
                ),
                ("rows", models.IntegerField(null=True)),
                ("rated", models.JSONField(null=True)),
                ("groups", models.JSONField(null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ComparisonPiece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("data", models.BinaryField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="DepositMove",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("brought", "Deposit from the earlier system"),
                            ("taken", "Deposit received"),
                            ("applied", "Deposit applied to bills"),
                            ("settled", "Deposit applied at the end of the contract"),
                            ("put_back", "Put back in the deposit after a correction"),
                            ("refunded", "Deposit refunded"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("moved_on", models.DateField(verbose_name="date")),
                ("reference", models.CharField(blank=True, max_length=150, verbose_name="reference")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("undone_on", models.DateField(null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150, verbose_name="undone by")),
                ("undoing", models.TextField(blank=True, verbose_name="why it was undone")),
            ],
            options={
                "verbose_name": "change in a deposit",
                "verbose_name_plural": "changes in deposits",
                "permissions": [
                    ("take_deposit", "Can take a deposit"),
                    ("apply_deposit", "Can apply a deposit to bills"),
                    ("refund_deposit", "Can refund a deposit"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="DepositMoveEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("brought", "Deposit from the earlier system"),
                            ("taken", "Deposit received"),
                            ("applied", "Deposit applied to bills"),
                            ("settled", "Deposit applied at the end of the contract"),
                            ("put_back", "Put back in the deposit after a correction"),
                            ("refunded", "Deposit refunded"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("moved_on", models.DateField(verbose_name="date")),
                ("reference", models.CharField(blank=True, max_length=150, verbose_name="reference")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("undone_on", models.DateField(null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150, verbose_name="undone by")),
                ("undoing", models.TextField(blank=True, verbose_name="why it was undone")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FirstDebit",
            fields=[
                (
                    "bill",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="first_debit",
                        serialize=False,
                        to="billing.bill",
                    ),
                ),
                ("reference", models.CharField(db_collation="C", max_length=150)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="GoLive",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("live", "Off"),
                            ("setting_up", "On, before going live"),
                            ("paused", "On, after going live"),
                        ],
                        default="live",
                        max_length=10,
                        verbose_name="rehearsal",
                    ),
                ),
                ("switched_on", models.DateField(blank=True, null=True, verbose_name="day of the switch")),
                ("early_corrections", models.JSONField(blank=True, default=list)),
                (
                    "totals_on",
                    models.DateField(blank=True, null=True, verbose_name="day of the earlier system's figures"),
                ),
                (
                    "contracts",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="contracts under supply"),
                ),
                (
                    "receivables",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="unpaid bills (yen)"),
                ),
                (
                    "credit",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="customers' credit (yen)"),
                ),
                (
                    "deposits",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="customers' deposits (yen)"),
                ),
                ("mail_tested_on", models.DateField(blank=True, null=True, verbose_name="day of the mail test")),
                ("mail_sender", models.EmailField(blank=True, max_length=254, verbose_name="sender of the test mail")),
                ("mail_taken", models.BooleanField(default=False, verbose_name="the server took the test mail")),
                ("mail_answer", models.TextField(blank=True, verbose_name="the mail server's answer")),
            ],
            options={
                "verbose_name": "going live",
                "verbose_name_plural": "going live",
                "abstract": False,
                "default_permissions": ("view", "change"),
            },
        ),
        migrations.CreateModel(
            name="GoLiveEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.SmallIntegerField(default=1, editable=False, serialize=False)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("live", "Off"),
                            ("setting_up", "On, before going live"),
                            ("paused", "On, after going live"),
                        ],
                        default="live",
                        max_length=10,
                        verbose_name="rehearsal",
                    ),
                ),
                ("switched_on", models.DateField(blank=True, null=True, verbose_name="day of the switch")),
                ("early_corrections", models.JSONField(blank=True, default=list)),
                (
                    "totals_on",
                    models.DateField(blank=True, null=True, verbose_name="day of the earlier system's figures"),
                ),
                (
                    "contracts",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="contracts under supply"),
                ),
                (
                    "receivables",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="unpaid bills (yen)"),
                ),
                (
                    "credit",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="customers' credit (yen)"),
                ),
                (
                    "deposits",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="customers' deposits (yen)"),
                ),
                ("mail_tested_on", models.DateField(blank=True, null=True, verbose_name="day of the mail test")),
                ("mail_sender", models.EmailField(blank=True, max_length=254, verbose_name="sender of the test mail")),
                ("mail_taken", models.BooleanField(default=False, verbose_name="the server took the test mail")),
                ("mail_answer", models.TextField(blank=True, verbose_name="the mail server's answer")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="InterestWaiverEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                ("reason", models.TextField(max_length=2000, verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("waived_on", models.DateField(verbose_name="entered on")),
                ("withdrawn_on", models.DateField(blank=True, null=True, verbose_name="withdrawn on")),
                (
                    "withdrawal",
                    models.TextField(blank=True, db_default="", default="", verbose_name="why it was withdrawn"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="KnownPeaks",
            fields=[
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="contracts.contract",
                    ),
                ),
                ("peaks", django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), size=None)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="OneOffItem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "reference",
                    models.CharField(db_collation="C", max_length=100, unique=True, verbose_name="reference"),
                ),
                ("label", models.CharField(max_length=60, verbose_name="wording on the bill")),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("taxable", models.BooleanField(verbose_name="taxable")),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("entered_on", models.DateField(verbose_name="entered on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Awaiting approval"),
                            ("accepted", "Accepted"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("approved_by", models.CharField(blank=True, max_length=150, verbose_name="approved by")),
                ("withdrawn_by", models.CharField(blank=True, max_length=150, verbose_name="withdrawn by")),
                ("withdrawal", models.TextField(blank=True, verbose_name="why it was withdrawn")),
            ],
            options={
                "verbose_name": "one-off item",
                "verbose_name_plural": "one-off items",
                "permissions": [("approve_oneoffitem", "Can approve a large one-off item")],
                "default_permissions": ("view", "add", "change"),
            },
        ),
        migrations.CreateModel(
            name="OneOffItemEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                ("reference", models.CharField(db_collation="C", max_length=100, verbose_name="reference")),
                ("label", models.CharField(max_length=60, verbose_name="wording on the bill")),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("taxable", models.BooleanField(verbose_name="taxable")),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("entered_on", models.DateField(verbose_name="entered on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Awaiting approval"),
                            ("accepted", "Accepted"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("approved_by", models.CharField(blank=True, max_length=150, verbose_name="approved by")),
                ("withdrawn_by", models.CharField(blank=True, max_length=150, verbose_name="withdrawn by")),
                ("withdrawal", models.TextField(blank=True, verbose_name="why it was withdrawn")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PastBill",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(db_collation="C", max_length=100, verbose_name="bill number")),
                ("month", models.DateField(verbose_name="bill month")),
                ("start_on", models.DateField(null=True, verbose_name="from")),
                ("end_on", models.DateField(null=True)),
                ("kwh", models.IntegerField(verbose_name="kWh")),
                ("total", models.IntegerField(verbose_name="total")),
                ("levy", models.IntegerField(null=True, verbose_name="renewable energy levy")),
                (
                    "peak_kw",
                    models.DecimalField(decimal_places=3, max_digits=7, null=True, verbose_name="maximum demand (kW)"),
                ),
                ("unpaid", models.IntegerField(db_default=0, default=0, verbose_name="unpaid when brought over")),
                ("due_on", models.DateField(null=True, verbose_name="due on")),
            ],
            options={
                "verbose_name": "past bill",
                "verbose_name_plural": "past bills",
                "default_permissions": ("view", "change", "delete"),
            },
        ),
        migrations.CreateModel(
            name="PastBillEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                ("reference", models.CharField(db_collation="C", max_length=100, verbose_name="bill number")),
                ("month", models.DateField(verbose_name="bill month")),
                ("start_on", models.DateField(null=True, verbose_name="from")),
                ("end_on", models.DateField(null=True)),
                ("kwh", models.IntegerField(verbose_name="kWh")),
                ("total", models.IntegerField(verbose_name="total")),
                ("levy", models.IntegerField(null=True, verbose_name="renewable energy levy")),
                (
                    "peak_kw",
                    models.DecimalField(decimal_places=3, max_digits=7, null=True, verbose_name="maximum demand (kW)"),
                ),
                ("unpaid", models.IntegerField(db_default=0, default=0, verbose_name="unpaid when brought over")),
                ("due_on", models.DateField(null=True, verbose_name="due on")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PastBillFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("imported_on", models.DateField(verbose_name="imported on")),
            ],
            options={
                "verbose_name": "file of past bills",
                "verbose_name_plural": "files of past bills",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Restatement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sign", models.SmallIntegerField()),
                ("month", models.DateField()),
                ("kwh", models.IntegerField()),
                ("charge", models.IntegerField()),
                ("levy", models.IntegerField()),
                ("fees", models.IntegerField()),
                ("lines", models.JSONField()),
                ("inputs", models.JSONField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="RunStop",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("bills", models.IntegerField(verbose_name="bills compared")),
                (
                    "yen_per_kwh",
                    models.DecimalField(decimal_places=2, max_digits=14, verbose_name="yen per kWh in this run"),
                ),
                (
                    "last_yen_per_kwh",
                    models.DecimalField(decimal_places=2, max_digits=14, verbose_name="yen per kWh last month"),
                ),
                ("plans", models.JSONField(db_default=[], default=list)),
                ("confirmed_by", models.CharField(blank=True, max_length=150, verbose_name="confirmed by")),
                ("confirmed_on", models.DateField(null=True, verbose_name="confirmed on")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
            ],
            options={
                "verbose_name": "stopped bill run",
                "verbose_name_plural": "stopped bill runs",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="RunStopEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                ("bills", models.IntegerField(verbose_name="bills compared")),
                (
                    "yen_per_kwh",
                    models.DecimalField(decimal_places=2, max_digits=14, verbose_name="yen per kWh in this run"),
                ),
                (
                    "last_yen_per_kwh",
                    models.DecimalField(decimal_places=2, max_digits=14, verbose_name="yen per kWh last month"),
                ),
                ("confirmed_by", models.CharField(blank=True, max_length=150, verbose_name="confirmed by")),
                ("confirmed_on", models.DateField(null=True, verbose_name="confirmed on")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SettledAtIssue",
            fields=[
                (
                    "bill",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="settled_at_issue",
                        serialize=False,
                        to="billing.bill",
                    ),
                ),
                ("paid", models.IntegerField()),
                ("reduced", models.IntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="UndoneRefund",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(verbose_name="reason")),
            ],
            options={
                "verbose_name": "undone refund",
                "verbose_name_plural": "undone refunds",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="UndoneRefundEvent",
            fields=[
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "pgh_by",
                    models.TextField(
                        db_default=django.db.models.expressions.RawSQL(
                            "coalesce(nullif(current_setting('pghistory.context_metadata', true), '')::jsonb ->> 'by', '')",
                            (),
                            output_field=models.TextField(),
                        )
                    ),
                ),
                ("id", models.BigIntegerField()),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(verbose_name="reason")),
            ],
            options={
                "abstract": False,
            },
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="billedamendment",
            name="recheck_bills",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="construction",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="construction",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="construction",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="construction",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="interestwaiver",
            name="append_only",
        ),
        migrations.RemoveConstraint(
            model_name="entry",
            name="entry_balances",
        ),
        migrations.AddField(
            model_name="chunk",
            name="first_holds",
            field=models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True),
        ),
        migrations.AddField(
            model_name="chunk",
            name="hold_counts",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="construction",
            name="withdrawal",
            field=models.TextField(blank=True, db_default="", default="", verbose_name="why it was withdrawn"),
        ),
        migrations.AddField(
            model_name="construction",
            name="withdrawn_on",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="constructionevent",
            name="withdrawal",
            field=models.TextField(blank=True, db_default="", default="", verbose_name="why it was withdrawn"),
        ),
        migrations.AddField(
            model_name="constructionevent",
            name="withdrawn_on",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="entry",
            name="card_fees",
            field=models.IntegerField(db_default=0, verbose_name="card fees and other untaxed charges"),
        ),
        migrations.AddField(
            model_name="entry",
            name="charges",
            field=models.IntegerField(db_default=0, verbose_name="charges for collecting"),
        ),
        migrations.AddField(
            model_name="entry",
            name="deposits",
            field=models.IntegerField(db_default=0, verbose_name="customers' deposits"),
        ),
        migrations.AddField(
            model_name="entry",
            name="moved_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="entry",
            name="opening",
            field=models.IntegerField(db_default=0, verbose_name="balances brought over"),
        ),
        migrations.AddField(
            model_name="entry",
            name="other_money",
            field=models.IntegerField(db_default=0, verbose_name="money that is not a customer's"),
        ),
        migrations.AddField(
            model_name="entry",
            name="suspense",
            field=models.IntegerField(db_default=0, verbose_name="money of unknown owner"),
        ),
        migrations.AddField(
            model_name="entry",
            name="unbilled",
            field=models.IntegerField(db_default=0, verbose_name="corrections not yet billed"),
        ),
        migrations.AddField(
            model_name="interestwaiver",
            name="withdrawal",
            field=models.TextField(blank=True, db_default="", default="", verbose_name="why it was withdrawn"),
        ),
        migrations.AddField(
            model_name="interestwaiver",
            name="withdrawn_on",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="payment",
            name="first_attempt",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="refund",
            name="payment",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="refunds",
                to="billing.payment",
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="checks_price",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="stops if the yen per kWh is unusual"
            ),
        ),
        migrations.AlterField(
            model_name="addressee",
            name="address",
            field=models.CharField(max_length=210),
        ),
        migrations.AlterField(
            model_name="bill",
            name="kind",
            field=models.CharField(
                choices=[
                    ("period", "Electricity bill"),
                    ("separate", "Separate invoice"),
                    ("earlier", "Bill from the earlier system"),
                ],
                db_default="period",
                default="period",
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="correction",
            name="causes",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.CharField(
                    choices=[
                        ("usage", "Usage revised"),
                        ("factor", "Monthly factor changed"),
                        ("spot_price", "Spot price revised"),
                        ("tariff", "Tariff corrected"),
                        ("reading_day", "Metering day moved"),
                        ("contract", "Contract corrected"),
                    ],
                    max_length=12,
                ),
                size=None,
                verbose_name="cause",
            ),
        ),
        migrations.AlterField(
            model_name="correction",
            name="held",
            field=models.CharField(
                blank=True,
                choices=[
                    ("missing_usage", "Usage is missing"),
                    ("missing_half_hours", "Half-hourly usage is missing"),
                    ("misaligned_usage", "A reading does not fit the period"),
                    ("implausible_usage", "Too much usage for the contract's size"),
                    ("missing_factor", "A monthly factor or a spot price is missing"),
                    ("missing_tariff", "The plan has no price"),
                    ("negative_charge", "The electricity charge is negative"),
                    ("billed_earlier", "The earlier system billed these days"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="entry",
            name="customer",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="entries",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AlterField(
            model_name="entry",
            name="kind",
            field=models.CharField(
                choices=[
                    ("bill", "Bill issued"),
                    ("cancellation", "Bill replaced"),
                    ("payment", "Payment received"),
                    ("settlement", "Applied to a bill"),
                    ("reversal", "Payment reversed"),
                    ("refund", "Credit refunded"),
                    ("correction", "Correction carried"),
                    ("suspense", "Money of unknown owner, or withdrawn"),
                    ("return", "Returned to the payer"),
                    ("payout", "Payouts, less their charges"),
                    ("charges", "Charges taken from the bank"),
                    ("opening", "Brought over from the earlier system"),
                    ("deposit", "Customer's deposit taken or refunded"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="hold",
            name="reason",
            field=models.CharField(
                choices=[
                    ("missing_usage", "Usage is missing"),
                    ("missing_half_hours", "Half-hourly usage is missing"),
                    ("misaligned_usage", "A reading does not fit the period"),
                    ("implausible_usage", "Too much usage for the contract's size"),
                    ("missing_factor", "A monthly factor or a spot price is missing"),
                    ("missing_tariff", "The plan has no price"),
                    ("negative_charge", "The electricity charge is negative"),
                    ("billed_earlier", "The earlier system billed these days"),
                ],
                max_length=20,
                verbose_name="reason",
            ),
        ),
        migrations.AlterField(
            model_name="payment",
            name="kind",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("transfer", "Transfer"),
                    ("card", "Card"),
                    ("store", "Convenience store"),
                    ("other", "Other payment"),
                    ("negative_bill", "Bill in the customer's favour"),
                    ("write_off", "Write-off"),
                    ("correction", "Reduction by a correction"),
                    ("opening", "Credit from the earlier system"),
                    ("deposit", "Taken from the deposit"),
                ],
                max_length=15,
                verbose_name="kind",
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(models.Q(("bank", 0), _negated=True), ("posted_on__day", 1)),
                fields=["posted_on"],
                name="entry_at_bank_on_a_first",
            ),
        ),
        migrations.AddIndex(
            model_name="payment",
            index=models.Index(
                kenshin.common.references.ReferenceKey("reference"),
                condition=models.Q(("reference__startswith", "listed:")),
                name="payment_by_spelling",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="billedamendment",
            trigger=pgtrigger.compiler.Trigger(
                name="recheck_bills",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO billing_recheck (cause, contract_ids, start_on) SELECT 'contract', ARRAY[contract_id], rebill_from FROM written WHERE rebill_from IS NOT NULL OR (SELECT kind FROM contracts_change WHERE id = change_id) = 'start_moved' AND EXISTS (SELECT FROM contracts_terms terms JOIN tariffs_plan plan ON plan.id = terms.plan_id WHERE terms.contract_id = written.contract_id AND terms.replaced_at IS NULL AND plan.size = 'demand' OFFSET 0); RETURN NULL;",
                    hash="786ffa020da3e74e33aba9c528e8eb26cf4ff736",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_recheck_bills_b9849",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_amendment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on", "withdrawal", "withdrawn_on") VALUES (OLD."bill_id", OLD."description", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reference", OLD."released_on", OLD."withdrawal", OLD."withdrawn_on"); RETURN NULL;',
                    hash="0eae98fd42d4125728e0ea6413fbedae6ab46a8d",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_ad5c5",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on", "withdrawal", "withdrawn_on") VALUES (NEW."bill_id", NEW."description", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reference", NEW."released_on", NEW."withdrawal", NEW."withdrawn_on"); RETURN NULL;',
                    hash="a50c21ebd65b46155268b88f5abeb1dbecd93f3a",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_bda6f",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on", "withdrawal", "withdrawn_on") VALUES (OLD."bill_id", OLD."description", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reference", OLD."released_on", OLD."withdrawal", OLD."withdrawn_on"); RETURN NULL;',
                    hash="42e66ea218d1b8016c9317a2261ac0e804cd3d2b",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_fb499",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on", "withdrawal", "withdrawn_on") VALUES (NEW."bill_id", NEW."description", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reference", NEW."released_on", NEW."withdrawal", NEW."withdrawn_on"); RETURN NULL;',
                    hash="3cf267ef91b404e24d2ecb8629d8101ed680cb63",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_944ee",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiver",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="0a5848b4c6b2851324d75dbecc8c3031e9e61de4",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_5b9d8",
                    table="billing_interestwaiver",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiver",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_interestwaiverevent" ("bill_id", "by", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "waived_on", "withdrawal", "withdrawn_on") VALUES (OLD."bill_id", OLD."by", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."waived_on", OLD."withdrawal", OLD."withdrawn_on"); RETURN NULL;',
                    hash="3c33009caf721fd8e80acab56ef91cbd03a710eb",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_7177a",
                    table="billing_interestwaiver",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiver",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_interestwaiverevent" ("bill_id", "by", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "waived_on", "withdrawal", "withdrawn_on") VALUES (NEW."bill_id", NEW."by", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."waived_on", NEW."withdrawal", NEW."withdrawn_on"); RETURN NULL;',
                    hash="fd2cc7cdc2f149a971c8666901c49271c907260c",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_eba8d",
                    table="billing_interestwaiver",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiver",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_interestwaiverevent" ("bill_id", "by", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "waived_on", "withdrawal", "withdrawn_on") VALUES (OLD."bill_id", OLD."by", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."waived_on", OLD."withdrawal", OLD."withdrawn_on"); RETURN NULL;',
                    hash="f7cba5fea230e0c1979b003274e8cdf280a7b86f",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_e3dfc",
                    table="billing_interestwaiver",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiver",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_interestwaiverevent" ("bill_id", "by", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "waived_on", "withdrawal", "withdrawn_on") VALUES (NEW."bill_id", NEW."by", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."waived_on", NEW."withdrawal", NEW."withdrawn_on"); RETURN NULL;',
                    hash="8c3c50ca09e7cb4e56695b0f3577129fcbbaf781",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_70b75",
                    table="billing_interestwaiver",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=django.db.models.lookups.Exact(
                    django.db.models.expressions.CombinedExpression(
                        django.db.models.expressions.CombinedExpression(
                            django.db.models.expressions.CombinedExpression(
                                django.db.models.expressions.CombinedExpression(
                                    django.db.models.expressions.CombinedExpression(
                                        django.db.models.expressions.CombinedExpression(
                                            django.db.models.expressions.CombinedExpression(
                                                django.db.models.expressions.CombinedExpression(
                                                    django.db.models.expressions.CombinedExpression(
                                                        django.db.models.expressions.CombinedExpression(
                                                            django.db.models.expressions.CombinedExpression(
                                                                django.db.models.expressions.CombinedExpression(
                                                                    django.db.models.expressions.CombinedExpression(
                                                                        django.db.models.expressions.CombinedExpression(
                                                                            django.db.models.expressions.CombinedExpression(
                                                                                django.db.models.expressions.CombinedExpression(
                                                                                    django.db.models.expressions.CombinedExpression(
                                                                                        django.db.models.expressions.CombinedExpression(
                                                                                            models.F("receivable"),
                                                                                            "+",
                                                                                            models.F("sales"),
                                                                                        ),
                                                                                        "+",
                                                                                        models.F("levy"),
                                                                                    ),
                                                                                    "+",
                                                                                    models.F("fees"),
                                                                                ),
                                                                                "+",
                                                                                models.F("sundry"),
                                                                            ),
                                                                            "+",
                                                                            models.F("untaxed"),
                                                                        ),
                                                                        "+",
                                                                        models.F("tax_expense"),
                                                                    ),
                                                                    "+",
                                                                    models.F("tax_payable"),
                                                                ),
                                                                "+",
                                                                models.F("advances"),
                                                            ),
                                                            "+",
                                                            models.F("bank"),
                                                        ),
                                                        "+",
                                                        models.F("agents"),
                                                    ),
                                                    "+",
                                                    models.F("bad_debt"),
                                                ),
                                                "+",
                                                models.F("unbilled"),
                                            ),
                                            "+",
                                            models.F("suspense"),
                                        ),
                                        "+",
                                        models.F("charges"),
                                    ),
                                    "+",
                                    models.F("card_fees"),
                                ),
                                "+",
                                models.F("other_money"),
                            ),
                            "+",
                            models.F("opening"),
                        ),
                        "+",
                        models.F("deposits"),
                    ),
                    models.Value(0),
                ),
                name="entry_balances",
            ),
        ),
        migrations.AddField(
            model_name="acceptedcharge",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="acceptedchargeevent",
            name="contract",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="acceptedchargeevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="acceptedchargeevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.acceptedcharge",
            ),
        ),
        migrations.AddField(
            model_name="billcomparison",
            name="repeats",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="billing.billcomparison"
            ),
        ),
        migrations.AddField(
            model_name="comparedbill",
            name="comparison",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="differences", to="billing.billcomparison"
            ),
        ),
        migrations.AddField(
            model_name="comparedbill",
            name="contract",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="contracts.contract",
            ),
        ),
        migrations.AddField(
            model_name="comparisonchunk",
            name="comparison",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="chunks", to="billing.billcomparison"
            ),
        ),
        migrations.AddField(
            model_name="comparisonpiece",
            name="comparison",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="pieces", to="billing.billcomparison"
            ),
        ),
        migrations.AddField(
            model_name="depositmove",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="deposit_moves",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="depositmove",
            name="payment",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="deposit_moves",
                to="billing.payment",
                verbose_name="payment",
            ),
        ),
        migrations.AddField(
            model_name="depositmoveevent",
            name="customer",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="depositmoveevent",
            name="payment",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="billing.payment",
                verbose_name="payment",
            ),
        ),
        migrations.AddField(
            model_name="depositmoveevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="depositmoveevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.depositmove",
            ),
        ),
        migrations.AddConstraint(
            model_name="golive",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="golive_has_one_row"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="golive",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_goliveevent" ("contracts", "credit", "deposits", "early_corrections", "id", "mail_answer", "mail_sender", "mail_taken", "mail_tested_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "receivables", "stage", "switched_on", "totals_on") VALUES (OLD."contracts", OLD."credit", OLD."deposits", OLD."early_corrections", OLD."id", OLD."mail_answer", OLD."mail_sender", OLD."mail_taken", OLD."mail_tested_on", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."receivables", OLD."stage", OLD."switched_on", OLD."totals_on"); RETURN NULL;',
                    hash="703d735fdd3839265b497480005e11629dc6a6b8",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_10974",
                    table="billing_golive",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="golive",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_goliveevent" ("contracts", "credit", "deposits", "early_corrections", "id", "mail_answer", "mail_sender", "mail_taken", "mail_tested_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "receivables", "stage", "switched_on", "totals_on") VALUES (NEW."contracts", NEW."credit", NEW."deposits", NEW."early_corrections", NEW."id", NEW."mail_answer", NEW."mail_sender", NEW."mail_taken", NEW."mail_tested_on", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."receivables", NEW."stage", NEW."switched_on", NEW."totals_on"); RETURN NULL;',
                    hash="a6cde4b9bf3a5b1a07ebf9f35916f71490a9ce0d",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_91486",
                    table="billing_golive",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="golive",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_goliveevent" ("contracts", "credit", "deposits", "early_corrections", "id", "mail_answer", "mail_sender", "mail_taken", "mail_tested_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "receivables", "stage", "switched_on", "totals_on") VALUES (OLD."contracts", OLD."credit", OLD."deposits", OLD."early_corrections", OLD."id", OLD."mail_answer", OLD."mail_sender", OLD."mail_taken", OLD."mail_tested_on", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."receivables", OLD."stage", OLD."switched_on", OLD."totals_on"); RETURN NULL;',
                    hash="6e06ac2d8ee8abfa5574f010e2fb43078b4865f1",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_05ba7",
                    table="billing_golive",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="golive",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_goliveevent" ("contracts", "credit", "deposits", "early_corrections", "id", "mail_answer", "mail_sender", "mail_taken", "mail_tested_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "receivables", "stage", "switched_on", "totals_on") VALUES (NEW."contracts", NEW."credit", NEW."deposits", NEW."early_corrections", NEW."id", NEW."mail_answer", NEW."mail_sender", NEW."mail_taken", NEW."mail_tested_on", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."receivables", NEW."stage", NEW."switched_on", NEW."totals_on"); RETURN NULL;',
                    hash="aac08145345fa891036e947ead1a2e51179a3556",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_b3261",
                    table="billing_golive",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="goliveevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="goliveevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.golive",
            ),
        ),
        migrations.AddField(
            model_name="interestwaiverevent",
            name="bill",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="interestwaiverevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="interestwaiverevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.interestwaiver",
            ),
        ),
        migrations.AddField(
            model_name="knownpeaks",
            name="supply_point",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.supplypoint",
            ),
        ),
        migrations.AddField(
            model_name="oneoffitem",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="one_off_items",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="oneoffitemevent",
            name="contract",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="oneoffitemevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="oneoffitemevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.oneoffitem",
            ),
        ),
        migrations.AddField(
            model_name="pastbill",
            name="bill",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="past_bill", to="billing.bill"
            ),
        ),
        migrations.AddField(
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
        migrations.AddField(
            model_name="pastbillevent",
            name="contract",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="pastbillevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="pastbillevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.pastbill",
            ),
        ),
        migrations.AddField(
            model_name="pastbill",
            name="file",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="past_bills",
                to="billing.pastbillfile",
            ),
        ),
        migrations.AddField(
            model_name="restatement",
            name="basis",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.basis"
            ),
        ),
        migrations.AddField(
            model_name="restatement",
            name="bill",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="restatements", to="billing.bill"
            ),
        ),
        migrations.AddField(
            model_name="restatement",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="restatements", to="billing.entry"
            ),
        ),
        migrations.AddField(
            model_name="runstop",
            name="run",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="stop",
                to="billing.run",
                verbose_name="bill run",
            ),
        ),
        migrations.AddField(
            model_name="runstopevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="runstopevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.runstop",
            ),
        ),
        migrations.AddField(
            model_name="runstopevent",
            name="run",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="billing.run",
                verbose_name="bill run",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="settledatissue",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6a5b805efdd71dd84265728aac0cdf7b115e9f47",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_24d15",
                    table="billing_settledatissue",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="undonerefund",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="undonerefund",
            name="refund",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="undoing",
                to="billing.refund",
                verbose_name="refund",
            ),
        ),
        migrations.AddField(
            model_name="undonerefundevent",
            name="customer",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="undonerefundevent",
            name="pgh_context",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="pghistory.context",
            ),
        ),
        migrations.AddField(
            model_name="undonerefundevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.undonerefund",
            ),
        ),
        migrations.AddField(
            model_name="undonerefundevent",
            name="refund",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="billing.refund",
                verbose_name="refund",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="acceptedcharge",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_acceptedchargeevent" ("by", "charge", "contract_id", "id", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (OLD."by", OLD."charge", OLD."contract_id", OLD."id", OLD."month", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason"); RETURN NULL;',
                    hash="3506cb030e7f62a7bdb42d5ace33a3f65b58962e",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_8daa7",
                    table="billing_acceptedcharge",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="acceptedcharge",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_acceptedchargeevent" ("by", "charge", "contract_id", "id", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (NEW."by", NEW."charge", NEW."contract_id", NEW."id", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason"); RETURN NULL;',
                    hash="2a8401da26546763360c8516e4ee697156716d33",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_00b36",
                    table="billing_acceptedcharge",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="acceptedcharge",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_acceptedchargeevent" ("by", "charge", "contract_id", "id", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (OLD."by", OLD."charge", OLD."contract_id", OLD."id", OLD."month", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason"); RETURN NULL;',
                    hash="96f0bfc0a1f0b2fb28c98038e92d30f69fe945da",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_6e4dd",
                    table="billing_acceptedcharge",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="acceptedcharge",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_acceptedchargeevent" ("by", "charge", "contract_id", "id", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (NEW."by", NEW."charge", NEW."contract_id", NEW."id", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason"); RETURN NULL;',
                    hash="7e2a57cc74199c597e8a4617f654b1ef202fa5db",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e9a16",
                    table="billing_acceptedcharge",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="acceptedchargeevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_acc_pgh_cre_a69cf3_idx"),
        ),
        migrations.AddIndex(
            model_name="acceptedchargeevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_acc_pgh_by_10389d_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="acceptedchargeevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="8719359ddeb7b339a48ec9c1bb8e139e557e1631",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_99da9",
                    table="billing_acceptedchargeevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="depositmove",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reference", ""), _negated=True), fields=("reference",), name="one_deposit_move"
            ),
        ),
        migrations.AddConstraint(
            model_name="depositmove",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("amount__gt", 0), ("kind__in", ["brought", "taken", "put_back"])),
                    models.Q(("amount__lt", 0), ("kind__in", ["applied", "settled", "refunded"])),
                    _connector="OR",
                ),
                name="deposit_move_has_its_sign",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4e765afbea6fbbfbe46aec3ab30745cbcd541105",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_3a5bf",
                    table="billing_depositmove",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (OLD."amount", OLD."by", OLD."customer_id", OLD."id", OLD."kind", OLD."moved_on", OLD."payment_id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."reference", OLD."undoing", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="81ef7018a058fa383f6fa2eccb4902842cdd2b1e",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_43547",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (NEW."amount", NEW."by", NEW."customer_id", NEW."id", NEW."kind", NEW."moved_on", NEW."payment_id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."reference", NEW."undoing", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="6ecdb818b6e663130626422bb7a35c599c194c0e",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_50bd8",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (OLD."amount", OLD."by", OLD."customer_id", OLD."id", OLD."kind", OLD."moved_on", OLD."payment_id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."reference", OLD."undoing", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="c74d73ed1efb634bc493c8475193c94d5fcfd4f3",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_d0c47",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (NEW."amount", NEW."by", NEW."customer_id", NEW."id", NEW."kind", NEW."moved_on", NEW."payment_id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."reference", NEW."undoing", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="7a8b43503655133493fef4d468718ac09ad88040",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_be167",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="depositmoveevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_dep_pgh_cre_fa643c_idx"),
        ),
        migrations.AddIndex(
            model_name="depositmoveevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_dep_pgh_by_722a95_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmoveevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="31212d4760b004698a0e81d3abb19f986ce6c09f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5114d",
                    table="billing_depositmoveevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="goliveevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_gol_pgh_cre_72560a_idx"),
        ),
        migrations.AddIndex(
            model_name="goliveevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_gol_pgh_by_d08fe3_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="goliveevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a055edf6ccc783cf9480d0460e06b5e46bb5f825",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_df786",
                    table="billing_goliveevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="interestwaiverevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_int_pgh_cre_aec2fb_idx"),
        ),
        migrations.AddIndex(
            model_name="interestwaiverevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_int_pgh_by_3d720d_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiverevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="834d9e8b18f05cbd87cdd4957fc3a772c5af6ea1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4099d",
                    table="billing_interestwaiverevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="oneoffitem",
            index=models.Index(condition=models.Q(("status", "waiting")), fields=["id"], name="item_to_approve"),
        ),
        migrations.AddIndex(
            model_name="oneoffitem",
            index=models.Index(kenshin.common.references.ReferenceKey("reference"), name="item_by_spelling"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitem",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="0a08c64fed9737a8d70945c98b0a031e5cd4e9f0",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_c6c75",
                    table="billing_oneoffitem",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitem",
            trigger=pgtrigger.compiler.Trigger(
                name="facts_are_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."taxable" IS DISTINCT FROM (NEW."taxable"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="b61255175d0ddcb2c41203d3501b6e1d3c980922",
                    operation="UPDATE",
                    pgid="pgtrigger_facts_are_final_4fedc",
                    table="billing_oneoffitem",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitem",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_oneoffitemevent" ("amount", "approved_by", "by", "contract_id", "entered_on", "id", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "status", "taxable", "withdrawal", "withdrawn_by") VALUES (OLD."amount", OLD."approved_by", OLD."by", OLD."contract_id", OLD."entered_on", OLD."id", OLD."label", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."reference", OLD."status", OLD."taxable", OLD."withdrawal", OLD."withdrawn_by"); RETURN NULL;',
                    hash="c828cf599fa6fce96d48d9f04daa77d09716e796",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_dee19",
                    table="billing_oneoffitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitem",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_oneoffitemevent" ("amount", "approved_by", "by", "contract_id", "entered_on", "id", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "status", "taxable", "withdrawal", "withdrawn_by") VALUES (NEW."amount", NEW."approved_by", NEW."by", NEW."contract_id", NEW."entered_on", NEW."id", NEW."label", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."reference", NEW."status", NEW."taxable", NEW."withdrawal", NEW."withdrawn_by"); RETURN NULL;',
                    hash="f212091c404007d526ae2e1472b10cd4fab47e87",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_daf0b",
                    table="billing_oneoffitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitem",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_oneoffitemevent" ("amount", "approved_by", "by", "contract_id", "entered_on", "id", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "status", "taxable", "withdrawal", "withdrawn_by") VALUES (OLD."amount", OLD."approved_by", OLD."by", OLD."contract_id", OLD."entered_on", OLD."id", OLD."label", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."reference", OLD."status", OLD."taxable", OLD."withdrawal", OLD."withdrawn_by"); RETURN NULL;',
                    hash="61e183a76cc4cab921b944c9bb3d72b52cee1b73",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_2a9de",
                    table="billing_oneoffitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitem",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_oneoffitemevent" ("amount", "approved_by", "by", "contract_id", "entered_on", "id", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "status", "taxable", "withdrawal", "withdrawn_by") VALUES (NEW."amount", NEW."approved_by", NEW."by", NEW."contract_id", NEW."entered_on", NEW."id", NEW."label", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."reference", NEW."status", NEW."taxable", NEW."withdrawal", NEW."withdrawn_by"); RETURN NULL;',
                    hash="b23ffe263ebf0b5317649a9bb511c8346de67aab",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e5637",
                    table="billing_oneoffitem",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="oneoffitemevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_one_pgh_cre_493714_idx"),
        ),
        migrations.AddIndex(
            model_name="oneoffitemevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_one_pgh_by_8adc28_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="oneoffitemevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3935d2cf87cfe9e2d1be6903961d60708b2411f7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_214ea",
                    table="billing_oneoffitemevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="pastbillevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_pas_pgh_cre_837d1f_idx"),
        ),
        migrations.AddIndex(
            model_name="pastbillevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_pas_pgh_by_48e757_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbillevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="294f34f186fc0be088e670d020339c2c080df63b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_78321",
                    table="billing_pastbillevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="pastbill",
            index=models.Index(fields=["contract", "month"], name="past_bill_of_contract"),
        ),
        migrations.AddIndex(
            model_name="pastbill",
            index=models.Index(
                condition=models.Q(("peak_kw__isnull", False)), fields=["contract", "month"], name="past_peak"
            ),
        ),
        migrations.AddConstraint(
            model_name="pastbill",
            constraint=models.UniqueConstraint(
                kenshin.common.references.ReferenceKey("reference"), name="past_bill_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="pastbill",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("unpaid", 0),
                    models.Q(("due_on__isnull", False), ("unpaid__gt", 0), ("unpaid__lte", models.F("total"))),
                    _connector="OR",
                ),
                name="unpaid_is_part_of_total",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbill",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."due_on" IS DISTINCT FROM (NEW."due_on") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kwh" IS DISTINCT FROM (NEW."kwh") OR OLD."levy" IS DISTINCT FROM (NEW."levy") OR OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."peak_kw" IS DISTINCT FROM (NEW."peak_kw") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."total" IS DISTINCT FROM (NEW."total") OR OLD."unpaid" IS DISTINCT FROM (NEW."unpaid"))',
                    func='INSERT INTO "billing_pastbillevent" ("contract_id", "due_on", "end_on", "id", "kwh", "levy", "month", "peak_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "start_on", "total", "unpaid") VALUES (OLD."contract_id", OLD."due_on", OLD."end_on", OLD."id", OLD."kwh", OLD."levy", OLD."month", OLD."peak_kw", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reference", OLD."start_on", OLD."total", OLD."unpaid"); RETURN NULL;',
                    hash="44c3140a283f95e7150248768e14e6a75e1cc8c9",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_8702c",
                    table="billing_pastbill",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbill",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."due_on" IS DISTINCT FROM (NEW."due_on") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kwh" IS DISTINCT FROM (NEW."kwh") OR OLD."levy" IS DISTINCT FROM (NEW."levy") OR OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."peak_kw" IS DISTINCT FROM (NEW."peak_kw") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."total" IS DISTINCT FROM (NEW."total") OR OLD."unpaid" IS DISTINCT FROM (NEW."unpaid"))',
                    func='INSERT INTO "billing_pastbillevent" ("contract_id", "due_on", "end_on", "id", "kwh", "levy", "month", "peak_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "start_on", "total", "unpaid") VALUES (NEW."contract_id", NEW."due_on", NEW."end_on", NEW."id", NEW."kwh", NEW."levy", NEW."month", NEW."peak_kw", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reference", NEW."start_on", NEW."total", NEW."unpaid"); RETURN NULL;',
                    hash="14ee47bdb1011fae083caac251cddd0e83dfb052",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_45fb6",
                    table="billing_pastbill",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbill",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_pastbillevent" ("contract_id", "due_on", "end_on", "id", "kwh", "levy", "month", "peak_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "start_on", "total", "unpaid") VALUES (OLD."contract_id", OLD."due_on", OLD."end_on", OLD."id", OLD."kwh", OLD."levy", OLD."month", OLD."peak_kw", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reference", OLD."start_on", OLD."total", OLD."unpaid"); RETURN NULL;',
                    hash="1753b687606e785a8e658764a7b07853fad4d2b3",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c97fd",
                    table="billing_pastbill",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="restatement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dcea0db1a557aac6adf528d2a810e2d708573a3d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_c902d",
                    table="billing_restatement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="runstop",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."bills" IS DISTINCT FROM (NEW."bills") OR OLD."confirmed_by" IS DISTINCT FROM (NEW."confirmed_by") OR OLD."confirmed_on" IS DISTINCT FROM (NEW."confirmed_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."last_yen_per_kwh" IS DISTINCT FROM (NEW."last_yen_per_kwh") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."run_id" IS DISTINCT FROM (NEW."run_id") OR OLD."yen_per_kwh" IS DISTINCT FROM (NEW."yen_per_kwh"))',
                    func='INSERT INTO "billing_runstopevent" ("bills", "confirmed_by", "confirmed_on", "id", "last_yen_per_kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "run_id", "yen_per_kwh") VALUES (OLD."bills", OLD."confirmed_by", OLD."confirmed_on", OLD."id", OLD."last_yen_per_kwh", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."run_id", OLD."yen_per_kwh"); RETURN NULL;',
                    hash="b53469ab3cf1d02a193d290f9c08916c83b92810",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_cdfea",
                    table="billing_runstop",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="runstop",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."bills" IS DISTINCT FROM (NEW."bills") OR OLD."confirmed_by" IS DISTINCT FROM (NEW."confirmed_by") OR OLD."confirmed_on" IS DISTINCT FROM (NEW."confirmed_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."last_yen_per_kwh" IS DISTINCT FROM (NEW."last_yen_per_kwh") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."run_id" IS DISTINCT FROM (NEW."run_id") OR OLD."yen_per_kwh" IS DISTINCT FROM (NEW."yen_per_kwh"))',
                    func='INSERT INTO "billing_runstopevent" ("bills", "confirmed_by", "confirmed_on", "id", "last_yen_per_kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "run_id", "yen_per_kwh") VALUES (NEW."bills", NEW."confirmed_by", NEW."confirmed_on", NEW."id", NEW."last_yen_per_kwh", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."run_id", NEW."yen_per_kwh"); RETURN NULL;',
                    hash="dbd4cd1b71608164b641464b3e50cfe1e753d93a",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_ac588",
                    table="billing_runstop",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="runstop",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_runstopevent" ("bills", "confirmed_by", "confirmed_on", "id", "last_yen_per_kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "run_id", "yen_per_kwh") VALUES (OLD."bills", OLD."confirmed_by", OLD."confirmed_on", OLD."id", OLD."last_yen_per_kwh", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."run_id", OLD."yen_per_kwh"); RETURN NULL;',
                    hash="f5a81f8964f9966626f8bc1c68d7ae0fea46fe3e",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_4020b",
                    table="billing_runstop",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="runstop",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_runstopevent" ("bills", "confirmed_by", "confirmed_on", "id", "last_yen_per_kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "run_id", "yen_per_kwh") VALUES (NEW."bills", NEW."confirmed_by", NEW."confirmed_on", NEW."id", NEW."last_yen_per_kwh", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."run_id", NEW."yen_per_kwh"); RETURN NULL;',
                    hash="89b5f074d2903e41a3fb50ce5303b4b289a4682c",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_fb475",
                    table="billing_runstop",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="runstopevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_run_pgh_cre_ff2eb9_idx"),
        ),
        migrations.AddIndex(
            model_name="runstopevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_run_pgh_by_a45a7b_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="runstopevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fd2033d6643f829f2d549cc468baf63ad3abfa91",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_af894",
                    table="billing_runstopevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="undonerefund",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_undonerefundevent" ("by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "refund_id") VALUES (OLD."by", OLD."customer_id", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."refund_id"); RETURN NULL;',
                    hash="e4f8ab7e5cf09d2d61eed9314950c15201fe60e6",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_ce0e1",
                    table="billing_undonerefund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="undonerefund",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_undonerefundevent" ("by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "refund_id") VALUES (NEW."by", NEW."customer_id", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."refund_id"); RETURN NULL;',
                    hash="d932175152a37783d66d6b47d8cd92e55fcccac0",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_5828b",
                    table="billing_undonerefund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="undonerefund",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_undonerefundevent" ("by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "refund_id") VALUES (OLD."by", OLD."customer_id", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."refund_id"); RETURN NULL;',
                    hash="55be886f09b189df434ac81c9fe6bdef3ac6104c",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_d6860",
                    table="billing_undonerefund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="undonerefund",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_undonerefundevent" ("by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "refund_id") VALUES (NEW."by", NEW."customer_id", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."refund_id"); RETURN NULL;',
                    hash="dac4718a4cc260c3c11ce901d3a0ed050001f3b5",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_1e3ae",
                    table="billing_undonerefund",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="undonerefundevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_und_pgh_cre_cd2ea2_idx"),
        ),
        migrations.AddIndex(
            model_name="undonerefundevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_und_pgh_by_cfbdaf_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="undonerefundevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9aeda7577a544a6a2e21d229f1ac7c7523208478",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_1cbdf",
                    table="billing_undonerefundevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]

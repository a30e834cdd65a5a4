import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.datetime
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("metering", "0001_initial"),
        ("pghistory", "0007_auto_20250421_0444"),
        ("tariffs", "0001_initial"),
    ]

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
            name="ClosedMonth",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(unique=True, verbose_name="month")),
                ("closed_on", models.DateField(verbose_name="closed on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="closed by")),
            ],
            options={
                "verbose_name": "closed month",
                "verbose_name_plural": "closed months",
            },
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
                ("reference", models.CharField(max_length=50, verbose_name="grid operator's reference")),
                ("description", models.CharField(max_length=100, verbose_name="description")),
                ("released_on", models.DateField(blank=True, null=True, verbose_name="cleared to start on")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="bill month")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("reissued", "Reissued"),
                            ("carried", "Carried"),
                            ("dismissed", "Left as billed"),
                            ("lapsed", "No longer needed"),
                        ],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "causes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("usage", "Usage revised"),
                                ("factor", "Monthly factor changed"),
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
                ("found_on", models.DateField(verbose_name="found on")),
                ("old_kwh", models.IntegerField()),
                ("old_amount", models.IntegerField(verbose_name="charged so far")),
                ("start_on", models.DateField(null=True)),
                ("end_on", models.DateField(null=True)),
                ("kwh", models.IntegerField(null=True)),
                ("amount", models.IntegerField(null=True, verbose_name="right amount")),
                (
                    "difference",
                    models.GeneratedField(
                        db_persist=True,
                        expression=django.db.models.expressions.CombinedExpression(
                            models.F("amount"), "-", models.F("old_amount")
                        ),
                        output_field=models.IntegerField(null=True),
                    ),
                ),
                (
                    "held",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("missing_usage", "Usage is missing"),
                            ("misaligned_usage", "A reading does not fit the period"),
                            ("implausible_usage", "More usage than the breaker can pass"),
                            ("missing_factor", "A monthly factor is missing"),
                            ("missing_tariff", "The plan has no price"),
                        ],
                        max_length=20,
                    ),
                ),
                ("held_detail", models.JSONField(default=dict)),
                ("closed_on", models.DateField(null=True, verbose_name="closed on")),
            ],
            options={
                "verbose_name": "correction",
                "verbose_name_plural": "corrections",
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("reissue", "Reissue"),
                            ("carry", "Carry onto the next bill"),
                            ("dismiss", "Leave as billed"),
                        ],
                        max_length=10,
                        verbose_name="decision",
                    ),
                ),
                ("size", models.IntegerField()),
                ("difference", models.BigIntegerField()),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="decided by")),
                (
                    "made_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), verbose_name="decided at"
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("bill", "Bill issued"),
                            ("cancellation", "Bill replaced"),
                            ("payment", "Payment received"),
                            ("settlement", "Applied to a bill"),
                            ("reversal", "Payment reversed"),
                            ("refund", "Credit refunded"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("posted_on", models.DateField(verbose_name="posted on")),
                ("receivable", models.IntegerField(db_default=0, verbose_name="accounts receivable")),
                ("sales", models.IntegerField(db_default=0, verbose_name="electricity sales")),
                ("levy", models.IntegerField(db_default=0, verbose_name="renewable energy levy")),
                ("fees", models.IntegerField(db_default=0, verbose_name="fee income")),
                ("sundry", models.IntegerField(db_default=0, verbose_name="other taxable income")),
                ("untaxed", models.IntegerField(db_default=0, verbose_name="interest and penalties")),
                ("tax_expense", models.IntegerField(db_default=0, verbose_name="consumption tax expense")),
                ("tax_payable", models.IntegerField(db_default=0, verbose_name="consumption tax payable")),
                ("advances", models.IntegerField(db_default=0, verbose_name="customers' credit")),
                ("bank", models.IntegerField(db_default=0, verbose_name="bank deposits")),
                ("agents", models.IntegerField(db_default=0, verbose_name="due from card companies and stores")),
                ("bad_debt", models.IntegerField(db_default=0, verbose_name="bad debts")),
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
            name="InterestWaiver",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(max_length=2000, verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("waived_on", models.DateField(verbose_name="entered on")),
            ],
            options={
                "verbose_name": "waiver of late interest",
                "verbose_name_plural": "waivers of late interest",
            },
        ),
        migrations.CreateModel(
            name="Noticed",
            fields=[
                ("key", models.CharField(max_length=50, primary_key=True, serialize=False)),
                ("state", models.CharField(max_length=64)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Payment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("debit", "Direct debit"),
                            ("transfer", "Transfer"),
                            ("card", "Card"),
                            ("store", "Convenience store"),
                            ("other", "Other payment"),
                            ("negative_bill", "Bill in the customer's favour"),
                            ("write_off", "Write-off"),
                        ],
                        max_length=15,
                        verbose_name="kind",
                    ),
                ),
                (
                    "reference",
                    models.CharField(db_collation="C", max_length=150, unique=True, verbose_name="reference"),
                ),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("paid_on", models.DateField(verbose_name="paid on")),
                ("entered_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("unapplied", models.IntegerField(verbose_name="left as credit")),
                ("available_on", models.DateField()),
                ("provisional", models.BooleanField(default=False, verbose_name="provisional")),
                ("reversed_on", models.DateField(null=True, verbose_name="reversed on")),
                (
                    "reversed_by",
                    models.CharField(blank=True, db_default="", default="", max_length=150, verbose_name="reversed by"),
                ),
                (
                    "reversal",
                    models.TextField(blank=True, db_default="", default="", verbose_name="why it was reversed"),
                ),
            ],
            options={
                "verbose_name": "payment",
                "verbose_name_plural": "payments",
            },
        ),
        migrations.CreateModel(
            name="Penalty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_month", models.DateField(verbose_name="first bill month")),
                ("last_month", models.DateField(verbose_name="last bill month")),
                ("span_known", models.BooleanField(verbose_name="the span of the theft is known")),
                ("bills", models.JSONField()),
                ("factor", models.PositiveSmallIntegerField()),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("charged_on", models.DateField(verbose_name="entered on")),
                ("withdrawn_on", models.DateField(null=True)),
                ("withdrawn_by", models.CharField(blank=True, max_length=150)),
                ("withdrawal", models.TextField(blank=True)),
            ],
            options={
                "verbose_name": "penalty",
                "verbose_name_plural": "penalties",
            },
        ),
        migrations.CreateModel(
            name="Recheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("cause", models.CharField(blank=True, max_length=12)),
                (
                    "contract_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), null=True, size=None
                    ),
                ),
                (
                    "point_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), null=True, size=None
                    ),
                ),
                ("month", models.DateField(null=True)),
                ("start_on", models.DateField(null=True)),
                ("end_on", models.DateField(null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Refund",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=150, unique=True, verbose_name="reference")),
                ("amount", models.PositiveIntegerField(verbose_name="amount")),
                ("refunded_on", models.DateField(verbose_name="refunded on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
            ],
            options={
                "verbose_name": "refund",
                "verbose_name_plural": "refunds",
            },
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
        migrations.CreateModel(
            name="BilledAmendment",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.amendment",),
        ),
        migrations.CreateModel(
            name="BilledReading",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("metering.reading",),
        ),
        migrations.CreateModel(
            name="BilledUsageDay",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("metering.usageday",),
        ),
        migrations.AddField(
            model_name="addressee",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="contracts.contract"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="basis",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="be82ad4a9a7202b03542fbd1c41849552e3db667",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_be9f3",
                    table="billing_basis",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.CreateModel(
            name="OpenItem",
            fields=[
                (
                    "bill",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="open_item",
                        serialize=False,
                        to="billing.bill",
                        verbose_name="bill",
                    ),
                ),
                ("due_on", models.DateField(db_index=True, verbose_name="due on")),
                ("owed", models.IntegerField(verbose_name="left to pay")),
                ("since", models.DateField()),
            ],
            options={
                "verbose_name": "unpaid bill",
                "verbose_name_plural": "unpaid bills",
            },
        ),
        migrations.AddField(
            model_name="bill",
            name="addressee",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.addressee"
            ),
        ),
        migrations.AddField(
            model_name="bill",
            name="basis",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.basis"
            ),
        ),
        migrations.AddField(
            model_name="bill",
            name="contract",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="bills",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="bill",
            name="replaces",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="successors",
                to="billing.bill",
                verbose_name="replaces",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="closedmonth",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="eb2820ac3f98935419eb54b7ac21ca7d7248d979",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_cdfe1",
                    table="billing_closedmonth",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="construction",
            name="bill",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="construction",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="constructionevent",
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
            model_name="constructionevent",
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
            model_name="constructionevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="billing.construction",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="bill",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="decision",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="billing.decision",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="decision",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="abd6be9e52f8bd495e72f02b8a2d856f52a30a71",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e7391",
                    table="billing_decision",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="entry",
            name="bill",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="entries",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="entry",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="entries",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="hold",
            name="contract",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="holds",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="impact",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="impacts", to="tariffs.planversion"
            ),
        ),
        migrations.AddField(
            model_name="impactchunk",
            name="impact",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="chunks", to="billing.impact"
            ),
        ),
        migrations.AddField(
            model_name="interestwaiver",
            name="bill",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="interest_waiver",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="bill",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.bill",
                verbose_name="bill that it names",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="payments",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="entry",
            name="payment",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="entries",
                to="billing.payment",
                verbose_name="payment",
            ),
        ),
        migrations.AddField(
            model_name="penalty",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="penalties",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="refund",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="refunds",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="chunk",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="chunks", to="billing.run"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="billedamendment",
            trigger=pgtrigger.compiler.Trigger(
                name="recheck_bills",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO billing_recheck (cause, contract_ids, start_on) SELECT 'contract', ARRAY[contract_id], rebill_from FROM written WHERE rebill_from IS NOT NULL; RETURN NULL;",
                    hash="b3566d60efcc0f71d48da1e5a0da58e7c4b38871",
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
            model_name="billedreading",
            trigger=pgtrigger.compiler.Trigger(
                name="recheck_bills",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n        INSERT INTO billing_recheck (cause, point_ids, start_on, end_on)\n        SELECT 'usage', array_agg(id), start_on, end_on FROM (\n            SELECT *, (row_number() OVER (PARTITION BY start_on, end_on) - 1) / 500 AS part FROM (\n                SELECT supply_point_id AS id, min(start_on) AS start_on, max(end_on) AS end_on FROM written\n                WHERE standing <> 'provisional' GROUP BY 1\n            ) points\n        ) numbered GROUP BY start_on, end_on, part\n        ; RETURN NULL;",
                    hash="c33e1f17a7a21a8c151562ec549f433d7648d016",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_recheck_bills_0a684",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="metering_reading",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="billedusageday",
            trigger=pgtrigger.compiler.Trigger(
                name="recheck_bills",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n        INSERT INTO billing_recheck (cause, point_ids, start_on, end_on)\n        SELECT 'usage', array_agg(id), start_on, end_on FROM (\n            SELECT *, (row_number() OVER (PARTITION BY start_on, end_on) - 1) / 500 AS part FROM (\n                SELECT supply_point_id AS id, min(day) AS start_on, max(day + 1) AS end_on FROM written\n                WHERE standing <> 'provisional' GROUP BY 1\n            ) points\n        ) numbered GROUP BY start_on, end_on, part\n        ; RETURN NULL;",
                    hash="72296084989bfa9c5f84959a72f5e32f854e70b7",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_recheck_bills_eaf02",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="metering_usageday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="addressee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b7aafd14ae6e4c5c028a7cee40e60a8691c58cec",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f13ae",
                    table="billing_addressee",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="openitem",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="open_items",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.UniqueConstraint(
                fields=("contract", "month", "kind", "revision"), name="one_bill_per_revision"
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.UniqueConstraint(
                condition=models.Q(("replaces__isnull", False)), fields=("replaces",), name="replaced_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("replaces", None), ("revision", 1)),
                    models.Q(("replaces__isnull", False), ("revision__gt", 1)),
                    models.Q(("kind", "period"), _negated=True),
                    _connector="OR",
                ),
                name="revision_replaces_a_bill",
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "total",
                        django.db.models.expressions.CombinedExpression(
                            django.db.models.expressions.CombinedExpression(
                                django.db.models.expressions.CombinedExpression(
                                    models.F("charge"), "+", models.F("levy")
                                ),
                                "+",
                                models.F("fees"),
                            ),
                            "+",
                            models.F("other"),
                        ),
                    )
                ),
                name="bill_adds_up",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bill",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a9de11d84102dac7aff41d00a7c3deeb7d044b62",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_baf03",
                    table="billing_bill",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (OLD."bill_id", OLD."description", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reference", OLD."released_on"); RETURN NULL;',
                    hash="8c77b57f7de44a2f3f378e63c891ddaf05c721b0",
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
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (NEW."bill_id", NEW."description", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reference", NEW."released_on"); RETURN NULL;',
                    hash="9f86085e07c9e0d067cedb07d38db9f51edd9fc6",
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
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (OLD."bill_id", OLD."description", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reference", OLD."released_on"); RETURN NULL;',
                    hash="eb5f1bb85168d8d72626eeba48c316d56f0f76e0",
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
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (NEW."bill_id", NEW."description", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reference", NEW."released_on"); RETURN NULL;',
                    hash="35a1039f527ea3850f5ca03d1701fbf33473e775",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_944ee",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="constructionevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_con_pgh_cre_e9f9f7_idx"),
        ),
        migrations.AddIndex(
            model_name="constructionevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_con_pgh_by_4cc21a_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="constructionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="89a8858849bb7ad5b9a179b57a2d399cb90094a7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_9b498",
                    table="billing_constructionevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="correction",
            index=models.Index(fields=["status", "id"], name="correction_by_status"),
        ),
        migrations.AddIndex(
            model_name="correction",
            index=models.Index(fields=["decision", "status", "contract"], name="correction_by_decision"),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "open")), fields=("bill",), name="one_open_correction"
            ),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["open", "lapsed"]), ("decision__isnull", False), _connector="OR"),
                name="applied_correction_is_decided",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="46c9271f0c7c7763579a10c2b45aa992497d3359",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_648ee",
                    table="billing_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="closed_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"status\" = 'open'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="78659d8957280d5c48fc2de9d5bb9dd2ab270fbf",
                    operation="UPDATE",
                    pgid="pgtrigger_closed_is_final_bb164",
                    table="billing_correction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.UniqueConstraint(fields=("contract", "month"), name="one_hold_per_period"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestwaiver",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="8eb955ffa8891121dd2572a5d5a29d07cd39a357",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dec97",
                    table="billing_interestwaiver",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="payment",
            index=models.Index(
                condition=models.Q(("unapplied__gt", 0)), fields=["customer"], name="payment_with_credit"
            ),
        ),
        migrations.AddIndex(
            model_name="payment",
            index=models.Index(fields=["kind", "id"], name="payment_by_kind"),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__gt", 0), ("unapplied__range", (0, models.F("amount")))),
                name="credit_is_part_of_payment",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payment",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="30bf546a364f9675e0c57abe78af72c0d73f5368",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_3cd1e",
                    table="billing_payment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payment",
            trigger=pgtrigger.compiler.Trigger(
                name="facts_are_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."paid_on" IS DISTINCT FROM (NEW."paid_on"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="564d4b9aaa3991b1561d1b8368846e81d47abbfb",
                    operation="UPDATE",
                    pgid="pgtrigger_facts_are_final_90e7a",
                    table="billing_payment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("payment__isnull", False)), fields=["payment"], name="entry_by_payment"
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
                                                                models.F("receivable"), "+", models.F("sales")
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
                    models.Value(0),
                ),
                name="entry_balances",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="entry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6a3f3c31300250952e25802e86b601f577dc9ce2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_9a5fe",
                    table="billing_entry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="entry",
            trigger=pgtrigger.compiler.Trigger(
                name="month_is_open",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF (SELECT max(month) FROM billing_closedmonth) + interval '1 month' > (SELECT min(posted_on) FROM added) THEN RAISE EXCEPTION 'The month is closed'; END IF; RETURN NULL;",
                    hash="38ec2a7e2275e127fcdb42b85462021ef325dfd6",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_month_is_open_d246a",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="billing_entry",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="penalty",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="44104ad3a410a7c58edadbfb93580a1244f2297b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_8fe18",
                    table="billing_penalty",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="penalty",
            trigger=pgtrigger.compiler.Trigger(
                name="facts_are_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."bills" IS DISTINCT FROM (NEW."bills") OR OLD."amount" IS DISTINCT FROM (NEW."amount"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="7dd95f0340775d90c58921a1d23ece71602f60d7",
                    operation="UPDATE",
                    pgid="pgtrigger_facts_are_final_9214b",
                    table="billing_penalty",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="refund",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="01b130a77be3d7afb280a8d0dc6561e6e0c673cd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4cf75",
                    table="billing_refund",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="openitem",
            constraint=models.CheckConstraint(condition=models.Q(("owed__gt", 0)), name="open_item_is_owed"),
        ),
    ]

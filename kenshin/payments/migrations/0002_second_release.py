import uuid

import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import kenshin.common.references
import kenshin.tariffs.models.fields
from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("billing", "0002_second_release"),
        ("contracts", "0002_second_release"),
        ("payments", "0001_initial"),
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
        migrations.CreateModel(
            name="BankBalance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "month",
                    models.DateField(
                        unique=True, validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="month"
                    ),
                ),
                (
                    "opening",
                    models.BigIntegerField(blank=True, null=True, verbose_name="the statement's opening balance"),
                ),
                ("closing", models.BigIntegerField(verbose_name="the statement's closing balance")),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("by", models.CharField(blank=True, max_length=150)),
                ("entered_on", models.DateField()),
            ],
            options={
                "verbose_name": "bank balance",
                "verbose_name_plural": "bank balances",
                "default_permissions": ("view", "change"),
            },
        ),
        migrations.CreateModel(
            name="BankBalanceEvent",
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
                    "month",
                    models.DateField(validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="month"),
                ),
                (
                    "opening",
                    models.BigIntegerField(blank=True, null=True, verbose_name="the statement's opening balance"),
                ),
                ("closing", models.BigIntegerField(verbose_name="the statement's closing balance")),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("by", models.CharField(blank=True, max_length=150)),
                ("entered_on", models.DateField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CardMovement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("stripe_id", models.CharField(db_collation="C", max_length=255, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("refund", "Refunded at Stripe"),
                            ("refund_failed", "The refund did not reach the card"),
                            ("dispute", "Disputed at Stripe"),
                            ("dispute_returned", "Returned after a dispute"),
                        ],
                        max_length=20,
                    ),
                ),
                ("amount", models.IntegerField()),
                ("lost", models.IntegerField(default=0)),
                ("moved_on", models.DateField()),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="CardRefund",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("amount", models.PositiveIntegerField(verbose_name="amount")),
                ("kept_before", models.PositiveIntegerField()),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(max_length=150, verbose_name="entered by")),
                ("asked_on", models.DateField(verbose_name="entered on")),
                ("asked_at", models.DateTimeField(auto_now_add=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Under way"),
                            ("done", "Refunded"),
                            ("failed", "Failed"),
                            ("cancelled", "Called off"),
                        ],
                        default="pending",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("stripe_id", models.CharField(blank=True, max_length=255)),
                ("code", models.CharField(blank=True, max_length=100)),
            ],
            options={
                "verbose_name": "refund to a card",
                "verbose_name_plural": "refunds to cards",
                "ordering": ["pk"],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="CardRefundEvent",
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
                ("amount", models.PositiveIntegerField(verbose_name="amount")),
                ("reason", models.TextField(verbose_name="reason")),
                ("by", models.CharField(max_length=150, verbose_name="entered by")),
                ("asked_on", models.DateField(verbose_name="entered on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Under way"),
                            ("done", "Refunded"),
                            ("failed", "Failed"),
                            ("cancelled", "Called off"),
                        ],
                        default="pending",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ChasedOldDebt",
            fields=[
                (
                    "bill",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="billing.bill",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Instalment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("due_on", models.DateField()),
                ("amount", models.PositiveIntegerField()),
            ],
            options={
                "ordering": ["due_on"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="InstalmentPlan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("total", models.PositiveIntegerField(verbose_name="amount")),
                ("reason", models.TextField(verbose_name="reason")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("last_payment", models.BigIntegerField(default=0)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("completed", "Paid in full"),
                            ("missed", "Ended by a missed part"),
                            ("cancelled", "Cancelled"),
                            ("replaced", "Replaced"),
                        ],
                        default="running",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="ended on")),
                ("missed_on", models.DateField(blank=True, null=True, verbose_name="day of the missed part")),
                ("outcome", models.TextField(blank=True, verbose_name="why it was cancelled")),
            ],
            options={
                "verbose_name": "instalment plan",
                "verbose_name_plural": "instalment plans",
                "default_permissions": ("view", "add", "change"),
            },
        ),
        migrations.CreateModel(
            name="InstalmentPlanEvent",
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
                ("total", models.PositiveIntegerField(verbose_name="amount")),
                ("reason", models.TextField(verbose_name="reason")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("completed", "Paid in full"),
                            ("missed", "Ended by a missed part"),
                            ("cancelled", "Cancelled"),
                            ("replaced", "Replaced"),
                        ],
                        default="running",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="ended on")),
                ("missed_on", models.DateField(blank=True, null=True, verbose_name="day of the missed part")),
                ("outcome", models.TextField(blank=True, verbose_name="why it was cancelled")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="OldDebtDecision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "action",
                    models.CharField(
                        choices=[("start", "Dunning started"), ("stop", "Dunning stopped")],
                        max_length=5,
                        verbose_name="action",
                    ),
                ),
                ("customers", models.IntegerField(verbose_name="customers")),
                ("debts", models.IntegerField(verbose_name="Number of bills")),
                ("owed", models.BigIntegerField(verbose_name="left to pay")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "verbose_name": "decision on old debts",
                "verbose_name_plural": "decisions on old debts",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="OldDebtDecisionEvent",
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
                    "action",
                    models.CharField(
                        choices=[("start", "Dunning started"), ("stop", "Dunning stopped")],
                        max_length=5,
                        verbose_name="action",
                    ),
                ),
                ("customers", models.IntegerField(verbose_name="customers")),
                ("debts", models.IntegerField(verbose_name="Number of bills")),
                ("owed", models.BigIntegerField(verbose_name="left to pay")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="OutsideMovement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("by", models.CharField(blank=True, max_length=150)),
                ("undone_on", models.DateField(blank=True, null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("moved_on", models.DateField(verbose_name="day at the bank")),
                ("amount", models.BigIntegerField(verbose_name="amount")),
            ],
            options={
                "verbose_name": "movement outside Kenshin",
                "verbose_name_plural": "movements outside Kenshin",
                "default_permissions": ("view", "add", "change"),
            },
        ),
        migrations.CreateModel(
            name="OutsideMovementEvent",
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
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("by", models.CharField(blank=True, max_length=150)),
                ("undone_on", models.DateField(blank=True, null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("moved_on", models.DateField(verbose_name="day at the bank")),
                ("amount", models.BigIntegerField(verbose_name="amount")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Payout",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("by", models.CharField(blank=True, max_length=150)),
                ("undone_on", models.DateField(blank=True, null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "sender",
                    models.CharField(
                        choices=[
                            ("card", "Card company"),
                            ("store", "Convenience-store collector"),
                            ("bank", "The bank's own charges"),
                        ],
                        max_length=5,
                        verbose_name="paid out by",
                    ),
                ),
                ("paid_on", models.DateField(verbose_name="day at the bank")),
                ("gross", models.IntegerField(verbose_name="amount before charges")),
                ("charges", models.PositiveIntegerField(verbose_name="charges with consumption tax")),
                ("exempt_charges", models.PositiveIntegerField(verbose_name="charges with no consumption tax")),
            ],
            options={
                "verbose_name": "payout",
                "verbose_name_plural": "payouts",
                "default_permissions": ("view", "add", "change"),
            },
        ),
        migrations.CreateModel(
            name="PayoutEvent",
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
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("by", models.CharField(blank=True, max_length=150)),
                ("undone_on", models.DateField(blank=True, null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "sender",
                    models.CharField(
                        choices=[
                            ("card", "Card company"),
                            ("store", "Convenience-store collector"),
                            ("bank", "The bank's own charges"),
                        ],
                        max_length=5,
                        verbose_name="paid out by",
                    ),
                ),
                ("paid_on", models.DateField(verbose_name="day at the bank")),
                ("gross", models.IntegerField(verbose_name="amount before charges")),
                ("charges", models.PositiveIntegerField(verbose_name="charges with consumption tax")),
                ("exempt_charges", models.PositiveIntegerField(verbose_name="charges with no consumption tax")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PlannedBill",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("owed", models.PositiveIntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ReceiptEvent",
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
                ("reference", models.CharField(db_collation="C", max_length=150, verbose_name="reference")),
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
                            ("correction", "Reduction by a correction"),
                            ("opening", "Credit from the earlier system"),
                            ("deposit", "Taken from the deposit"),
                        ],
                        max_length=15,
                        verbose_name="kind",
                    ),
                ),
                ("paid_on", models.DateField(verbose_name="paid on")),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("payer", models.CharField(blank=True, max_length=100, verbose_name="payer")),
                ("detail", models.CharField(blank=True, max_length=200)),
                ("provisional", models.BooleanField(default=False, verbose_name="provisional")),
                ("file", models.CharField(max_length=255)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "To match"),
                            ("matched", "Assigned"),
                            ("set_aside", "Set aside"),
                            ("cancelled", "Cancelled"),
                            ("returned", "Returned"),
                            ("duplicate", "The same money"),
                        ],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "doubt",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("nobody", "Nobody who owes has this name"),
                            ("amount", "The name fits, but not the amount"),
                            ("several", "More than one customer fits"),
                            ("number", "The number fits, but neither the name nor the amount"),
                            ("unknown_slip", "The slip was not issued here"),
                            ("corrected", "The amount differs from the slip or from an earlier report"),
                            ("revived", "Reported as final after it was cancelled"),
                            ("cancellation", "A cancellation that could not be applied"),
                            ("twin", "The same money may be recorded already"),
                            ("further", "Its owner is still to be found"),
                            ("reversed", "It was taken back from a customer"),
                        ],
                        max_length=15,
                        verbose_name="Why it waits",
                    ),
                ),
                (
                    "candidates",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
                ("resembles", models.CharField(blank=True, db_collation="C", db_default="", max_length=150)),
                ("decided_by", models.CharField(blank=True, db_default="", max_length=150)),
                ("reason", models.TextField(blank=True, db_default="", verbose_name="reason")),
                ("returned_on", models.DateField(null=True, verbose_name="day at the bank")),
                ("queued_on", models.DateField(null=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="UncollectedBill",
            fields=[
                (
                    "bill",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="billing.bill",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="ladder",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="ladder",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="ladder",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="ladder",
            name="insert_insert",
        ),
        migrations.AddField(
            model_name="cardattempt",
            name="retry_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="cardattempt",
            name="server_errors",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.AddField(
            model_name="ladder",
            name="proposal_days",
            field=models.PositiveSmallIntegerField(
                db_default=0,
                default=0,
                validators=[django.core.validators.MaxValueValidator(365)],
                verbose_name="least days overdue before a termination is proposed",
            ),
        ),
        migrations.AddField(
            model_name="ladderevent",
            name="proposal_days",
            field=models.PositiveSmallIntegerField(
                db_default=0,
                default=0,
                validators=[django.core.validators.MaxValueValidator(365)],
                verbose_name="least days overdue before a termination is proposed",
            ),
        ),
        migrations.AddField(
            model_name="receipt",
            name="payment",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.payment",
            ),
        ),
        migrations.AddField(
            model_name="receipt",
            name="queued_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="receipt",
            name="resembles",
            field=models.CharField(blank=True, db_collation="C", db_default="", max_length=150),
        ),
        migrations.AddField(
            model_name="receipt",
            name="returned_on",
            field=models.DateField(null=True, verbose_name="day at the bank"),
        ),
        migrations.AddField(
            model_name="salestotal",
            name="unused_kwh",
            field=models.BigIntegerField(db_default=0),
        ),
        migrations.AddField(
            model_name="slip",
            name="further_bills",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.CharField(max_length=24), db_default=[], default=list, size=None
            ),
        ),
        migrations.AlterField(
            model_name="cardattempt",
            name="status",
            field=models.CharField(
                choices=[
                    ("pending", "Under way"),
                    ("paid", "Paid"),
                    ("declined", "Declined"),
                    ("declined_again", "Declined again"),
                    ("authentication", "Needs authentication"),
                    ("rejected", "Rejected by Stripe"),
                    ("cancelled", "Called off"),
                ],
                default="pending",
                max_length=15,
            ),
        ),
        migrations.AlterField(
            model_name="receipt",
            name="doubt",
            field=models.CharField(
                blank=True,
                choices=[
                    ("nobody", "Nobody who owes has this name"),
                    ("amount", "The name fits, but not the amount"),
                    ("several", "More than one customer fits"),
                    ("number", "The number fits, but neither the name nor the amount"),
                    ("unknown_slip", "The slip was not issued here"),
                    ("corrected", "The amount differs from the slip or from an earlier report"),
                    ("revived", "Reported as final after it was cancelled"),
                    ("cancellation", "A cancellation that could not be applied"),
                    ("twin", "The same money may be recorded already"),
                    ("further", "Its owner is still to be found"),
                    ("reversed", "It was taken back from a customer"),
                ],
                max_length=15,
                verbose_name="Why it waits",
            ),
        ),
        migrations.AlterField(
            model_name="receipt",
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
        migrations.AlterField(
            model_name="receipt",
            name="status",
            field=models.CharField(
                choices=[
                    ("waiting", "To match"),
                    ("matched", "Assigned"),
                    ("set_aside", "Set aside"),
                    ("cancelled", "Cancelled"),
                    ("returned", "Returned"),
                    ("duplicate", "The same money"),
                ],
                max_length=10,
                verbose_name="status",
            ),
        ),
        migrations.AddIndex(
            model_name="debit",
            index=models.Index(condition=models.Q(("status", "failed")), fields=["bill"], name="debit_that_failed"),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(
                condition=models.Q(("status__in", ["returned", "duplicate"])),
                fields=["status", "id"],
                name="receipt_decided",
            ),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(
                condition=models.Q(("payment__isnull", False)), fields=["payment"], name="receipt_reassigned"
            ),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(condition=models.Q(("kind", "transfer")), fields=["paid_on"], name="transfer_by_day"),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(
                condition=models.Q(("resembles", ""), _negated=True), fields=["resembles"], name="receipt_twin"
            ),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(
                kenshin.common.references.ReferenceKey("reference"),
                condition=models.Q(("reference__startswith", "listed:")),
                name="receipt_by_spelling",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ladder",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposal_days", "reminder_days", "top", "wait_days") VALUES (OLD."final_days", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."proposal_days", OLD."reminder_days", OLD."top", OLD."wait_days"); RETURN NULL;',
                    hash="c2eeb61b59f1da1796c4fc26817af5c12d0abd62",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_dce9c",
                    table="payments_ladder",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ladder",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposal_days", "reminder_days", "top", "wait_days") VALUES (NEW."final_days", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."proposal_days", NEW."reminder_days", NEW."top", NEW."wait_days"); RETURN NULL;',
                    hash="3c89868e7547e099571ccc34aaa39365d8de4763",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_182c9",
                    table="payments_ladder",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ladder",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposal_days", "reminder_days", "top", "wait_days") VALUES (OLD."final_days", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."proposal_days", OLD."reminder_days", OLD."top", OLD."wait_days"); RETURN NULL;',
                    hash="c0b491fbdaa3693e714266b3de8aa37b7b54c060",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_cea16",
                    table="payments_ladder",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ladder",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposal_days", "reminder_days", "top", "wait_days") VALUES (NEW."final_days", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."proposal_days", NEW."reminder_days", NEW."top", NEW."wait_days"); RETURN NULL;',
                    hash="f626a651ec4f0b05ebe198a751c57b118074afa4",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e6bdc",
                    table="payments_ladder",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receipt",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."doubt" IS DISTINCT FROM (NEW."doubt") OR OLD."status" IS DISTINCT FROM (NEW."status"))',
                    func='INSERT INTO "payments_receiptevent" ("amount", "candidates", "decided_by", "detail", "doubt", "file", "id", "kind", "paid_on", "payer", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "provisional", "queued_on", "reason", "reference", "resembles", "returned_on", "status") VALUES (OLD."amount", OLD."candidates", OLD."decided_by", OLD."detail", OLD."doubt", OLD."file", OLD."id", OLD."kind", OLD."paid_on", OLD."payer", OLD."payment_id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."provisional", OLD."queued_on", OLD."reason", OLD."reference", OLD."resembles", OLD."returned_on", OLD."status"); RETURN NULL;',
                    hash="39ff4a44f6db04f7973fedd10492659b08175f8c",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_c0c18",
                    table="payments_receipt",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receipt",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."doubt" IS DISTINCT FROM (NEW."doubt") OR OLD."status" IS DISTINCT FROM (NEW."status"))',
                    func='INSERT INTO "payments_receiptevent" ("amount", "candidates", "decided_by", "detail", "doubt", "file", "id", "kind", "paid_on", "payer", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "provisional", "queued_on", "reason", "reference", "resembles", "returned_on", "status") VALUES (NEW."amount", NEW."candidates", NEW."decided_by", NEW."detail", NEW."doubt", NEW."file", NEW."id", NEW."kind", NEW."paid_on", NEW."payer", NEW."payment_id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."provisional", NEW."queued_on", NEW."reason", NEW."reference", NEW."resembles", NEW."returned_on", NEW."status"); RETURN NULL;',
                    hash="666b65820516433ebeece0ed1b133cf3366967bb",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_c4f23",
                    table="payments_receipt",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a65f9a7132420bf30a0624f3bff967e6c3a44998",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_028b5",
                    table="payments_bankbalance",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_bankbalanceevent" ("by", "closing", "entered_on", "id", "month", "note", "opening", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."by", OLD."closing", OLD."entered_on", OLD."id", OLD."month", OLD."note", OLD."opening", _pgh_attach_context(), NOW(), \'before\', OLD."id"); RETURN NULL;',
                    hash="e74a172d6ac01287d9b8cd0122fb710b5ce8c7b8",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_444e0",
                    table="payments_bankbalance",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_bankbalanceevent" ("by", "closing", "entered_on", "id", "month", "note", "opening", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."by", NEW."closing", NEW."entered_on", NEW."id", NEW."month", NEW."note", NEW."opening", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;',
                    hash="1bf2c4650a0a68ea097daf80d8b031a1d417d0b2",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_f4e80",
                    table="payments_bankbalance",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_bankbalanceevent" ("by", "closing", "entered_on", "id", "month", "note", "opening", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."by", OLD."closing", OLD."entered_on", OLD."id", OLD."month", OLD."note", OLD."opening", _pgh_attach_context(), NOW(), \'delete\', OLD."id"); RETURN NULL;',
                    hash="c9fd7018d30aa01eb75aa18d86356741633e732d",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_25382",
                    table="payments_bankbalance",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_bankbalanceevent" ("by", "closing", "entered_on", "id", "month", "note", "opening", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."by", NEW."closing", NEW."entered_on", NEW."id", NEW."month", NEW."note", NEW."opening", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;',
                    hash="111989977c297aed514f1b3af1f7532372f730e1",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_c32b0",
                    table="payments_bankbalance",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="bankbalanceevent",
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
            model_name="bankbalanceevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.bankbalance",
            ),
        ),
        migrations.AddField(
            model_name="cardmovement",
            name="attempt",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="movements", to="payments.cardattempt"
            ),
        ),
        migrations.AddField(
            model_name="cardrefund",
            name="attempt",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="refunds", to="payments.cardattempt"
            ),
        ),
        migrations.AddField(
            model_name="cardrefund",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="card_refunds",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="cardrefund",
            name="payment",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.payment",
            ),
        ),
        migrations.AddField(
            model_name="cardrefundevent",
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
            model_name="cardrefundevent",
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
            model_name="cardrefundevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.cardrefund",
            ),
        ),
        migrations.AddField(
            model_name="instalmentplan",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="instalment_plans",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="instalment",
            name="plan",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="parts",
                to="payments.instalmentplan",
            ),
        ),
        migrations.AddField(
            model_name="instalmentplanevent",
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
            model_name="instalmentplanevent",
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
            model_name="instalmentplanevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.instalmentplan",
            ),
        ),
        migrations.AddField(
            model_name="chasedolddebt",
            name="decision",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="payments.olddebtdecision",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="olddebtdecision",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="57f7658602c8ade9a7ffc8cf148b211fc13f45ab",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_c6004",
                    table="payments_olddebtdecision",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="olddebtdecision",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_olddebtdecisionevent" ("action", "by", "customers", "debts", "id", "made_on", "owed", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."action", OLD."by", OLD."customers", OLD."debts", OLD."id", OLD."made_on", OLD."owed", _pgh_attach_context(), NOW(), \'before\', OLD."id"); RETURN NULL;',
                    hash="ca8269b5ff92ce6007645944adac408fd8a81f39",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_e1706",
                    table="payments_olddebtdecision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="olddebtdecision",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_olddebtdecisionevent" ("action", "by", "customers", "debts", "id", "made_on", "owed", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."action", NEW."by", NEW."customers", NEW."debts", NEW."id", NEW."made_on", NEW."owed", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;',
                    hash="34abe23534f95711b353a4aaafa9166ac2f4f276",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_22cb2",
                    table="payments_olddebtdecision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="olddebtdecision",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_olddebtdecisionevent" ("action", "by", "customers", "debts", "id", "made_on", "owed", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."action", OLD."by", OLD."customers", OLD."debts", OLD."id", OLD."made_on", OLD."owed", _pgh_attach_context(), NOW(), \'delete\', OLD."id"); RETURN NULL;',
                    hash="ba0cfbc596d2ee97eb97a467afb6fceb0eaa9c94",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_50c7c",
                    table="payments_olddebtdecision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="olddebtdecision",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_olddebtdecisionevent" ("action", "by", "customers", "debts", "id", "made_on", "owed", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."action", NEW."by", NEW."customers", NEW."debts", NEW."id", NEW."made_on", NEW."owed", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;',
                    hash="d54692f99ad225475611f25a00b5791cb8878214",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_5bd78",
                    table="payments_olddebtdecision",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="olddebtdecisionevent",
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
            model_name="olddebtdecisionevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.olddebtdecision",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outsidemovement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="75924e2e1948f9f4aa5c5ab7f7ad9a4f3d059b25",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_25d58",
                    table="payments_outsidemovement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outsidemovement",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_outsidemovementevent" ("amount", "by", "id", "moved_on", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "undone_by", "undone_on") VALUES (OLD."amount", OLD."by", OLD."id", OLD."moved_on", OLD."note", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="8a8e9bc894aae8e4f776c3c9587e4bd164fda53f",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_a5b87",
                    table="payments_outsidemovement",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outsidemovement",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_outsidemovementevent" ("amount", "by", "id", "moved_on", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "undone_by", "undone_on") VALUES (NEW."amount", NEW."by", NEW."id", NEW."moved_on", NEW."note", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="02f3ff4983adeaaa1fca6e7fed96b4eb4b41a5b3",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_d7265",
                    table="payments_outsidemovement",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outsidemovement",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_outsidemovementevent" ("amount", "by", "id", "moved_on", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "undone_by", "undone_on") VALUES (OLD."amount", OLD."by", OLD."id", OLD."moved_on", OLD."note", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="4722787277a414a2be4d137c205e90416cf69520",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_6c8f2",
                    table="payments_outsidemovement",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outsidemovement",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_outsidemovementevent" ("amount", "by", "id", "moved_on", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "undone_by", "undone_on") VALUES (NEW."amount", NEW."by", NEW."id", NEW."moved_on", NEW."note", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="999521d7fcac92b184f25787018cae9b9316cf88",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_3ca37",
                    table="payments_outsidemovement",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="outsidemovementevent",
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
            model_name="outsidemovementevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.outsidemovement",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d9b2e269c84f6a1450aa5f65b2af12a7c0243f8d",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_58d3d",
                    table="payments_payout",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="payout_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."paid_on" IS DISTINCT FROM (NEW."paid_on") OR OLD."gross" IS DISTINCT FROM (NEW."gross") OR OLD."charges" IS DISTINCT FROM (NEW."charges") OR OLD."exempt_charges" IS DISTINCT FROM (NEW."exempt_charges"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4b1c2551c7afcc0dc0adf4d46a58b73b845d0ede",
                    operation="UPDATE",
                    pgid="pgtrigger_payout_is_final_a7a83",
                    table="payments_payout",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_payoutevent" ("by", "charges", "exempt_charges", "gross", "id", "note", "paid_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "sender", "undone_by", "undone_on") VALUES (OLD."by", OLD."charges", OLD."exempt_charges", OLD."gross", OLD."id", OLD."note", OLD."paid_on", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."sender", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="0080160520a3bb66efaf1794ae22900cdd41b929",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_a56a5",
                    table="payments_payout",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_payoutevent" ("by", "charges", "exempt_charges", "gross", "id", "note", "paid_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "sender", "undone_by", "undone_on") VALUES (NEW."by", NEW."charges", NEW."exempt_charges", NEW."gross", NEW."id", NEW."note", NEW."paid_on", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."sender", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="6890e1a46a44e43929d4024459b6bc4eec248c62",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_9c9c9",
                    table="payments_payout",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_payoutevent" ("by", "charges", "exempt_charges", "gross", "id", "note", "paid_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "sender", "undone_by", "undone_on") VALUES (OLD."by", OLD."charges", OLD."exempt_charges", OLD."gross", OLD."id", OLD."note", OLD."paid_on", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."sender", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="792834a67980512b2a4b0738560a15d89040e8bf",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_2bc54",
                    table="payments_payout",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_payoutevent" ("by", "charges", "exempt_charges", "gross", "id", "note", "paid_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "sender", "undone_by", "undone_on") VALUES (NEW."by", NEW."charges", NEW."exempt_charges", NEW."gross", NEW."id", NEW."note", NEW."paid_on", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."sender", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="c2d592eb7b6f28327b2b1fbe446802786469ceda",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_991c8",
                    table="payments_payout",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="payoutevent",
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
            model_name="payoutevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.payout",
            ),
        ),
        migrations.AddField(
            model_name="plannedbill",
            name="bill",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.bill"
            ),
        ),
        migrations.AddField(
            model_name="plannedbill",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="bills", to="payments.instalmentplan"
            ),
        ),
        migrations.AddField(
            model_name="receiptevent",
            name="payment",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="billing.payment",
            ),
        ),
        migrations.AddField(
            model_name="receiptevent",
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
            model_name="receiptevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.receipt",
            ),
        ),
        migrations.AddIndex(
            model_name="bankbalanceevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_ba_pgh_cre_db7425_idx"),
        ),
        migrations.AddIndex(
            model_name="bankbalanceevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_ba_pgh_by_498193_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankbalanceevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="099bc010195cb246ba8c11be70d86acfa81ee7b1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_20b99",
                    table="payments_bankbalanceevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardmovement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a7135633395d8720184e1cfefdcf72b8fc49826b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_87750",
                    table="payments_cardmovement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="cardrefund",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "pending")), fields=("attempt",), name="one_refund_at_a_time"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefund",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="15b30ccfe60a212af6eee3e8f5bccfa8e99251e6",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_07210",
                    table="payments_cardrefund",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefund",
            trigger=pgtrigger.compiler.Trigger(
                name="refund_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."key" IS DISTINCT FROM (NEW."key") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."attempt_id" IS DISTINCT FROM (NEW."attempt_id") OR OLD."payment_id" IS DISTINCT FROM (NEW."payment_id") OR OLD."amount" IS DISTINCT FROM (NEW."amount"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0505830f6ace8bf874a529e8233b6b2e6b65b75e",
                    operation="UPDATE",
                    pgid="pgtrigger_refund_is_final_693cb",
                    table="payments_cardrefund",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefund",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."asked_on" IS DISTINCT FROM (NEW."asked_on") OR OLD."by" IS DISTINCT FROM (NEW."by") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."status" IS DISTINCT FROM (NEW."status"))',
                    func='INSERT INTO "payments_cardrefundevent" ("amount", "asked_on", "by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status") VALUES (OLD."amount", OLD."asked_on", OLD."by", OLD."customer_id", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."status"); RETURN NULL;',
                    hash="f623db39a48b0df12e64d510d2449574f466c482",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_1943c",
                    table="payments_cardrefund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefund",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."asked_on" IS DISTINCT FROM (NEW."asked_on") OR OLD."by" IS DISTINCT FROM (NEW."by") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."status" IS DISTINCT FROM (NEW."status"))',
                    func='INSERT INTO "payments_cardrefundevent" ("amount", "asked_on", "by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status") VALUES (NEW."amount", NEW."asked_on", NEW."by", NEW."customer_id", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."status"); RETURN NULL;',
                    hash="aeeda906d8bb7f6241b4207d8740c6ade0e8de0f",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_4e2d9",
                    table="payments_cardrefund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefund",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_cardrefundevent" ("amount", "asked_on", "by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status") VALUES (OLD."amount", OLD."asked_on", OLD."by", OLD."customer_id", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."status"); RETURN NULL;',
                    hash="5d1de706508fe8fca0dca662d1f11a5ea838d874",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_05591",
                    table="payments_cardrefund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefund",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_cardrefundevent" ("amount", "asked_on", "by", "customer_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status") VALUES (NEW."amount", NEW."asked_on", NEW."by", NEW."customer_id", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."status"); RETURN NULL;',
                    hash="8718367254fecd2661318009f0301761f6904dff",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_98356",
                    table="payments_cardrefund",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="cardrefundevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_ca_pgh_cre_fba181_idx"),
        ),
        migrations.AddIndex(
            model_name="cardrefundevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_ca_pgh_by_3c7d1f_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardrefundevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e234fd3ddee382e4eede0dd8085a60bc466b799d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e2e41",
                    table="payments_cardrefundevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="instalmentplan",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "running")), fields=("customer",), name="one_running_plan"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b56f10af5bf7b0e6d5db267379ce01a2c15d0f42",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_a0832",
                    table="payments_instalmentplan",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="plan_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."total" IS DISTINCT FROM (NEW."total") OR OLD."made_on" IS DISTINCT FROM (NEW."made_on") OR OLD."last_payment" IS DISTINCT FROM (NEW."last_payment"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="3118802582d7a26fa6583531f068b4cb405c2c60",
                    operation="UPDATE",
                    pgid="pgtrigger_plan_is_final_7d365",
                    table="payments_instalmentplan",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."by" IS DISTINCT FROM (NEW."by") OR OLD."closed_on" IS DISTINCT FROM (NEW."closed_on") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."made_on" IS DISTINCT FROM (NEW."made_on") OR OLD."missed_on" IS DISTINCT FROM (NEW."missed_on") OR OLD."outcome" IS DISTINCT FROM (NEW."outcome") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."total" IS DISTINCT FROM (NEW."total"))',
                    func='INSERT INTO "payments_instalmentplanevent" ("by", "closed_on", "customer_id", "id", "made_on", "missed_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status", "total") VALUES (OLD."by", OLD."closed_on", OLD."customer_id", OLD."id", OLD."made_on", OLD."missed_on", OLD."outcome", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."status", OLD."total"); RETURN NULL;',
                    hash="c980ded5bcdd39521ce6819e4b587789f7cee2f4",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_d449d",
                    table="payments_instalmentplan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."by" IS DISTINCT FROM (NEW."by") OR OLD."closed_on" IS DISTINCT FROM (NEW."closed_on") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."made_on" IS DISTINCT FROM (NEW."made_on") OR OLD."missed_on" IS DISTINCT FROM (NEW."missed_on") OR OLD."outcome" IS DISTINCT FROM (NEW."outcome") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."total" IS DISTINCT FROM (NEW."total"))',
                    func='INSERT INTO "payments_instalmentplanevent" ("by", "closed_on", "customer_id", "id", "made_on", "missed_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status", "total") VALUES (NEW."by", NEW."closed_on", NEW."customer_id", NEW."id", NEW."made_on", NEW."missed_on", NEW."outcome", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."status", NEW."total"); RETURN NULL;',
                    hash="1100c57950facc86788349356ac7ff1d67e1cfc9",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_b6696",
                    table="payments_instalmentplan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_instalmentplanevent" ("by", "closed_on", "customer_id", "id", "made_on", "missed_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status", "total") VALUES (OLD."by", OLD."closed_on", OLD."customer_id", OLD."id", OLD."made_on", OLD."missed_on", OLD."outcome", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."status", OLD."total"); RETURN NULL;',
                    hash="fcbe89c35262ca994e863c6a4d0b6a920f285808",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_511d0",
                    table="payments_instalmentplan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_instalmentplanevent" ("by", "closed_on", "customer_id", "id", "made_on", "missed_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "status", "total") VALUES (NEW."by", NEW."closed_on", NEW."customer_id", NEW."id", NEW."made_on", NEW."missed_on", NEW."outcome", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."status", NEW."total"); RETURN NULL;',
                    hash="8c809ba6dfa3e7e2f8703fd332516525a1795b63",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_63fb4",
                    table="payments_instalmentplan",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="instalment",
            constraint=models.UniqueConstraint(fields=("plan", "due_on"), name="one_part_a_day"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c7a4d88eee1779473c95b2f4fd00d9f06ee58a98",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_becd1",
                    table="payments_instalment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="instalmentplanevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_in_pgh_cre_263c2d_idx"),
        ),
        migrations.AddIndex(
            model_name="instalmentplanevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_in_pgh_by_9b3416_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instalmentplanevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="389fc00f47b63cf5e95ecf1671b1e76e1560f208",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_84410",
                    table="payments_instalmentplanevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="olddebtdecisionevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_ol_pgh_cre_ff11aa_idx"),
        ),
        migrations.AddIndex(
            model_name="olddebtdecisionevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_ol_pgh_by_f048da_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="olddebtdecisionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ad7b77815159d97776b5d9abe7aa0b63078f3b85",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_19592",
                    table="payments_olddebtdecisionevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="outsidemovementevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_ou_pgh_cre_5496f1_idx"),
        ),
        migrations.AddIndex(
            model_name="outsidemovementevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_ou_pgh_by_9fdb55_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outsidemovementevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5c13c4937053fb51cdb5803e68c09bba725744fd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_aea96",
                    table="payments_outsidemovementevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="payoutevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_pa_pgh_cre_1e75e4_idx"),
        ),
        migrations.AddIndex(
            model_name="payoutevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_pa_pgh_by_312197_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payoutevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="95dc3e52255769687a1664f4c3c2d7f9c5501c19",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_aaf95",
                    table="payments_payoutevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="plannedbill",
            constraint=models.UniqueConstraint(fields=("bill", "plan"), name="bill_planned_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plannedbill",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c44b9a05e152452acf224255ecc039aa386d9e7f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_59aaf",
                    table="payments_plannedbill",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="receiptevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_re_pgh_cre_ec6d5a_idx"),
        ),
        migrations.AddIndex(
            model_name="receiptevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_re_pgh_by_c37590_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receiptevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="804bad5b4a7769f35ac2d2e950a06e6ef9c1a8f9",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_56b3d",
                    table="payments_receiptevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]

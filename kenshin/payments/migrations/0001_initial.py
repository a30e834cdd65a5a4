import uuid

import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import kenshin.payments.models.books
from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
        ("pghistory", "0007_auto_20250421_0444"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="CollectionSettingsEvent",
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
                    "line_breaks",
                    models.BooleanField(default=True, verbose_name="the bank wants a line break after each record"),
                ),
                (
                    "failures_only",
                    models.BooleanField(
                        default=False, verbose_name="the bank's result lists only the debits that failed"
                    ),
                ),
                (
                    "store_issuer",
                    models.CharField(
                        blank=True,
                        max_length=6,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{6}\\Z", "Enter exactly 6 digits.")],
                        verbose_name="barcode issuer code",
                    ),
                ),
                (
                    "store_company",
                    models.CharField(
                        blank=True,
                        max_length=5,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{5}\\Z", "Enter exactly 5 digits.")],
                        verbose_name="company code at the collector",
                    ),
                ),
                (
                    "slip_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days for which stores take a slip after the due date",
                    ),
                ),
                (
                    "link_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days for which a payment link works after the due date",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CreditExport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("recipient", models.CharField(max_length=100, verbose_name="retailer that receives it")),
                ("reason", models.TextField(verbose_name="reason")),
                ("days", models.PositiveSmallIntegerField(verbose_name="least days overdue")),
                ("customers", models.IntegerField(verbose_name="customers")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(max_length=150, verbose_name="entered by")),
            ],
            options={
                "verbose_name": "credit-sharing export",
                "verbose_name_plural": "credit-sharing exports",
                "default_permissions": ("view", "add"),
            },
        ),
        migrations.CreateModel(
            name="CreditExportEvent",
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
                ("recipient", models.CharField(max_length=100, verbose_name="retailer that receives it")),
                ("reason", models.TextField(verbose_name="reason")),
                ("days", models.PositiveSmallIntegerField(verbose_name="least days overdue")),
                ("customers", models.IntegerField(verbose_name="customers")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("by", models.CharField(max_length=150, verbose_name="entered by")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DayTotal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("posted_on", models.DateField()),
                ("kind", models.CharField(max_length=12)),
                ("account", models.CharField(max_length=12)),
                ("amount", models.BigIntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Debit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("line", models.IntegerField()),
                ("customer_number", models.CharField(max_length=20)),
                ("holder", models.CharField(max_length=30)),
                ("novelty", models.CharField(max_length=1)),
                ("amount", models.PositiveIntegerField(verbose_name="amount")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Awaiting the result"),
                            ("paid", "Collected"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_default="waiting",
                        max_length=10,
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="DebitRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("debit_on", models.DateField(verbose_name="debit day")),
                ("header", models.CharField(max_length=120)),
                ("line_breaks", models.BooleanField()),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("count", models.IntegerField(default=0)),
                ("amount", models.BigIntegerField(default=0)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Awaiting the result"),
                            ("answered", "Result read"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("paid_count", models.IntegerField(default=0)),
                ("paid_amount", models.BigIntegerField(default=0)),
                ("failed_count", models.IntegerField(default=0)),
                ("failed_amount", models.BigIntegerField(default=0)),
                ("closed_at", models.DateTimeField(null=True)),
                ("cancelled_by", models.CharField(blank=True, max_length=150)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
            ],
            options={
                "verbose_name": "debit request",
                "verbose_name_plural": "debit requests",
            },
        ),
        migrations.CreateModel(
            name="Dispute",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(verbose_name="what the customer says")),
                ("opened_on", models.DateField(verbose_name="received on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("closed_on", models.DateField(null=True, verbose_name="ended on")),
                ("outcome", models.TextField(blank=True, verbose_name="outcome")),
            ],
            options={
                "verbose_name": "dispute",
                "verbose_name_plural": "disputes",
                "default_permissions": ("view", "add", "change"),
            },
        ),
        migrations.CreateModel(
            name="DisputeEvent",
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
                ("reason", models.TextField(verbose_name="what the customer says")),
                ("opened_on", models.DateField(verbose_name="received on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("closed_on", models.DateField(null=True, verbose_name="ended on")),
                ("outcome", models.TextField(blank=True, verbose_name="outcome")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DueTotal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("due_on", models.DateField()),
                ("amount", models.BigIntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="DunningStep",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "rung",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "No dunning"), (1, "Reminder"), (2, "Final notice"), (3, "Proposed termination")]
                    ),
                ),
                ("taken_on", models.DateField()),
                ("owed", models.IntegerField()),
                ("days", models.PositiveSmallIntegerField()),
                ("pay_by", models.DateField(null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="FailedDebit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("line", models.IntegerField()),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("1", "Not enough money in the account"),
                            ("2", "No such account"),
                            ("3", "Stopped by the account holder"),
                            ("4", "The bank has no direct-debit mandate"),
                            ("8", "Stopped by the retailer"),
                            ("9", "Another cause"),
                        ],
                        max_length=1,
                    ),
                ),
                ("learned_on", models.DateField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="JournalAccount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("account", models.CharField(max_length=12, unique=True, verbose_name="account in the ledger")),
                (
                    "name",
                    models.CharField(
                        max_length=24,
                        validators=[kenshin.payments.models.books.validate_for_yayoi],
                        verbose_name="account name",
                    ),
                ),
                (
                    "sub_account",
                    models.CharField(
                        blank=True,
                        max_length=24,
                        validators=[kenshin.payments.models.books.validate_for_yayoi],
                        verbose_name="sub-account",
                    ),
                ),
                (
                    "yayoi",
                    models.CharField(
                        max_length=24,
                        validators=[kenshin.payments.models.books.validate_for_yayoi],
                        verbose_name="tax category in Yayoi",
                    ),
                ),
                ("moneyforward", models.CharField(max_length=40, verbose_name="tax category in Money Forward")),
                ("freee", models.CharField(max_length=40, verbose_name="tax category in freee")),
            ],
            options={
                "verbose_name": "journal account",
                "verbose_name_plural": "journal accounts",
                "default_permissions": ("view", "change"),
            },
        ),
        migrations.CreateModel(
            name="JournalAccountEvent",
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
                ("account", models.CharField(max_length=12, verbose_name="account in the ledger")),
                (
                    "name",
                    models.CharField(
                        max_length=24,
                        validators=[kenshin.payments.models.books.validate_for_yayoi],
                        verbose_name="account name",
                    ),
                ),
                (
                    "sub_account",
                    models.CharField(
                        blank=True,
                        max_length=24,
                        validators=[kenshin.payments.models.books.validate_for_yayoi],
                        verbose_name="sub-account",
                    ),
                ),
                (
                    "yayoi",
                    models.CharField(
                        max_length=24,
                        validators=[kenshin.payments.models.books.validate_for_yayoi],
                        verbose_name="tax category in Yayoi",
                    ),
                ),
                ("moneyforward", models.CharField(max_length=40, verbose_name="tax category in Money Forward")),
                ("freee", models.CharField(max_length=40, verbose_name="tax category in freee")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Ladder",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                (
                    "top",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "No dunning"), (1, "Reminder"), (2, "Final notice"), (3, "Proposed termination")],
                        default=3,
                        verbose_name="last step to take",
                    ),
                ),
                (
                    "wait_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days from the due date to the reminder",
                    ),
                ),
                (
                    "reminder_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days that a reminder gives to pay",
                    ),
                ),
                (
                    "final_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days that a final notice gives to pay",
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(default=1, verbose_name="smallest unpaid amount to chase (yen)"),
                ),
            ],
            options={
                "verbose_name": "dunning settings",
                "verbose_name_plural": "dunning settings",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LadderEvent",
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
                    "top",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "No dunning"), (1, "Reminder"), (2, "Final notice"), (3, "Proposed termination")],
                        default=3,
                        verbose_name="last step to take",
                    ),
                ),
                (
                    "wait_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days from the due date to the reminder",
                    ),
                ),
                (
                    "reminder_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days that a reminder gives to pay",
                    ),
                ),
                (
                    "final_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days that a final notice gives to pay",
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(default=1, verbose_name="smallest unpaid amount to chase (yen)"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LinkRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("asked_on", models.DateField()),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("proposed_on", models.DateField(verbose_name="proposed on")),
                ("closed_on", models.DateField(null=True, verbose_name="ended on")),
                ("again_on", models.DateField(null=True, verbose_name="propose again on")),
                ("reason", models.TextField(db_default="", verbose_name="reason")),
            ],
            options={
                "verbose_name": "proposed termination",
                "verbose_name_plural": "proposed terminations",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="ProposalEvent",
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
                ("proposed_on", models.DateField(verbose_name="proposed on")),
                ("closed_on", models.DateField(null=True, verbose_name="ended on")),
                ("again_on", models.DateField(null=True, verbose_name="propose again on")),
                ("reason", models.TextField(db_default="", verbose_name="reason")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "reference",
                    models.CharField(db_collation="C", max_length=150, unique=True, verbose_name="reference"),
                ),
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
                            ("waiting", "Waiting"),
                            ("matched", "Matched"),
                            ("set_aside", "Set Aside"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=10,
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
                        ],
                        max_length=15,
                    ),
                ),
                (
                    "candidates",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
                ("decided_by", models.CharField(blank=True, db_default="", max_length=150)),
                ("reason", models.TextField(blank=True, db_default="", verbose_name="reason")),
            ],
            options={
                "verbose_name": "receipt to match",
                "verbose_name_plural": "receipts to match",
            },
        ),
        migrations.CreateModel(
            name="SalesTotal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("bill_month", models.DateField()),
                ("bills", models.IntegerField()),
                ("kwh", models.BigIntegerField()),
                ("charge", models.BigIntegerField()),
                ("levy", models.BigIntegerField()),
                ("subsidised_kwh", models.BigIntegerField()),
                ("subsidy", models.DecimalField(decimal_places=2, max_digits=18)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="SharedDebt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("owed", models.IntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Slip",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("barcode", models.CharField(max_length=44)),
                ("amount", models.PositiveIntegerField(verbose_name="amount")),
                ("issued_on", models.DateField()),
                ("pay_by", models.DateField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Summary",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ("last_entry", models.BigIntegerField(default=0)),
            ],
            options={
                "permissions": [("view_books", "Can see the reports and export the journal")],
                "abstract": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Card",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("started", "Started"),
                            ("active", "Active"),
                            ("retired", "Retired"),
                            ("detached", "Detached"),
                        ],
                        default="started",
                        max_length=10,
                    ),
                ),
                ("started_on", models.DateField()),
                ("stripe_customer", models.CharField(max_length=255)),
                ("setup_intent", models.CharField(db_collation="C", max_length=255, unique=True)),
                ("method", models.CharField(blank=True, max_length=255)),
                ("brand", models.CharField(blank=True, max_length=30)),
                ("last4", models.CharField(blank=True, max_length=4)),
                ("expires", models.DateField(null=True)),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="cards", to="contracts.customer"
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="CardAttempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("amount", models.PositiveIntegerField(verbose_name="amount")),
                ("extras", models.JSONField(default=dict)),
                ("started_on", models.DateField()),
                ("started_at", models.DateTimeField(auto_now_add=True)),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Under way"),
                            ("paid", "Paid"),
                            ("declined", "Declined"),
                            ("authentication", "Needs authentication"),
                            ("rejected", "Rejected by Stripe"),
                            ("cancelled", "Called off"),
                        ],
                        default="pending",
                        max_length=15,
                    ),
                ),
                ("intent", models.CharField(blank=True, db_collation="C", max_length=255)),
                ("code", models.CharField(blank=True, max_length=100)),
                ("refunded", models.PositiveIntegerField(default=0)),
                ("disputed", models.PositiveIntegerField(default=0)),
                ("booked", models.PositiveIntegerField(default=0)),
                (
                    "bill",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="card_attempts",
                        to="billing.bill",
                    ),
                ),
                (
                    "card",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="payments.card",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="card_attempts",
                        to="contracts.customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "card charge",
                "verbose_name_plural": "card charges",
                "default_permissions": ("view", "add"),
            },
        ),
        migrations.CreateModel(
            name="CollectionSettings",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                (
                    "line_breaks",
                    models.BooleanField(default=True, verbose_name="the bank wants a line break after each record"),
                ),
                (
                    "failures_only",
                    models.BooleanField(
                        default=False, verbose_name="the bank's result lists only the debits that failed"
                    ),
                ),
                (
                    "store_issuer",
                    models.CharField(
                        blank=True,
                        max_length=6,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{6}\\Z", "Enter exactly 6 digits.")],
                        verbose_name="barcode issuer code",
                    ),
                ),
                (
                    "store_company",
                    models.CharField(
                        blank=True,
                        max_length=5,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{5}\\Z", "Enter exactly 5 digits.")],
                        verbose_name="company code at the collector",
                    ),
                ),
                (
                    "slip_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days for which stores take a slip after the due date",
                    ),
                ),
                (
                    "link_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days for which a payment link works after the due date",
                    ),
                ),
            ],
            options={
                "verbose_name": "collection settings",
                "verbose_name_plural": "collection settings",
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="collectionsettings_has_one_row")
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collectionsettings",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_collectionsettingsevent" ("failures_only", "id", "line_breaks", "link_days", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "slip_days", "store_company", "store_issuer") VALUES (OLD."failures_only", OLD."id", OLD."line_breaks", OLD."link_days", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."slip_days", OLD."store_company", OLD."store_issuer"); RETURN NULL;',
                    hash="ee02a4c617da13dc6321adeb6cdf5b15e8d23bbf",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_31d0f",
                    table="payments_collectionsettings",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collectionsettings",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_collectionsettingsevent" ("failures_only", "id", "line_breaks", "link_days", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "slip_days", "store_company", "store_issuer") VALUES (NEW."failures_only", NEW."id", NEW."line_breaks", NEW."link_days", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."slip_days", NEW."store_company", NEW."store_issuer"); RETURN NULL;',
                    hash="3f3cb8068e578e36efa4252e3220be7ff0f212e6",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_143cc",
                    table="payments_collectionsettings",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collectionsettings",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_collectionsettingsevent" ("failures_only", "id", "line_breaks", "link_days", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "slip_days", "store_company", "store_issuer") VALUES (OLD."failures_only", OLD."id", OLD."line_breaks", OLD."link_days", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."slip_days", OLD."store_company", OLD."store_issuer"); RETURN NULL;',
                    hash="3ef8d69011ec3b90518e36b7cc762178c2b88c08",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c385b",
                    table="payments_collectionsettings",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collectionsettings",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_collectionsettingsevent" ("failures_only", "id", "line_breaks", "link_days", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "slip_days", "store_company", "store_issuer") VALUES (NEW."failures_only", NEW."id", NEW."line_breaks", NEW."link_days", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."slip_days", NEW."store_company", NEW."store_issuer"); RETURN NULL;',
                    hash="acddd06feb58c09f475ad7944390a7fe564218da",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_c6a89",
                    table="payments_collectionsettings",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="collectionsettingsevent",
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
            model_name="collectionsettingsevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.collectionsettings",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditexport",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="eb235ca73deae5575d2ebc46366e41ef24321a2b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_15ce5",
                    table="payments_creditexport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditexport",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_creditexportevent" ("by", "customers", "days", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "recipient") VALUES (OLD."by", OLD."customers", OLD."days", OLD."id", OLD."made_on", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."recipient"); RETURN NULL;',
                    hash="8563d90d75cb8ca414ac3d39eaa3f63922b3f960",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_4d784",
                    table="payments_creditexport",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditexport",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_creditexportevent" ("by", "customers", "days", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "recipient") VALUES (NEW."by", NEW."customers", NEW."days", NEW."id", NEW."made_on", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."recipient"); RETURN NULL;',
                    hash="401c68570c65f833384feb86550e689f6b1344de",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_4a042",
                    table="payments_creditexport",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditexport",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_creditexportevent" ("by", "customers", "days", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "recipient") VALUES (OLD."by", OLD."customers", OLD."days", OLD."id", OLD."made_on", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."recipient"); RETURN NULL;',
                    hash="b125b8d56ec28f39e6efc4d7f6e3ecc5085089c8",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_3303e",
                    table="payments_creditexport",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditexport",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_creditexportevent" ("by", "customers", "days", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "recipient") VALUES (NEW."by", NEW."customers", NEW."days", NEW."id", NEW."made_on", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."recipient"); RETURN NULL;',
                    hash="1722c8a14c352958a0d6066d7fc80479b7612bff",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e2bff",
                    table="payments_creditexport",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="creditexportevent",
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
            model_name="creditexportevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.creditexport",
            ),
        ),
        migrations.AddConstraint(
            model_name="daytotal",
            constraint=models.UniqueConstraint(fields=("posted_on", "kind", "account"), name="one_day_total"),
        ),
        migrations.AddField(
            model_name="debit",
            name="account",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.bankaccount",
            ),
        ),
        migrations.AddField(
            model_name="debit",
            name="bill",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="debits", to="billing.bill"
            ),
        ),
        migrations.AddField(
            model_name="debit",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="debits", to="contracts.contract"
            ),
        ),
        migrations.AddConstraint(
            model_name="debitrequest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "cancelled"), _negated=True),
                fields=("debit_on",),
                name="one_request_a_day",
            ),
        ),
        migrations.AddField(
            model_name="debit",
            name="request",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="debits",
                to="payments.debitrequest",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="debitrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="368bcd64aa6c719b50f3dada80e2738606083943",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_d2189",
                    table="payments_debitrequest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="debitrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="file_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."debit_on" IS DISTINCT FROM (NEW."debit_on") OR OLD."header" IS DISTINCT FROM (NEW."header") OR OLD."line_breaks" IS DISTINCT FROM (NEW."line_breaks"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="115196302d9e1dde94440a273515eb8d7406975c",
                    operation="UPDATE",
                    pgid="pgtrigger_file_is_final_ca68f",
                    table="payments_debitrequest",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="dispute",
            name="bill",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="dispute",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="disputes",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="disputeevent",
            name="bill",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="disputeevent",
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
            model_name="disputeevent",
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
            model_name="disputeevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.dispute",
            ),
        ),
        migrations.AddConstraint(
            model_name="duetotal",
            constraint=models.UniqueConstraint(fields=("month", "due_on"), name="one_due_total"),
        ),
        migrations.AddField(
            model_name="dunningstep",
            name="bill",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="dunning_steps",
                to="billing.bill",
            ),
        ),
        migrations.AddField(
            model_name="faileddebit",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="failed_debits", to="contracts.customer"
            ),
        ),
        migrations.AddField(
            model_name="faileddebit",
            name="request",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="failures",
                to="payments.debitrequest",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="journalaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_journalaccountevent" ("account", "freee", "id", "moneyforward", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "sub_account", "yayoi") VALUES (OLD."account", OLD."freee", OLD."id", OLD."moneyforward", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."sub_account", OLD."yayoi"); RETURN NULL;',
                    hash="f3f948c6651facb3dbdad59b0f7021f5d9ce4263",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_d037f",
                    table="payments_journalaccount",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="journalaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_journalaccountevent" ("account", "freee", "id", "moneyforward", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "sub_account", "yayoi") VALUES (NEW."account", NEW."freee", NEW."id", NEW."moneyforward", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."sub_account", NEW."yayoi"); RETURN NULL;',
                    hash="4580df0d5c6f0909942fa560ed7ef6d0753adda7",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_98a40",
                    table="payments_journalaccount",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="journalaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_journalaccountevent" ("account", "freee", "id", "moneyforward", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "sub_account", "yayoi") VALUES (OLD."account", OLD."freee", OLD."id", OLD."moneyforward", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."sub_account", OLD."yayoi"); RETURN NULL;',
                    hash="469d6b3e05e69042ee2534dba094efa18152c211",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_25558",
                    table="payments_journalaccount",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="journalaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_journalaccountevent" ("account", "freee", "id", "moneyforward", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "sub_account", "yayoi") VALUES (NEW."account", NEW."freee", NEW."id", NEW."moneyforward", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."sub_account", NEW."yayoi"); RETURN NULL;',
                    hash="410e1d65208bc3343b3d32c452c49b3248408508",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_71e51",
                    table="payments_journalaccount",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="journalaccountevent",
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
            model_name="journalaccountevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.journalaccount",
            ),
        ),
        migrations.AddConstraint(
            model_name="ladder",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="ladder_has_one_row"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ladder",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reminder_days", "top", "wait_days") VALUES (OLD."final_days", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reminder_days", OLD."top", OLD."wait_days"); RETURN NULL;',
                    hash="78678f18e85e62ce98e0dfab8a8f67cfd3ca553f",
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
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reminder_days", "top", "wait_days") VALUES (NEW."final_days", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reminder_days", NEW."top", NEW."wait_days"); RETURN NULL;',
                    hash="4cb399f2be6dadd0c046b31b899c51ed247481b7",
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
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reminder_days", "top", "wait_days") VALUES (OLD."final_days", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reminder_days", OLD."top", OLD."wait_days"); RETURN NULL;',
                    hash="7c7896fbb7e0b8029ceb0e5c41d4659d62bed28a",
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
                    func='INSERT INTO "payments_ladderevent" ("final_days", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reminder_days", "top", "wait_days") VALUES (NEW."final_days", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reminder_days", NEW."top", NEW."wait_days"); RETURN NULL;',
                    hash="00a30a5dfef3a1e3031d47874e073f88d06da9e4",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e6bdc",
                    table="payments_ladder",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="ladderevent",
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
            model_name="ladderevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.ladder",
            ),
        ),
        migrations.AddField(
            model_name="linkrequest",
            name="bill",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="link_requests", to="billing.bill"
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="bill",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.bill",
                verbose_name="bill",
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="change",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.change",
                verbose_name="contract change",
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="proposals",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="proposalevent",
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
            model_name="proposalevent",
            name="change",
            field=models.ForeignKey(
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.change",
                verbose_name="contract change",
            ),
        ),
        migrations.AddField(
            model_name="proposalevent",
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
            model_name="proposalevent",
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
            model_name="proposalevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="payments.proposal",
            ),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(
                condition=models.Q(("status__in", ["waiting", "set_aside"])),
                fields=["status", "id"],
                name="receipt_in_queue",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receipt",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="04d235a8cd79b1345c791003d11e2f634162742b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_fb487",
                    table="payments_receipt",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="salestotal",
            name="plan",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tariffs.plan"),
        ),
        migrations.AddField(
            model_name="shareddebt",
            name="bill",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.bill"
            ),
        ),
        migrations.AddField(
            model_name="shareddebt",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="shared_debts", to="contracts.customer"
            ),
        ),
        migrations.AddField(
            model_name="shareddebt",
            name="export",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="debts", to="payments.creditexport"
            ),
        ),
        migrations.AddField(
            model_name="slip",
            name="bill",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="slips", to="billing.bill"
            ),
        ),
        migrations.AddConstraint(
            model_name="summary",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="summary_has_one_row"),
        ),
        migrations.AddIndex(
            model_name="card",
            index=models.Index(condition=models.Q(("status", "retired")), fields=["id"], name="card_to_detach"),
        ),
        migrations.AddConstraint(
            model_name="card",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "active")), fields=("customer",), name="one_card_each"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="card",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="0b003ccfe7826fda68fcecd5456ce9a2fa8d2b32",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_50a24",
                    table="payments_card",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="cardattempt",
            index=models.Index(fields=["status", "id"], name="charge_by_status"),
        ),
        migrations.AddIndex(
            model_name="cardattempt",
            index=models.Index(
                condition=models.Q(("refunded__gt", 0), ("disputed__gt", 0), _connector="OR"),
                fields=["id"],
                name="charge_taken_back",
            ),
        ),
        migrations.AddConstraint(
            model_name="cardattempt",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "pending")), fields=("customer",), name="one_charge_at_a_time"
            ),
        ),
        migrations.AddConstraint(
            model_name="cardattempt",
            constraint=models.UniqueConstraint(
                condition=models.Q(("intent", ""), _negated=True), fields=("intent",), name="intent_is_one_charge"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardattempt",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="5da53278b692ab03f66e22bf5381c4d931183e9e",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_c9415",
                    table="payments_cardattempt",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="cardattempt",
            trigger=pgtrigger.compiler.Trigger(
                name="charge_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."key" IS DISTINCT FROM (NEW."key") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."bill_id" IS DISTINCT FROM (NEW."bill_id") OR OLD."card_id" IS DISTINCT FROM (NEW."card_id") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."extras" IS DISTINCT FROM (NEW."extras"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e2d2bf79d1654fcee73801c9a11ab4777435e7e9",
                    operation="UPDATE",
                    pgid="pgtrigger_charge_is_final_28bf1",
                    table="payments_cardattempt",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="collectionsettingsevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_co_pgh_cre_51c55f_idx"),
        ),
        migrations.AddIndex(
            model_name="collectionsettingsevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_co_pgh_by_cefeb0_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collectionsettingsevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b339847f92e5fd6a5860903e67d6a96ddd69ef6d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_491ad",
                    table="payments_collectionsettingsevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="creditexportevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_cr_pgh_cre_d175ff_idx"),
        ),
        migrations.AddIndex(
            model_name="creditexportevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_cr_pgh_by_ab3dc2_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditexportevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="842b120b87661298f2074561a80ac2975e63827e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2482f",
                    table="payments_creditexportevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="debit",
            index=models.Index(fields=["request", "line"], name="debit_by_line"),
        ),
        migrations.AddConstraint(
            model_name="debit",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "waiting")), fields=("bill",), name="bill_in_one_live_request"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="debit",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="aa4c0d7ce0b1277968a20d3fb45e3cb09daa4679",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_f2d3e",
                    table="payments_debit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="debit",
            trigger=pgtrigger.compiler.Trigger(
                name="only_answered",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."account_id" IS DISTINCT FROM (NEW."account_id") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."bill_id" IS DISTINCT FROM (NEW."bill_id") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."customer_number" IS DISTINCT FROM (NEW."customer_number") OR OLD."holder" IS DISTINCT FROM (NEW."holder") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."line" IS DISTINCT FROM (NEW."line") OR OLD."novelty" IS DISTINCT FROM (NEW."novelty") OR OLD."request_id" IS DISTINCT FROM (NEW."request_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0233bfe16acbd33e3bdb1039a51ed7c34baac399",
                    operation="UPDATE",
                    pgid="pgtrigger_only_answered_7533b",
                    table="payments_debit",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="dispute",
            index=models.Index(condition=models.Q(("closed_on", None)), fields=["id"], name="dispute_open"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="c19fe4089e49050d78bffe1b8db3b509bdbe9589",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_cf57f",
                    table="payments_dispute",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_disputeevent" ("bill_id", "by", "closed_on", "customer_id", "id", "opened_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (OLD."bill_id", OLD."by", OLD."closed_on", OLD."customer_id", OLD."id", OLD."opened_on", OLD."outcome", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason"); RETURN NULL;',
                    hash="ec86a56ce7b6ba2347412301ff04d5c55782df25",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_63360",
                    table="payments_dispute",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_disputeevent" ("bill_id", "by", "closed_on", "customer_id", "id", "opened_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (NEW."bill_id", NEW."by", NEW."closed_on", NEW."customer_id", NEW."id", NEW."opened_on", NEW."outcome", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason"); RETURN NULL;',
                    hash="58351702945393dbfd51fc6782ff4d8615e1c36f",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_2e101",
                    table="payments_dispute",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_disputeevent" ("bill_id", "by", "closed_on", "customer_id", "id", "opened_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (OLD."bill_id", OLD."by", OLD."closed_on", OLD."customer_id", OLD."id", OLD."opened_on", OLD."outcome", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason"); RETURN NULL;',
                    hash="a7026c1a97658cc9f7eb3d60f2d37ec355291d06",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_a5f7e",
                    table="payments_dispute",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_disputeevent" ("bill_id", "by", "closed_on", "customer_id", "id", "opened_on", "outcome", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason") VALUES (NEW."bill_id", NEW."by", NEW."closed_on", NEW."customer_id", NEW."id", NEW."opened_on", NEW."outcome", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason"); RETURN NULL;',
                    hash="38fe4b1b5b91630253460859064a5c4d3b2f3d73",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_c8118",
                    table="payments_dispute",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="disputeevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_di_pgh_cre_7fca86_idx"),
        ),
        migrations.AddIndex(
            model_name="disputeevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_di_pgh_by_5b25a2_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="disputeevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="992dc1730cddd7a65efccd41e4d2d88489f0cc69",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3a1b9",
                    table="payments_disputeevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="dunningstep",
            index=models.Index(condition=models.Q(("pay_by", None)), fields=["rung"], name="step_untold"),
        ),
        migrations.AddConstraint(
            model_name="dunningstep",
            constraint=models.UniqueConstraint(fields=("bill", "rung"), name="step_taken_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dunningstep",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a55f08d258e134e838f39ad6c1950fd394b881f8",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_9b28d",
                    table="payments_dunningstep",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="faileddebit",
            constraint=models.UniqueConstraint(fields=("request", "line"), name="line_fails_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="faileddebit",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c551239d71af12bebb9c5ec2eb4bbe31715ccf77",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dc5d0",
                    table="payments_faileddebit",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="journalaccountevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_jo_pgh_cre_8e728e_idx"),
        ),
        migrations.AddIndex(
            model_name="journalaccountevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_jo_pgh_by_fa0005_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="journalaccountevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2d55a0d96f9278458868cda3dd544345ef049baa",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_42493",
                    table="payments_journalaccountevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="ladderevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_la_pgh_cre_169b5d_idx"),
        ),
        migrations.AddIndex(
            model_name="ladderevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_la_pgh_by_cd78ce_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ladderevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="36bc1a724e130d393fc220e9ae5aa3fc3f161e29",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_aecdc",
                    table="payments_ladderevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="linkrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0141015ebcaedd8f8a8e7f1292e64e601d0beb50",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_fe15a",
                    table="payments_linkrequest",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.UniqueConstraint(
                condition=models.Q(("closed_on", None)), fields=("contract",), name="one_open_proposal"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9ed437f163c906af70a108f66773c145940c6a0f",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_5c343",
                    table="payments_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_proposalevent" ("again_on", "bill_id", "change_id", "closed_on", "contract_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposed_on", "reason") VALUES (OLD."again_on", OLD."bill_id", OLD."change_id", OLD."closed_on", OLD."contract_id", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."proposed_on", OLD."reason"); RETURN NULL;',
                    hash="6024958d9ba8e6562d1025e8430f633b897fa8e3",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_2a8eb",
                    table="payments_proposal",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "payments_proposalevent" ("again_on", "bill_id", "change_id", "closed_on", "contract_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposed_on", "reason") VALUES (NEW."again_on", NEW."bill_id", NEW."change_id", NEW."closed_on", NEW."contract_id", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."proposed_on", NEW."reason"); RETURN NULL;',
                    hash="01c7f6dd713dadfc433ad825f994a359a0122e24",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_dc61b",
                    table="payments_proposal",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "payments_proposalevent" ("again_on", "bill_id", "change_id", "closed_on", "contract_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "proposed_on", "reason") VALUES (OLD."again_on", OLD."bill_id", OLD."change_id", OLD."closed_on", OLD."contract_id", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."proposed_on", OLD."reason"); RETURN NULL;',
                    hash="be2d05baceae27a26a041b336978e3e6311b90a7",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_cbbf1",
                    table="payments_proposal",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="proposalevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="payments_pr_pgh_cre_0bce6a_idx"),
        ),
        migrations.AddIndex(
            model_name="proposalevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="payments_pr_pgh_by_b9a4e3_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposalevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="92833c9dcdfc337861667a8300952b8c87b4873a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_84ec9",
                    table="payments_proposalevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="salestotal",
            constraint=models.UniqueConstraint(fields=("month", "bill_month", "plan"), name="one_sales_total"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="shareddebt",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="beed5c56513d119f343f579611c689965a919ec8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_687b9",
                    table="payments_shareddebt",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="slip",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="8b2621f0f734e332916a4a7c5afb5e31641a6e7b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_88aee",
                    table="payments_slip",
                    when="BEFORE",
                ),
            ),
        ),
    ]

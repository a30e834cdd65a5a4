import datetime

import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.indexes
import django.contrib.postgres.search
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.comparison
import django.db.models.functions.datetime
import django.db.models.functions.text
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("pghistory", "0007_auto_20250421_0444"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Amendment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "step",
                    models.CharField(
                        choices=[
                            ("opening", "Part of the application"),
                            ("made", "Accepted"),
                            ("set_up", "Set up"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=10,
                    ),
                ),
                ("items", models.JSONField()),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("made_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("rebill_from", models.DateField(null=True)),
            ],
            options={
                "verbose_name": "amendment",
                "verbose_name_plural": "amendments",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ApplicationEvent",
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
                ("name", models.CharField(max_length=100, verbose_name="full name")),
                ("kana", models.CharField(blank=True, max_length=100, verbose_name="name in kana")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("phone", models.CharField(blank=True, max_length=20, verbose_name="telephone")),
                (
                    "language",
                    models.CharField(
                        choices=[("ja", "日本語"), ("en", "English")],
                        default="ja",
                        max_length=2,
                        verbose_name="language",
                    ),
                ),
                ("supply_point", models.CharField(max_length=22, verbose_name="supply point number")),
                ("address", models.CharField(max_length=200, verbose_name="place of supply")),
                (
                    "premises",
                    models.CharField(
                        blank=True,
                        help_text="Shared by contracts at one place.",
                        max_length=50,
                        verbose_name="premises",
                    ),
                ),
                (
                    "metering_day",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="metering day",
                    ),
                ),
                (
                    "wiring",
                    models.CharField(
                        choices=[
                            ("1p2w-100", "Single-phase two-wire, 100 V"),
                            ("1p2w-200", "Single-phase two-wire, 200 V"),
                            ("1p3w", "Single-phase three-wire, 100/200 V"),
                            ("3p3w-200", "Three-phase three-wire, 200 V"),
                        ],
                        default="1p3w",
                        max_length=10,
                        verbose_name="supply method",
                    ),
                ),
                (
                    "frequency",
                    models.PositiveSmallIntegerField(
                        blank=True, choices=[(50, "50 Hz"), (60, "60 Hz")], null=True, verbose_name="frequency"
                    ),
                ),
                ("start_on", models.DateField(verbose_name="supplied from")),
                ("amperes", models.PositiveSmallIntegerField(verbose_name="contract current")),
                (
                    "options",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(), blank=True, default=list, size=None, verbose_name="options"
                    ),
                ),
                (
                    "payment_method",
                    models.CharField(
                        choices=[
                            ("debit", "Direct debit"),
                            ("card", "Card"),
                            ("transfer", "Transfer"),
                            ("sms", "SMS link"),
                        ],
                        max_length=10,
                        verbose_name="payment method",
                    ),
                ),
                ("paper", models.BooleanField(default=False, verbose_name="paper slip")),
                (
                    "consents_to_matters",
                    models.BooleanField(default=False, verbose_name="has seen and accepts the important matters"),
                ),
                (
                    "electronic_consent",
                    models.BooleanField(default=False, verbose_name="consents to electronic delivery"),
                ),
                ("year_round", models.BooleanField(default=False, verbose_name="confirms year-round use")),
                (
                    "gas",
                    models.BooleanField(default=False, verbose_name="has a gas plan at the premises, billed together"),
                ),
                (
                    "gives_up_discounts",
                    models.BooleanField(default=False, verbose_name="gives up discounts that the plan excludes"),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("web", "Web"),
                            ("shop", "At a counter"),
                            ("call", "The customer called"),
                            ("post", "By post"),
                            ("door", "Door-to-door sale"),
                            ("telephone", "Telephone sale"),
                        ],
                        max_length=10,
                        verbose_name="sales channel",
                    ),
                ),
                ("received_on", models.DateField(verbose_name="received on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("received", "Waiting for a decision"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("cooled_off", "Cooled off"),
                        ],
                        default="received",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("decided_on", models.DateField(blank=True, null=True, verbose_name="decided on")),
                ("decided_by", models.CharField(blank=True, max_length=150, verbose_name="decided by")),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
                ("document_on", models.DateField(blank=True, null=True, verbose_name="contract document delivered on")),
                (
                    "erased_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="personal data erased on"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BankAccount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "bank",
                    models.CharField(
                        max_length=4,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{4}\\Z", "Enter exactly 4 digits.")],
                        verbose_name="bank code",
                    ),
                ),
                (
                    "branch",
                    models.CharField(
                        max_length=3,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{3}\\Z", "Enter exactly 3 digits.")],
                        verbose_name="branch code",
                    ),
                ),
                (
                    "account_type",
                    models.CharField(
                        choices=[
                            ("1", "Ordinary account"),
                            ("2", "Current account"),
                            ("3", "Tax reserve account"),
                            ("9", "Other"),
                        ],
                        max_length=1,
                        verbose_name="account type",
                    ),
                ),
                (
                    "account_number",
                    models.CharField(
                        max_length=7,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                        verbose_name="account number",
                    ),
                ),
                ("account_holder", models.CharField(max_length=60, verbose_name="account holder")),
            ],
            options={
                "verbose_name": "bank account",
                "verbose_name_plural": "bank accounts",
            },
        ),
        migrations.CreateModel(
            name="Contract",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "premises",
                    models.CharField(
                        db_collation="C",
                        db_index=True,
                        help_text="Shared by contracts at one place.",
                        max_length=50,
                        verbose_name="premises",
                    ),
                ),
                ("address", models.CharField(max_length=200, verbose_name="place of supply")),
                (
                    "area",
                    models.CharField(
                        choices=[
                            ("hokkaido", "Hokkaido"),
                            ("tohoku", "Tohoku"),
                            ("tokyo", "Tokyo"),
                            ("chubu", "Chubu"),
                            ("hokuriku", "Hokuriku"),
                            ("kansai", "Kansai"),
                            ("chugoku", "Chugoku"),
                            ("shikoku", "Shikoku"),
                            ("kyushu", "Kyushu"),
                            ("okinawa", "Okinawa"),
                        ],
                        max_length=10,
                        verbose_name="area",
                    ),
                ),
                ("metering_day", models.PositiveSmallIntegerField(verbose_name="metering day")),
                (
                    "wiring",
                    models.CharField(
                        choices=[
                            ("1p2w-100", "Single-phase two-wire, 100 V"),
                            ("1p2w-200", "Single-phase two-wire, 200 V"),
                            ("1p3w", "Single-phase three-wire, 100/200 V"),
                            ("3p3w-200", "Three-phase three-wire, 200 V"),
                        ],
                        db_default="1p3w",
                        default="1p3w",
                        max_length=10,
                        verbose_name="supply method",
                    ),
                ),
                (
                    "frequency",
                    models.PositiveSmallIntegerField(
                        choices=[(50, "50 Hz"), (60, "60 Hz")], default=50, verbose_name="frequency"
                    ),
                ),
                ("start_on", models.DateField(verbose_name="supplied from")),
                ("end_on", models.DateField(blank=True, null=True, verbose_name="first day without supply")),
                ("bill_from", models.DateField(verbose_name="billed from")),
                (
                    "entered_on",
                    models.DateField(help_text="The day it was accepted or imported.", verbose_name="entered on"),
                ),
                ("row_digest", models.BigIntegerField(blank=True, editable=False, null=True)),
            ],
            options={
                "verbose_name": "contract",
                "verbose_name_plural": "contracts",
            },
        ),
        migrations.CreateModel(
            name="BreachWarning",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("hazard", "A safety hazard"),
                            ("theft", "Theft of power"),
                            ("breach", "Another breach of the terms"),
                        ],
                        max_length=10,
                        verbose_name="ground",
                    ),
                ),
                ("detail", models.TextField(max_length=2000, verbose_name="what must be put right")),
                ("given_on", models.DateField(verbose_name="warned on")),
                ("remedy_by", models.DateField(verbose_name="last day to put it right")),
                ("heeded_on", models.DateField(blank=True, null=True, verbose_name="put right on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "verbose_name": "warning",
                "verbose_name_plural": "warnings",
            },
        ),
        migrations.CreateModel(
            name="BreachWarningEvent",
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
                    "ground",
                    models.CharField(
                        choices=[
                            ("hazard", "A safety hazard"),
                            ("theft", "Theft of power"),
                            ("breach", "Another breach of the terms"),
                        ],
                        max_length=10,
                        verbose_name="ground",
                    ),
                ),
                ("detail", models.TextField(max_length=2000, verbose_name="what must be put right")),
                ("given_on", models.DateField(verbose_name="warned on")),
                ("remedy_by", models.DateField(verbose_name="last day to put it right")),
                ("heeded_on", models.DateField(blank=True, null=True, verbose_name="put right on")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("join_rider", "Join a rider"),
                            ("leave_rider", "Leave the rider"),
                            ("change_amperes", "Change the contract current"),
                            ("change_plan", "Change the plan"),
                            ("start_option", "Start an option"),
                            ("end_option", "End an option"),
                            ("gas_plan", "Start or end of the gas plan"),
                            ("payment_method", "Change the payment method"),
                            ("paper", "Start or end the paper slip"),
                            ("combined_billing", "Start or end combined billing"),
                            ("plan_end", "End of the plan"),
                            ("rider_termination", "Termination of the rider"),
                            ("start_moved", "Move the start of supply"),
                            ("move_out", "Move out"),
                            ("termination", "Termination of the supply"),
                            ("vacated", "Premises found vacated"),
                            ("designated_area", "Start of island supply"),
                            ("cooling_off", "Cooling-off"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("value", models.JSONField(blank=True, db_default={}, default=dict)),
                ("received_on", models.DateField(verbose_name="received on")),
                ("effective_on", models.DateField(blank=True, null=True, verbose_name="effective on")),
                (
                    "by",
                    models.CharField(blank=True, db_default="", default="", max_length=150, verbose_name="entered by"),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", max_length=2000, verbose_name="reason"),
                ),
                ("withdrawn_on", models.DateField(blank=True, null=True, verbose_name="withdrawn on")),
            ],
            options={
                "verbose_name": "contract change",
                "verbose_name_plural": "contract changes",
                "permissions": [
                    ("terminate", "Can warn and terminate"),
                    ("correct", "Can correct the past of a contract"),
                ],
            },
        ),
        migrations.CreateModel(
            name="ChangeEvent",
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
                            ("join_rider", "Join a rider"),
                            ("leave_rider", "Leave the rider"),
                            ("change_amperes", "Change the contract current"),
                            ("change_plan", "Change the plan"),
                            ("start_option", "Start an option"),
                            ("end_option", "End an option"),
                            ("gas_plan", "Start or end of the gas plan"),
                            ("payment_method", "Change the payment method"),
                            ("paper", "Start or end the paper slip"),
                            ("combined_billing", "Start or end combined billing"),
                            ("plan_end", "End of the plan"),
                            ("rider_termination", "Termination of the rider"),
                            ("start_moved", "Move the start of supply"),
                            ("move_out", "Move out"),
                            ("termination", "Termination of the supply"),
                            ("vacated", "Premises found vacated"),
                            ("designated_area", "Start of island supply"),
                            ("cooling_off", "Cooling-off"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("value", models.JSONField(blank=True, db_default={}, default=dict)),
                ("received_on", models.DateField(verbose_name="received on")),
                ("effective_on", models.DateField(blank=True, null=True, verbose_name="effective on")),
                (
                    "by",
                    models.CharField(blank=True, db_default="", default="", max_length=150, verbose_name="entered by"),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", max_length=2000, verbose_name="reason"),
                ),
                ("withdrawn_on", models.DateField(blank=True, null=True, verbose_name="withdrawn on")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Consent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("warnings", models.JSONField()),
                ("statement", models.TextField()),
                ("given_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ContractEvent",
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
                    "premises",
                    models.CharField(
                        db_collation="C",
                        help_text="Shared by contracts at one place.",
                        max_length=50,
                        verbose_name="premises",
                    ),
                ),
                ("address", models.CharField(max_length=200, verbose_name="place of supply")),
                (
                    "area",
                    models.CharField(
                        choices=[
                            ("hokkaido", "Hokkaido"),
                            ("tohoku", "Tohoku"),
                            ("tokyo", "Tokyo"),
                            ("chubu", "Chubu"),
                            ("hokuriku", "Hokuriku"),
                            ("kansai", "Kansai"),
                            ("chugoku", "Chugoku"),
                            ("shikoku", "Shikoku"),
                            ("kyushu", "Kyushu"),
                            ("okinawa", "Okinawa"),
                        ],
                        max_length=10,
                        verbose_name="area",
                    ),
                ),
                ("metering_day", models.PositiveSmallIntegerField(verbose_name="metering day")),
                (
                    "wiring",
                    models.CharField(
                        choices=[
                            ("1p2w-100", "Single-phase two-wire, 100 V"),
                            ("1p2w-200", "Single-phase two-wire, 200 V"),
                            ("1p3w", "Single-phase three-wire, 100/200 V"),
                            ("3p3w-200", "Three-phase three-wire, 200 V"),
                        ],
                        db_default="1p3w",
                        default="1p3w",
                        max_length=10,
                        verbose_name="supply method",
                    ),
                ),
                (
                    "frequency",
                    models.PositiveSmallIntegerField(
                        choices=[(50, "50 Hz"), (60, "60 Hz")], default=50, verbose_name="frequency"
                    ),
                ),
                ("start_on", models.DateField(verbose_name="supplied from")),
                ("end_on", models.DateField(blank=True, null=True, verbose_name="first day without supply")),
                ("bill_from", models.DateField(verbose_name="billed from")),
                (
                    "entered_on",
                    models.DateField(help_text="The day it was accepted or imported.", verbose_name="entered on"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Customer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "number",
                    models.CharField(
                        db_collation="C",
                        max_length=20,
                        unique=True,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]+\\Z", "Enter digits only.")],
                        verbose_name="customer number",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="full name")),
                (
                    "kana",
                    models.CharField(
                        blank=True, db_default="", default="", max_length=100, verbose_name="name in kana"
                    ),
                ),
                (
                    "email",
                    models.EmailField(blank=True, db_default="", default="", max_length=254, verbose_name="email"),
                ),
                (
                    "phone",
                    models.CharField(blank=True, db_default="", default="", max_length=20, verbose_name="telephone"),
                ),
                (
                    "address",
                    models.CharField(
                        blank=True,
                        db_default="",
                        default="",
                        help_text="Leave empty to write to the place of supply.",
                        max_length=200,
                        verbose_name="postal address",
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("ja", "日本語"), ("en", "English")],
                        db_default="ja",
                        default="ja",
                        max_length=2,
                        verbose_name="language",
                    ),
                ),
                (
                    "electronic_consent",
                    models.BooleanField(default=False, verbose_name="consents to electronic delivery"),
                ),
                (
                    "fixed_day",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="agreed day for bills collected together",
                    ),
                ),
                ("search_text", models.TextField(editable=False)),
                (
                    "erased_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="personal data erased on"),
                ),
            ],
            options={
                "verbose_name": "customer",
                "verbose_name_plural": "customers",
            },
        ),
        migrations.CreateModel(
            name="CustomerEvent",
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
                    "number",
                    models.CharField(
                        db_collation="C",
                        max_length=20,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]+\\Z", "Enter digits only.")],
                        verbose_name="customer number",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="full name")),
                (
                    "kana",
                    models.CharField(
                        blank=True, db_default="", default="", max_length=100, verbose_name="name in kana"
                    ),
                ),
                (
                    "email",
                    models.EmailField(blank=True, db_default="", default="", max_length=254, verbose_name="email"),
                ),
                (
                    "phone",
                    models.CharField(blank=True, db_default="", default="", max_length=20, verbose_name="telephone"),
                ),
                (
                    "address",
                    models.CharField(
                        blank=True,
                        db_default="",
                        default="",
                        help_text="Leave empty to write to the place of supply.",
                        max_length=200,
                        verbose_name="postal address",
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("ja", "日本語"), ("en", "English")],
                        db_default="ja",
                        default="ja",
                        max_length=2,
                        verbose_name="language",
                    ),
                ),
                (
                    "electronic_consent",
                    models.BooleanField(default=False, verbose_name="consents to electronic delivery"),
                ),
                (
                    "fixed_day",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="agreed day for bills collected together",
                    ),
                ),
                (
                    "erased_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="personal data erased on"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DesignatedArea",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "address_prefixes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=200),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="addresses that begin with",
                    ),
                ),
                (
                    "supply_points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=22),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="supply points",
                    ),
                ),
                ("island_supply_on", models.DateField(verbose_name="first day of island supply")),
            ],
            options={
                "verbose_name": "designated area",
                "verbose_name_plural": "designated areas",
            },
        ),
        migrations.CreateModel(
            name="DesignatedAreaEvent",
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
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "address_prefixes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=200),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="addresses that begin with",
                    ),
                ),
                (
                    "supply_points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=22),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="supply points",
                    ),
                ),
                ("island_supply_on", models.DateField(verbose_name="first day of island supply")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("pre_contract", "Pre-contract document"),
                            ("post_contract", "Post-contract document"),
                        ],
                        max_length=15,
                        verbose_name="kind",
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("pdf", models.BinaryField()),
            ],
            options={
                "verbose_name": "contract document",
                "verbose_name_plural": "contract documents",
            },
        ),
        migrations.CreateModel(
            name="ImportantMatters",
            fields=[
                ("digest", models.CharField(db_collation="C", max_length=64, primary_key=True, serialize=False)),
                ("content", models.JSONField()),
            ],
            options={
                "verbose_name": "important matters",
                "verbose_name_plural": "important matters",
            },
        ),
        migrations.CreateModel(
            name="ImportedRequest",
            fields=[
                ("key", models.CharField(db_collation="C", max_length=64, primary_key=True, serialize=False)),
                ("refused_as", models.CharField(blank=True, max_length=30)),
            ],
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(max_length=4000, verbose_name="note")),
                ("by", models.CharField(max_length=150, verbose_name="entered by")),
                ("written_at", models.DateTimeField(auto_now_add=True, verbose_name="written at")),
            ],
            options={
                "verbose_name": "note",
                "verbose_name_plural": "notes",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="PendingItem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("mid_term_fee", "Mid-term fee"),
                            ("late_interest", "Late interest"),
                            ("correction", "Difference from a correction"),
                            ("penalty", "Penalty"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("label", models.CharField(max_length=200, verbose_name="description")),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("taxable", models.BooleanField(verbose_name="taxable")),
                ("charge_from", models.DateField(verbose_name="charged from")),
                ("bill_number", models.CharField(blank=True, max_length=24, verbose_name="bill number")),
                ("code", models.SlugField(blank=True, db_default="", db_index=False, default="")),
            ],
            options={
                "verbose_name": "item for the next bill",
                "verbose_name_plural": "items for the next bill",
            },
        ),
        migrations.CreateModel(
            name="PendingItemEvent",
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
                            ("mid_term_fee", "Mid-term fee"),
                            ("late_interest", "Late interest"),
                            ("correction", "Difference from a correction"),
                            ("penalty", "Penalty"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("label", models.CharField(max_length=200, verbose_name="description")),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("taxable", models.BooleanField(verbose_name="taxable")),
                ("charge_from", models.DateField(verbose_name="charged from")),
                ("bill_number", models.CharField(blank=True, max_length=24, verbose_name="bill number")),
                ("code", models.SlugField(blank=True, db_default="", db_index=False, default="")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("digest", models.CharField(db_collation="C", max_length=64, primary_key=True, serialize=False)),
                ("next_url", models.TextField()),
                ("made_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="SupplyPoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "number",
                    models.CharField(db_collation="C", max_length=22, unique=True, verbose_name="supply point number"),
                ),
            ],
            options={
                "verbose_name": "supply point",
                "verbose_name_plural": "supply points",
            },
        ),
        migrations.CreateModel(
            name="Terms",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_on", models.DateField(verbose_name="from")),
                ("end_on", models.DateField(null=True)),
                ("amperes", models.PositiveSmallIntegerField(verbose_name="contract current")),
                (
                    "options",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(), default=list, size=None, verbose_name="options"
                    ),
                ),
                (
                    "payment_method",
                    models.CharField(
                        choices=[
                            ("debit", "Direct debit"),
                            ("card", "Card"),
                            ("transfer", "Transfer"),
                            ("sms", "SMS link"),
                        ],
                        max_length=10,
                        verbose_name="payment method",
                    ),
                ),
                ("paper", models.BooleanField(default=False, verbose_name="paper slip")),
                ("together", models.BooleanField(db_default=False, default=False, verbose_name="combined billing")),
                ("gas", models.BooleanField(db_default=False, default=False, verbose_name="gas plan at the premises")),
                ("replaced_at", models.DateTimeField(null=True)),
            ],
            options={
                "verbose_name": "contract terms",
                "verbose_name_plural": "contract terms",
            },
        ),
        migrations.CreateModel(
            name="Agent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, unique=True, verbose_name="company name")),
                ("address", models.CharField(max_length=200, verbose_name="address")),
                ("phone", models.CharField(max_length=30, verbose_name="telephone")),
                ("hours", models.CharField(max_length=100, verbose_name="opening hours")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                (
                    "users",
                    models.ManyToManyField(
                        blank=True, related_name="agents", to=settings.AUTH_USER_MODEL, verbose_name="its sales people"
                    ),
                ),
            ],
            options={
                "verbose_name": "sales agent",
                "verbose_name_plural": "sales agents",
            },
        ),
        migrations.CreateModel(
            name="AgentEvent",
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
                ("name", models.CharField(max_length=100, verbose_name="company name")),
                ("address", models.CharField(max_length=200, verbose_name="address")),
                ("phone", models.CharField(max_length=30, verbose_name="telephone")),
                ("hours", models.CharField(max_length=100, verbose_name="opening hours")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                (
                    "pgh_context",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="pghistory.context",
                    ),
                ),
                (
                    "pgh_obj",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="events",
                        to="contracts.agent",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Application",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="full name")),
                ("kana", models.CharField(blank=True, max_length=100, verbose_name="name in kana")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("phone", models.CharField(blank=True, max_length=20, verbose_name="telephone")),
                (
                    "language",
                    models.CharField(
                        choices=[("ja", "日本語"), ("en", "English")],
                        default="ja",
                        max_length=2,
                        verbose_name="language",
                    ),
                ),
                ("supply_point", models.CharField(db_index=True, max_length=22, verbose_name="supply point number")),
                ("address", models.CharField(max_length=200, verbose_name="place of supply")),
                (
                    "premises",
                    models.CharField(
                        blank=True,
                        help_text="Shared by contracts at one place.",
                        max_length=50,
                        verbose_name="premises",
                    ),
                ),
                (
                    "metering_day",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="metering day",
                    ),
                ),
                (
                    "wiring",
                    models.CharField(
                        choices=[
                            ("1p2w-100", "Single-phase two-wire, 100 V"),
                            ("1p2w-200", "Single-phase two-wire, 200 V"),
                            ("1p3w", "Single-phase three-wire, 100/200 V"),
                            ("3p3w-200", "Three-phase three-wire, 200 V"),
                        ],
                        default="1p3w",
                        max_length=10,
                        verbose_name="supply method",
                    ),
                ),
                (
                    "frequency",
                    models.PositiveSmallIntegerField(
                        blank=True, choices=[(50, "50 Hz"), (60, "60 Hz")], null=True, verbose_name="frequency"
                    ),
                ),
                ("start_on", models.DateField(verbose_name="supplied from")),
                ("amperes", models.PositiveSmallIntegerField(verbose_name="contract current")),
                (
                    "options",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(), blank=True, default=list, size=None, verbose_name="options"
                    ),
                ),
                (
                    "payment_method",
                    models.CharField(
                        choices=[
                            ("debit", "Direct debit"),
                            ("card", "Card"),
                            ("transfer", "Transfer"),
                            ("sms", "SMS link"),
                        ],
                        max_length=10,
                        verbose_name="payment method",
                    ),
                ),
                ("paper", models.BooleanField(default=False, verbose_name="paper slip")),
                (
                    "consents_to_matters",
                    models.BooleanField(default=False, verbose_name="has seen and accepts the important matters"),
                ),
                (
                    "electronic_consent",
                    models.BooleanField(default=False, verbose_name="consents to electronic delivery"),
                ),
                ("year_round", models.BooleanField(default=False, verbose_name="confirms year-round use")),
                (
                    "gas",
                    models.BooleanField(default=False, verbose_name="has a gas plan at the premises, billed together"),
                ),
                (
                    "gives_up_discounts",
                    models.BooleanField(default=False, verbose_name="gives up discounts that the plan excludes"),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("web", "Web"),
                            ("shop", "At a counter"),
                            ("call", "The customer called"),
                            ("post", "By post"),
                            ("door", "Door-to-door sale"),
                            ("telephone", "Telephone sale"),
                        ],
                        max_length=10,
                        verbose_name="sales channel",
                    ),
                ),
                ("received_on", models.DateField(verbose_name="received on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("received", "Waiting for a decision"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("cooled_off", "Cooled off"),
                        ],
                        db_index=True,
                        default="received",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("decided_on", models.DateField(blank=True, null=True, verbose_name="decided on")),
                ("decided_by", models.CharField(blank=True, max_length=150, verbose_name="decided by")),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
                ("document_on", models.DateField(blank=True, null=True, verbose_name="contract document delivered on")),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "erased_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="personal data erased on"),
                ),
                (
                    "agent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="applications",
                        to="contracts.agent",
                        verbose_name="sales agent",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
            ],
            options={
                "verbose_name": "application",
                "verbose_name_plural": "applications",
            },
        ),
        migrations.AddField(
            model_name="application",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="applications",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="agent",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.agent",
                verbose_name="sales agent",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="entered_by",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="entered by",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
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
            model_name="applicationevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.application",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="plan",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="bank_account",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.bankaccount",
                verbose_name="bank account",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="bank_account",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.bankaccount",
                verbose_name="bank account",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bf88d66482acc67353809f414502d1c51ff7033f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3477a",
                    table="contracts_bankaccount",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.CreateModel(
            name="BillingMark",
            fields=[
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="mark",
                        serialize=False,
                        to="contracts.contract",
                    ),
                ),
                ("unbilled_from", models.DateField()),
                ("billed_until", models.DateField()),
            ],
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="contract",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="contract",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="application",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="amendment",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="amendments",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="breachwarning",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="warnings",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="breachwarningevent",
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
            model_name="breachwarningevent",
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
            model_name="breachwarningevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.breachwarning",
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="changes",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="amendment",
            name="change",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="amendments",
                to="contracts.change",
                verbose_name="contract change",
            ),
        ),
        migrations.AddField(
            model_name="changeevent",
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
            model_name="changeevent",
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
            model_name="changeevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.change",
            ),
        ),
        migrations.AddField(
            model_name="consent",
            name="amendment",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="consent", to="contracts.amendment"
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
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
            model_name="contractevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.contract",
            ),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=models.Index(django.db.models.functions.text.Lower("email"), name="customer_by_email"),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=django.contrib.postgres.indexes.GinIndex(
                models.Func(
                    output_field=django.contrib.postgres.search.SearchVectorField(),
                    template="array_to_tsvector(string_to_array(search_text, ' '))",
                ),
                name="customer_search",
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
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
            model_name="contract",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="contracts",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="customer",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="customer",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="applications",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."fixed_day" IS DISTINCT FROM (NEW."fixed_day") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."phone" IS DISTINCT FROM (NEW."phone"))',
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "erased_on", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."address", OLD."electronic_consent", OLD."email", OLD."erased_on", OLD."fixed_day", OLD."id", OLD."kana", OLD."language", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone"); RETURN NULL;',
                    hash="de1dd4c6a4a325c6289d2c0d97b0eb9f442c11cc",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_875fe",
                    table="contracts_customer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."fixed_day" IS DISTINCT FROM (NEW."fixed_day") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."phone" IS DISTINCT FROM (NEW."phone"))',
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "erased_on", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (NEW."address", NEW."electronic_consent", NEW."email", NEW."erased_on", NEW."fixed_day", NEW."id", NEW."kana", NEW."language", NEW."name", NEW."number", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone"); RETURN NULL;',
                    hash="b23ac59633d7482f7acf72c0a15deadb7fea87c3",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_a55d8",
                    table="contracts_customer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "erased_on", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."address", OLD."electronic_consent", OLD."email", OLD."erased_on", OLD."fixed_day", OLD."id", OLD."kana", OLD."language", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone"); RETURN NULL;',
                    hash="f284332fb34142f70a5ee686f6a3a09698c78b54",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_8d8c4",
                    table="contracts_customer",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="customerevent",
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
            model_name="customerevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.customer",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "supply_points") VALUES (OLD."address_prefixes", OLD."id", OLD."island_supply_on", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."supply_points"); RETURN NULL;',
                    hash="b8a214931a0ee213a5247be582025fe752693dec",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_262d8",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "supply_points") VALUES (NEW."address_prefixes", NEW."id", NEW."island_supply_on", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."supply_points"); RETURN NULL;',
                    hash="95c7b36cbf1cfde2005ba44d60f5797c4279ce78",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_30fef",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "supply_points") VALUES (OLD."address_prefixes", OLD."id", OLD."island_supply_on", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."supply_points"); RETURN NULL;',
                    hash="1eb8dbe80951bfecddf18360a72e5858a8f3c075",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_b5252",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "supply_points") VALUES (NEW."address_prefixes", NEW."id", NEW."island_supply_on", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."supply_points"); RETURN NULL;',
                    hash="89c2199b5504b76f49eea71fdc9e52ba90f82db0",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_d57bb",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="designatedareaevent",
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
            model_name="designatedareaevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.designatedarea",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="application",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="documents",
                to="contracts.application",
                verbose_name="application",
            ),
        ),
        migrations.AddField(
            model_name="importantmatters",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tariffs.plan", verbose_name="plan"
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="matters",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.importantmatters",
                verbose_name="important matters",
            ),
        ),
        migrations.AddField(
            model_name="consent",
            name="matters",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.importantmatters",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="matters",
            field=models.ForeignKey(
                db_constraint=False,
                editable=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.importantmatters",
                verbose_name="important matters shown",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="matters",
            field=models.ForeignKey(
                editable=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.importantmatters",
                verbose_name="important matters shown",
            ),
        ),
        migrations.AddField(
            model_name="note",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="notes",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="pendingitem",
            name="change",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.change",
            ),
        ),
        migrations.AddField(
            model_name="pendingitem",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="pending_items",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="pendingitemevent",
            name="change",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.change",
            ),
        ),
        migrations.AddField(
            model_name="pendingitemevent",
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
            model_name="pendingitemevent",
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
            model_name="pendingitemevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="contracts.pendingitem",
            ),
        ),
        migrations.AddConstraint(
            model_name="supplypoint",
            constraint=models.CheckConstraint(
                condition=models.Q(("number__regex", "^[0-9]{22}$")), name="supply_point_has_22_digits"
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
            name="supply_point",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.supplypoint",
                verbose_name="supply point",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="supply_point",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="contracts",
                to="contracts.supplypoint",
                verbose_name="supply point",
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="bank_account",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.bankaccount",
                verbose_name="bank account",
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="terms", to="contracts.contract"
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="terms",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agent",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_agentevent" ("address", "email", "hours", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."address", OLD."email", OLD."hours", OLD."id", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone"); RETURN NULL;',
                    hash="548a28987f1cd25bded20e66c609ac377b714138",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_7667a",
                    table="contracts_agent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agent",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_agentevent" ("address", "email", "hours", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (NEW."address", NEW."email", NEW."hours", NEW."id", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone"); RETURN NULL;',
                    hash="b0a278ad4153fd1c2317cc0c885ea0b73eba2388",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_5094d",
                    table="contracts_agent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agent",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_agentevent" ("address", "email", "hours", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."address", OLD."email", OLD."hours", OLD."id", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone"); RETURN NULL;',
                    hash="94735d08aef5235b4a3a5b1c72cc91fa534b636f",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_7139a",
                    table="contracts_agent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agent",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_agentevent" ("address", "email", "hours", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (NEW."address", NEW."email", NEW."hours", NEW."id", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."phone"); RETURN NULL;',
                    hash="9b7282ed81196867d614cac113ed1d3a2fed1755",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_02587",
                    table="contracts_agent",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="agentevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_a_pgh_cre_008589_idx"),
        ),
        migrations.AddIndex(
            model_name="agentevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_a_pgh_by_e210a9_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agentevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0c27486db6921c290c3a85c13bf73bd98996db8b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b7e8f",
                    table="contracts_agentevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="breachwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="44855a25d29d1c7df16762a8143872f2352c7de9",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_93701",
                    table="contracts_breachwarning",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="breachwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_breachwarningevent" ("by", "contract_id", "detail", "given_on", "ground", "heeded_on", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "remedy_by") VALUES (OLD."by", OLD."contract_id", OLD."detail", OLD."given_on", OLD."ground", OLD."heeded_on", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."remedy_by"); RETURN NULL;',
                    hash="04ce89c7c7c06beacda3b0babde4261df5923b1c",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_95895",
                    table="contracts_breachwarning",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="breachwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_breachwarningevent" ("by", "contract_id", "detail", "given_on", "ground", "heeded_on", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "remedy_by") VALUES (NEW."by", NEW."contract_id", NEW."detail", NEW."given_on", NEW."ground", NEW."heeded_on", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."remedy_by"); RETURN NULL;',
                    hash="bef2e40c7a123c62e6c782b29b02bf009f64f76e",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_5d099",
                    table="contracts_breachwarning",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="breachwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_breachwarningevent" ("by", "contract_id", "detail", "given_on", "ground", "heeded_on", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "remedy_by") VALUES (OLD."by", OLD."contract_id", OLD."detail", OLD."given_on", OLD."ground", OLD."heeded_on", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."remedy_by"); RETURN NULL;',
                    hash="a620097433bfbd097a2e47e8c9eca4cb1f20163d",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_a327a",
                    table="contracts_breachwarning",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="breachwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_breachwarningevent" ("by", "contract_id", "detail", "given_on", "ground", "heeded_on", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "remedy_by") VALUES (NEW."by", NEW."contract_id", NEW."detail", NEW."given_on", NEW."ground", NEW."heeded_on", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."remedy_by"); RETURN NULL;',
                    hash="f559fe576ac4238b83092c7cc20077666d5c0de3",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_9eade",
                    table="contracts_breachwarning",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="breachwarningevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_b_pgh_cre_c05cd6_idx"),
        ),
        migrations.AddIndex(
            model_name="breachwarningevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_b_pgh_by_c47b76_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="breachwarningevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c344e2e4233bd327b0e0208c7a372fcacfa436a3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e044f",
                    table="contracts_breachwarningevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="change",
            index=models.Index(fields=["kind", "effective_on"], name="change_by_kind"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="45168cea326f04d33d8d8347fc5a6beb40775dd1",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_55d91",
                    table="contracts_change",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_changeevent" ("by", "contract_id", "effective_on", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received_on", "value", "withdrawn_on") VALUES (OLD."by", OLD."contract_id", OLD."effective_on", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."received_on", OLD."value", OLD."withdrawn_on"); RETURN NULL;',
                    hash="e593ac8b8b9931a06017fc9971ba61df1e945c9d",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_edb15",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_changeevent" ("by", "contract_id", "effective_on", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received_on", "value", "withdrawn_on") VALUES (NEW."by", NEW."contract_id", NEW."effective_on", NEW."id", NEW."kind", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."received_on", NEW."value", NEW."withdrawn_on"); RETURN NULL;',
                    hash="3c89cea94992a08afddcc6b81668ca7191917ab4",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_a4556",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_changeevent" ("by", "contract_id", "effective_on", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received_on", "value", "withdrawn_on") VALUES (OLD."by", OLD."contract_id", OLD."effective_on", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."received_on", OLD."value", OLD."withdrawn_on"); RETURN NULL;',
                    hash="69fee0ddd98fdbdfa54a940d5b5086ff603e4b72",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_29591",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="amendment",
            index=models.Index(
                condition=models.Q(("rebill_from__isnull", False)), fields=["id"], name="amendment_to_rebill"
            ),
        ),
        migrations.AddIndex(
            model_name="amendment",
            index=models.Index(fields=["made_at", "id"], name="contracts_a_made_at_7f95e4_idx"),
        ),
        migrations.AddIndex(
            model_name="amendment",
            index=models.Index(fields=["by", "made_at", "id"], name="contracts_a_by_04d2e2_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9798a50437c9f48fc28a16118b5534f690db8fd7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_57062",
                    table="contracts_amendment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="changeevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_c_pgh_cre_805f65_idx"),
        ),
        migrations.AddIndex(
            model_name="changeevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_c_pgh_by_db9b35_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="changeevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="59529bd61f42b6e2e6468ce67556c9e4f9cb6ef8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_14191",
                    table="contracts_changeevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="customerevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_c_pgh_cre_5a2149_idx"),
        ),
        migrations.AddIndex(
            model_name="customerevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_c_pgh_by_ec8919_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customerevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="32864532ecd788fe199081c4aa975b39f8536e69",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4c04c",
                    table="contracts_customerevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="designatedareaevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_d_pgh_cre_fd3a28_idx"),
        ),
        migrations.AddIndex(
            model_name="designatedareaevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_d_pgh_by_c9b691_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedareaevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2f1952e79bc3d338bfc980bd7997f6b0542983d8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_83298",
                    table="contracts_designatedareaevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="importantmatters",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="4dfdbe0c30cef8258d1c530ae8ff801df1aa5249",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3143d",
                    table="contracts_importantmatters",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(fields=("application", "kind"), name="one_document_of_a_kind"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="document",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f3546bd0f26a52752bf436c3e06b76ce1c130e51",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d93ee",
                    table="contracts_document",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="consent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fe6f07de31fb94dc4ff0ccbe5eb995eb37fefbd4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_05c6e",
                    table="contracts_consent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="applicationevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_a_pgh_cre_15c60c_idx"),
        ),
        migrations.AddIndex(
            model_name="applicationevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_a_pgh_by_a67612_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="applicationevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f0ce198b1a322bfdfa1766183b5ced041cfb4c7f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4fc82",
                    table="contracts_applicationevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(
                condition=models.Q(("contract", None), ("erased_on", None)),
                fields=["decided_on"],
                name="application_to_erase",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("contract__isnull", False), ("status__in", ["accepted", "cooled_off"])),
                    models.Q(("contract", None), ("status__in", ["received", "rejected", "withdrawn"])),
                    _connector="OR",
                ),
                name="accepted_has_contract",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="38dae1bdf73480f7d65ff5846996c344ccbcb429",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_949ce",
                    table="contracts_application",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."agent_id" IS DISTINCT FROM (NEW."agent_id") OR OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."channel" IS DISTINCT FROM (NEW."channel") OR OLD."consents_to_matters" IS DISTINCT FROM (NEW."consents_to_matters") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."decided_by" IS DISTINCT FROM (NEW."decided_by") OR OLD."decided_on" IS DISTINCT FROM (NEW."decided_on") OR OLD."document_on" IS DISTINCT FROM (NEW."document_on") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."entered_by_id" IS DISTINCT FROM (NEW."entered_by_id") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."gas" IS DISTINCT FROM (NEW."gas") OR OLD."gives_up_discounts" IS DISTINCT FROM (NEW."gives_up_discounts") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."matters_id" IS DISTINCT FROM (NEW."matters_id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."received_on" IS DISTINCT FROM (NEW."received_on") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."supply_point" IS DISTINCT FROM (NEW."supply_point") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring") OR OLD."year_round" IS DISTINCT FROM (NEW."year_round"))',
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (OLD."address", OLD."agent_id", OLD."amperes", OLD."bank_account_id", OLD."channel", OLD."consents_to_matters", OLD."contract_id", OLD."customer_id", OLD."decided_by", OLD."decided_on", OLD."document_on", OLD."electronic_consent", OLD."email", OLD."entered_by_id", OLD."erased_on", OLD."frequency", OLD."gas", OLD."gives_up_discounts", OLD."id", OLD."kana", OLD."language", OLD."matters_id", OLD."metering_day", OLD."name", OLD."options", OLD."paper", OLD."payment_method", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone", OLD."plan_id", OLD."premises", OLD."reason", OLD."received_on", OLD."start_on", OLD."status", OLD."supply_point", OLD."wiring", OLD."year_round"); RETURN NULL;',
                    hash="b4e0baccf28952927cfd19c816f78a57cb2f7e3c",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_e8f01",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."agent_id" IS DISTINCT FROM (NEW."agent_id") OR OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."channel" IS DISTINCT FROM (NEW."channel") OR OLD."consents_to_matters" IS DISTINCT FROM (NEW."consents_to_matters") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."decided_by" IS DISTINCT FROM (NEW."decided_by") OR OLD."decided_on" IS DISTINCT FROM (NEW."decided_on") OR OLD."document_on" IS DISTINCT FROM (NEW."document_on") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."entered_by_id" IS DISTINCT FROM (NEW."entered_by_id") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."gas" IS DISTINCT FROM (NEW."gas") OR OLD."gives_up_discounts" IS DISTINCT FROM (NEW."gives_up_discounts") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."matters_id" IS DISTINCT FROM (NEW."matters_id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."received_on" IS DISTINCT FROM (NEW."received_on") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."supply_point" IS DISTINCT FROM (NEW."supply_point") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring") OR OLD."year_round" IS DISTINCT FROM (NEW."year_round"))',
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (NEW."address", NEW."agent_id", NEW."amperes", NEW."bank_account_id", NEW."channel", NEW."consents_to_matters", NEW."contract_id", NEW."customer_id", NEW."decided_by", NEW."decided_on", NEW."document_on", NEW."electronic_consent", NEW."email", NEW."entered_by_id", NEW."erased_on", NEW."frequency", NEW."gas", NEW."gives_up_discounts", NEW."id", NEW."kana", NEW."language", NEW."matters_id", NEW."metering_day", NEW."name", NEW."options", NEW."paper", NEW."payment_method", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone", NEW."plan_id", NEW."premises", NEW."reason", NEW."received_on", NEW."start_on", NEW."status", NEW."supply_point", NEW."wiring", NEW."year_round"); RETURN NULL;',
                    hash="a9443e1b8637148040a0aa7fb5fc6df340a64918",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_71ceb",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (OLD."address", OLD."agent_id", OLD."amperes", OLD."bank_account_id", OLD."channel", OLD."consents_to_matters", OLD."contract_id", OLD."customer_id", OLD."decided_by", OLD."decided_on", OLD."document_on", OLD."electronic_consent", OLD."email", OLD."entered_by_id", OLD."erased_on", OLD."frequency", OLD."gas", OLD."gives_up_discounts", OLD."id", OLD."kana", OLD."language", OLD."matters_id", OLD."metering_day", OLD."name", OLD."options", OLD."paper", OLD."payment_method", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone", OLD."plan_id", OLD."premises", OLD."reason", OLD."received_on", OLD."start_on", OLD."status", OLD."supply_point", OLD."wiring", OLD."year_round"); RETURN NULL;',
                    hash="f105a81d2d6d67076403ccd50445303d38a7904d",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_9f208",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (NEW."address", NEW."agent_id", NEW."amperes", NEW."bank_account_id", NEW."channel", NEW."consents_to_matters", NEW."contract_id", NEW."customer_id", NEW."decided_by", NEW."decided_on", NEW."document_on", NEW."electronic_consent", NEW."email", NEW."entered_by_id", NEW."erased_on", NEW."frequency", NEW."gas", NEW."gives_up_discounts", NEW."id", NEW."kana", NEW."language", NEW."matters_id", NEW."metering_day", NEW."name", NEW."options", NEW."paper", NEW."payment_method", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."phone", NEW."plan_id", NEW."premises", NEW."reason", NEW."received_on", NEW."start_on", NEW."status", NEW."supply_point", NEW."wiring", NEW."year_round"); RETURN NULL;',
                    hash="245fd70a59d31a406c7d4f4c94a341083b6d5fe9",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e3479",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="note",
            index=models.Index(fields=["written_at", "id"], name="contracts_n_written_7dd2fe_idx"),
        ),
        migrations.AddIndex(
            model_name="note",
            index=models.Index(fields=["by", "written_at", "id"], name="contracts_n_by_4bb4b6_idx"),
        ),
        migrations.AddIndex(
            model_name="pendingitem",
            index=models.Index(
                condition=models.Q(("bill_number", "")), fields=["contract"], name="item_not_yet_billed"
            ),
        ),
        migrations.AddIndex(
            model_name="pendingitem",
            index=models.Index(fields=["code"], name="item_by_code"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="billed_item_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"bill_number\" = ''))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ce6063e160419d7f4ec040a65b8f1602ad880477",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_billed_item_is_final_d6922",
                    table="contracts_pendingitem",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "change_id", "charge_from", "code", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (OLD."amount", OLD."bill_number", OLD."change_id", OLD."charge_from", OLD."code", OLD."contract_id", OLD."id", OLD."kind", OLD."label", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."taxable"); RETURN NULL;',
                    hash="97e6e8ee20efb744546ff6bfdbf7cd58446fe6a2",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_9108f",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "change_id", "charge_from", "code", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (NEW."amount", NEW."bill_number", NEW."change_id", NEW."charge_from", NEW."code", NEW."contract_id", NEW."id", NEW."kind", NEW."label", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."taxable"); RETURN NULL;',
                    hash="4cfd7168882d17939c0b092c905cd637f7d1de14",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_6b1a9",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "change_id", "charge_from", "code", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (OLD."amount", OLD."bill_number", OLD."change_id", OLD."charge_from", OLD."code", OLD."contract_id", OLD."id", OLD."kind", OLD."label", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."taxable"); RETURN NULL;',
                    hash="0855e18d26e23c9e49473344a15c8a6bd4821475",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_525b2",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "change_id", "charge_from", "code", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (NEW."amount", NEW."bill_number", NEW."change_id", NEW."charge_from", NEW."code", NEW."contract_id", NEW."id", NEW."kind", NEW."label", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."taxable"); RETURN NULL;',
                    hash="5e35d4ef07bfc007811dfe9f758ee1c37b0d4eb2",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_91d25",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="pendingitemevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_p_pgh_cre_34b785_idx"),
        ),
        migrations.AddIndex(
            model_name="pendingitemevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_p_pgh_by_5ce08c_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitemevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="296fc793e7412a77b49a40acdada5cb01a69934f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_fa534",
                    table="contracts_pendingitemevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="contractevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_c_pgh_cre_0a35a2_idx"),
        ),
        migrations.AddIndex(
            model_name="contractevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_c_pgh_by_3091e3_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6cccaf328a0534143cb2761d5f164e2247f189df",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_1465d",
                    table="contracts_contractevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="contract",
            index=models.Index(
                condition=models.Q(("end_on__isnull", False), models.Q(("address", "（消去済み）"), _negated=True)),
                fields=["end_on"],
                name="contract_to_erase",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                condition=models.Q(("end_on", None), ("end_on__gt", models.F("start_on")), _connector="OR"),
                expressions=[
                    (
                        models.Func(
                            models.Func(
                                "supply_point",
                                "start_on",
                                output_field=models.Field(),
                                template="(point(%(expressions)s - date '2000-01-01') + point(0, 0))",
                            ),
                            models.Func(
                                "supply_point",
                                django.db.models.functions.comparison.Coalesce(
                                    "end_on", models.Value(datetime.date(9999, 12, 31))
                                ),
                                output_field=models.Field(),
                                template="(point(%(expressions)s - date '2000-01-01') + point(0.5, -0.5))",
                            ),
                            function="box",
                        ),
                        "&&",
                    )
                ],
                name="one_contract_per_supply_point",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("end_on__gte", models.F("start_on"))), name="contract_ends_after_start"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("bill_from__gte", models.F("start_on"))), name="billed_after_start"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("metering_day__range", (1, 31))), name="metering_day_exists"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8755c25a76226ef86ed378409993532c2baf93e8",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_7fece",
                    table="contracts_contract",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."area" IS DISTINCT FROM (NEW."area") OR OLD."bill_from" IS DISTINCT FROM (NEW."bill_from") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."entered_on" IS DISTINCT FROM (NEW."entered_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."supply_point_id" IS DISTINCT FROM (NEW."supply_point_id") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring"))',
                    func='INSERT INTO "contracts_contractevent" ("address", "area", "bill_from", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises", "start_on", "supply_point_id", "wiring") VALUES (OLD."address", OLD."area", OLD."bill_from", OLD."customer_id", OLD."end_on", OLD."entered_on", OLD."frequency", OLD."id", OLD."metering_day", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."premises", OLD."start_on", OLD."supply_point_id", OLD."wiring"); RETURN NULL;',
                    hash="a64dec2579a3aa1c00c98ae658c55d62a1e15217",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_47076",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."area" IS DISTINCT FROM (NEW."area") OR OLD."bill_from" IS DISTINCT FROM (NEW."bill_from") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."entered_on" IS DISTINCT FROM (NEW."entered_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."supply_point_id" IS DISTINCT FROM (NEW."supply_point_id") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring"))',
                    func='INSERT INTO "contracts_contractevent" ("address", "area", "bill_from", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises", "start_on", "supply_point_id", "wiring") VALUES (NEW."address", NEW."area", NEW."bill_from", NEW."customer_id", NEW."end_on", NEW."entered_on", NEW."frequency", NEW."id", NEW."metering_day", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."premises", NEW."start_on", NEW."supply_point_id", NEW."wiring"); RETURN NULL;',
                    hash="13cc044047ee3bd4b41344edf4b49171bc859324",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_3acc9",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_contractevent" ("address", "area", "bill_from", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises", "start_on", "supply_point_id", "wiring") VALUES (OLD."address", OLD."area", OLD."bill_from", OLD."customer_id", OLD."end_on", OLD."entered_on", OLD."frequency", OLD."id", OLD."metering_day", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."premises", OLD."start_on", OLD."supply_point_id", OLD."wiring"); RETURN NULL;',
                    hash="afb14bfbfe706bee3df82cb2652e9d39b9be1601",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_6ed57",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                condition=models.Q(
                    models.Q(("end_on", None), ("end_on__gt", models.F("start_on")), _connector="OR"),
                    ("replaced_at", None),
                ),
                expressions=[
                    (
                        models.Func(
                            models.Func(
                                "contract",
                                "start_on",
                                output_field=models.Field(),
                                template="(point(%(expressions)s - date '2000-01-01') + point(0, 0))",
                            ),
                            models.Func(
                                "contract",
                                django.db.models.functions.comparison.Coalesce(
                                    "end_on", models.Value(datetime.date(9999, 12, 31))
                                ),
                                output_field=models.Field(),
                                template="(point(%(expressions)s - date '2000-01-01') + point(0.5, -0.5))",
                            ),
                            function="box",
                        ),
                        "&&",
                    )
                ],
                name="one_terms_per_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=models.CheckConstraint(
                condition=models.Q(("end_on__gte", models.F("start_on"))), name="terms_ends_after_start"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="terms",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8df068093054b8c8c9852d982348f46b8f690494",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_6efa0",
                    table="contracts_terms",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="terms",
            trigger=pgtrigger.compiler.Trigger(
                name="only_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."gas" IS DISTINCT FROM (NEW."gas") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."together" IS DISTINCT FROM (NEW."together"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="47e524bae13ae78739c2f94d16f5b6e8f6b49124",
                    operation="UPDATE",
                    pgid="pgtrigger_only_replaced_d3d58",
                    table="contracts_terms",
                    when="BEFORE",
                ),
            ),
        ),
    ]

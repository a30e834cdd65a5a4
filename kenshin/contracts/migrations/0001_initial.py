import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("pghistory", "0007_auto_20250421_0444"),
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
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
                ("row_key", models.CharField(blank=True, db_default="", default="", editable=False, max_length=64)),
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
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
                ("row_key", models.CharField(blank=True, db_default="", default="", editable=False, max_length=64)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ContractEvent",
            fields=[
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
            ],
            options={
                "verbose_name": "customer",
                "verbose_name_plural": "customers",
            },
        ),
        migrations.CreateModel(
            name="CustomerEvent",
            fields=[
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
                    models.CharField(choices=[("mid_term_fee", "Mid-term fee")], max_length=20, verbose_name="kind"),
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
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("id", models.BigIntegerField()),
                (
                    "kind",
                    models.CharField(choices=[("mid_term_fee", "Mid-term fee")], max_length=20, verbose_name="kind"),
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
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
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
    ]

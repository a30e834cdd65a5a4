import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import kenshin.tariffs.models.brand
import kenshin.tariffs.models.fields
import kenshin.tariffs.models.retailer
from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("pghistory", "0007_auto_20250421_0444"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Adjustment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=100, verbose_name="English name")),
                (
                    "crude",
                    models.DecimalField(
                        decimal_places=6,
                        default=0,
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="crude oil weight",
                    ),
                ),
                (
                    "lng",
                    models.DecimalField(
                        decimal_places=6,
                        default=0,
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="LNG weight",
                    ),
                ),
                (
                    "coal",
                    models.DecimalField(
                        decimal_places=6,
                        default=0,
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="coal weight",
                    ),
                ),
                ("base_price", models.PositiveIntegerField(blank=True, null=True, verbose_name="base fuel price")),
                ("cap", models.PositiveIntegerField(blank=True, null=True, verbose_name="cap on the average price")),
                (
                    "per_1000",
                    models.DecimalField(
                        blank=True,
                        decimal_places=5,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="yen per kWh for each 1,000 yen",
                    ),
                ),
                (
                    "correction",
                    models.TextField(
                        blank=True, editable=False, max_length=2000, verbose_name="why the formula was corrected"
                    ),
                ),
            ],
            options={
                "verbose_name": "adjustment",
                "verbose_name_plural": "adjustments",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="AdjustmentEvent",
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
                ("code", models.SlugField(db_index=False, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=100, verbose_name="English name")),
                (
                    "crude",
                    models.DecimalField(
                        decimal_places=6,
                        default=0,
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="crude oil weight",
                    ),
                ),
                (
                    "lng",
                    models.DecimalField(
                        decimal_places=6,
                        default=0,
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="LNG weight",
                    ),
                ),
                (
                    "coal",
                    models.DecimalField(
                        decimal_places=6,
                        default=0,
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="coal weight",
                    ),
                ),
                ("base_price", models.PositiveIntegerField(blank=True, null=True, verbose_name="base fuel price")),
                ("cap", models.PositiveIntegerField(blank=True, null=True, verbose_name="cap on the average price")),
                (
                    "per_1000",
                    models.DecimalField(
                        blank=True,
                        decimal_places=5,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="yen per kWh for each 1,000 yen",
                    ),
                ),
                (
                    "correction",
                    models.TextField(
                        blank=True, editable=False, max_length=2000, verbose_name="why the formula was corrected"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AdjustmentUnit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                ("unit", models.DecimalField(decimal_places=2, max_digits=5, verbose_name="yen per kWh")),
            ],
            options={
                "verbose_name": "published unit",
                "verbose_name_plural": "published units",
                "ordering": ["-month", "adjustment_id"],
            },
        ),
        migrations.CreateModel(
            name="AdjustmentUnitEvent",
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
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                ("unit", models.DecimalField(decimal_places=2, max_digits=5, verbose_name="yen per kWh")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Brand",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(blank=True, max_length=40, verbose_name="brand name")),
                ("name_en", models.CharField(blank=True, max_length=40, verbose_name="brand name in English")),
                (
                    "colour",
                    models.CharField(
                        default="#0b6e75",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9A-Fa-f]{6}\\Z", "Write a colour as # and six digits, such as #0b6e75."
                            )
                        ],
                        verbose_name="brand colour",
                    ),
                ),
                (
                    "logo",
                    models.BinaryField(
                        blank=True,
                        default=b"",
                        editable=True,
                        validators=[kenshin.tariffs.models.brand.validate_logo],
                        verbose_name="logo",
                    ),
                ),
                (
                    "logo_digest",
                    models.CharField(blank=True, editable=False, max_length=16, verbose_name="fingerprint of the logo"),
                ),
            ],
            options={
                "verbose_name": "brand",
                "verbose_name_plural": "brand",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BrandEvent",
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
                ("name", models.CharField(blank=True, max_length=40, verbose_name="brand name")),
                ("name_en", models.CharField(blank=True, max_length=40, verbose_name="brand name in English")),
                (
                    "colour",
                    models.CharField(
                        default="#0b6e75",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9A-Fa-f]{6}\\Z", "Write a colour as # and six digits, such as #0b6e75."
                            )
                        ],
                        verbose_name="brand colour",
                    ),
                ),
                (
                    "logo_digest",
                    models.CharField(blank=True, editable=False, max_length=16, verbose_name="fingerprint of the logo"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=100, verbose_name="certificate number")),
                (
                    "fiscal_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2999),
                        ],
                        verbose_name="fiscal year",
                    ),
                ),
                (
                    "kwh",
                    models.PositiveBigIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                        verbose_name="kWh",
                    ),
                ),
                ("bought_on", models.DateField(blank=True, null=True, verbose_name="bought on")),
                ("seller", models.CharField(blank=True, max_length=100, verbose_name="seller")),
            ],
            options={
                "verbose_name": "non-fossil certificate",
                "verbose_name_plural": "non-fossil certificates",
                "ordering": ["-fiscal_year", "plan_id", "id"],
            },
        ),
        migrations.CreateModel(
            name="CertificateEvent",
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
                ("reference", models.CharField(max_length=100, verbose_name="certificate number")),
                (
                    "fiscal_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2999),
                        ],
                        verbose_name="fiscal year",
                    ),
                ),
                (
                    "kwh",
                    models.PositiveBigIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                        verbose_name="kWh",
                    ),
                ),
                ("bought_on", models.DateField(blank=True, null=True, verbose_name="bought on")),
                ("seller", models.CharField(blank=True, max_length=100, verbose_name="seller")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FuelPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        unique=True,
                        validators=[kenshin.tariffs.models.fields.validate_month],
                        verbose_name="bill month",
                    ),
                ),
                ("crude", models.PositiveIntegerField(verbose_name="crude oil (yen per kl)")),
                ("lng", models.PositiveIntegerField(verbose_name="LNG (yen per tonne)")),
                ("coal", models.PositiveIntegerField(verbose_name="coal (yen per tonne)")),
            ],
            options={
                "verbose_name": "trade prices",
                "verbose_name_plural": "trade prices",
                "ordering": ["-month"],
            },
        ),
        migrations.CreateModel(
            name="FuelPriceEvent",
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
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                ("crude", models.PositiveIntegerField(verbose_name="crude oil (yen per kl)")),
                ("lng", models.PositiveIntegerField(verbose_name="LNG (yen per tonne)")),
                ("coal", models.PositiveIntegerField(verbose_name="coal (yen per tonne)")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Levy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        unique=True,
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2999),
                        ],
                        verbose_name="fiscal year",
                    ),
                ),
                (
                    "unit",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="yen per kWh",
                    ),
                ),
            ],
            options={
                "verbose_name": "renewable energy levy",
                "verbose_name_plural": "renewable energy levy",
                "ordering": ["-year"],
            },
        ),
        migrations.CreateModel(
            name="LevyEvent",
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
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2999),
                        ],
                        verbose_name="fiscal year",
                    ),
                ),
                (
                    "unit",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="yen per kWh",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="MeteringException",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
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
                (
                    "metering_day",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="metering day",
                    ),
                ),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                ("read_on", models.DateField(verbose_name="read on")),
                (
                    "correction",
                    models.TextField(
                        blank=True, editable=False, max_length=2000, verbose_name="why it is a correction"
                    ),
                ),
            ],
            options={
                "verbose_name": "moved reading",
                "verbose_name_plural": "moved readings",
                "ordering": ["-month", "area", "metering_day"],
            },
        ),
        migrations.CreateModel(
            name="MeteringExceptionEvent",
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
                (
                    "metering_day",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="metering day",
                    ),
                ),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                ("read_on", models.DateField(verbose_name="read on")),
                (
                    "correction",
                    models.TextField(
                        blank=True, editable=False, max_length=2000, verbose_name="why it is a correction"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Option",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=100, verbose_name="English name")),
                (
                    "term_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="term in months",
                    ),
                ),
                ("mid_term_fee", models.PositiveIntegerField(default=0, verbose_name="mid-term fee")),
                (
                    "free_last_months",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="months before renewal with no fee",
                    ),
                ),
                ("needs_gas", models.BooleanField(default=False, verbose_name="needs a gas plan and combined billing")),
            ],
            options={
                "verbose_name": "option",
                "verbose_name_plural": "options",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="OptionEvent",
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
                ("code", models.SlugField(db_index=False, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=100, verbose_name="English name")),
                (
                    "term_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="term in months",
                    ),
                ),
                ("mid_term_fee", models.PositiveIntegerField(default=0, verbose_name="mid-term fee")),
                (
                    "free_last_months",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="months before renewal with no fee",
                    ),
                ),
                ("needs_gas", models.BooleanField(default=False, verbose_name="needs a gas plan and combined billing")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=100, verbose_name="English name")),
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
                (
                    "excludes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="options it excludes",
                    ),
                ),
                (
                    "drops",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="options it ends",
                    ),
                ),
                (
                    "sources",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="permitted power sources",
                    ),
                ),
                ("year_round", models.BooleanField(default=False, verbose_name="for year-round use only")),
                (
                    "known_from",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[kenshin.tariffs.models.fields.validate_month],
                        verbose_name="figures known from",
                    ),
                ),
                (
                    "known_through",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[kenshin.tariffs.models.fields.validate_month],
                        verbose_name="figures known through",
                    ),
                ),
                (
                    "ends_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="first day out of force"),
                ),
                (
                    "end_announced_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="end announced on"),
                ),
            ],
            options={
                "verbose_name": "plan",
                "verbose_name_plural": "plans",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PlanEvent",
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
                ("code", models.SlugField(db_index=False, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=100, verbose_name="English name")),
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
                (
                    "excludes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="options it excludes",
                    ),
                ),
                (
                    "drops",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="options it ends",
                    ),
                ),
                (
                    "sources",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="permitted power sources",
                    ),
                ),
                ("year_round", models.BooleanField(default=False, verbose_name="for year-round use only")),
                (
                    "known_from",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[kenshin.tariffs.models.fields.validate_month],
                        verbose_name="figures known from",
                    ),
                ),
                (
                    "known_through",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[kenshin.tariffs.models.fields.validate_month],
                        verbose_name="figures known through",
                    ),
                ),
                (
                    "ends_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="first day out of force"),
                ),
                (
                    "end_announced_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="end announced on"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PlanVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("effective_on", models.DateField(verbose_name="effective on")),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("law", "A change in the wheeling terms or the law"),
                            ("economy", "A change in procurement costs or the economy"),
                        ],
                        max_length=10,
                        verbose_name="reason",
                    ),
                ),
                (
                    "explanation",
                    models.TextField(blank=True, max_length=2000, verbose_name="explanation for customers"),
                ),
                ("correction", models.TextField(blank=True, max_length=2000, verbose_name="why it is a correction")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Awaiting approval"),
                            ("published", "Published"),
                            ("withdrawn", "Withdrawn"),
                            ("replaced", "Replaced by a correction"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "author_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, editable=False, size=None
                    ),
                ),
                ("submitted_at", models.DateTimeField(editable=False, null=True, verbose_name="submitted at")),
                ("published_on", models.DateField(editable=False, null=True, verbose_name="published on")),
                ("retired_on", models.DateField(editable=False, null=True, verbose_name="withdrawn or replaced on")),
                (
                    "withdrawal",
                    models.TextField(blank=True, editable=False, max_length=2000, verbose_name="why it was withdrawn"),
                ),
                ("base", models.JSONField(verbose_name="base charge")),
                ("tiers", models.JSONField(verbose_name="energy tiers")),
                (
                    "tier_proration",
                    models.CharField(
                        choices=[("cumulative", "Prorate each bound"), ("width", "Prorate each tier's width")],
                        default="cumulative",
                        max_length=10,
                        verbose_name="tier proration",
                    ),
                ),
                (
                    "minimum",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=9,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="minimum charge",
                    ),
                ),
                (
                    "adjustments",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(), blank=True, default=list, size=None, verbose_name="adjustments"
                    ),
                ),
                ("discounts", models.JSONField(blank=True, default=dict, verbose_name="discounts")),
                ("fees", models.JSONField(blank=True, default=dict, verbose_name="fees")),
            ],
            options={
                "verbose_name": "tariff version",
                "verbose_name_plural": "tariff versions",
                "ordering": ["plan_id", "effective_on", "id"],
                "permissions": [("approve_planversion", "Can approve a tariff version")],
            },
        ),
        migrations.CreateModel(
            name="PlanVersionEvent",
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
                ("effective_on", models.DateField(verbose_name="effective on")),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("law", "A change in the wheeling terms or the law"),
                            ("economy", "A change in procurement costs or the economy"),
                        ],
                        max_length=10,
                        verbose_name="reason",
                    ),
                ),
                (
                    "explanation",
                    models.TextField(blank=True, max_length=2000, verbose_name="explanation for customers"),
                ),
                ("correction", models.TextField(blank=True, max_length=2000, verbose_name="why it is a correction")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Awaiting approval"),
                            ("published", "Published"),
                            ("withdrawn", "Withdrawn"),
                            ("replaced", "Replaced by a correction"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "author_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, editable=False, size=None
                    ),
                ),
                ("submitted_at", models.DateTimeField(editable=False, null=True, verbose_name="submitted at")),
                ("published_on", models.DateField(editable=False, null=True, verbose_name="published on")),
                ("retired_on", models.DateField(editable=False, null=True, verbose_name="withdrawn or replaced on")),
                (
                    "withdrawal",
                    models.TextField(blank=True, editable=False, max_length=2000, verbose_name="why it was withdrawn"),
                ),
                ("base", models.JSONField(verbose_name="base charge")),
                ("tiers", models.JSONField(verbose_name="energy tiers")),
                (
                    "tier_proration",
                    models.CharField(
                        choices=[("cumulative", "Prorate each bound"), ("width", "Prorate each tier's width")],
                        default="cumulative",
                        max_length=10,
                        verbose_name="tier proration",
                    ),
                ),
                (
                    "minimum",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=9,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="minimum charge",
                    ),
                ),
                (
                    "adjustments",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SlugField(), blank=True, default=list, size=None, verbose_name="adjustments"
                    ),
                ),
                ("discounts", models.JSONField(blank=True, default=dict, verbose_name="discounts")),
                ("fees", models.JSONField(blank=True, default=dict, verbose_name="fees")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Policy",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                (
                    "second_approver",
                    models.BooleanField(
                        default=True, verbose_name="a second person approves each change of prices or wording"
                    ),
                ),
                (
                    "irregular_period_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="days by which a period may differ from its month",
                    ),
                ),
                (
                    "due_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days to pay a bill",
                    ),
                ),
                (
                    "together_wait_days",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="days that bills collected together wait for a held one",
                    ),
                ),
                (
                    "tax_percent",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="consumption tax (%)",
                    ),
                ),
                (
                    "tariff_notice_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days' notice of a tariff change",
                    ),
                ),
                (
                    "plan_end_notice_months",
                    models.PositiveSmallIntegerField(
                        default=6,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="months' notice of the end of a plan",
                    ),
                ),
                (
                    "termination_notice_days",
                    models.PositiveSmallIntegerField(
                        default=15,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days' notice of a termination",
                    ),
                ),
                (
                    "acknowledgement_days",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="days to acknowledge an application",
                    ),
                ),
                (
                    "prompt_notice_days",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="days to tell one customer without delay",
                    ),
                ),
                (
                    "mass_notice_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="days to tell many customers without delay",
                    ),
                ),
                (
                    "cooling_off_days",
                    models.PositiveSmallIntegerField(
                        default=8,
                        validators=[
                            django.core.validators.MinValueValidator(8),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days to cool off",
                    ),
                ),
                (
                    "interest_percent",
                    models.DecimalField(
                        decimal_places=2,
                        default=10,
                        max_digits=4,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="late interest (% a year)",
                    ),
                ),
                (
                    "interest_year_days",
                    models.PositiveSmallIntegerField(
                        default=365,
                        validators=[
                            django.core.validators.MinValueValidator(360),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="days in a year of late interest",
                    ),
                ),
                (
                    "interest_grace_days",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days after the due date with no late interest",
                    ),
                ),
                (
                    "penalty_factor",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="penalty for theft, as a multiple of the shortfall",
                    ),
                ),
                (
                    "penalty_months",
                    models.PositiveSmallIntegerField(
                        default=6,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="most months of a theft of unknown span",
                    ),
                ),
                (
                    "retention_years",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="years for which a former customer's data is kept",
                    ),
                ),
            ],
            options={
                "verbose_name": "general terms",
                "verbose_name_plural": "general terms",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PolicyEvent",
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
                    "second_approver",
                    models.BooleanField(
                        default=True, verbose_name="a second person approves each change of prices or wording"
                    ),
                ),
                (
                    "irregular_period_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="days by which a period may differ from its month",
                    ),
                ),
                (
                    "due_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days to pay a bill",
                    ),
                ),
                (
                    "together_wait_days",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="days that bills collected together wait for a held one",
                    ),
                ),
                (
                    "tax_percent",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="consumption tax (%)",
                    ),
                ),
                (
                    "tariff_notice_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days' notice of a tariff change",
                    ),
                ),
                (
                    "plan_end_notice_months",
                    models.PositiveSmallIntegerField(
                        default=6,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="months' notice of the end of a plan",
                    ),
                ),
                (
                    "termination_notice_days",
                    models.PositiveSmallIntegerField(
                        default=15,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days' notice of a termination",
                    ),
                ),
                (
                    "acknowledgement_days",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="days to acknowledge an application",
                    ),
                ),
                (
                    "prompt_notice_days",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="days to tell one customer without delay",
                    ),
                ),
                (
                    "mass_notice_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="days to tell many customers without delay",
                    ),
                ),
                (
                    "cooling_off_days",
                    models.PositiveSmallIntegerField(
                        default=8,
                        validators=[
                            django.core.validators.MinValueValidator(8),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days to cool off",
                    ),
                ),
                (
                    "interest_percent",
                    models.DecimalField(
                        decimal_places=2,
                        default=10,
                        max_digits=4,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="late interest (% a year)",
                    ),
                ),
                (
                    "interest_year_days",
                    models.PositiveSmallIntegerField(
                        default=365,
                        validators=[
                            django.core.validators.MinValueValidator(360),
                            django.core.validators.MaxValueValidator(366),
                        ],
                        verbose_name="days in a year of late interest",
                    ),
                ),
                (
                    "interest_grace_days",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days after the due date with no late interest",
                    ),
                ),
                (
                    "penalty_factor",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="penalty for theft, as a multiple of the shortfall",
                    ),
                ),
                (
                    "penalty_months",
                    models.PositiveSmallIntegerField(
                        default=6,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="most months of a theft of unknown span",
                    ),
                ),
                (
                    "retention_years",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="years for which a former customer's data is kept",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PowerMix",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "fiscal_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2999),
                        ],
                        verbose_name="fiscal year",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("plan", "Plan"), ("actual", "Actuals")], max_length=6, verbose_name="kind"
                    ),
                ),
                ("shares", models.JSONField(verbose_name="shares by source (%)")),
                (
                    "certificates",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="covered by non-FIT non-fossil certificates (%)",
                    ),
                ),
                (
                    "co2",
                    models.DecimalField(
                        decimal_places=3,
                        max_digits=4,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="adjusted CO2 factor (kg per kWh)",
                    ),
                ),
                ("published_on", models.DateField(editable=False, verbose_name="published on")),
            ],
            options={
                "verbose_name": "power mix",
                "verbose_name_plural": "power mixes",
                "ordering": ["plan_id", "-fiscal_year", "kind", "-id"],
            },
        ),
        migrations.CreateModel(
            name="PowerMixEvent",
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
                    "fiscal_year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2999),
                        ],
                        verbose_name="fiscal year",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("plan", "Plan"), ("actual", "Actuals")], max_length=6, verbose_name="kind"
                    ),
                ),
                ("shares", models.JSONField(verbose_name="shares by source (%)")),
                (
                    "certificates",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="covered by non-FIT non-fossil certificates (%)",
                    ),
                ),
                (
                    "co2",
                    models.DecimalField(
                        decimal_places=3,
                        max_digits=4,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="adjusted CO2 factor (kg per kWh)",
                    ),
                ),
                ("published_on", models.DateField(editable=False, verbose_name="published on")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Retailer",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=100, verbose_name="company name")),
                ("representative", models.CharField(blank=True, max_length=100, verbose_name="representative")),
                ("address", models.CharField(max_length=200, verbose_name="address")),
                (
                    "registration",
                    models.CharField(blank=True, max_length=20, verbose_name="retailer registration number"),
                ),
                (
                    "invoice_number",
                    models.CharField(
                        blank=True,
                        max_length=14,
                        validators=[kenshin.tariffs.models.retailer.validate_invoice_number],
                        verbose_name="invoice registration number",
                    ),
                ),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="telephone")),
                ("hours", models.CharField(blank=True, max_length=100, verbose_name="opening hours")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("url", models.URLField(blank=True, verbose_name="address of the customer pages")),
                (
                    "debit_consignor_code",
                    models.CharField(
                        blank=True,
                        max_length=10,
                        validators=[
                            django.core.validators.RegexValidator("\\A[0-9]{10}\\Z", "Enter exactly 10 digits.")
                        ],
                        verbose_name="consignor code",
                    ),
                ),
                ("debit_consignor_name", models.CharField(blank=True, max_length=40, verbose_name="consignor name")),
                (
                    "debit_bank",
                    models.CharField(
                        blank=True,
                        max_length=4,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{4}\\Z", "Enter exactly 4 digits.")],
                        verbose_name="bank code",
                    ),
                ),
                (
                    "debit_branch",
                    models.CharField(
                        blank=True,
                        max_length=3,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{3}\\Z", "Enter exactly 3 digits.")],
                        verbose_name="branch code",
                    ),
                ),
                (
                    "debit_account_type",
                    models.CharField(
                        blank=True,
                        max_length=1,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{1}\\Z", "Enter exactly 1 digits.")],
                        verbose_name="account type",
                    ),
                ),
                (
                    "debit_account_number",
                    models.CharField(
                        blank=True,
                        max_length=7,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                        verbose_name="account number",
                    ),
                ),
            ],
            options={
                "verbose_name": "retailer",
                "verbose_name_plural": "retailer",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RetailerEvent",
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
                ("name", models.CharField(max_length=100, verbose_name="company name")),
                ("representative", models.CharField(blank=True, max_length=100, verbose_name="representative")),
                ("address", models.CharField(max_length=200, verbose_name="address")),
                (
                    "registration",
                    models.CharField(blank=True, max_length=20, verbose_name="retailer registration number"),
                ),
                (
                    "invoice_number",
                    models.CharField(
                        blank=True,
                        max_length=14,
                        validators=[kenshin.tariffs.models.retailer.validate_invoice_number],
                        verbose_name="invoice registration number",
                    ),
                ),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="telephone")),
                ("hours", models.CharField(blank=True, max_length=100, verbose_name="opening hours")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("url", models.URLField(blank=True, verbose_name="address of the customer pages")),
                (
                    "debit_consignor_code",
                    models.CharField(
                        blank=True,
                        max_length=10,
                        validators=[
                            django.core.validators.RegexValidator("\\A[0-9]{10}\\Z", "Enter exactly 10 digits.")
                        ],
                        verbose_name="consignor code",
                    ),
                ),
                ("debit_consignor_name", models.CharField(blank=True, max_length=40, verbose_name="consignor name")),
                (
                    "debit_bank",
                    models.CharField(
                        blank=True,
                        max_length=4,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{4}\\Z", "Enter exactly 4 digits.")],
                        verbose_name="bank code",
                    ),
                ),
                (
                    "debit_branch",
                    models.CharField(
                        blank=True,
                        max_length=3,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{3}\\Z", "Enter exactly 3 digits.")],
                        verbose_name="branch code",
                    ),
                ),
                (
                    "debit_account_type",
                    models.CharField(
                        blank=True,
                        max_length=1,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{1}\\Z", "Enter exactly 1 digits.")],
                        verbose_name="account type",
                    ),
                ),
                (
                    "debit_account_number",
                    models.CharField(
                        blank=True,
                        max_length=7,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                        verbose_name="account number",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Subsidy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        unique=True,
                        validators=[kenshin.tariffs.models.fields.validate_month],
                        verbose_name="bill month",
                    ),
                ),
                (
                    "unit",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="yen per kWh",
                    ),
                ),
            ],
            options={
                "verbose_name": "government subsidy",
                "verbose_name_plural": "government subsidy",
                "ordering": ["-month"],
            },
        ),
        migrations.CreateModel(
            name="SubsidyEvent",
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
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                (
                    "unit",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="yen per kWh",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="WordingChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("effective_on", models.DateField(verbose_name="effective on")),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("law", "A change in the wheeling terms or the law"),
                            ("economy", "A change in procurement costs or the economy"),
                        ],
                        max_length=10,
                        verbose_name="reason",
                    ),
                ),
                (
                    "explanation",
                    models.TextField(blank=True, max_length=2000, verbose_name="explanation for customers"),
                ),
                ("correction", models.TextField(blank=True, max_length=2000, verbose_name="why it is a correction")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Awaiting approval"),
                            ("published", "Published"),
                            ("withdrawn", "Withdrawn"),
                            ("replaced", "Replaced by a correction"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "author_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, editable=False, size=None
                    ),
                ),
                ("submitted_at", models.DateTimeField(editable=False, null=True, verbose_name="submitted at")),
                ("published_on", models.DateField(editable=False, null=True, verbose_name="published on")),
                ("retired_on", models.DateField(editable=False, null=True, verbose_name="withdrawn or replaced on")),
                (
                    "withdrawal",
                    models.TextField(blank=True, editable=False, max_length=2000, verbose_name="why it was withdrawn"),
                ),
                ("clause", models.CharField(max_length=100, verbose_name="clause")),
                ("old_text", models.TextField(blank=True, max_length=10000, verbose_name="old wording")),
                ("new_text", models.TextField(blank=True, max_length=10000, verbose_name="new wording")),
            ],
            options={
                "verbose_name": "change of wording",
                "verbose_name_plural": "changes of wording",
                "ordering": ["effective_on", "id"],
                "permissions": [("approve_wordingchange", "Can approve a change of wording")],
            },
        ),
        migrations.CreateModel(
            name="WordingChangeEvent",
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
                ("effective_on", models.DateField(verbose_name="effective on")),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("law", "A change in the wheeling terms or the law"),
                            ("economy", "A change in procurement costs or the economy"),
                        ],
                        max_length=10,
                        verbose_name="reason",
                    ),
                ),
                (
                    "explanation",
                    models.TextField(blank=True, max_length=2000, verbose_name="explanation for customers"),
                ),
                ("correction", models.TextField(blank=True, max_length=2000, verbose_name="why it is a correction")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Awaiting approval"),
                            ("published", "Published"),
                            ("withdrawn", "Withdrawn"),
                            ("replaced", "Replaced by a correction"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "author_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, editable=False, size=None
                    ),
                ),
                ("submitted_at", models.DateTimeField(editable=False, null=True, verbose_name="submitted at")),
                ("published_on", models.DateField(editable=False, null=True, verbose_name="published on")),
                ("retired_on", models.DateField(editable=False, null=True, verbose_name="withdrawn or replaced on")),
                (
                    "withdrawal",
                    models.TextField(blank=True, editable=False, max_length=2000, verbose_name="why it was withdrawn"),
                ),
                ("clause", models.CharField(max_length=100, verbose_name="clause")),
                ("old_text", models.TextField(blank=True, max_length=10000, verbose_name="old wording")),
                ("new_text", models.TextField(blank=True, max_length=10000, verbose_name="new wording")),
            ],
            options={
                "abstract": False,
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_adjustmentevent" ("base_price", "cap", "coal", "code", "correction", "crude", "id", "lng", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."base_price", OLD."cap", OLD."coal", OLD."code", OLD."correction", OLD."crude", OLD."id", OLD."lng", OLD."name", OLD."name_en", OLD."per_1000", _pgh_attach_context(), NOW(), \'before\', OLD."id"); RETURN NULL;',
                    hash="123e0a281e28b7dab492321de8220cb491bbe3a0",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_0b5d3",
                    table="tariffs_adjustment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_adjustmentevent" ("base_price", "cap", "coal", "code", "correction", "crude", "id", "lng", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."base_price", NEW."cap", NEW."coal", NEW."code", NEW."correction", NEW."crude", NEW."id", NEW."lng", NEW."name", NEW."name_en", NEW."per_1000", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;',
                    hash="d2fc91484bbeb297e3d63f397e8289678437a46a",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_aacb9",
                    table="tariffs_adjustment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_adjustmentevent" ("base_price", "cap", "coal", "code", "correction", "crude", "id", "lng", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."base_price", OLD."cap", OLD."coal", OLD."code", OLD."correction", OLD."crude", OLD."id", OLD."lng", OLD."name", OLD."name_en", OLD."per_1000", _pgh_attach_context(), NOW(), \'delete\', OLD."id"); RETURN NULL;',
                    hash="a5d335f2a6496bf199bc524abcbea9a92a5ba6f2",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_a4597",
                    table="tariffs_adjustment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_adjustmentevent" ("base_price", "cap", "coal", "code", "correction", "crude", "id", "lng", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."base_price", NEW."cap", NEW."coal", NEW."code", NEW."correction", NEW."crude", NEW."id", NEW."lng", NEW."name", NEW."name_en", NEW."per_1000", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;',
                    hash="9c27313addfa174a9fc7eab320545d0f44d4a7a5",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_6e348",
                    table="tariffs_adjustment",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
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
            model_name="adjustmentevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.adjustment",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentunit",
            name="adjustment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="units",
                to="tariffs.adjustment",
                verbose_name="adjustment",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentunitevent",
            name="adjustment",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="tariffs.adjustment",
                verbose_name="adjustment",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentunitevent",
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
            model_name="adjustmentunitevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.adjustmentunit",
            ),
        ),
        migrations.AddConstraint(
            model_name="brand",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="brand_has_one_row"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="brand",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."colour" IS DISTINCT FROM (NEW."colour") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."logo_digest" IS DISTINCT FROM (NEW."logo_digest") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."name_en" IS DISTINCT FROM (NEW."name_en"))',
                    func='INSERT INTO "tariffs_brandevent" ("colour", "id", "logo_digest", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."colour", OLD."id", OLD."logo_digest", OLD."name", OLD."name_en", _pgh_attach_context(), NOW(), \'before\', OLD."id"); RETURN NULL;',
                    hash="cb62cb5e874c7022d130b0674bb3aa986a5ebcc7",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_a3750",
                    table="tariffs_brand",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="brand",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."colour" IS DISTINCT FROM (NEW."colour") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."logo_digest" IS DISTINCT FROM (NEW."logo_digest") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."name_en" IS DISTINCT FROM (NEW."name_en"))',
                    func='INSERT INTO "tariffs_brandevent" ("colour", "id", "logo_digest", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."colour", NEW."id", NEW."logo_digest", NEW."name", NEW."name_en", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;',
                    hash="d0967890006310632f541b59d52bed9fedcbc1c7",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_fe5c8",
                    table="tariffs_brand",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="brand",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_brandevent" ("colour", "id", "logo_digest", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."colour", OLD."id", OLD."logo_digest", OLD."name", OLD."name_en", _pgh_attach_context(), NOW(), \'delete\', OLD."id"); RETURN NULL;',
                    hash="743e962115836af05d19ffc67529eabf1ee6d947",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_dcf55",
                    table="tariffs_brand",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="brand",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_brandevent" ("colour", "id", "logo_digest", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."colour", NEW."id", NEW."logo_digest", NEW."name", NEW."name_en", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;',
                    hash="1d40be9e5ec6219b76f56cc1c57d450dd7ae1376",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_eab90",
                    table="tariffs_brand",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="brandevent",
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
            model_name="brandevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.brand",
            ),
        ),
        migrations.AddField(
            model_name="certificateevent",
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
            model_name="certificateevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.certificate",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fuelprice",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_fuelpriceevent" ("coal", "crude", "id", "invented", "lng", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."coal", OLD."crude", OLD."id", OLD."invented", OLD."lng", OLD."month", _pgh_attach_context(), NOW(), \'before\', OLD."id"); RETURN NULL;',
                    hash="6a1305a434e8f7ee015ae73bf5f4e98830a553fa",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_1ffbf",
                    table="tariffs_fuelprice",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fuelprice",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_fuelpriceevent" ("coal", "crude", "id", "invented", "lng", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."coal", NEW."crude", NEW."id", NEW."invented", NEW."lng", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;',
                    hash="334bd4a5e719e391dfbdff8dfa27598e073a9349",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_ffc9d",
                    table="tariffs_fuelprice",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fuelprice",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_fuelpriceevent" ("coal", "crude", "id", "invented", "lng", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."coal", OLD."crude", OLD."id", OLD."invented", OLD."lng", OLD."month", _pgh_attach_context(), NOW(), \'delete\', OLD."id"); RETURN NULL;',
                    hash="2ad3ca536ff1b3d99e7e5abceed6a8faa272bf4a",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_a1260",
                    table="tariffs_fuelprice",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fuelprice",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_fuelpriceevent" ("coal", "crude", "id", "invented", "lng", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."coal", NEW."crude", NEW."id", NEW."invented", NEW."lng", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;',
                    hash="280e28c3e44db1a07470b878a48c7158b01678ab",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_c0778",
                    table="tariffs_fuelprice",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="fuelpriceevent",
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
            model_name="fuelpriceevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.fuelprice",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="levy",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_levyevent" ("id", "invented", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit", "year") VALUES (OLD."id", OLD."invented", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."unit", OLD."year"); RETURN NULL;',
                    hash="929e551d48d454791257ad6218772b58058df22a",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_0175f",
                    table="tariffs_levy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="levy",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_levyevent" ("id", "invented", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit", "year") VALUES (NEW."id", NEW."invented", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."unit", NEW."year"); RETURN NULL;',
                    hash="31696fc71ef5aca5cf084a14d42863df0c989af8",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_24421",
                    table="tariffs_levy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="levy",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_levyevent" ("id", "invented", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit", "year") VALUES (OLD."id", OLD."invented", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."unit", OLD."year"); RETURN NULL;',
                    hash="fa145a9a0bb19d65dd77f5f0f9f156a3945628b2",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_26a22",
                    table="tariffs_levy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="levy",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_levyevent" ("id", "invented", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit", "year") VALUES (NEW."id", NEW."invented", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."unit", NEW."year"); RETURN NULL;',
                    hash="9deb822cd046fb25f4a3464c678b94e849605b9f",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_ab216",
                    table="tariffs_levy",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="levyevent",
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
            model_name="levyevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.levy",
            ),
        ),
        migrations.AddConstraint(
            model_name="meteringexception",
            constraint=models.UniqueConstraint(fields=("area", "metering_day", "month"), name="one_reading_per_month"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meteringexception",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_meteringexceptionevent" ("area", "correction", "id", "metering_day", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "read_on") VALUES (OLD."area", OLD."correction", OLD."id", OLD."metering_day", OLD."month", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."read_on"); RETURN NULL;',
                    hash="8a1a48e7c7dc2d7eeb22f14e43266d263a914428",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_63541",
                    table="tariffs_meteringexception",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meteringexception",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_meteringexceptionevent" ("area", "correction", "id", "metering_day", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "read_on") VALUES (NEW."area", NEW."correction", NEW."id", NEW."metering_day", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."read_on"); RETURN NULL;',
                    hash="822d0ae92c197ab906d9a671911a942ffa945f2c",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_4ae8c",
                    table="tariffs_meteringexception",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meteringexception",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_meteringexceptionevent" ("area", "correction", "id", "metering_day", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "read_on") VALUES (OLD."area", OLD."correction", OLD."id", OLD."metering_day", OLD."month", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."read_on"); RETURN NULL;',
                    hash="32249ef9e7eefc771fcfaf209da34980f728d40a",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_7aeed",
                    table="tariffs_meteringexception",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meteringexception",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_meteringexceptionevent" ("area", "correction", "id", "metering_day", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "read_on") VALUES (NEW."area", NEW."correction", NEW."id", NEW."metering_day", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."read_on"); RETURN NULL;',
                    hash="767664f94121c28ef9d081590db92870fa4ab2b3",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_aa0c6",
                    table="tariffs_meteringexception",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="meteringexceptionevent",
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
            model_name="meteringexceptionevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.meteringexception",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="option",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_optionevent" ("code", "free_last_months", "id", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (OLD."code", OLD."free_last_months", OLD."id", OLD."mid_term_fee", OLD."name", OLD."name_en", OLD."needs_gas", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."term_months"); RETURN NULL;',
                    hash="0d1ffee14c81d0bc5eecf20329f039f96289a46d",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_7426b",
                    table="tariffs_option",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="option",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_optionevent" ("code", "free_last_months", "id", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (NEW."code", NEW."free_last_months", NEW."id", NEW."mid_term_fee", NEW."name", NEW."name_en", NEW."needs_gas", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."term_months"); RETURN NULL;',
                    hash="278f519b187cba52ece8ddd31d2393d93deb7c63",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_1705e",
                    table="tariffs_option",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="option",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_optionevent" ("code", "free_last_months", "id", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (OLD."code", OLD."free_last_months", OLD."id", OLD."mid_term_fee", OLD."name", OLD."name_en", OLD."needs_gas", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."term_months"); RETURN NULL;',
                    hash="bc44d44e65006c0755e53be30c725f3f62aca912",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_dcf26",
                    table="tariffs_option",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="option",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_optionevent" ("code", "free_last_months", "id", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (NEW."code", NEW."free_last_months", NEW."id", NEW."mid_term_fee", NEW."name", NEW."name_en", NEW."needs_gas", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."term_months"); RETURN NULL;',
                    hash="250305bab3ce2935e8701bf8f1373dd667daf16d",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_52a44",
                    table="tariffs_option",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="optionevent",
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
            model_name="optionevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.option",
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="rider_of",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="riders",
                to="tariffs.plan",
                verbose_name="rider of",
            ),
        ),
        migrations.AddField(
            model_name="certificateevent",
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
            model_name="certificate",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certificates",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="planevent",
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
            model_name="planevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.plan",
            ),
        ),
        migrations.AddField(
            model_name="planevent",
            name="rider_of",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="tariffs.plan",
                verbose_name="rider of",
            ),
        ),
        migrations.AddField(
            model_name="planversion",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="versions",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="planversion",
            name="published_by",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="planversion",
            name="replaces",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="tariffs.planversion",
            ),
        ),
        migrations.AddField(
            model_name="planversionevent",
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
            model_name="planversionevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.planversion",
            ),
        ),
        migrations.AddField(
            model_name="planversionevent",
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
            model_name="planversionevent",
            name="published_by",
            field=models.ForeignKey(
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="planversionevent",
            name="replaces",
            field=models.ForeignKey(
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="tariffs.planversion",
            ),
        ),
        migrations.AddConstraint(
            model_name="policy",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="policy_has_one_row"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (OLD."acknowledgement_days", OLD."cooling_off_days", OLD."due_days", OLD."id", OLD."interest_grace_days", OLD."interest_percent", OLD."interest_year_days", OLD."irregular_period_days", OLD."mass_notice_days", OLD."penalty_factor", OLD."penalty_months", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_end_notice_months", OLD."prompt_notice_days", OLD."retention_years", OLD."second_approver", OLD."tariff_notice_days", OLD."tax_percent", OLD."termination_notice_days", OLD."together_wait_days"); RETURN NULL;',
                    hash="28fe274cf2a584eb323b00b70d627c58c46e1c39",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_2a969",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (NEW."acknowledgement_days", NEW."cooling_off_days", NEW."due_days", NEW."id", NEW."interest_grace_days", NEW."interest_percent", NEW."interest_year_days", NEW."irregular_period_days", NEW."mass_notice_days", NEW."penalty_factor", NEW."penalty_months", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_end_notice_months", NEW."prompt_notice_days", NEW."retention_years", NEW."second_approver", NEW."tariff_notice_days", NEW."tax_percent", NEW."termination_notice_days", NEW."together_wait_days"); RETURN NULL;',
                    hash="f2b0574acf38fe8fed0ce1a2a04d3b8a44648675",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_968cf",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (OLD."acknowledgement_days", OLD."cooling_off_days", OLD."due_days", OLD."id", OLD."interest_grace_days", OLD."interest_percent", OLD."interest_year_days", OLD."irregular_period_days", OLD."mass_notice_days", OLD."penalty_factor", OLD."penalty_months", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_end_notice_months", OLD."prompt_notice_days", OLD."retention_years", OLD."second_approver", OLD."tariff_notice_days", OLD."tax_percent", OLD."termination_notice_days", OLD."together_wait_days"); RETURN NULL;',
                    hash="0c8d1a01c31c203043028295c7252038212fbd46",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_eeeaf",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (NEW."acknowledgement_days", NEW."cooling_off_days", NEW."due_days", NEW."id", NEW."interest_grace_days", NEW."interest_percent", NEW."interest_year_days", NEW."irregular_period_days", NEW."mass_notice_days", NEW."penalty_factor", NEW."penalty_months", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_end_notice_months", NEW."prompt_notice_days", NEW."retention_years", NEW."second_approver", NEW."tariff_notice_days", NEW."tax_percent", NEW."termination_notice_days", NEW."together_wait_days"); RETURN NULL;',
                    hash="d86414878bb6fd3b2d58b3fb0797e62033ff4d5e",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e1eab",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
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
            model_name="policyevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.policy",
            ),
        ),
        migrations.AddField(
            model_name="powermix",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="power_mixes",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="powermixevent",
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
            model_name="powermixevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.powermix",
            ),
        ),
        migrations.AddField(
            model_name="powermixevent",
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
        migrations.AddConstraint(
            model_name="retailer",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="retailer_has_one_row"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "url") VALUES (OLD."address", OLD."debit_account_number", OLD."debit_account_type", OLD."debit_bank", OLD."debit_branch", OLD."debit_consignor_code", OLD."debit_consignor_name", OLD."email", OLD."hours", OLD."id", OLD."invoice_number", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone", OLD."registration", OLD."representative", OLD."url"); RETURN NULL;',
                    hash="77314a12975800283a0ae6484c312a11ff43183e",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_40270",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "url") VALUES (NEW."address", NEW."debit_account_number", NEW."debit_account_type", NEW."debit_bank", NEW."debit_branch", NEW."debit_consignor_code", NEW."debit_consignor_name", NEW."email", NEW."hours", NEW."id", NEW."invoice_number", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone", NEW."registration", NEW."representative", NEW."url"); RETURN NULL;',
                    hash="b82f6ddec800955abb0383de66e4e58b261aba4d",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_6b4fd",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "url") VALUES (OLD."address", OLD."debit_account_number", OLD."debit_account_type", OLD."debit_bank", OLD."debit_branch", OLD."debit_consignor_code", OLD."debit_consignor_name", OLD."email", OLD."hours", OLD."id", OLD."invoice_number", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone", OLD."registration", OLD."representative", OLD."url"); RETURN NULL;',
                    hash="32d912dbdf265e8e6e45af1d64b37878ae8438c1",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_8ce1d",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "url") VALUES (NEW."address", NEW."debit_account_number", NEW."debit_account_type", NEW."debit_bank", NEW."debit_branch", NEW."debit_consignor_code", NEW."debit_consignor_name", NEW."email", NEW."hours", NEW."id", NEW."invoice_number", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."phone", NEW."registration", NEW."representative", NEW."url"); RETURN NULL;',
                    hash="81d51118dda9dc6f503bb5160f4b6378bd46f56a",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_2c241",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="retailerevent",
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
            model_name="retailerevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.retailer",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="subsidy",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_subsidyevent" ("id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (OLD."id", OLD."invented", OLD."month", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."unit"); RETURN NULL;',
                    hash="b99c8096e32a6f7f3d944c6fbd64b5c08e0f5fce",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_474fa",
                    table="tariffs_subsidy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="subsidy",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_subsidyevent" ("id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (NEW."id", NEW."invented", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."unit"); RETURN NULL;',
                    hash="acf2d8faa80abff7edb59b4033b2f4a122a8b354",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_1bc1c",
                    table="tariffs_subsidy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="subsidy",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_subsidyevent" ("id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (OLD."id", OLD."invented", OLD."month", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."unit"); RETURN NULL;',
                    hash="208003e94adb72e458ba699bb2859ad63932ab05",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_3390e",
                    table="tariffs_subsidy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="subsidy",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_subsidyevent" ("id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (NEW."id", NEW."invented", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."unit"); RETURN NULL;',
                    hash="1e866734d29a048ae6ab13849ffe7bad921da96f",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_40a0b",
                    table="tariffs_subsidy",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="subsidyevent",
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
            model_name="subsidyevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.subsidy",
            ),
        ),
        migrations.AddField(
            model_name="wordingchange",
            name="plan",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="wording_changes",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="wordingchange",
            name="published_by",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="wordingchange",
            name="replaces",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="tariffs.wordingchange",
            ),
        ),
        migrations.AddField(
            model_name="wordingchangeevent",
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
            model_name="wordingchangeevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.wordingchange",
            ),
        ),
        migrations.AddField(
            model_name="wordingchangeevent",
            name="plan",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="wordingchangeevent",
            name="published_by",
            field=models.ForeignKey(
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="wordingchangeevent",
            name="replaces",
            field=models.ForeignKey(
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="tariffs.wordingchange",
            ),
        ),
        migrations.AddIndex(
            model_name="adjustmentevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_adj_pgh_cre_f1d794_idx"),
        ),
        migrations.AddIndex(
            model_name="adjustmentevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_adj_pgh_by_154082_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustmentevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6f851d3aff5222d3d903ea3133ae82aba9ecae5b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_8411c",
                    table="tariffs_adjustmentevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="adjustmentunit",
            constraint=models.UniqueConstraint(fields=("adjustment", "month"), name="one_unit_per_month"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustmentunit",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_adjustmentunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (OLD."adjustment_id", OLD."id", OLD."invented", OLD."month", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."unit"); RETURN NULL;',
                    hash="1a425a54912c15d2decdf992f20e0f7e7dbead18",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_57608",
                    table="tariffs_adjustmentunit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustmentunit",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_adjustmentunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (NEW."adjustment_id", NEW."id", NEW."invented", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."unit"); RETURN NULL;',
                    hash="7dad9c3e47e33c08dd5f4a6b674a3c757fd21b14",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_87bdc",
                    table="tariffs_adjustmentunit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustmentunit",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_adjustmentunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (OLD."adjustment_id", OLD."id", OLD."invented", OLD."month", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."unit"); RETURN NULL;',
                    hash="10272c9d93a85c1c120f1d7ff20ba67b3f5f8d72",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_536bd",
                    table="tariffs_adjustmentunit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustmentunit",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_adjustmentunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (NEW."adjustment_id", NEW."id", NEW."invented", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."unit"); RETURN NULL;',
                    hash="18fef28454bd178c47a81d3d8d7045f11d3db4bf",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_19d22",
                    table="tariffs_adjustmentunit",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="adjustmentunitevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_adj_pgh_cre_324a09_idx"),
        ),
        migrations.AddIndex(
            model_name="adjustmentunitevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_adj_pgh_by_7a6215_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustmentunitevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2854c20f9fd09acc154b5b2aa694374070aa4079",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_eb7b8",
                    table="tariffs_adjustmentunitevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="brandevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_bra_pgh_cre_ce8d4e_idx"),
        ),
        migrations.AddIndex(
            model_name="brandevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_bra_pgh_by_27ca01_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="brandevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="99c2d3bb2c66aa3479dc36759084d743decf435f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dcca6",
                    table="tariffs_brandevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="fuelpriceevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_fue_pgh_cre_c2c3fe_idx"),
        ),
        migrations.AddIndex(
            model_name="fuelpriceevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_fue_pgh_by_91cce3_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fuelpriceevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a312ee36367f65929257be39776921bc00e6f568",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_52e3d",
                    table="tariffs_fuelpriceevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="levyevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_lev_pgh_cre_8dac8b_idx"),
        ),
        migrations.AddIndex(
            model_name="levyevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_lev_pgh_by_ccabae_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="levyevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="315aeba23012cd6af2ee884fe0b6080427beea96",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d7852",
                    table="tariffs_levyevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="meteringexceptionevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_met_pgh_cre_e73799_idx"),
        ),
        migrations.AddIndex(
            model_name="meteringexceptionevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_met_pgh_by_af4ba0_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meteringexceptionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bfe63e5d194cb2db698ae4c5bf8a7127d28c2cd5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f83c6",
                    table="tariffs_meteringexceptionevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="optionevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_opt_pgh_cre_6bda91_idx"),
        ),
        migrations.AddIndex(
            model_name="optionevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_opt_pgh_by_c2f23b_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="optionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3110a7078c885eee6b88e452cb15682c46ac4003",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0d0b5",
                    table="tariffs_optionevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plan",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "sources", "year_round") VALUES (OLD."area", OLD."code", OLD."drops", OLD."end_announced_on", OLD."ends_on", OLD."excludes", OLD."id", OLD."known_from", OLD."known_through", OLD."name", OLD."name_en", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."rider_of_id", OLD."sources", OLD."year_round"); RETURN NULL;',
                    hash="7e7f4c80d7b1b223f06deda8bd171d804a41a164",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_a5b75",
                    table="tariffs_plan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plan",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "sources", "year_round") VALUES (NEW."area", NEW."code", NEW."drops", NEW."end_announced_on", NEW."ends_on", NEW."excludes", NEW."id", NEW."known_from", NEW."known_through", NEW."name", NEW."name_en", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."rider_of_id", NEW."sources", NEW."year_round"); RETURN NULL;',
                    hash="41903c121670f719f8467b2a3656ee7db8ae7c62",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_815a7",
                    table="tariffs_plan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plan",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "sources", "year_round") VALUES (OLD."area", OLD."code", OLD."drops", OLD."end_announced_on", OLD."ends_on", OLD."excludes", OLD."id", OLD."known_from", OLD."known_through", OLD."name", OLD."name_en", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."rider_of_id", OLD."sources", OLD."year_round"); RETURN NULL;',
                    hash="9144ade368ce643fab9ccb6c454704896dfd71cb",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_93219",
                    table="tariffs_plan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plan",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "sources", "year_round") VALUES (NEW."area", NEW."code", NEW."drops", NEW."end_announced_on", NEW."ends_on", NEW."excludes", NEW."id", NEW."known_from", NEW."known_through", NEW."name", NEW."name_en", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."rider_of_id", NEW."sources", NEW."year_round"); RETURN NULL;',
                    hash="96342087634f47edc54e247a9bd8ec663eea56b7",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_78157",
                    table="tariffs_plan",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="certificateevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_cer_pgh_cre_f49110_idx"),
        ),
        migrations.AddIndex(
            model_name="certificateevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_cer_pgh_by_149bee_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificateevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="4b245109932af7228b0ec4021c95340b60811d79",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3d751",
                    table="tariffs_certificateevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.UniqueConstraint(
                fields=("reference",),
                name="certificate_counts_once",
                violation_error_message="This certificate is already in the register. Check its number.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_certificateevent" ("bought_on", "fiscal_year", "id", "kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reference", "seller") VALUES (OLD."bought_on", OLD."fiscal_year", OLD."id", OLD."kwh", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."reference", OLD."seller"); RETURN NULL;',
                    hash="63187a881919f070a7547af1e30ea28b1a2de5c1",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_a7a90",
                    table="tariffs_certificate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_certificateevent" ("bought_on", "fiscal_year", "id", "kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reference", "seller") VALUES (NEW."bought_on", NEW."fiscal_year", NEW."id", NEW."kwh", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."reference", NEW."seller"); RETURN NULL;',
                    hash="156ca878a055859f06051c00c2fe17a4f289cbbf",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_68fbb",
                    table="tariffs_certificate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_certificateevent" ("bought_on", "fiscal_year", "id", "kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reference", "seller") VALUES (OLD."bought_on", OLD."fiscal_year", OLD."id", OLD."kwh", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."reference", OLD."seller"); RETURN NULL;',
                    hash="588629c1d09c015822ca525486ea81e851c39d77",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_0a01e",
                    table="tariffs_certificate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_certificateevent" ("bought_on", "fiscal_year", "id", "kwh", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reference", "seller") VALUES (NEW."bought_on", NEW."fiscal_year", NEW."id", NEW."kwh", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."reference", NEW."seller"); RETURN NULL;',
                    hash="44272e079d875c684b3fd1851ea527f7a2e83352",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_2f2ae",
                    table="tariffs_certificate",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="planevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_pla_pgh_cre_ff967e_idx"),
        ),
        migrations.AddIndex(
            model_name="planevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_pla_pgh_by_4cb467_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a1bc5e5bfed38f1aeabfab0443cd2a62dac08b02",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d36fd",
                    table="tariffs_planevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="planversion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "published")), fields=("plan", "effective_on"), name="one_version_per_day"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="published_is_immutable",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.status NOT IN ('draft', 'submitted') AND (to_jsonb(OLD) - '{status,retired_on,withdrawal}'::text[] <> to_jsonb(NEW) - '{status,retired_on,withdrawal}'::text[] OR OLD.retired_on IS NOT NULL))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="5bf0455c5dc561e0755670bdafc2c6389aab7235",
                    operation="UPDATE",
                    pgid="pgtrigger_published_is_immutable_0ad1f",
                    table="tariffs_planversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="published_is_kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.status NOT IN ('draft', 'submitted'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1b1edb7ab9470b1e2b7a3ae58763c42ebec1a4c2",
                    operation="DELETE",
                    pgid="pgtrigger_published_is_kept_b7011",
                    table="tariffs_planversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="status_moves_forward",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE _is_valid_transition BOOLEAN;",
                    func='SELECT CONCAT(OLD."status", \':\', NEW."status") = ANY(\'{draft:submitted,submitted:draft,draft:published,submitted:published,published:withdrawn,published:replaced}\'::text[]) INTO _is_valid_transition; IF (_is_valid_transition IS FALSE AND OLD."status" IS DISTINCT FROM NEW."status") THEN RAISE EXCEPTION \'pgtrigger: Invalid transition of field "status" from "%" to "%" on table %\', OLD."status", NEW."status", TG_TABLE_NAME; ELSE RETURN NEW; END IF;',
                    hash="2958bf0bd1b8787c5d571a70bff67907eb2aefc7",
                    operation="UPDATE",
                    pgid="pgtrigger_status_moves_forward_07a07",
                    table="tariffs_planversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planversionevent" ("adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (OLD."adjustments", OLD."author_ids", OLD."base", OLD."correction", OLD."discounts", OLD."effective_on", OLD."explanation", OLD."fees", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."status", OLD."submitted_at", OLD."tier_proration", OLD."tiers", OLD."withdrawal"); RETURN NULL;',
                    hash="4f39b22d572150e71eadb61248fc7b16dfc7dfa3",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_f136c",
                    table="tariffs_planversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planversionevent" ("adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (NEW."adjustments", NEW."author_ids", NEW."base", NEW."correction", NEW."discounts", NEW."effective_on", NEW."explanation", NEW."fees", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."status", NEW."submitted_at", NEW."tier_proration", NEW."tiers", NEW."withdrawal"); RETURN NULL;',
                    hash="622907e16d6e6320c2f414f3ad92ea16a0ad8edb",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_f49f2",
                    table="tariffs_planversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_planversionevent" ("adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (OLD."adjustments", OLD."author_ids", OLD."base", OLD."correction", OLD."discounts", OLD."effective_on", OLD."explanation", OLD."fees", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."status", OLD."submitted_at", OLD."tier_proration", OLD."tiers", OLD."withdrawal"); RETURN NULL;',
                    hash="17a145ba5fe8efe455dbcf7efbd6053f905424f1",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_e71ce",
                    table="tariffs_planversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_planversionevent" ("adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (NEW."adjustments", NEW."author_ids", NEW."base", NEW."correction", NEW."discounts", NEW."effective_on", NEW."explanation", NEW."fees", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."status", NEW."submitted_at", NEW."tier_proration", NEW."tiers", NEW."withdrawal"); RETURN NULL;',
                    hash="3b177cd2de4d0ad35ea95202ea189350e862979c",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_1cd5c",
                    table="tariffs_planversion",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="planversionevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_pla_pgh_cre_190928_idx"),
        ),
        migrations.AddIndex(
            model_name="planversionevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_pla_pgh_by_826e93_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="da5f371c7bb93ce0f42ba93a81ec9dba0a6dc2f2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_010d5",
                    table="tariffs_planversionevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="policyevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_pol_pgh_cre_e059f1_idx"),
        ),
        migrations.AddIndex(
            model_name="policyevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_pol_pgh_by_f78797_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policyevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="296aa9e5b142988a8371c7a988201aa68e8bb328",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3bd47",
                    table="tariffs_policyevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermix",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="1151d6dd89b8a49a63ad51a146390a7125160caf",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f7d1f",
                    table="tariffs_powermix",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermix",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares") VALUES (OLD."certificates", OLD."co2", OLD."fiscal_year", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."published_on", OLD."shares"); RETURN NULL;',
                    hash="247966bcd03ab043e987fe0f98eda5ac5545eb38",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_8ae07",
                    table="tariffs_powermix",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermix",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares") VALUES (NEW."certificates", NEW."co2", NEW."fiscal_year", NEW."id", NEW."kind", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."published_on", NEW."shares"); RETURN NULL;',
                    hash="7c2f8a6d52ee3285195216cedd770a1b24bec35f",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_58005",
                    table="tariffs_powermix",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermix",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares") VALUES (OLD."certificates", OLD."co2", OLD."fiscal_year", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."published_on", OLD."shares"); RETURN NULL;',
                    hash="9929990900f8a8db0c4b874ea792cfac67178787",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c2f4c",
                    table="tariffs_powermix",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermix",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares") VALUES (NEW."certificates", NEW."co2", NEW."fiscal_year", NEW."id", NEW."kind", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."published_on", NEW."shares"); RETURN NULL;',
                    hash="75e6a2031ba0b43633d25d9758e1bfd0c44d9539",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_85f4b",
                    table="tariffs_powermix",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="powermixevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_pow_pgh_cre_97d66d_idx"),
        ),
        migrations.AddIndex(
            model_name="powermixevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_pow_pgh_by_0e2af0_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermixevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c90f4a86b52caed5ab483af1bcccc38168c93620",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_697df",
                    table="tariffs_powermixevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="retailerevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_ret_pgh_cre_1599e0_idx"),
        ),
        migrations.AddIndex(
            model_name="retailerevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_ret_pgh_by_4e2d79_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailerevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d71c0dc6902c7bd2036ef4c970c7e4e2df4ece20",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2d0a7",
                    table="tariffs_retailerevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="subsidyevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_sub_pgh_cre_058601_idx"),
        ),
        migrations.AddIndex(
            model_name="subsidyevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_sub_pgh_by_0c2e6a_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="subsidyevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9cee6610092aae9635f555e793ee14c5962ec466",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b8304",
                    table="tariffs_subsidyevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="wordingchange",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "published")),
                fields=("plan", "clause", "effective_on"),
                name="one_wording_per_day",
                nulls_distinct=False,
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="published_is_immutable",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.status NOT IN ('draft', 'submitted') AND (to_jsonb(OLD) - '{status,retired_on,withdrawal}'::text[] <> to_jsonb(NEW) - '{status,retired_on,withdrawal}'::text[] OR OLD.retired_on IS NOT NULL))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="38354bdaa080b79b12297f5d95cd53dd74005770",
                    operation="UPDATE",
                    pgid="pgtrigger_published_is_immutable_3727d",
                    table="tariffs_wordingchange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="published_is_kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.status NOT IN ('draft', 'submitted'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="84ddf9fde62f6bad02b173ea36d8f285c576ba0a",
                    operation="DELETE",
                    pgid="pgtrigger_published_is_kept_ecab3",
                    table="tariffs_wordingchange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="status_moves_forward",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE _is_valid_transition BOOLEAN;",
                    func='SELECT CONCAT(OLD."status", \':\', NEW."status") = ANY(\'{draft:submitted,submitted:draft,draft:published,submitted:published,published:withdrawn,published:replaced}\'::text[]) INTO _is_valid_transition; IF (_is_valid_transition IS FALSE AND OLD."status" IS DISTINCT FROM NEW."status") THEN RAISE EXCEPTION \'pgtrigger: Invalid transition of field "status" from "%" to "%" on table %\', OLD."status", NEW."status", TG_TABLE_NAME; ELSE RETURN NEW; END IF;',
                    hash="71f61939516cfdded3a99da75a931766d587a301",
                    operation="UPDATE",
                    pgid="pgtrigger_status_moves_forward_1a048",
                    table="tariffs_wordingchange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_wordingchangeevent" ("author_ids", "clause", "correction", "effective_on", "explanation", "id", "new_text", "old_text", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "withdrawal") VALUES (OLD."author_ids", OLD."clause", OLD."correction", OLD."effective_on", OLD."explanation", OLD."id", OLD."new_text", OLD."old_text", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."status", OLD."submitted_at", OLD."withdrawal"); RETURN NULL;',
                    hash="9b00a6c50c9cc38a6b76bfa1819ce47e85d65f61",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_9e39d",
                    table="tariffs_wordingchange",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_wordingchangeevent" ("author_ids", "clause", "correction", "effective_on", "explanation", "id", "new_text", "old_text", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "withdrawal") VALUES (NEW."author_ids", NEW."clause", NEW."correction", NEW."effective_on", NEW."explanation", NEW."id", NEW."new_text", NEW."old_text", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."status", NEW."submitted_at", NEW."withdrawal"); RETURN NULL;',
                    hash="bf4b6aec01bcdf28f6bbd2351a13492466199ac6",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_743a0",
                    table="tariffs_wordingchange",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_wordingchangeevent" ("author_ids", "clause", "correction", "effective_on", "explanation", "id", "new_text", "old_text", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "withdrawal") VALUES (OLD."author_ids", OLD."clause", OLD."correction", OLD."effective_on", OLD."explanation", OLD."id", OLD."new_text", OLD."old_text", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."status", OLD."submitted_at", OLD."withdrawal"); RETURN NULL;',
                    hash="e698c395b864f5d73cca2dd9637ce1a36e9675fd",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c6176",
                    table="tariffs_wordingchange",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_wordingchangeevent" ("author_ids", "clause", "correction", "effective_on", "explanation", "id", "new_text", "old_text", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "withdrawal") VALUES (NEW."author_ids", NEW."clause", NEW."correction", NEW."effective_on", NEW."explanation", NEW."id", NEW."new_text", NEW."old_text", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."status", NEW."submitted_at", NEW."withdrawal"); RETURN NULL;',
                    hash="ebf0111a689a73032605c663ab010c276e8b9920",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_2f6bc",
                    table="tariffs_wordingchange",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="wordingchangeevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_wor_pgh_cre_7f2549_idx"),
        ),
        migrations.AddIndex(
            model_name="wordingchangeevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_wor_pgh_by_843bd1_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchangeevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a1d86a1bd58c0f05e04a43f2e944354a624ad9a2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3af2b",
                    table="tariffs_wordingchangeevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]

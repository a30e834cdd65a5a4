import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.datetime
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import kenshin.tariffs.models.fields
from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("pghistory", "0007_auto_20250421_0444"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="BlockUnit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("invented", models.BooleanField(default=False, editable=False, verbose_name="invented for the demo")),
                (
                    "month",
                    models.DateField(
                        validators=[kenshin.tariffs.models.fields.validate_month], verbose_name="bill month"
                    ),
                ),
                ("unit", models.DecimalField(decimal_places=2, max_digits=7, verbose_name="yen per minimum charge")),
            ],
            options={
                "verbose_name": "published figure for a minimum charge",
                "verbose_name_plural": "published figures for a minimum charge",
                "ordering": ["-month", "adjustment_id"],
            },
        ),
        migrations.CreateModel(
            name="BlockUnitEvent",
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
                ("unit", models.DecimalField(decimal_places=2, max_digits=7, verbose_name="yen per minimum charge")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LegalPages",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                (
                    "terms_url",
                    models.URLField(
                        blank=True,
                        validators=[django.core.validators.URLValidator(["https", "http"])],
                        verbose_name="web address of the full supply terms",
                    ),
                ),
                (
                    "privacy_url",
                    models.URLField(
                        blank=True,
                        validators=[django.core.validators.URLValidator(["https", "http"])],
                        verbose_name="web address of the privacy policy",
                    ),
                ),
                (
                    "privacy_text",
                    models.TextField(blank=True, max_length=30000, verbose_name="privacy policy in Japanese"),
                ),
                (
                    "privacy_text_en",
                    models.TextField(blank=True, max_length=30000, verbose_name="privacy policy in English"),
                ),
            ],
            options={
                "verbose_name": "terms and privacy pages",
                "verbose_name_plural": "terms and privacy pages",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LegalPagesEvent",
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
                    "terms_url",
                    models.URLField(
                        blank=True,
                        validators=[django.core.validators.URLValidator(["https", "http"])],
                        verbose_name="web address of the full supply terms",
                    ),
                ),
                (
                    "privacy_url",
                    models.URLField(
                        blank=True,
                        validators=[django.core.validators.URLValidator(["https", "http"])],
                        verbose_name="web address of the privacy policy",
                    ),
                ),
                (
                    "privacy_text",
                    models.TextField(blank=True, max_length=30000, verbose_name="privacy policy in Japanese"),
                ),
                (
                    "privacy_text_en",
                    models.TextField(blank=True, max_length=30000, verbose_name="privacy policy in English"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Logo",
            fields=[
                ("digest", models.CharField(max_length=16, primary_key=True, serialize=False)),
                ("png", models.BinaryField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="PlanEndRevision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "was_ends_on",
                    models.DateField(blank=True, null=True, verbose_name="first day out of force, as it was"),
                ),
                ("was_announced_on", models.DateField(blank=True, null=True, verbose_name="end announced on")),
                ("ends_on", models.DateField(blank=True, null=True, verbose_name="first day out of force")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
            ],
            options={
                "verbose_name": "correction of a plan's end",
                "verbose_name_plural": "correction of a plan's end",
                "ordering": ["id"],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="PlanEndRevisionEvent",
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
                    "was_ends_on",
                    models.DateField(blank=True, null=True, verbose_name="first day out of force, as it was"),
                ),
                ("was_announced_on", models.DateField(blank=True, null=True, verbose_name="end announced on")),
                ("ends_on", models.DateField(blank=True, null=True, verbose_name="first day out of force")),
                ("made_on", models.DateField(verbose_name="entered on")),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SpotDay",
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
                ("day", models.DateField(verbose_name="day")),
                ("revision", models.SmallIntegerField(default=0, verbose_name="revision")),
                ("sen", django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(null=True), size=48)),
                ("total", models.IntegerField(null=True)),
            ],
            options={
                "verbose_name": "spot prices",
                "verbose_name_plural": "spot prices",
                "default_permissions": ("view", "add"),
            },
        ),
        migrations.CreateModel(
            name="SpotFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("digest", models.CharField(db_index=True, max_length=64)),
                (
                    "undone_by",
                    models.CharField(blank=True, db_default="", default="", max_length=150, verbose_name="undone by"),
                ),
                (
                    "received_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), verbose_name="received at"
                    ),
                ),
            ],
            options={
                "verbose_name": "file of spot prices",
                "verbose_name_plural": "files of spot prices",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="SpotFileEvent",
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
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("digest", models.CharField(max_length=64)),
                (
                    "undone_by",
                    models.CharField(blank=True, db_default="", default="", max_length=150, verbose_name="undone by"),
                ),
                (
                    "received_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), verbose_name="received at"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="adjustment",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="adjustment",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="adjustment",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="adjustment",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="option",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="option",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="option",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="option",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="plan",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="plan",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="plan",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="plan",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="planversion",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="planversion",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="planversion",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="planversion",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="powermix",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="powermix",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="powermix",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="powermix",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="wordingchange",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="wordingchange",
            name="update_update",
        ),
        migrations.AddField(
            model_name="adjustment",
            name="area",
            field=models.CharField(
                blank=True,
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
                db_default="",
                default="",
                max_length=10,
                verbose_name="area",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="block_per_1000",
            field=models.DecimalField(
                blank=True,
                decimal_places=5,
                max_digits=8,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="yen per minimum charge for each 1,000 yen",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="description",
            field=models.TextField(
                blank=True, db_default="", default="", max_length=1000, verbose_name="description for customers"
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="description_en",
            field=models.TextField(
                blank=True, db_default="", default="", max_length=1000, verbose_name="English description"
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="has_block_figure",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="has a figure of its own for a minimum charge"
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_area",
            field=models.CharField(
                blank=True,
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
                ],
                db_default="",
                default="",
                max_length=10,
                verbose_name="area of the spot price",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_cap",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="cap on the mean (yen per kWh before tax)",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_from_day",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(28)],
                verbose_name="first day of the mean",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_loss_percent",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=4,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="loss (%)",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_lower",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="lower threshold (yen per kWh before tax)",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_months_before",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MaxValueValidator(12)],
                verbose_name="months before the bill month",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_upper",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="upper threshold (yen per kWh before tax)",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="area",
            field=models.CharField(
                blank=True,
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
                db_default="",
                default="",
                max_length=10,
                verbose_name="area",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="block_per_1000",
            field=models.DecimalField(
                blank=True,
                decimal_places=5,
                max_digits=8,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="yen per minimum charge for each 1,000 yen",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="description",
            field=models.TextField(
                blank=True, db_default="", default="", max_length=1000, verbose_name="description for customers"
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="description_en",
            field=models.TextField(
                blank=True, db_default="", default="", max_length=1000, verbose_name="English description"
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="has_block_figure",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="has a figure of its own for a minimum charge"
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_area",
            field=models.CharField(
                blank=True,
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
                ],
                db_default="",
                default="",
                max_length=10,
                verbose_name="area of the spot price",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_cap",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="cap on the mean (yen per kWh before tax)",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_from_day",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(28)],
                verbose_name="first day of the mean",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_loss_percent",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=4,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="loss (%)",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_lower",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="lower threshold (yen per kWh before tax)",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_months_before",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MaxValueValidator(12)],
                verbose_name="months before the bill month",
            ),
        ),
        migrations.AddField(
            model_name="adjustmentevent",
            name="market_upper",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(0)],
                verbose_name="upper threshold (yen per kWh before tax)",
            ),
        ),
        migrations.AddField(
            model_name="option",
            name="earned_by",
            field=models.CharField(
                blank=True,
                choices=[("debit", "The last bill was collected at its first direct debit")],
                db_default="",
                default="",
                max_length=10,
                verbose_name="earned when",
            ),
        ),
        migrations.AddField(
            model_name="option",
            name="ends_after_bills",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(120)],
                verbose_name="number of bills that it lasts",
            ),
        ),
        migrations.AddField(
            model_name="option",
            name="fee_on_leaving",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="the fee is also due when the customer ends the supply"
            ),
        ),
        migrations.AddField(
            model_name="option",
            name="larger_fees",
            field=models.JSONField(
                blank=True, db_default=[], default=list, verbose_name="mid-term fees for larger contracts"
            ),
        ),
        migrations.AddField(
            model_name="optionevent",
            name="earned_by",
            field=models.CharField(
                blank=True,
                choices=[("debit", "The last bill was collected at its first direct debit")],
                db_default="",
                default="",
                max_length=10,
                verbose_name="earned when",
            ),
        ),
        migrations.AddField(
            model_name="optionevent",
            name="ends_after_bills",
            field=models.PositiveSmallIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(120)],
                verbose_name="number of bills that it lasts",
            ),
        ),
        migrations.AddField(
            model_name="optionevent",
            name="fee_on_leaving",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="the fee is also due when the customer ends the supply"
            ),
        ),
        migrations.AddField(
            model_name="optionevent",
            name="larger_fees",
            field=models.JSONField(
                blank=True, db_default=[], default=list, verbose_name="mid-term fees for larger contracts"
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="on_sale",
            field=models.BooleanField(db_default=True, default=True, verbose_name="on sale"),
        ),
        migrations.AddField(
            model_name="plan",
            name="service",
            field=models.CharField(
                choices=[("lighting", "Lighting"), ("power", "Power")],
                db_default="lighting",
                default="lighting",
                max_length=10,
                verbose_name="service",
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="size",
            field=models.CharField(
                choices=[
                    ("amperes", "Contract current (A)"),
                    ("kva", "Contract capacity (kVA)"),
                    ("kw", "Contract power (kW)"),
                    ("demand", "Measured contract power"),
                    ("none", "No size"),
                ],
                db_default="amperes",
                default="amperes",
                max_length=10,
                verbose_name="contract size",
            ),
        ),
        migrations.AddField(
            model_name="planevent",
            name="on_sale",
            field=models.BooleanField(db_default=True, default=True, verbose_name="on sale"),
        ),
        migrations.AddField(
            model_name="planevent",
            name="service",
            field=models.CharField(
                choices=[("lighting", "Lighting"), ("power", "Power")],
                db_default="lighting",
                default="lighting",
                max_length=10,
                verbose_name="service",
            ),
        ),
        migrations.AddField(
            model_name="planevent",
            name="size",
            field=models.CharField(
                choices=[
                    ("amperes", "Contract current (A)"),
                    ("kva", "Contract capacity (kVA)"),
                    ("kw", "Contract power (kW)"),
                    ("demand", "Measured contract power"),
                    ("none", "No size"),
                ],
                db_default="amperes",
                default="amperes",
                max_length=10,
                verbose_name="contract size",
            ),
        ),
        migrations.AddField(
            model_name="planversion",
            name="addons",
            field=models.JSONField(blank=True, db_default={}, default=dict, verbose_name="add-ons"),
        ),
        migrations.AddField(
            model_name="planversion",
            name="figures",
            field=models.JSONField(blank=True, db_default={}, default=dict, verbose_name="other charges"),
        ),
        migrations.AddField(
            model_name="planversion",
            name="proration",
            field=models.CharField(
                choices=[
                    ("period", "By the days of the metering period"),
                    ("calendar", "By the days of the calendar month"),
                    ("thirty", "By 30 days"),
                ],
                db_default="period",
                default="period",
                max_length=10,
                verbose_name="part months",
            ),
        ),
        migrations.AddField(
            model_name="planversion",
            name="starts",
            field=models.CharField(
                choices=[
                    ("on_date", "On its date, for every contract"),
                    ("next_period", "On each contract's first metering day from its date"),
                ],
                db_default="on_date",
                default="on_date",
                max_length=11,
                verbose_name="when it starts",
            ),
        ),
        migrations.AddField(
            model_name="planversionevent",
            name="addons",
            field=models.JSONField(blank=True, db_default={}, default=dict, verbose_name="add-ons"),
        ),
        migrations.AddField(
            model_name="planversionevent",
            name="figures",
            field=models.JSONField(blank=True, db_default={}, default=dict, verbose_name="other charges"),
        ),
        migrations.AddField(
            model_name="planversionevent",
            name="proration",
            field=models.CharField(
                choices=[
                    ("period", "By the days of the metering period"),
                    ("calendar", "By the days of the calendar month"),
                    ("thirty", "By 30 days"),
                ],
                db_default="period",
                default="period",
                max_length=10,
                verbose_name="part months",
            ),
        ),
        migrations.AddField(
            model_name="planversionevent",
            name="starts",
            field=models.CharField(
                choices=[
                    ("on_date", "On its date, for every contract"),
                    ("next_period", "On each contract's first metering day from its date"),
                ],
                db_default="on_date",
                default="on_date",
                max_length=11,
                verbose_name="when it starts",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="daily_kwh_per_kva",
            field=models.PositiveIntegerField(
                db_default=24,
                default=24,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="most usage that is billed (kWh a day for each kVA)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="daily_kwh_per_kw",
            field=models.PositiveIntegerField(
                db_default=48,
                default=48,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="most usage that is billed (kWh a day for each kW)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="daily_kwh_without_size",
            field=models.PositiveIntegerField(
                db_default=1200,
                default=1200,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="most usage that is billed with measured contract power or no size (kWh a day)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="due_day_of_month",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="The first such day once the days to pay have passed. Leave it empty to count the days alone.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(31)],
                verbose_name="day of the month on which bills fall due",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="first_counts_as_previous_month",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="Metering day 1 then takes the levy, subsidy and adjustments of the month before its bill month.",
                verbose_name="a reading on the 1st counts as the month before",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="item_approval_yen",
            field=models.PositiveIntegerField(
                db_default=30000,
                default=30000,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(99999999),
                ],
                verbose_name="one-off items on one bill that need no second person (yen)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="run_stop_percent",
            field=models.PositiveSmallIntegerField(
                db_default=25,
                default=25,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="move in yen per kWh that stops a bill run (percent; 0 for never)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="tax_year_end_month",
            field=models.PositiveSmallIntegerField(
                db_default=3,
                default=3,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(12)],
                verbose_name="last month of the retailer's tax year",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="usual_levy_yen",
            field=models.PositiveIntegerField(
                db_default=10,
                default=10,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of the levy and the subsidy (yen per kWh)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="usual_monthly_yen",
            field=models.PositiveIntegerField(
                db_default=20000,
                default=20000,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of a base or minimum charge (yen a month)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="usual_price_yen",
            field=models.PositiveIntegerField(
                db_default=150,
                default=150,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of an energy price (yen per kWh)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="usual_trade_price_yen",
            field=models.PositiveIntegerField(
                db_default=400000,
                default=400000,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of a trade price (yen)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="usual_unit_yen",
            field=models.PositiveIntegerField(
                db_default=40,
                default=40,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of an adjustment's unit, up or down (yen per kWh)",
            ),
        ),
        migrations.AddField(
            model_name="policy",
            name="warning_days",
            field=models.PositiveSmallIntegerField(
                db_default=7,
                default=7,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(365)],
                verbose_name="least days that a warning gives",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="daily_kwh_per_kva",
            field=models.PositiveIntegerField(
                db_default=24,
                default=24,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="most usage that is billed (kWh a day for each kVA)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="daily_kwh_per_kw",
            field=models.PositiveIntegerField(
                db_default=48,
                default=48,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="most usage that is billed (kWh a day for each kW)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="daily_kwh_without_size",
            field=models.PositiveIntegerField(
                db_default=1200,
                default=1200,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="most usage that is billed with measured contract power or no size (kWh a day)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="due_day_of_month",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="The first such day once the days to pay have passed. Leave it empty to count the days alone.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(31)],
                verbose_name="day of the month on which bills fall due",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="first_counts_as_previous_month",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="Metering day 1 then takes the levy, subsidy and adjustments of the month before its bill month.",
                verbose_name="a reading on the 1st counts as the month before",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="item_approval_yen",
            field=models.PositiveIntegerField(
                db_default=30000,
                default=30000,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(99999999),
                ],
                verbose_name="one-off items on one bill that need no second person (yen)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="run_stop_percent",
            field=models.PositiveSmallIntegerField(
                db_default=25,
                default=25,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="move in yen per kWh that stops a bill run (percent; 0 for never)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="tax_year_end_month",
            field=models.PositiveSmallIntegerField(
                db_default=3,
                default=3,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(12)],
                verbose_name="last month of the retailer's tax year",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="usual_levy_yen",
            field=models.PositiveIntegerField(
                db_default=10,
                default=10,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of the levy and the subsidy (yen per kWh)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="usual_monthly_yen",
            field=models.PositiveIntegerField(
                db_default=20000,
                default=20000,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of a base or minimum charge (yen a month)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="usual_price_yen",
            field=models.PositiveIntegerField(
                db_default=150,
                default=150,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of an energy price (yen per kWh)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="usual_trade_price_yen",
            field=models.PositiveIntegerField(
                db_default=400000,
                default=400000,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of a trade price (yen)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="usual_unit_yen",
            field=models.PositiveIntegerField(
                db_default=40,
                default=40,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(9999999),
                ],
                verbose_name="usual limit of an adjustment's unit, up or down (yen per kWh)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="warning_days",
            field=models.PositiveSmallIntegerField(
                db_default=7,
                default=7,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(365)],
                verbose_name="least days that a warning gives",
            ),
        ),
        migrations.AddField(
            model_name="powermix",
            name="correction",
            field=models.TextField(
                blank=True, db_default="", default="", max_length=2000, verbose_name="why it is a correction"
            ),
        ),
        migrations.AddField(
            model_name="powermix",
            name="withdrawn",
            field=models.BooleanField(db_default=False, default=False, editable=False, verbose_name="Withdrawn"),
        ),
        migrations.AddField(
            model_name="powermixevent",
            name="correction",
            field=models.TextField(
                blank=True, db_default="", default="", max_length=2000, verbose_name="why it is a correction"
            ),
        ),
        migrations.AddField(
            model_name="powermixevent",
            name="withdrawn",
            field=models.BooleanField(db_default=False, default=False, editable=False, verbose_name="Withdrawn"),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_account_holder",
            field=models.CharField(blank=True, max_length=60, verbose_name="account holder"),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_account_number",
            field=models.CharField(
                blank=True,
                max_length=7,
                validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                verbose_name="account number",
            ),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_account_type",
            field=models.CharField(
                blank=True,
                choices=[("1", "Ordinary account"), ("2", "Current account"), ("4", "Savings account"), ("9", "Other")],
                max_length=1,
                verbose_name="account type",
            ),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_bank_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the bank"),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_branch_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the branch"),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_account_holder",
            field=models.CharField(blank=True, max_length=60, verbose_name="account holder"),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_account_number",
            field=models.CharField(
                blank=True,
                max_length=7,
                validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                verbose_name="account number",
            ),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_account_type",
            field=models.CharField(
                blank=True,
                choices=[("1", "Ordinary account"), ("2", "Current account"), ("4", "Savings account"), ("9", "Other")],
                max_length=1,
                verbose_name="account type",
            ),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_bank_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the bank"),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_branch_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the branch"),
        ),
        migrations.AddField(
            model_name="wordingchange",
            name="paragraphs",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="wordingchange",
            name="section",
            field=models.CharField(blank=True, db_default="", default="", editable=False, max_length=30),
        ),
        migrations.AddField(
            model_name="wordingchange",
            name="unaffected_plan_ids",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.BigIntegerField(), blank=True, default=list, editable=False, size=None
            ),
        ),
        migrations.AlterField(
            model_name="planversion",
            name="base",
            field=models.JSONField(blank=True, default=dict, verbose_name="base charge"),
        ),
        migrations.AlterField(
            model_name="planversion",
            name="tiers",
            field=models.JSONField(blank=True, default=list, verbose_name="energy tiers"),
        ),
        migrations.AlterField(
            model_name="planversionevent",
            name="base",
            field=models.JSONField(blank=True, default=dict, verbose_name="base charge"),
        ),
        migrations.AlterField(
            model_name="planversionevent",
            name="tiers",
            field=models.JSONField(blank=True, default=list, verbose_name="energy tiers"),
        ),
        migrations.AlterField(
            model_name="policy",
            name="retention_years",
            field=models.PositiveSmallIntegerField(
                default=10,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(30)],
                verbose_name="years for which a former customer's data is kept",
            ),
        ),
        migrations.AlterField(
            model_name="policyevent",
            name="retention_years",
            field=models.PositiveSmallIntegerField(
                default=10,
                validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(30)],
                verbose_name="years for which a former customer's data is kept",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_adjustmentevent" ("area", "base_price", "block_per_1000", "cap", "coal", "code", "correction", "crude", "description", "description_en", "has_block_figure", "id", "lng", "market_area", "market_cap", "market_from_day", "market_loss_percent", "market_lower", "market_months_before", "market_upper", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."area", OLD."base_price", OLD."block_per_1000", OLD."cap", OLD."coal", OLD."code", OLD."correction", OLD."crude", OLD."description", OLD."description_en", OLD."has_block_figure", OLD."id", OLD."lng", OLD."market_area", OLD."market_cap", OLD."market_from_day", OLD."market_loss_percent", OLD."market_lower", OLD."market_months_before", OLD."market_upper", OLD."name", OLD."name_en", OLD."per_1000", _pgh_attach_context(), NOW(), \'before\', OLD."id"); RETURN NULL;',
                    hash="5eac9d91ff7e6c49d072882bb11eb8d2cfc0735f",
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
                    func='INSERT INTO "tariffs_adjustmentevent" ("area", "base_price", "block_per_1000", "cap", "coal", "code", "correction", "crude", "description", "description_en", "has_block_figure", "id", "lng", "market_area", "market_cap", "market_from_day", "market_loss_percent", "market_lower", "market_months_before", "market_upper", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."area", NEW."base_price", NEW."block_per_1000", NEW."cap", NEW."coal", NEW."code", NEW."correction", NEW."crude", NEW."description", NEW."description_en", NEW."has_block_figure", NEW."id", NEW."lng", NEW."market_area", NEW."market_cap", NEW."market_from_day", NEW."market_loss_percent", NEW."market_lower", NEW."market_months_before", NEW."market_upper", NEW."name", NEW."name_en", NEW."per_1000", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;',
                    hash="fd32ecc00f14750a581f639e02a7920381656b1e",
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
                    func='INSERT INTO "tariffs_adjustmentevent" ("area", "base_price", "block_per_1000", "cap", "coal", "code", "correction", "crude", "description", "description_en", "has_block_figure", "id", "lng", "market_area", "market_cap", "market_from_day", "market_loss_percent", "market_lower", "market_months_before", "market_upper", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."area", OLD."base_price", OLD."block_per_1000", OLD."cap", OLD."coal", OLD."code", OLD."correction", OLD."crude", OLD."description", OLD."description_en", OLD."has_block_figure", OLD."id", OLD."lng", OLD."market_area", OLD."market_cap", OLD."market_from_day", OLD."market_loss_percent", OLD."market_lower", OLD."market_months_before", OLD."market_upper", OLD."name", OLD."name_en", OLD."per_1000", _pgh_attach_context(), NOW(), \'delete\', OLD."id"); RETURN NULL;',
                    hash="c73dfb82848e07776c5cdecb4a9dc7703c5a5d0d",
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
                    func='INSERT INTO "tariffs_adjustmentevent" ("area", "base_price", "block_per_1000", "cap", "coal", "code", "correction", "crude", "description", "description_en", "has_block_figure", "id", "lng", "market_area", "market_cap", "market_from_day", "market_loss_percent", "market_lower", "market_months_before", "market_upper", "name", "name_en", "per_1000", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."area", NEW."base_price", NEW."block_per_1000", NEW."cap", NEW."coal", NEW."code", NEW."correction", NEW."crude", NEW."description", NEW."description_en", NEW."has_block_figure", NEW."id", NEW."lng", NEW."market_area", NEW."market_cap", NEW."market_from_day", NEW."market_loss_percent", NEW."market_lower", NEW."market_months_before", NEW."market_upper", NEW."name", NEW."name_en", NEW."per_1000", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;',
                    hash="f2719ffc6a1a74ddbebb22eca6142fbe1f26a218",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_6e348",
                    table="tariffs_adjustment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="option",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_optionevent" ("code", "earned_by", "ends_after_bills", "fee_on_leaving", "free_last_months", "id", "larger_fees", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (OLD."code", OLD."earned_by", OLD."ends_after_bills", OLD."fee_on_leaving", OLD."free_last_months", OLD."id", OLD."larger_fees", OLD."mid_term_fee", OLD."name", OLD."name_en", OLD."needs_gas", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."term_months"); RETURN NULL;',
                    hash="97af1b2f7caa9803f05f40cd4d70c606b6a476f7",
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
                    func='INSERT INTO "tariffs_optionevent" ("code", "earned_by", "ends_after_bills", "fee_on_leaving", "free_last_months", "id", "larger_fees", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (NEW."code", NEW."earned_by", NEW."ends_after_bills", NEW."fee_on_leaving", NEW."free_last_months", NEW."id", NEW."larger_fees", NEW."mid_term_fee", NEW."name", NEW."name_en", NEW."needs_gas", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."term_months"); RETURN NULL;',
                    hash="12d7fad05dfcd63ae57af96853b140d919e5dac4",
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
                    func='INSERT INTO "tariffs_optionevent" ("code", "earned_by", "ends_after_bills", "fee_on_leaving", "free_last_months", "id", "larger_fees", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (OLD."code", OLD."earned_by", OLD."ends_after_bills", OLD."fee_on_leaving", OLD."free_last_months", OLD."id", OLD."larger_fees", OLD."mid_term_fee", OLD."name", OLD."name_en", OLD."needs_gas", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."term_months"); RETURN NULL;',
                    hash="cfdb3b7be119e18d8a9bca40a71968ef8edbd9b9",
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
                    func='INSERT INTO "tariffs_optionevent" ("code", "earned_by", "ends_after_bills", "fee_on_leaving", "free_last_months", "id", "larger_fees", "mid_term_fee", "name", "name_en", "needs_gas", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "term_months") VALUES (NEW."code", NEW."earned_by", NEW."ends_after_bills", NEW."fee_on_leaving", NEW."free_last_months", NEW."id", NEW."larger_fees", NEW."mid_term_fee", NEW."name", NEW."name_en", NEW."needs_gas", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."term_months"); RETURN NULL;',
                    hash="4f3ce45dd574b33b5d2a8ed3b60481ac104bc8c9",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_52a44",
                    table="tariffs_option",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plan",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "on_sale", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "service", "size", "sources", "year_round") VALUES (OLD."area", OLD."code", OLD."drops", OLD."end_announced_on", OLD."ends_on", OLD."excludes", OLD."id", OLD."known_from", OLD."known_through", OLD."name", OLD."name_en", OLD."on_sale", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."rider_of_id", OLD."service", OLD."size", OLD."sources", OLD."year_round"); RETURN NULL;',
                    hash="847ab336972762d2d2036b831b6eb2c42bbb8bfd",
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
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "on_sale", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "service", "size", "sources", "year_round") VALUES (NEW."area", NEW."code", NEW."drops", NEW."end_announced_on", NEW."ends_on", NEW."excludes", NEW."id", NEW."known_from", NEW."known_through", NEW."name", NEW."name_en", NEW."on_sale", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."rider_of_id", NEW."service", NEW."size", NEW."sources", NEW."year_round"); RETURN NULL;',
                    hash="ff08dc5181cdbf0ef9953416f147d976d2d8a704",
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
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "on_sale", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "service", "size", "sources", "year_round") VALUES (OLD."area", OLD."code", OLD."drops", OLD."end_announced_on", OLD."ends_on", OLD."excludes", OLD."id", OLD."known_from", OLD."known_through", OLD."name", OLD."name_en", OLD."on_sale", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."rider_of_id", OLD."service", OLD."size", OLD."sources", OLD."year_round"); RETURN NULL;',
                    hash="56c6ef4f7379a8d39945fd6b6311100eafd80d08",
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
                    func='INSERT INTO "tariffs_planevent" ("area", "code", "drops", "end_announced_on", "ends_on", "excludes", "id", "known_from", "known_through", "name", "name_en", "on_sale", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_of_id", "service", "size", "sources", "year_round") VALUES (NEW."area", NEW."code", NEW."drops", NEW."end_announced_on", NEW."ends_on", NEW."excludes", NEW."id", NEW."known_from", NEW."known_through", NEW."name", NEW."name_en", NEW."on_sale", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."rider_of_id", NEW."service", NEW."size", NEW."sources", NEW."year_round"); RETURN NULL;',
                    hash="d51b4accd8295621a74487f8612383e26f24ae80",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_78157",
                    table="tariffs_plan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planversion",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planversionevent" ("addons", "adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "figures", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "proration", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "starts", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (OLD."addons", OLD."adjustments", OLD."author_ids", OLD."base", OLD."correction", OLD."discounts", OLD."effective_on", OLD."explanation", OLD."fees", OLD."figures", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."proration", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."starts", OLD."status", OLD."submitted_at", OLD."tier_proration", OLD."tiers", OLD."withdrawal"); RETURN NULL;',
                    hash="bd891e8c4a39467e592b7ef6116137662c96e66b",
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
                    func='INSERT INTO "tariffs_planversionevent" ("addons", "adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "figures", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "proration", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "starts", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (NEW."addons", NEW."adjustments", NEW."author_ids", NEW."base", NEW."correction", NEW."discounts", NEW."effective_on", NEW."explanation", NEW."fees", NEW."figures", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."proration", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."starts", NEW."status", NEW."submitted_at", NEW."tier_proration", NEW."tiers", NEW."withdrawal"); RETURN NULL;',
                    hash="5cc64a335d23973d9674b429b6d218d72eb967ce",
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
                    func='INSERT INTO "tariffs_planversionevent" ("addons", "adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "figures", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "proration", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "starts", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (OLD."addons", OLD."adjustments", OLD."author_ids", OLD."base", OLD."correction", OLD."discounts", OLD."effective_on", OLD."explanation", OLD."fees", OLD."figures", OLD."id", OLD."minimum", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."proration", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."starts", OLD."status", OLD."submitted_at", OLD."tier_proration", OLD."tiers", OLD."withdrawal"); RETURN NULL;',
                    hash="37e51da2c7e1d5f912be92244d3dd969d495fa38",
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
                    func='INSERT INTO "tariffs_planversionevent" ("addons", "adjustments", "author_ids", "base", "correction", "discounts", "effective_on", "explanation", "fees", "figures", "id", "minimum", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "proration", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "starts", "status", "submitted_at", "tier_proration", "tiers", "withdrawal") VALUES (NEW."addons", NEW."adjustments", NEW."author_ids", NEW."base", NEW."correction", NEW."discounts", NEW."effective_on", NEW."explanation", NEW."fees", NEW."figures", NEW."id", NEW."minimum", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."proration", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."starts", NEW."status", NEW."submitted_at", NEW."tier_proration", NEW."tiers", NEW."withdrawal"); RETURN NULL;',
                    hash="1c96c721edb0b6e93bcfe1691aac8aa15b5e2fad",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_1cd5c",
                    table="tariffs_planversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "daily_kwh_per_kva", "daily_kwh_per_kw", "daily_kwh_without_size", "due_day_of_month", "due_days", "first_counts_as_previous_month", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "run_stop_percent", "second_approver", "tariff_notice_days", "tax_percent", "tax_year_end_month", "termination_notice_days", "together_wait_days", "usual_levy_yen", "usual_monthly_yen", "usual_price_yen", "usual_trade_price_yen", "usual_unit_yen", "warning_days") VALUES (OLD."acknowledgement_days", OLD."cooling_off_days", OLD."daily_kwh_per_kva", OLD."daily_kwh_per_kw", OLD."daily_kwh_without_size", OLD."due_day_of_month", OLD."due_days", OLD."first_counts_as_previous_month", OLD."id", OLD."interest_grace_days", OLD."interest_percent", OLD."interest_year_days", OLD."irregular_period_days", OLD."item_approval_yen", OLD."mass_notice_days", OLD."penalty_factor", OLD."penalty_months", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_end_notice_months", OLD."prompt_notice_days", OLD."retention_years", OLD."run_stop_percent", OLD."second_approver", OLD."tariff_notice_days", OLD."tax_percent", OLD."tax_year_end_month", OLD."termination_notice_days", OLD."together_wait_days", OLD."usual_levy_yen", OLD."usual_monthly_yen", OLD."usual_price_yen", OLD."usual_trade_price_yen", OLD."usual_unit_yen", OLD."warning_days"); RETURN NULL;',
                    hash="9e9a168842d6f88963b94f1ab0ec28bbc1f51a34",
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
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "daily_kwh_per_kva", "daily_kwh_per_kw", "daily_kwh_without_size", "due_day_of_month", "due_days", "first_counts_as_previous_month", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "run_stop_percent", "second_approver", "tariff_notice_days", "tax_percent", "tax_year_end_month", "termination_notice_days", "together_wait_days", "usual_levy_yen", "usual_monthly_yen", "usual_price_yen", "usual_trade_price_yen", "usual_unit_yen", "warning_days") VALUES (NEW."acknowledgement_days", NEW."cooling_off_days", NEW."daily_kwh_per_kva", NEW."daily_kwh_per_kw", NEW."daily_kwh_without_size", NEW."due_day_of_month", NEW."due_days", NEW."first_counts_as_previous_month", NEW."id", NEW."interest_grace_days", NEW."interest_percent", NEW."interest_year_days", NEW."irregular_period_days", NEW."item_approval_yen", NEW."mass_notice_days", NEW."penalty_factor", NEW."penalty_months", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_end_notice_months", NEW."prompt_notice_days", NEW."retention_years", NEW."run_stop_percent", NEW."second_approver", NEW."tariff_notice_days", NEW."tax_percent", NEW."tax_year_end_month", NEW."termination_notice_days", NEW."together_wait_days", NEW."usual_levy_yen", NEW."usual_monthly_yen", NEW."usual_price_yen", NEW."usual_trade_price_yen", NEW."usual_unit_yen", NEW."warning_days"); RETURN NULL;',
                    hash="af548379e957445c1ff73393a0fcd32e2d5ea765",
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
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "daily_kwh_per_kva", "daily_kwh_per_kw", "daily_kwh_without_size", "due_day_of_month", "due_days", "first_counts_as_previous_month", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "run_stop_percent", "second_approver", "tariff_notice_days", "tax_percent", "tax_year_end_month", "termination_notice_days", "together_wait_days", "usual_levy_yen", "usual_monthly_yen", "usual_price_yen", "usual_trade_price_yen", "usual_unit_yen", "warning_days") VALUES (OLD."acknowledgement_days", OLD."cooling_off_days", OLD."daily_kwh_per_kva", OLD."daily_kwh_per_kw", OLD."daily_kwh_without_size", OLD."due_day_of_month", OLD."due_days", OLD."first_counts_as_previous_month", OLD."id", OLD."interest_grace_days", OLD."interest_percent", OLD."interest_year_days", OLD."irregular_period_days", OLD."item_approval_yen", OLD."mass_notice_days", OLD."penalty_factor", OLD."penalty_months", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_end_notice_months", OLD."prompt_notice_days", OLD."retention_years", OLD."run_stop_percent", OLD."second_approver", OLD."tariff_notice_days", OLD."tax_percent", OLD."tax_year_end_month", OLD."termination_notice_days", OLD."together_wait_days", OLD."usual_levy_yen", OLD."usual_monthly_yen", OLD."usual_price_yen", OLD."usual_trade_price_yen", OLD."usual_unit_yen", OLD."warning_days"); RETURN NULL;',
                    hash="5dc4eeb59b068cd39fa712da2626c58301cc4081",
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
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "daily_kwh_per_kva", "daily_kwh_per_kw", "daily_kwh_without_size", "due_day_of_month", "due_days", "first_counts_as_previous_month", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "run_stop_percent", "second_approver", "tariff_notice_days", "tax_percent", "tax_year_end_month", "termination_notice_days", "together_wait_days", "usual_levy_yen", "usual_monthly_yen", "usual_price_yen", "usual_trade_price_yen", "usual_unit_yen", "warning_days") VALUES (NEW."acknowledgement_days", NEW."cooling_off_days", NEW."daily_kwh_per_kva", NEW."daily_kwh_per_kw", NEW."daily_kwh_without_size", NEW."due_day_of_month", NEW."due_days", NEW."first_counts_as_previous_month", NEW."id", NEW."interest_grace_days", NEW."interest_percent", NEW."interest_year_days", NEW."irregular_period_days", NEW."item_approval_yen", NEW."mass_notice_days", NEW."penalty_factor", NEW."penalty_months", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_end_notice_months", NEW."prompt_notice_days", NEW."retention_years", NEW."run_stop_percent", NEW."second_approver", NEW."tariff_notice_days", NEW."tax_percent", NEW."tax_year_end_month", NEW."termination_notice_days", NEW."together_wait_days", NEW."usual_levy_yen", NEW."usual_monthly_yen", NEW."usual_price_yen", NEW."usual_trade_price_yen", NEW."usual_unit_yen", NEW."warning_days"); RETURN NULL;',
                    hash="2145dcbfc378dd37775915c2f427aa0f3f3acea2",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e1eab",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powermix",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "correction", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares", "withdrawn") VALUES (OLD."certificates", OLD."co2", OLD."correction", OLD."fiscal_year", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."published_on", OLD."shares", OLD."withdrawn"); RETURN NULL;',
                    hash="a7eff3e6e0b412a623a115dbdbd4a2d2a685df44",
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
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "correction", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares", "withdrawn") VALUES (NEW."certificates", NEW."co2", NEW."correction", NEW."fiscal_year", NEW."id", NEW."kind", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."published_on", NEW."shares", NEW."withdrawn"); RETURN NULL;',
                    hash="2a87cf9137542343f6844ef3700333ad8099e4c4",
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
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "correction", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares", "withdrawn") VALUES (OLD."certificates", OLD."co2", OLD."correction", OLD."fiscal_year", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."published_on", OLD."shares", OLD."withdrawn"); RETURN NULL;',
                    hash="e9977be411c9093c9b76fc35e12228aa48335185",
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
                    func='INSERT INTO "tariffs_powermixevent" ("certificates", "co2", "correction", "fiscal_year", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_on", "shares", "withdrawn") VALUES (NEW."certificates", NEW."co2", NEW."correction", NEW."fiscal_year", NEW."id", NEW."kind", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."published_on", NEW."shares", NEW."withdrawn"); RETURN NULL;',
                    hash="7d456c1be07e76653b1d04ec8b417bafa12ecac6",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_85f4b",
                    table="tariffs_powermix",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (OLD."address", OLD."debit_account_number", OLD."debit_account_type", OLD."debit_bank", OLD."debit_branch", OLD."debit_consignor_code", OLD."debit_consignor_name", OLD."email", OLD."hours", OLD."id", OLD."invoice_number", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone", OLD."registration", OLD."representative", OLD."transfer_account_holder", OLD."transfer_account_number", OLD."transfer_account_type", OLD."transfer_bank_name", OLD."transfer_branch_name", OLD."url"); RETURN NULL;',
                    hash="abaf61b38f69b1458170e807869f726e57359502",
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
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (NEW."address", NEW."debit_account_number", NEW."debit_account_type", NEW."debit_bank", NEW."debit_branch", NEW."debit_consignor_code", NEW."debit_consignor_name", NEW."email", NEW."hours", NEW."id", NEW."invoice_number", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone", NEW."registration", NEW."representative", NEW."transfer_account_holder", NEW."transfer_account_number", NEW."transfer_account_type", NEW."transfer_bank_name", NEW."transfer_branch_name", NEW."url"); RETURN NULL;',
                    hash="6edf75738bf7e196bedb6d58229dafb09a1dad46",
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
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (OLD."address", OLD."debit_account_number", OLD."debit_account_type", OLD."debit_bank", OLD."debit_branch", OLD."debit_consignor_code", OLD."debit_consignor_name", OLD."email", OLD."hours", OLD."id", OLD."invoice_number", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone", OLD."registration", OLD."representative", OLD."transfer_account_holder", OLD."transfer_account_number", OLD."transfer_account_type", OLD."transfer_bank_name", OLD."transfer_branch_name", OLD."url"); RETURN NULL;',
                    hash="031692bfff5e0baba9d36aaa9e7bf0aa8ba36c86",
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
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (NEW."address", NEW."debit_account_number", NEW."debit_account_type", NEW."debit_bank", NEW."debit_branch", NEW."debit_consignor_code", NEW."debit_consignor_name", NEW."email", NEW."hours", NEW."id", NEW."invoice_number", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."phone", NEW."registration", NEW."representative", NEW."transfer_account_holder", NEW."transfer_account_number", NEW."transfer_account_type", NEW."transfer_bank_name", NEW."transfer_branch_name", NEW."url"); RETURN NULL;',
                    hash="30c1ce9fe1a51f24fde13ce394266be1771c4391",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_2c241",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="wordingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."author_ids" IS DISTINCT FROM (NEW."author_ids") OR OLD."clause" IS DISTINCT FROM (NEW."clause") OR OLD."correction" IS DISTINCT FROM (NEW."correction") OR OLD."effective_on" IS DISTINCT FROM (NEW."effective_on") OR OLD."explanation" IS DISTINCT FROM (NEW."explanation") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."new_text" IS DISTINCT FROM (NEW."new_text") OR OLD."old_text" IS DISTINCT FROM (NEW."old_text") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."published_by_id" IS DISTINCT FROM (NEW."published_by_id") OR OLD."published_on" IS DISTINCT FROM (NEW."published_on") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."replaces_id" IS DISTINCT FROM (NEW."replaces_id") OR OLD."retired_on" IS DISTINCT FROM (NEW."retired_on") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."submitted_at" IS DISTINCT FROM (NEW."submitted_at") OR OLD."withdrawal" IS DISTINCT FROM (NEW."withdrawal"))',
                    func='INSERT INTO "tariffs_wordingchangeevent" ("author_ids", "clause", "correction", "effective_on", "explanation", "id", "new_text", "old_text", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "withdrawal") VALUES (OLD."author_ids", OLD."clause", OLD."correction", OLD."effective_on", OLD."explanation", OLD."id", OLD."new_text", OLD."old_text", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."published_by_id", OLD."published_on", OLD."reason", OLD."replaces_id", OLD."retired_on", OLD."status", OLD."submitted_at", OLD."withdrawal"); RETURN NULL;',
                    hash="54edadb65cc5c93c1ecb3c010ebaebaf28436407",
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
                    condition='WHEN (OLD."author_ids" IS DISTINCT FROM (NEW."author_ids") OR OLD."clause" IS DISTINCT FROM (NEW."clause") OR OLD."correction" IS DISTINCT FROM (NEW."correction") OR OLD."effective_on" IS DISTINCT FROM (NEW."effective_on") OR OLD."explanation" IS DISTINCT FROM (NEW."explanation") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."new_text" IS DISTINCT FROM (NEW."new_text") OR OLD."old_text" IS DISTINCT FROM (NEW."old_text") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."published_by_id" IS DISTINCT FROM (NEW."published_by_id") OR OLD."published_on" IS DISTINCT FROM (NEW."published_on") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."replaces_id" IS DISTINCT FROM (NEW."replaces_id") OR OLD."retired_on" IS DISTINCT FROM (NEW."retired_on") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."submitted_at" IS DISTINCT FROM (NEW."submitted_at") OR OLD."withdrawal" IS DISTINCT FROM (NEW."withdrawal"))',
                    func='INSERT INTO "tariffs_wordingchangeevent" ("author_ids", "clause", "correction", "effective_on", "explanation", "id", "new_text", "old_text", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "published_by_id", "published_on", "reason", "replaces_id", "retired_on", "status", "submitted_at", "withdrawal") VALUES (NEW."author_ids", NEW."clause", NEW."correction", NEW."effective_on", NEW."explanation", NEW."id", NEW."new_text", NEW."old_text", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."published_by_id", NEW."published_on", NEW."reason", NEW."replaces_id", NEW."retired_on", NEW."status", NEW."submitted_at", NEW."withdrawal"); RETURN NULL;',
                    hash="d7add57b3e7de1ea5056efa2eecb75c6ce313c1f",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_743a0",
                    table="tariffs_wordingchange",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="blockunit",
            name="adjustment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="block_units",
                to="tariffs.adjustment",
                verbose_name="adjustment",
            ),
        ),
        migrations.AddField(
            model_name="blockunitevent",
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
            model_name="blockunitevent",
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
            model_name="blockunitevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.blockunit",
            ),
        ),
        migrations.AddConstraint(
            model_name="legalpages",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="legalpages_has_one_row"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="legalpages",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_legalpagesevent" ("id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "privacy_text", "privacy_text_en", "privacy_url", "terms_url") VALUES (OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."privacy_text", OLD."privacy_text_en", OLD."privacy_url", OLD."terms_url"); RETURN NULL;',
                    hash="071049619e9e87c05fe8493556e9d5640db8c989",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_132c3",
                    table="tariffs_legalpages",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="legalpages",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_legalpagesevent" ("id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "privacy_text", "privacy_text_en", "privacy_url", "terms_url") VALUES (NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."privacy_text", NEW."privacy_text_en", NEW."privacy_url", NEW."terms_url"); RETURN NULL;',
                    hash="825220c1d0e509fddf4193499193ca4d7a2f166a",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_27d8f",
                    table="tariffs_legalpages",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="legalpages",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_legalpagesevent" ("id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "privacy_text", "privacy_text_en", "privacy_url", "terms_url") VALUES (OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."privacy_text", OLD."privacy_text_en", OLD."privacy_url", OLD."terms_url"); RETURN NULL;',
                    hash="9ee3f6d225a07a08810ad984fc9480146352d833",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c6ee2",
                    table="tariffs_legalpages",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="legalpages",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_legalpagesevent" ("id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "privacy_text", "privacy_text_en", "privacy_url", "terms_url") VALUES (NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."privacy_text", NEW."privacy_text_en", NEW."privacy_url", NEW."terms_url"); RETURN NULL;',
                    hash="5aa0294d5043055b2516e8a58b8ec55680ca26e2",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_4ea3f",
                    table="tariffs_legalpages",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="legalpagesevent",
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
            model_name="legalpagesevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.legalpages",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="logo",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f3b19cd0b4376dd9727940daf1443aea1eaa86fd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_53326",
                    table="tariffs_logo",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="planendrevision",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="end_revisions",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        migrations.AddField(
            model_name="planendrevisionevent",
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
            model_name="planendrevisionevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.planendrevision",
            ),
        ),
        migrations.AddField(
            model_name="planendrevisionevent",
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
            model_name="spotday",
            name="source",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="tariffs.spotfile",
                verbose_name="source",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotfile",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="019118809f1f2947111af87af9ea2dc0c4a24d33",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f6494",
                    table="tariffs_spotfile",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotfile",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_spotfileevent" ("digest", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "received_at", "undone_by") VALUES (OLD."digest", OLD."id", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."received_at", OLD."undone_by"); RETURN NULL;',
                    hash="a9ee6adda7ac39c99273e11b811ab091ec5fb5d5",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_d9a90",
                    table="tariffs_spotfile",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotfile",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_spotfileevent" ("digest", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "received_at", "undone_by") VALUES (NEW."digest", NEW."id", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."received_at", NEW."undone_by"); RETURN NULL;',
                    hash="97ce86a3a84718aec5d0a40bcf154c334e1bbb5e",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_36e76",
                    table="tariffs_spotfile",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotfile",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_spotfileevent" ("digest", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "received_at", "undone_by") VALUES (OLD."digest", OLD."id", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."received_at", OLD."undone_by"); RETURN NULL;',
                    hash="d193e35e0d17299caeebb3696966de52e1e46e37",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_2200c",
                    table="tariffs_spotfile",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotfile",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_spotfileevent" ("digest", "id", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "received_at", "undone_by") VALUES (NEW."digest", NEW."id", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."received_at", NEW."undone_by"); RETURN NULL;',
                    hash="2ab298e086644024ef4e3c93ee845e6557b9d326",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_962c0",
                    table="tariffs_spotfile",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="spotfileevent",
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
            model_name="spotfileevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="tariffs.spotfile",
            ),
        ),
        migrations.AddConstraint(
            model_name="blockunit",
            constraint=models.UniqueConstraint(fields=("adjustment", "month"), name="one_block_unit_per_month"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blockunit",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_blockunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (OLD."adjustment_id", OLD."id", OLD."invented", OLD."month", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."unit"); RETURN NULL;',
                    hash="d3589197c8586f69e183b1e9540d775864385ece",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_ddae9",
                    table="tariffs_blockunit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blockunit",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_blockunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (NEW."adjustment_id", NEW."id", NEW."invented", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."unit"); RETURN NULL;',
                    hash="40a8fd951c343a9573ca99d6c484ab98456cca2f",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_82577",
                    table="tariffs_blockunit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blockunit",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_blockunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (OLD."adjustment_id", OLD."id", OLD."invented", OLD."month", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."unit"); RETURN NULL;',
                    hash="1f6c2c31afa3e53b7ce95ab28ec9fdce155ae8ef",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c6059",
                    table="tariffs_blockunit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blockunit",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_blockunitevent" ("adjustment_id", "id", "invented", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit") VALUES (NEW."adjustment_id", NEW."id", NEW."invented", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."unit"); RETURN NULL;',
                    hash="a14d6011d7be3351e6efcfa8b1246b90a2633dc7",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_8447e",
                    table="tariffs_blockunit",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="blockunitevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_blo_pgh_cre_c5e1df_idx"),
        ),
        migrations.AddIndex(
            model_name="blockunitevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_blo_pgh_by_3f987e_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blockunitevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="83fdf98f3f5694f274f8f147cb08688e2aaa90ef",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_7bc49",
                    table="tariffs_blockunitevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="legalpagesevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_leg_pgh_cre_a1d005_idx"),
        ),
        migrations.AddIndex(
            model_name="legalpagesevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_leg_pgh_by_60facb_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="legalpagesevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2215ae118627fd35e48fe311b8a2960686efd89b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_656f0",
                    table="tariffs_legalpagesevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planendrevision",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5cfb104b917b12cce8f00cce1fce20028e0c9b23",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_96dde",
                    table="tariffs_planendrevision",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planendrevision",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planendrevisionevent" ("ends_on", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reason", "was_announced_on", "was_ends_on") VALUES (OLD."ends_on", OLD."id", OLD."made_on", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_id", OLD."reason", OLD."was_announced_on", OLD."was_ends_on"); RETURN NULL;',
                    hash="0a500ce4c00414e16982139af68bab7ed196775c",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_38f35",
                    table="tariffs_planendrevision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planendrevision",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_planendrevisionevent" ("ends_on", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reason", "was_announced_on", "was_ends_on") VALUES (NEW."ends_on", NEW."id", NEW."made_on", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_id", NEW."reason", NEW."was_announced_on", NEW."was_ends_on"); RETURN NULL;',
                    hash="f370520e371051ad30ac41a75862e8ba58248dc7",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_9be79",
                    table="tariffs_planendrevision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planendrevision",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_planendrevisionevent" ("ends_on", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reason", "was_announced_on", "was_ends_on") VALUES (OLD."ends_on", OLD."id", OLD."made_on", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_id", OLD."reason", OLD."was_announced_on", OLD."was_ends_on"); RETURN NULL;',
                    hash="634a78339fd47e053ca603a253a6e9182df601d5",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_27f87",
                    table="tariffs_planendrevision",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planendrevision",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_planendrevisionevent" ("ends_on", "id", "made_on", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_id", "reason", "was_announced_on", "was_ends_on") VALUES (NEW."ends_on", NEW."id", NEW."made_on", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_id", NEW."reason", NEW."was_announced_on", NEW."was_ends_on"); RETURN NULL;',
                    hash="a9d51eb0530fc24e8b80ef5edce22d1601aa304a",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_6fb4d",
                    table="tariffs_planendrevision",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="planendrevisionevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_pla_pgh_cre_224754_idx"),
        ),
        migrations.AddIndex(
            model_name="planendrevisionevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_pla_pgh_by_0a9de3_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="planendrevisionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="35d4628bf6b1990cc0f1d9401bcd5139b2d2fe09",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_9f477",
                    table="tariffs_planendrevisionevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="spotday",
            constraint=models.UniqueConstraint(fields=("area", "day", "revision"), name="one_spot_day_per_revision"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotday",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="18ffd17236154b0cbeca20bc4985720d4747d2f4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_433f2",
                    table="tariffs_spotday",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="spotfileevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="tariffs_spo_pgh_cre_4962b5_idx"),
        ),
        migrations.AddIndex(
            model_name="spotfileevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="tariffs_spo_pgh_by_5b0d8b_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="spotfileevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="8b03015096cfb65f0b7c8ff0e1dd709ed4bea11d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_978d7",
                    table="tariffs_spotfileevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]

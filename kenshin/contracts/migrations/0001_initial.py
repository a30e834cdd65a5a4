import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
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
                ("kana", models.CharField(blank=True, db_default="", max_length=100, verbose_name="name in kana")),
                ("email", models.EmailField(blank=True, db_default="", max_length=254, verbose_name="email")),
                ("phone", models.CharField(blank=True, db_default="", max_length=20, verbose_name="telephone")),
                (
                    "address",
                    models.CharField(
                        blank=True,
                        db_default="",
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
                ("kana", models.CharField(blank=True, db_default="", max_length=100, verbose_name="name in kana")),
                ("email", models.EmailField(blank=True, db_default="", max_length=254, verbose_name="email")),
                ("phone", models.CharField(blank=True, db_default="", max_length=20, verbose_name="telephone")),
                (
                    "address",
                    models.CharField(
                        blank=True,
                        db_default="",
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
                ("together", models.BooleanField(db_default=False, default=False, verbose_name="collected together")),
                ("replaced_at", models.DateTimeField(null=True)),
            ],
            options={
                "verbose_name": "contract terms",
                "verbose_name_plural": "contract terms",
            },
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
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."fixed_day" IS DISTINCT FROM (NEW."fixed_day") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."phone" IS DISTINCT FROM (NEW."phone"))',
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."address", OLD."electronic_consent", OLD."email", OLD."fixed_day", OLD."id", OLD."kana", OLD."language", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone"); RETURN NULL;',
                    hash="3211a10a9509dc7b352a65e51a7fee6c176a640b",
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
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."fixed_day" IS DISTINCT FROM (NEW."fixed_day") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."phone" IS DISTINCT FROM (NEW."phone"))',
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (NEW."address", NEW."electronic_consent", NEW."email", NEW."fixed_day", NEW."id", NEW."kana", NEW."language", NEW."name", NEW."number", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone"); RETURN NULL;',
                    hash="b8f473671d682433d2f59183e93a3bb4f0b3d6a4",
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
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."address", OLD."electronic_consent", OLD."email", OLD."fixed_day", OLD."id", OLD."kana", OLD."language", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone"); RETURN NULL;',
                    hash="5da100194d0e96123b030ae9ddb30c94bd5df0e9",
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
    ]

import uuid

import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
        ("pghistory", "0007_auto_20250421_0444"),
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
        migrations.AddField(
            model_name="linkrequest",
            name="bill",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="link_requests", to="billing.bill"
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
            model_name="slip",
            name="bill",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="slips", to="billing.bill"
            ),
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

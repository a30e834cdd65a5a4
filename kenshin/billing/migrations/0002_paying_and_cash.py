import django.core.serializers.json
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0002_paying_and_cash"),
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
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
            name="moved_on",
            field=models.DateField(null=True),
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
                ],
                max_length=12,
                verbose_name="kind",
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
                    models.Value(0),
                ),
                name="entry_balances",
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
        migrations.AddIndex(
            model_name="oneoffitem",
            index=models.Index(condition=models.Q(("status", "waiting")), fields=["id"], name="item_to_approve"),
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
    ]

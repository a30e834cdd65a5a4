import django.db.models.deletion
import django.db.models.expressions
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
    ]

    operations = [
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
            model_name="chunk",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="chunks", to="billing.run"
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
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.UniqueConstraint(fields=("contract", "month"), name="one_hold_per_period"),
        ),
    ]

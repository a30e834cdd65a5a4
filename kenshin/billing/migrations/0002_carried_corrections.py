import django.db.models.deletion
import django.db.models.expressions
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
    ]

    operations = [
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
        migrations.RemoveConstraint(
            model_name="entry",
            name="entry_balances",
        ),
        migrations.AddField(
            model_name="entry",
            name="charges",
            field=models.IntegerField(db_default=0, verbose_name="charges for collecting"),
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
                    models.Value(0),
                ),
                name="entry_balances",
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
        # Release 1 restated nothing when it carried a correction. A recheck does so, in the open month.
        migrations.RunSQL(
            """
            INSERT INTO billing_recheck (cause, month, contract_ids)
            SELECT '', month, array_agg(DISTINCT contract_id) FROM billing_correction WHERE status = 'carried'
            GROUP BY month, contract_id / 500
            """,
            migrations.RunSQL.noop,
        ),
    ]

import django.db.models.deletion
import django.db.models.expressions
import django.db.models.lookups
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0002_initial"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="impact",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="impacts", to="tariffs.planversion"
            ),
        ),
        migrations.AddField(
            model_name="impactchunk",
            name="impact",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="chunks", to="billing.impact"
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
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (OLD."bill_id", OLD."description", OLD."id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reference", OLD."released_on"); RETURN NULL;',
                    hash="8c77b57f7de44a2f3f378e63c891ddaf05c721b0",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_ad5c5",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (NEW."bill_id", NEW."description", NEW."id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reference", NEW."released_on"); RETURN NULL;',
                    hash="9f86085e07c9e0d067cedb07d38db9f51edd9fc6",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_bda6f",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (OLD."bill_id", OLD."description", OLD."id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reference", OLD."released_on"); RETURN NULL;',
                    hash="eb5f1bb85168d8d72626eeba48c316d56f0f76e0",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_fb499",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="construction",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_constructionevent" ("bill_id", "description", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "released_on") VALUES (NEW."bill_id", NEW."description", NEW."id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reference", NEW."released_on"); RETURN NULL;',
                    hash="35a1039f527ea3850f5ca03d1701fbf33473e775",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_944ee",
                    table="billing_construction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="constructionevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="89a8858849bb7ad5b9a179b57a2d399cb90094a7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_9b498",
                    table="billing_constructionevent",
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

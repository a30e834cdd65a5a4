import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0006_going_live"),
        ("contracts", "0004_brought_over"),
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
        migrations.CreateModel(
            name="DepositMove",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("brought", "Deposit from the earlier system"),
                            ("taken", "Deposit received"),
                            ("applied", "Deposit applied to bills"),
                            ("settled", "Deposit applied at the end of the contract"),
                            ("put_back", "Put back in the deposit after a correction"),
                            ("refunded", "Deposit refunded"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("moved_on", models.DateField(verbose_name="date")),
                ("reference", models.CharField(blank=True, max_length=150, verbose_name="reference")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("undone_on", models.DateField(null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150, verbose_name="undone by")),
                ("undoing", models.TextField(blank=True, verbose_name="why it was undone")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deposit_moves",
                        to="contracts.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "payment",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deposit_moves",
                        to="billing.payment",
                        verbose_name="payment",
                    ),
                ),
            ],
            options={
                "verbose_name": "change in a deposit",
                "verbose_name_plural": "changes in deposits",
                "permissions": [
                    ("take_deposit", "Can take a deposit"),
                    ("apply_deposit", "Can apply a deposit to bills"),
                    ("refund_deposit", "Can refund a deposit"),
                ],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="DepositMoveEvent",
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
                            ("brought", "Deposit from the earlier system"),
                            ("taken", "Deposit received"),
                            ("applied", "Deposit applied to bills"),
                            ("settled", "Deposit applied at the end of the contract"),
                            ("put_back", "Put back in the deposit after a correction"),
                            ("refunded", "Deposit refunded"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("amount", models.IntegerField(verbose_name="amount")),
                ("moved_on", models.DateField(verbose_name="date")),
                ("reference", models.CharField(blank=True, max_length=150, verbose_name="reference")),
                ("by", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("undone_on", models.DateField(null=True, verbose_name="undone on")),
                ("undone_by", models.CharField(blank=True, max_length=150, verbose_name="undone by")),
                ("undoing", models.TextField(blank=True, verbose_name="why it was undone")),
                (
                    "customer",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="contracts.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "payment",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="billing.payment",
                        verbose_name="payment",
                    ),
                ),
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
                        to="billing.depositmove",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="depositmove",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reference", ""), _negated=True), fields=("reference",), name="one_deposit_move"
            ),
        ),
        migrations.AddConstraint(
            model_name="depositmove",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("amount__gt", 0), ("kind__in", ["brought", "taken", "put_back"])),
                    models.Q(("amount__lt", 0), ("kind__in", ["applied", "settled", "refunded"])),
                    _connector="OR",
                ),
                name="deposit_move_has_its_sign",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4e765afbea6fbbfbe46aec3ab30745cbcd541105",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_3a5bf",
                    table="billing_depositmove",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (OLD."amount", OLD."by", OLD."customer_id", OLD."id", OLD."kind", OLD."moved_on", OLD."payment_id", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."reference", OLD."undoing", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="81ef7018a058fa383f6fa2eccb4902842cdd2b1e",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_43547",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (NEW."amount", NEW."by", NEW."customer_id", NEW."id", NEW."kind", NEW."moved_on", NEW."payment_id", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."reference", NEW."undoing", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="6ecdb818b6e663130626422bb7a35c599c194c0e",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_50bd8",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (OLD."amount", OLD."by", OLD."customer_id", OLD."id", OLD."kind", OLD."moved_on", OLD."payment_id", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."reference", OLD."undoing", OLD."undone_by", OLD."undone_on"); RETURN NULL;',
                    hash="c74d73ed1efb634bc493c8475193c94d5fcfd4f3",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_d0c47",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmove",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_depositmoveevent" ("amount", "by", "customer_id", "id", "kind", "moved_on", "payment_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "reference", "undoing", "undone_by", "undone_on") VALUES (NEW."amount", NEW."by", NEW."customer_id", NEW."id", NEW."kind", NEW."moved_on", NEW."payment_id", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."reference", NEW."undoing", NEW."undone_by", NEW."undone_on"); RETURN NULL;',
                    hash="7a8b43503655133493fef4d468718ac09ad88040",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_be167",
                    table="billing_depositmove",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="depositmoveevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_dep_pgh_cre_fa643c_idx"),
        ),
        migrations.AddIndex(
            model_name="depositmoveevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_dep_pgh_by_722a95_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depositmoveevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="31212d4760b004698a0e81d3abb19f986ce6c09f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5114d",
                    table="billing_depositmoveevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]

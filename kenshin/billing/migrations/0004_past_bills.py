import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import kenshin.common.references


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0003_restate_carried"),
        ("contracts", "0003_read_addresses"),
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
        migrations.CreateModel(
            name="PastBillFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("imported_on", models.DateField(verbose_name="imported on")),
            ],
            options={
                "verbose_name": "file of past bills",
                "verbose_name_plural": "files of past bills",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="PastBill",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(db_collation="C", max_length=100, verbose_name="bill number")),
                ("month", models.DateField(verbose_name="bill month")),
                ("start_on", models.DateField(null=True, verbose_name="from")),
                ("end_on", models.DateField(null=True)),
                ("kwh", models.IntegerField(verbose_name="kWh")),
                ("total", models.IntegerField(verbose_name="total")),
                ("levy", models.IntegerField(null=True, verbose_name="renewable energy levy")),
                (
                    "peak_kw",
                    models.DecimalField(decimal_places=3, max_digits=7, null=True, verbose_name="maximum demand (kW)"),
                ),
                ("unpaid", models.IntegerField(db_default=0, default=0, verbose_name="unpaid when brought over")),
                ("due_on", models.DateField(null=True, verbose_name="due on")),
                (
                    "bill",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="past_bill",
                        to="billing.bill",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="past_bills",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="past_bills",
                        to="billing.pastbillfile",
                    ),
                ),
            ],
            options={
                "verbose_name": "past bill",
                "verbose_name_plural": "past bills",
                "default_permissions": ("view", "change", "delete"),
            },
        ),
        migrations.CreateModel(
            name="PastBillEvent",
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
                ("reference", models.CharField(db_collation="C", max_length=100, verbose_name="bill number")),
                ("month", models.DateField(verbose_name="bill month")),
                ("start_on", models.DateField(null=True, verbose_name="from")),
                ("end_on", models.DateField(null=True)),
                ("kwh", models.IntegerField(verbose_name="kWh")),
                ("total", models.IntegerField(verbose_name="total")),
                ("levy", models.IntegerField(null=True, verbose_name="renewable energy levy")),
                (
                    "peak_kw",
                    models.DecimalField(decimal_places=3, max_digits=7, null=True, verbose_name="maximum demand (kW)"),
                ),
                ("unpaid", models.IntegerField(db_default=0, default=0, verbose_name="unpaid when brought over")),
                ("due_on", models.DateField(null=True, verbose_name="due on")),
                (
                    "contract",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="contracts.contract",
                        verbose_name="contract",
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
                        to="billing.pastbill",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [
                    models.Index(fields=["pgh_created_at", "pgh_id"], name="billing_pas_pgh_cre_837d1f_idx"),
                    models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="billing_pas_pgh_by_48e757_idx"),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbillevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="294f34f186fc0be088e670d020339c2c080df63b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_78321",
                    table="billing_pastbillevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="pastbill",
            index=models.Index(fields=["contract", "month"], name="past_bill_of_contract"),
        ),
        migrations.AddIndex(
            model_name="pastbill",
            index=models.Index(
                condition=models.Q(("peak_kw__isnull", False)), fields=["contract", "month"], name="past_peak"
            ),
        ),
        migrations.AddConstraint(
            model_name="pastbill",
            constraint=models.UniqueConstraint(
                kenshin.common.references.ReferenceKey("reference"), name="past_bill_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="pastbill",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("unpaid", 0),
                    models.Q(("due_on__isnull", False), ("unpaid__gt", 0), ("unpaid__lte", models.F("total"))),
                    _connector="OR",
                ),
                name="unpaid_is_part_of_total",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbill",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."due_on" IS DISTINCT FROM (NEW."due_on") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kwh" IS DISTINCT FROM (NEW."kwh") OR OLD."levy" IS DISTINCT FROM (NEW."levy") OR OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."peak_kw" IS DISTINCT FROM (NEW."peak_kw") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."total" IS DISTINCT FROM (NEW."total") OR OLD."unpaid" IS DISTINCT FROM (NEW."unpaid"))',
                    func='INSERT INTO "billing_pastbillevent" ("contract_id", "due_on", "end_on", "id", "kwh", "levy", "month", "peak_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "start_on", "total", "unpaid") VALUES (OLD."contract_id", OLD."due_on", OLD."end_on", OLD."id", OLD."kwh", OLD."levy", OLD."month", OLD."peak_kw", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reference", OLD."start_on", OLD."total", OLD."unpaid"); RETURN NULL;',
                    hash="44c3140a283f95e7150248768e14e6a75e1cc8c9",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_8702c",
                    table="billing_pastbill",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbill",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."due_on" IS DISTINCT FROM (NEW."due_on") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kwh" IS DISTINCT FROM (NEW."kwh") OR OLD."levy" IS DISTINCT FROM (NEW."levy") OR OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."peak_kw" IS DISTINCT FROM (NEW."peak_kw") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."total" IS DISTINCT FROM (NEW."total") OR OLD."unpaid" IS DISTINCT FROM (NEW."unpaid"))',
                    func='INSERT INTO "billing_pastbillevent" ("contract_id", "due_on", "end_on", "id", "kwh", "levy", "month", "peak_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "start_on", "total", "unpaid") VALUES (NEW."contract_id", NEW."due_on", NEW."end_on", NEW."id", NEW."kwh", NEW."levy", NEW."month", NEW."peak_kw", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reference", NEW."start_on", NEW."total", NEW."unpaid"); RETURN NULL;',
                    hash="14ee47bdb1011fae083caac251cddd0e83dfb052",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_45fb6",
                    table="billing_pastbill",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pastbill",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "billing_pastbillevent" ("contract_id", "due_on", "end_on", "id", "kwh", "levy", "month", "peak_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "start_on", "total", "unpaid") VALUES (OLD."contract_id", OLD."due_on", OLD."end_on", OLD."id", OLD."kwh", OLD."levy", OLD."month", OLD."peak_kw", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reference", OLD."start_on", OLD."total", OLD."unpaid"); RETURN NULL;',
                    hash="1753b687606e785a8e658764a7b07853fad4d2b3",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_c97fd",
                    table="billing_pastbill",
                    when="AFTER",
                ),
            ),
        ),
    ]

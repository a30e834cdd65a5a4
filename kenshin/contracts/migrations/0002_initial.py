import django.contrib.postgres.constraints
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="terms",
            name="plan",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="terms",
                to="tariffs.plan",
                verbose_name="plan",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customerevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="32864532ecd788fe199081c4aa975b39f8536e69",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4c04c",
                    table="contracts_customerevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="pendingitem",
            index=models.Index(
                condition=models.Q(("bill_number", "")), fields=["contract"], name="item_not_yet_billed"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="billed_item_is_final",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"bill_number\" = ''))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ce6063e160419d7f4ec040a65b8f1602ad880477",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_billed_item_is_final_d6922",
                    table="contracts_pendingitem",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "charge_from", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (OLD."amount", OLD."bill_number", OLD."charge_from", OLD."contract_id", OLD."id", OLD."kind", OLD."label", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."taxable"); RETURN NULL;',
                    hash="0d55fb168e4f30d04d61f104fd83e48ad0ededc8",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_9108f",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "charge_from", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (NEW."amount", NEW."bill_number", NEW."charge_from", NEW."contract_id", NEW."id", NEW."kind", NEW."label", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."taxable"); RETURN NULL;',
                    hash="013ab4fafcc4afda77c3209ca1ed10143ca063d2",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_6b1a9",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "charge_from", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (OLD."amount", OLD."bill_number", OLD."charge_from", OLD."contract_id", OLD."id", OLD."kind", OLD."label", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."taxable"); RETURN NULL;',
                    hash="10748415d685d106acabefe241499e35d49e8973",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_525b2",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitem",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_pendingitemevent" ("amount", "bill_number", "charge_from", "contract_id", "id", "kind", "label", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "taxable") VALUES (NEW."amount", NEW."bill_number", NEW."charge_from", NEW."contract_id", NEW."id", NEW."kind", NEW."label", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."taxable"); RETURN NULL;',
                    hash="49087b21e2d99cbf7a3546725c420cdbe37dfe07",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_91d25",
                    table="contracts_pendingitem",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pendingitemevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="296fc793e7412a77b49a40acdada5cb01a69934f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_fa534",
                    table="contracts_pendingitemevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6cccaf328a0534143cb2761d5f164e2247f189df",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_1465d",
                    table="contracts_contractevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            "supply_point",
                            "supply_point",
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            "start_on",
                            "end_on",
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="one_contract_per_supply_point",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("bill_from__gte", models.F("start_on"))), name="billed_after_start"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("metering_day__range", (1, 31))), name="metering_day_exists"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8755c25a76226ef86ed378409993532c2baf93e8",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_7fece",
                    table="contracts_contract",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_contractevent" ("address", "area", "bill_from", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises", "start_on", "supply_point_id", "wiring") VALUES (OLD."address", OLD."area", OLD."bill_from", OLD."customer_id", OLD."end_on", OLD."entered_on", OLD."frequency", OLD."id", OLD."metering_day", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."premises", OLD."start_on", OLD."supply_point_id", OLD."wiring"); RETURN NULL;',
                    hash="6518f815bc6110290681dfec5d49b847568db91f",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_47076",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_contractevent" ("address", "area", "bill_from", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises", "start_on", "supply_point_id", "wiring") VALUES (NEW."address", NEW."area", NEW."bill_from", NEW."customer_id", NEW."end_on", NEW."entered_on", NEW."frequency", NEW."id", NEW."metering_day", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."premises", NEW."start_on", NEW."supply_point_id", NEW."wiring"); RETURN NULL;',
                    hash="ae4f9e97059128f5d66434a7f07c6b41b67b7a79",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_3acc9",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_contractevent" ("address", "area", "bill_from", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises", "start_on", "supply_point_id", "wiring") VALUES (OLD."address", OLD."area", OLD."bill_from", OLD."customer_id", OLD."end_on", OLD."entered_on", OLD."frequency", OLD."id", OLD."metering_day", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."premises", OLD."start_on", OLD."supply_point_id", OLD."wiring"); RETURN NULL;',
                    hash="afb14bfbfe706bee3df82cb2652e9d39b9be1601",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_6ed57",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                condition=models.Q(("replaced_at", None)),
                expressions=[
                    (
                        models.Func(
                            "contract",
                            "contract",
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            "start_on",
                            "end_on",
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="one_terms_per_day",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="terms",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8df068093054b8c8c9852d982348f46b8f690494",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_6efa0",
                    table="contracts_terms",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="terms",
            trigger=pgtrigger.compiler.Trigger(
                name="only_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."together" IS DISTINCT FROM (NEW."together"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="106300aa520065b2ea4e48628a035ad9edfc4f2c",
                    operation="UPDATE",
                    pgid="pgtrigger_only_replaced_d3d58",
                    table="contracts_terms",
                    when="BEFORE",
                ),
            ),
        ),
    ]

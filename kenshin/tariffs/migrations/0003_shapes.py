import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0002_paying_and_correcting"),
    ]

    operations = [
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
    ]

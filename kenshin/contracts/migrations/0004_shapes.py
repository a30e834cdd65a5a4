import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0003_read_addresses"),
    ]

    operations = [
        pgtrigger.migrations.RemoveTrigger(
            model_name="application",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="application",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="application",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="application",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="terms",
            name="only_replaced",
        ),
        migrations.AddField(
            model_name="application",
            name="capacity",
            field=models.DecimalField(
                db_default=0, decimal_places=1, default=0, max_digits=3, verbose_name="kVA or kW"
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="capacity",
            field=models.DecimalField(
                db_default=0, decimal_places=1, default=0, max_digits=3, verbose_name="kVA or kW"
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="capacity",
            field=models.DecimalField(
                db_default=0, decimal_places=1, default=0, max_digits=3, verbose_name="kVA or kW"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."agent_id" IS DISTINCT FROM (NEW."agent_id") OR OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."billing_address" IS DISTINCT FROM (NEW."billing_address") OR OLD."billing_name" IS DISTINCT FROM (NEW."billing_name") OR OLD."billing_postcode" IS DISTINCT FROM (NEW."billing_postcode") OR OLD."capacity" IS DISTINCT FROM (NEW."capacity") OR OLD."channel" IS DISTINCT FROM (NEW."channel") OR OLD."consents_to_matters" IS DISTINCT FROM (NEW."consents_to_matters") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."decided_by" IS DISTINCT FROM (NEW."decided_by") OR OLD."decided_on" IS DISTINCT FROM (NEW."decided_on") OR OLD."document_on" IS DISTINCT FROM (NEW."document_on") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."entered_by_id" IS DISTINCT FROM (NEW."entered_by_id") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."gas" IS DISTINCT FROM (NEW."gas") OR OLD."gives_up_discounts" IS DISTINCT FROM (NEW."gives_up_discounts") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."matters_id" IS DISTINCT FROM (NEW."matters_id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."postcode" IS DISTINCT FROM (NEW."postcode") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."received_on" IS DISTINCT FROM (NEW."received_on") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."supply_point" IS DISTINCT FROM (NEW."supply_point") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring") OR OLD."year_round" IS DISTINCT FROM (NEW."year_round"))',
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "billing_address", "billing_name", "billing_postcode", "capacity", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "postcode", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (OLD."address", OLD."agent_id", OLD."amperes", OLD."bank_account_id", OLD."billing_address", OLD."billing_name", OLD."billing_postcode", OLD."capacity", OLD."channel", OLD."consents_to_matters", OLD."contract_id", OLD."customer_id", OLD."decided_by", OLD."decided_on", OLD."document_on", OLD."electronic_consent", OLD."email", OLD."entered_by_id", OLD."erased_on", OLD."frequency", OLD."gas", OLD."gives_up_discounts", OLD."id", OLD."kana", OLD."language", OLD."matters_id", OLD."metering_day", OLD."name", OLD."options", OLD."paper", OLD."payment_method", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone", OLD."plan_id", OLD."postcode", OLD."premises", OLD."reason", OLD."received_on", OLD."start_on", OLD."status", OLD."supply_point", OLD."wiring", OLD."year_round"); RETURN NULL;',
                    hash="f15243c7c4762e73aafcb868d8771f46208d566c",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_e8f01",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."agent_id" IS DISTINCT FROM (NEW."agent_id") OR OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."billing_address" IS DISTINCT FROM (NEW."billing_address") OR OLD."billing_name" IS DISTINCT FROM (NEW."billing_name") OR OLD."billing_postcode" IS DISTINCT FROM (NEW."billing_postcode") OR OLD."capacity" IS DISTINCT FROM (NEW."capacity") OR OLD."channel" IS DISTINCT FROM (NEW."channel") OR OLD."consents_to_matters" IS DISTINCT FROM (NEW."consents_to_matters") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."decided_by" IS DISTINCT FROM (NEW."decided_by") OR OLD."decided_on" IS DISTINCT FROM (NEW."decided_on") OR OLD."document_on" IS DISTINCT FROM (NEW."document_on") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."entered_by_id" IS DISTINCT FROM (NEW."entered_by_id") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."gas" IS DISTINCT FROM (NEW."gas") OR OLD."gives_up_discounts" IS DISTINCT FROM (NEW."gives_up_discounts") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."matters_id" IS DISTINCT FROM (NEW."matters_id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."postcode" IS DISTINCT FROM (NEW."postcode") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."received_on" IS DISTINCT FROM (NEW."received_on") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."status" IS DISTINCT FROM (NEW."status") OR OLD."supply_point" IS DISTINCT FROM (NEW."supply_point") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring") OR OLD."year_round" IS DISTINCT FROM (NEW."year_round"))',
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "billing_address", "billing_name", "billing_postcode", "capacity", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "postcode", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (NEW."address", NEW."agent_id", NEW."amperes", NEW."bank_account_id", NEW."billing_address", NEW."billing_name", NEW."billing_postcode", NEW."capacity", NEW."channel", NEW."consents_to_matters", NEW."contract_id", NEW."customer_id", NEW."decided_by", NEW."decided_on", NEW."document_on", NEW."electronic_consent", NEW."email", NEW."entered_by_id", NEW."erased_on", NEW."frequency", NEW."gas", NEW."gives_up_discounts", NEW."id", NEW."kana", NEW."language", NEW."matters_id", NEW."metering_day", NEW."name", NEW."options", NEW."paper", NEW."payment_method", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone", NEW."plan_id", NEW."postcode", NEW."premises", NEW."reason", NEW."received_on", NEW."start_on", NEW."status", NEW."supply_point", NEW."wiring", NEW."year_round"); RETURN NULL;',
                    hash="ef5f37f1d3162795659958e95496bcd905f48581",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_71ceb",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "billing_address", "billing_name", "billing_postcode", "capacity", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "postcode", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (OLD."address", OLD."agent_id", OLD."amperes", OLD."bank_account_id", OLD."billing_address", OLD."billing_name", OLD."billing_postcode", OLD."capacity", OLD."channel", OLD."consents_to_matters", OLD."contract_id", OLD."customer_id", OLD."decided_by", OLD."decided_on", OLD."document_on", OLD."electronic_consent", OLD."email", OLD."entered_by_id", OLD."erased_on", OLD."frequency", OLD."gas", OLD."gives_up_discounts", OLD."id", OLD."kana", OLD."language", OLD."matters_id", OLD."metering_day", OLD."name", OLD."options", OLD."paper", OLD."payment_method", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone", OLD."plan_id", OLD."postcode", OLD."premises", OLD."reason", OLD."received_on", OLD."start_on", OLD."status", OLD."supply_point", OLD."wiring", OLD."year_round"); RETURN NULL;',
                    hash="ddd0b72630198506f5d18fc363a763d6c609cdf4",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_9f208",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_applicationevent" ("address", "agent_id", "amperes", "bank_account_id", "billing_address", "billing_name", "billing_postcode", "capacity", "channel", "consents_to_matters", "contract_id", "customer_id", "decided_by", "decided_on", "document_on", "electronic_consent", "email", "entered_by_id", "erased_on", "frequency", "gas", "gives_up_discounts", "id", "kana", "language", "matters_id", "metering_day", "name", "options", "paper", "payment_method", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "plan_id", "postcode", "premises", "reason", "received_on", "start_on", "status", "supply_point", "wiring", "year_round") VALUES (NEW."address", NEW."agent_id", NEW."amperes", NEW."bank_account_id", NEW."billing_address", NEW."billing_name", NEW."billing_postcode", NEW."capacity", NEW."channel", NEW."consents_to_matters", NEW."contract_id", NEW."customer_id", NEW."decided_by", NEW."decided_on", NEW."document_on", NEW."electronic_consent", NEW."email", NEW."entered_by_id", NEW."erased_on", NEW."frequency", NEW."gas", NEW."gives_up_discounts", NEW."id", NEW."kana", NEW."language", NEW."matters_id", NEW."metering_day", NEW."name", NEW."options", NEW."paper", NEW."payment_method", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."phone", NEW."plan_id", NEW."postcode", NEW."premises", NEW."reason", NEW."received_on", NEW."start_on", NEW."status", NEW."supply_point", NEW."wiring", NEW."year_round"); RETURN NULL;',
                    hash="fde072e95d5fdbb18248f50728f422833da5a03b",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e3479",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="terms",
            trigger=pgtrigger.compiler.Trigger(
                name="only_replaced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."amperes" IS DISTINCT FROM (NEW."amperes") OR OLD."bank_account_id" IS DISTINCT FROM (NEW."bank_account_id") OR OLD."capacity" IS DISTINCT FROM (NEW."capacity") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."gas" IS DISTINCT FROM (NEW."gas") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."options" IS DISTINCT FROM (NEW."options") OR OLD."paper" IS DISTINCT FROM (NEW."paper") OR OLD."payment_method" IS DISTINCT FROM (NEW."payment_method") OR OLD."plan_id" IS DISTINCT FROM (NEW."plan_id") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."together" IS DISTINCT FROM (NEW."together"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="d4a2d2a141683996b838030f96fc2a0aa63cebd6",
                    operation="UPDATE",
                    pgid="pgtrigger_only_replaced_d3d58",
                    table="contracts_terms",
                    when="BEFORE",
                ),
            ),
        ),
    ]

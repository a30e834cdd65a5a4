import django.core.validators
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("tariffs", "0001_initial"),
    ]

    operations = [
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="policy",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="retailer",
            name="insert_insert",
        ),
        migrations.AddField(
            model_name="policy",
            name="item_approval_yen",
            field=models.PositiveIntegerField(
                db_default=30000,
                default=30000,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(99999999),
                ],
                verbose_name="one-off items on one bill that need no second person (yen)",
            ),
        ),
        migrations.AddField(
            model_name="policyevent",
            name="item_approval_yen",
            field=models.PositiveIntegerField(
                db_default=30000,
                default=30000,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(99999999),
                ],
                verbose_name="one-off items on one bill that need no second person (yen)",
            ),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_account_holder",
            field=models.CharField(blank=True, max_length=60, verbose_name="account holder"),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_account_number",
            field=models.CharField(
                blank=True,
                max_length=7,
                validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                verbose_name="account number",
            ),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_account_type",
            field=models.CharField(
                blank=True,
                choices=[("1", "Ordinary account"), ("2", "Current account"), ("4", "Savings account"), ("9", "Other")],
                max_length=1,
                verbose_name="account type",
            ),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_bank_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the bank"),
        ),
        migrations.AddField(
            model_name="retailer",
            name="transfer_branch_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the branch"),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_account_holder",
            field=models.CharField(blank=True, max_length=60, verbose_name="account holder"),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_account_number",
            field=models.CharField(
                blank=True,
                max_length=7,
                validators=[django.core.validators.RegexValidator("\\A[0-9]{7}\\Z", "Enter exactly 7 digits.")],
                verbose_name="account number",
            ),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_account_type",
            field=models.CharField(
                blank=True,
                choices=[("1", "Ordinary account"), ("2", "Current account"), ("4", "Savings account"), ("9", "Other")],
                max_length=1,
                verbose_name="account type",
            ),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_bank_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the bank"),
        ),
        migrations.AddField(
            model_name="retailerevent",
            name="transfer_branch_name",
            field=models.CharField(blank=True, max_length=40, verbose_name="name of the branch"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (OLD."acknowledgement_days", OLD."cooling_off_days", OLD."due_days", OLD."id", OLD."interest_grace_days", OLD."interest_percent", OLD."interest_year_days", OLD."irregular_period_days", OLD."item_approval_yen", OLD."mass_notice_days", OLD."penalty_factor", OLD."penalty_months", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."plan_end_notice_months", OLD."prompt_notice_days", OLD."retention_years", OLD."second_approver", OLD."tariff_notice_days", OLD."tax_percent", OLD."termination_notice_days", OLD."together_wait_days"); RETURN NULL;',
                    hash="44451dc2a01b5214c6b6b1d9db9373652087689d",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_2a969",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (NEW."acknowledgement_days", NEW."cooling_off_days", NEW."due_days", NEW."id", NEW."interest_grace_days", NEW."interest_percent", NEW."interest_year_days", NEW."irregular_period_days", NEW."item_approval_yen", NEW."mass_notice_days", NEW."penalty_factor", NEW."penalty_months", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."plan_end_notice_months", NEW."prompt_notice_days", NEW."retention_years", NEW."second_approver", NEW."tariff_notice_days", NEW."tax_percent", NEW."termination_notice_days", NEW."together_wait_days"); RETURN NULL;',
                    hash="10fff8ae99150071324630a23c6c2e844829aedd",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_968cf",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (OLD."acknowledgement_days", OLD."cooling_off_days", OLD."due_days", OLD."id", OLD."interest_grace_days", OLD."interest_percent", OLD."interest_year_days", OLD."irregular_period_days", OLD."item_approval_yen", OLD."mass_notice_days", OLD."penalty_factor", OLD."penalty_months", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."plan_end_notice_months", OLD."prompt_notice_days", OLD."retention_years", OLD."second_approver", OLD."tariff_notice_days", OLD."tax_percent", OLD."termination_notice_days", OLD."together_wait_days"); RETURN NULL;',
                    hash="67058d0fc6977025dc9a55a1d8592f77cfe910ac",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_eeeaf",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_policyevent" ("acknowledgement_days", "cooling_off_days", "due_days", "id", "interest_grace_days", "interest_percent", "interest_year_days", "irregular_period_days", "item_approval_yen", "mass_notice_days", "penalty_factor", "penalty_months", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "plan_end_notice_months", "prompt_notice_days", "retention_years", "second_approver", "tariff_notice_days", "tax_percent", "termination_notice_days", "together_wait_days") VALUES (NEW."acknowledgement_days", NEW."cooling_off_days", NEW."due_days", NEW."id", NEW."interest_grace_days", NEW."interest_percent", NEW."interest_year_days", NEW."irregular_period_days", NEW."item_approval_yen", NEW."mass_notice_days", NEW."penalty_factor", NEW."penalty_months", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."plan_end_notice_months", NEW."prompt_notice_days", NEW."retention_years", NEW."second_approver", NEW."tariff_notice_days", NEW."tax_percent", NEW."termination_notice_days", NEW."together_wait_days"); RETURN NULL;',
                    hash="32a991a411f960dd04961f09c2b498c86c854df1",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_e1eab",
                    table="tariffs_policy",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (OLD."address", OLD."debit_account_number", OLD."debit_account_type", OLD."debit_bank", OLD."debit_branch", OLD."debit_consignor_code", OLD."debit_consignor_name", OLD."email", OLD."hours", OLD."id", OLD."invoice_number", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone", OLD."registration", OLD."representative", OLD."transfer_account_holder", OLD."transfer_account_number", OLD."transfer_account_type", OLD."transfer_bank_name", OLD."transfer_branch_name", OLD."url"); RETURN NULL;',
                    hash="abaf61b38f69b1458170e807869f726e57359502",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_40270",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (NEW."address", NEW."debit_account_number", NEW."debit_account_type", NEW."debit_bank", NEW."debit_branch", NEW."debit_consignor_code", NEW."debit_consignor_name", NEW."email", NEW."hours", NEW."id", NEW."invoice_number", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone", NEW."registration", NEW."representative", NEW."transfer_account_holder", NEW."transfer_account_number", NEW."transfer_account_type", NEW."transfer_bank_name", NEW."transfer_branch_name", NEW."url"); RETURN NULL;',
                    hash="6edf75738bf7e196bedb6d58229dafb09a1dad46",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_6b4fd",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (OLD."address", OLD."debit_account_number", OLD."debit_account_type", OLD."debit_bank", OLD."debit_branch", OLD."debit_consignor_code", OLD."debit_consignor_name", OLD."email", OLD."hours", OLD."id", OLD."invoice_number", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone", OLD."registration", OLD."representative", OLD."transfer_account_holder", OLD."transfer_account_number", OLD."transfer_account_type", OLD."transfer_bank_name", OLD."transfer_branch_name", OLD."url"); RETURN NULL;',
                    hash="031692bfff5e0baba9d36aaa9e7bf0aa8ba36c86",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_8ce1d",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="retailer",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "tariffs_retailerevent" ("address", "debit_account_number", "debit_account_type", "debit_bank", "debit_branch", "debit_consignor_code", "debit_consignor_name", "email", "hours", "id", "invoice_number", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "registration", "representative", "transfer_account_holder", "transfer_account_number", "transfer_account_type", "transfer_bank_name", "transfer_branch_name", "url") VALUES (NEW."address", NEW."debit_account_number", NEW."debit_account_type", NEW."debit_bank", NEW."debit_branch", NEW."debit_consignor_code", NEW."debit_consignor_name", NEW."email", NEW."hours", NEW."id", NEW."invoice_number", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."phone", NEW."registration", NEW."representative", NEW."transfer_account_holder", NEW."transfer_account_number", NEW."transfer_account_type", NEW."transfer_bank_name", NEW."transfer_branch_name", NEW."url"); RETURN NULL;',
                    hash="30c1ce9fe1a51f24fde13ce394266be1771c4391",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_2c241",
                    table="tariffs_retailer",
                    when="AFTER",
                ),
            ),
        ),
    ]

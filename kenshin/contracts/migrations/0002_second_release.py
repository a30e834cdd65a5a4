import django.contrib.postgres.fields
import django.contrib.postgres.indexes
import django.contrib.postgres.search
import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.text
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("contracts", "0001_initial"),
        ("pghistory", "0007_auto_20250421_0444"),
    ]

    operations = [
        migrations.CreateModel(
            name="DocumentEvent",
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
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("pre_contract", "Pre-contract document"),
                            ("post_contract", "Post-contract document"),
                        ],
                        max_length=15,
                        verbose_name="kind",
                    ),
                ),
                ("revision", models.PositiveSmallIntegerField(db_default=1, default=1, verbose_name="revision")),
                ("reason", models.TextField(blank=True, db_default="", default="", verbose_name="reason")),
                (
                    "restarts_cooling_off",
                    models.BooleanField(
                        db_default=False, default=False, verbose_name="starts the cooling-off period again"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FormerSupplyPoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "bill_numbers",
                    django.contrib.postgres.fields.ArrayField(base_field=models.CharField(max_length=24), size=None),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Forwarding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "postcode",
                    models.CharField(
                        blank=True,
                        db_default="",
                        default="",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                            )
                        ],
                        verbose_name="postcode",
                    ),
                ),
                ("address", models.CharField(max_length=200, verbose_name="forwarding address")),
                ("replaced_on", models.DateField(blank=True, null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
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
            model_name="change",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="change",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="change",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="contract",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="contract",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="contract",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="customer",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="customer",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="customer",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="designatedarea",
            name="before_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="designatedarea",
            name="update_update",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="designatedarea",
            name="delete_delete",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="designatedarea",
            name="insert_insert",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="terms",
            name="only_replaced",
        ),
        migrations.RemoveConstraint(
            model_name="document",
            name="one_document_of_a_kind",
        ),
        migrations.AddField(
            model_name="application",
            name="billing_address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="billing address"
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="billing_name",
            field=models.CharField(blank=True, db_default="", default="", max_length=100, verbose_name="billing name"),
        ),
        migrations.AddField(
            model_name="application",
            name="billing_postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="billing postcode",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="capacity",
            field=models.DecimalField(
                db_default=0, decimal_places=1, default=0, max_digits=3, verbose_name="kVA or kW"
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="postcode",
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="billing_address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="billing address"
            ),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="billing_name",
            field=models.CharField(blank=True, db_default="", default="", max_length=100, verbose_name="billing name"),
        ),
        migrations.AddField(
            model_name="applicationevent",
            name="billing_postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="billing postcode",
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
            model_name="applicationevent",
            name="postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="postcode",
            ),
        ),
        migrations.AddField(
            model_name="bankaccount",
            name="debit_number",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                editable=False,
                max_length=20,
                verbose_name="number that the bank knows",
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="day_rule",
            field=models.CharField(
                blank=True,
                choices=[
                    ("start", "With the start of supply"),
                    ("first_reading", "The first metering day of the supply"),
                    ("next_reading", "The first metering day after the request"),
                    ("named_reading", "A metering day that was named"),
                    ("named", "A day that was named"),
                ],
                db_default="",
                default="",
                max_length=15,
                verbose_name="how its day is set",
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="first_given_on",
            field=models.DateField(blank=True, null=True, verbose_name="day first given"),
        ),
        migrations.AddField(
            model_name="changeevent",
            name="day_rule",
            field=models.CharField(
                blank=True,
                choices=[
                    ("start", "With the start of supply"),
                    ("first_reading", "The first metering day of the supply"),
                    ("next_reading", "The first metering day after the request"),
                    ("named_reading", "A metering day that was named"),
                    ("named", "A day that was named"),
                ],
                db_default="",
                default="",
                max_length=15,
                verbose_name="how its day is set",
            ),
        ),
        migrations.AddField(
            model_name="changeevent",
            name="first_given_on",
            field=models.DateField(blank=True, null=True, verbose_name="day first given"),
        ),
        migrations.AddField(
            model_name="contract",
            name="address_words",
            field=models.TextField(blank=True, db_default="", default="", editable=False),
        ),
        migrations.AddField(
            model_name="contract",
            name="agent",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.agent",
                verbose_name="sales agent",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="billing_address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="billing address"
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="billing_name",
            field=models.CharField(blank=True, db_default="", default="", max_length=100, verbose_name="billing name"),
        ),
        migrations.AddField(
            model_name="contract",
            name="billing_postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="billing postcode",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="earlier_metering_days",
            field=models.JSONField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="contract",
            name="postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="postcode",
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
            name="agent",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.agent",
                verbose_name="sales agent",
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
            name="billing_address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="billing address"
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
            name="billing_name",
            field=models.CharField(blank=True, db_default="", default="", max_length=100, verbose_name="billing name"),
        ),
        migrations.AddField(
            model_name="contractevent",
            name="billing_postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="billing postcode",
            ),
        ),
        migrations.AddField(
            model_name="contractevent",
            name="postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="postcode",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="postcode",
            ),
        ),
        migrations.AddField(
            model_name="customerevent",
            name="postcode",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[0-9]{7}\\Z", "Write the postcode's seven digits, such as 100-0001."
                    )
                ],
                verbose_name="postcode",
            ),
        ),
        migrations.AddField(
            model_name="designatedarea",
            name="dismissed_points",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.CharField(max_length=22),
                blank=True,
                db_default=[],
                default=list,
                size=None,
                verbose_name="supply points left out",
            ),
        ),
        migrations.AddField(
            model_name="designatedarea",
            name="reason",
            field=models.TextField(blank=True, db_default="", default="", max_length=2000, verbose_name="reason"),
        ),
        migrations.AddField(
            model_name="designatedarea",
            name="withdrawn_on",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="designatedareaevent",
            name="dismissed_points",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.CharField(max_length=22),
                blank=True,
                db_default=[],
                default=list,
                size=None,
                verbose_name="supply points left out",
            ),
        ),
        migrations.AddField(
            model_name="designatedareaevent",
            name="reason",
            field=models.TextField(blank=True, db_default="", default="", max_length=2000, verbose_name="reason"),
        ),
        migrations.AddField(
            model_name="designatedareaevent",
            name="withdrawn_on",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="document",
            name="by",
            field=models.CharField(blank=True, db_default="", default="", max_length=150, verbose_name="entered by"),
        ),
        migrations.AddField(
            model_name="document",
            name="corrected",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="document",
            name="particulars",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="document",
            name="reason",
            field=models.TextField(blank=True, db_default="", default="", verbose_name="reason"),
        ),
        migrations.AddField(
            model_name="document",
            name="restarts_cooling_off",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="starts the cooling-off period again"
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="revision",
            field=models.PositiveSmallIntegerField(db_default=1, default=1, verbose_name="revision"),
        ),
        migrations.AddField(
            model_name="terms",
            name="capacity",
            field=models.DecimalField(
                db_default=0, decimal_places=1, default=0, max_digits=3, verbose_name="kVA or kW"
            ),
        ),
        migrations.AlterField(
            model_name="application",
            name="payment_method",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("card", "Card"),
                    ("transfer", "Transfer"),
                    ("sms", "SMS link"),
                    ("store", "Convenience store"),
                ],
                max_length=10,
                verbose_name="payment method",
            ),
        ),
        migrations.AlterField(
            model_name="applicationevent",
            name="payment_method",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("card", "Card"),
                    ("transfer", "Transfer"),
                    ("sms", "SMS link"),
                    ("store", "Convenience store"),
                ],
                max_length=10,
                verbose_name="payment method",
            ),
        ),
        migrations.AlterField(
            model_name="change",
            name="kind",
            field=models.CharField(
                choices=[
                    ("join_rider", "Join a rider"),
                    ("leave_rider", "Leave the rider"),
                    ("change_amperes", "Change the contract current"),
                    ("change_plan", "Change the plan"),
                    ("start_option", "Start an option"),
                    ("end_option", "End an option"),
                    ("gas_plan", "Start or end of the gas plan"),
                    ("payment_method", "Change the payment method"),
                    ("paper", "Start or end the paper slip"),
                    ("combined_billing", "Start or end combined billing"),
                    ("plan_end", "End of the plan"),
                    ("rider_termination", "Termination of the rider"),
                    ("start_moved", "Move the start of supply"),
                    ("move_out", "Move out"),
                    ("termination", "Termination of the supply"),
                    ("vacated", "Premises found vacated"),
                    ("designated_area", "Start of island supply"),
                    ("cooling_off", "Cooling-off"),
                    ("metering_day", "Change the metering day"),
                    ("supply_point", "Correct the supply point number"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="changeevent",
            name="kind",
            field=models.CharField(
                choices=[
                    ("join_rider", "Join a rider"),
                    ("leave_rider", "Leave the rider"),
                    ("change_amperes", "Change the contract current"),
                    ("change_plan", "Change the plan"),
                    ("start_option", "Start an option"),
                    ("end_option", "End an option"),
                    ("gas_plan", "Start or end of the gas plan"),
                    ("payment_method", "Change the payment method"),
                    ("paper", "Start or end the paper slip"),
                    ("combined_billing", "Start or end combined billing"),
                    ("plan_end", "End of the plan"),
                    ("rider_termination", "Termination of the rider"),
                    ("start_moved", "Move the start of supply"),
                    ("move_out", "Move out"),
                    ("termination", "Termination of the supply"),
                    ("vacated", "Premises found vacated"),
                    ("designated_area", "Start of island supply"),
                    ("cooling_off", "Cooling-off"),
                    ("metering_day", "Change the metering day"),
                    ("supply_point", "Correct the supply point number"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="customer",
            name="number",
            field=models.CharField(
                db_collation="C",
                max_length=20,
                unique=True,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A(?=.*[0-9])[0-9A-Z]+(?:-[0-9A-Z]+)*\\Z",
                        "Enter digits, with any capital letters and hyphens.",
                    )
                ],
                verbose_name="customer number",
            ),
        ),
        migrations.AlterField(
            model_name="customerevent",
            name="number",
            field=models.CharField(
                db_collation="C",
                max_length=20,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A(?=.*[0-9])[0-9A-Z]+(?:-[0-9A-Z]+)*\\Z",
                        "Enter digits, with any capital letters and hyphens.",
                    )
                ],
                verbose_name="customer number",
            ),
        ),
        migrations.AlterField(
            model_name="pendingitem",
            name="kind",
            field=models.CharField(
                choices=[
                    ("mid_term_fee", "Mid-term fee"),
                    ("late_interest", "Late interest"),
                    ("correction", "Difference from a correction"),
                    ("penalty", "Penalty"),
                    ("one_off", "One-off item"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="pendingitemevent",
            name="kind",
            field=models.CharField(
                choices=[
                    ("mid_term_fee", "Mid-term fee"),
                    ("late_interest", "Late interest"),
                    ("correction", "Difference from a correction"),
                    ("penalty", "Penalty"),
                    ("one_off", "One-off item"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="terms",
            name="payment_method",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("card", "Card"),
                    ("transfer", "Transfer"),
                    ("sms", "SMS link"),
                    ("store", "Convenience store"),
                ],
                max_length=10,
                verbose_name="payment method",
            ),
        ),
        migrations.AddIndex(
            model_name="contract",
            index=django.contrib.postgres.indexes.GinIndex(
                models.Func(
                    output_field=django.contrib.postgres.search.SearchVectorField(),
                    template="array_to_tsvector(string_to_array(address_words, ' '))",
                ),
                name="contract_by_address",
            ),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=models.Index(
                django.db.models.functions.text.Replace("number", models.Value("-"), models.Value("")),
                condition=models.Q(("number__contains", "-")),
                name="customer_by_bare_number",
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
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_changeevent" ("by", "contract_id", "day_rule", "effective_on", "first_given_on", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received_on", "value", "withdrawn_on") VALUES (OLD."by", OLD."contract_id", OLD."day_rule", OLD."effective_on", OLD."first_given_on", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."received_on", OLD."value", OLD."withdrawn_on"); RETURN NULL;',
                    hash="3f0cdd9001ac1754bc8f2be7fe4b772df308981d",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_edb15",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_changeevent" ("by", "contract_id", "day_rule", "effective_on", "first_given_on", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received_on", "value", "withdrawn_on") VALUES (NEW."by", NEW."contract_id", NEW."day_rule", NEW."effective_on", NEW."first_given_on", NEW."id", NEW."kind", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."received_on", NEW."value", NEW."withdrawn_on"); RETURN NULL;',
                    hash="55cd43e970b355acacc41b1d129cb658af19c1fa",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_a4556",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_changeevent" ("by", "contract_id", "day_rule", "effective_on", "first_given_on", "id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received_on", "value", "withdrawn_on") VALUES (OLD."by", OLD."contract_id", OLD."day_rule", OLD."effective_on", OLD."first_given_on", OLD."id", OLD."kind", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."received_on", OLD."value", OLD."withdrawn_on"); RETURN NULL;',
                    hash="15ffb5a5fb7a459840400276037f3068dfd337ac",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_29591",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."agent_id" IS DISTINCT FROM (NEW."agent_id") OR OLD."area" IS DISTINCT FROM (NEW."area") OR OLD."bill_from" IS DISTINCT FROM (NEW."bill_from") OR OLD."billing_address" IS DISTINCT FROM (NEW."billing_address") OR OLD."billing_name" IS DISTINCT FROM (NEW."billing_name") OR OLD."billing_postcode" IS DISTINCT FROM (NEW."billing_postcode") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."entered_on" IS DISTINCT FROM (NEW."entered_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."postcode" IS DISTINCT FROM (NEW."postcode") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."supply_point_id" IS DISTINCT FROM (NEW."supply_point_id") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring"))',
                    func='INSERT INTO "contracts_contractevent" ("address", "agent_id", "area", "bill_from", "billing_address", "billing_name", "billing_postcode", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "postcode", "premises", "start_on", "supply_point_id", "wiring") VALUES (OLD."address", OLD."agent_id", OLD."area", OLD."bill_from", OLD."billing_address", OLD."billing_name", OLD."billing_postcode", OLD."customer_id", OLD."end_on", OLD."entered_on", OLD."frequency", OLD."id", OLD."metering_day", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."postcode", OLD."premises", OLD."start_on", OLD."supply_point_id", OLD."wiring"); RETURN NULL;',
                    hash="5fe2ffdfe1d9c6e5ca6d65d18b03e4d3fd93b3be",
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
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."agent_id" IS DISTINCT FROM (NEW."agent_id") OR OLD."area" IS DISTINCT FROM (NEW."area") OR OLD."bill_from" IS DISTINCT FROM (NEW."bill_from") OR OLD."billing_address" IS DISTINCT FROM (NEW."billing_address") OR OLD."billing_name" IS DISTINCT FROM (NEW."billing_name") OR OLD."billing_postcode" IS DISTINCT FROM (NEW."billing_postcode") OR OLD."customer_id" IS DISTINCT FROM (NEW."customer_id") OR OLD."end_on" IS DISTINCT FROM (NEW."end_on") OR OLD."entered_on" IS DISTINCT FROM (NEW."entered_on") OR OLD."frequency" IS DISTINCT FROM (NEW."frequency") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."metering_day" IS DISTINCT FROM (NEW."metering_day") OR OLD."postcode" IS DISTINCT FROM (NEW."postcode") OR OLD."premises" IS DISTINCT FROM (NEW."premises") OR OLD."start_on" IS DISTINCT FROM (NEW."start_on") OR OLD."supply_point_id" IS DISTINCT FROM (NEW."supply_point_id") OR OLD."wiring" IS DISTINCT FROM (NEW."wiring"))',
                    func='INSERT INTO "contracts_contractevent" ("address", "agent_id", "area", "bill_from", "billing_address", "billing_name", "billing_postcode", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "postcode", "premises", "start_on", "supply_point_id", "wiring") VALUES (NEW."address", NEW."agent_id", NEW."area", NEW."bill_from", NEW."billing_address", NEW."billing_name", NEW."billing_postcode", NEW."customer_id", NEW."end_on", NEW."entered_on", NEW."frequency", NEW."id", NEW."metering_day", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."postcode", NEW."premises", NEW."start_on", NEW."supply_point_id", NEW."wiring"); RETURN NULL;',
                    hash="1680b651ddd7e1abdf520af1c56268af510fda30",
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
                    func='INSERT INTO "contracts_contractevent" ("address", "agent_id", "area", "bill_from", "billing_address", "billing_name", "billing_postcode", "customer_id", "end_on", "entered_on", "frequency", "id", "metering_day", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "postcode", "premises", "start_on", "supply_point_id", "wiring") VALUES (OLD."address", OLD."agent_id", OLD."area", OLD."bill_from", OLD."billing_address", OLD."billing_name", OLD."billing_postcode", OLD."customer_id", OLD."end_on", OLD."entered_on", OLD."frequency", OLD."id", OLD."metering_day", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."postcode", OLD."premises", OLD."start_on", OLD."supply_point_id", OLD."wiring"); RETURN NULL;',
                    hash="d447d1a31bbf284903db1260692579690be1d52c",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_6ed57",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."fixed_day" IS DISTINCT FROM (NEW."fixed_day") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."postcode" IS DISTINCT FROM (NEW."postcode"))',
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "erased_on", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "postcode") VALUES (OLD."address", OLD."electronic_consent", OLD."email", OLD."erased_on", OLD."fixed_day", OLD."id", OLD."kana", OLD."language", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."phone", OLD."postcode"); RETURN NULL;',
                    hash="dd6ab503c98246a1dba40f1f5ee2e2fe81dfc480",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_875fe",
                    table="contracts_customer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."address" IS DISTINCT FROM (NEW."address") OR OLD."electronic_consent" IS DISTINCT FROM (NEW."electronic_consent") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."erased_on" IS DISTINCT FROM (NEW."erased_on") OR OLD."fixed_day" IS DISTINCT FROM (NEW."fixed_day") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kana" IS DISTINCT FROM (NEW."kana") OR OLD."language" IS DISTINCT FROM (NEW."language") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."postcode" IS DISTINCT FROM (NEW."postcode"))',
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "erased_on", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "postcode") VALUES (NEW."address", NEW."electronic_consent", NEW."email", NEW."erased_on", NEW."fixed_day", NEW."id", NEW."kana", NEW."language", NEW."name", NEW."number", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."phone", NEW."postcode"); RETURN NULL;',
                    hash="b52cc488c5135f7572996de5a7917e5b18d0e427",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_a55d8",
                    table="contracts_customer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="customer",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_customerevent" ("address", "electronic_consent", "email", "erased_on", "fixed_day", "id", "kana", "language", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "postcode") VALUES (OLD."address", OLD."electronic_consent", OLD."email", OLD."erased_on", OLD."fixed_day", OLD."id", OLD."kana", OLD."language", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."phone", OLD."postcode"); RETURN NULL;',
                    hash="3ba43731c392f902698b4cd6246dafb50b617e9e",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_8d8c4",
                    table="contracts_customer",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "dismissed_points", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "supply_points", "withdrawn_on") VALUES (OLD."address_prefixes", OLD."dismissed_points", OLD."id", OLD."island_supply_on", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."reason", OLD."supply_points", OLD."withdrawn_on"); RETURN NULL;',
                    hash="8eb874776ff1bf91bde382554ce0c19b0ac5ede4",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_262d8",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "dismissed_points", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "supply_points", "withdrawn_on") VALUES (NEW."address_prefixes", NEW."dismissed_points", NEW."id", NEW."island_supply_on", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."reason", NEW."supply_points", NEW."withdrawn_on"); RETURN NULL;',
                    hash="6fbcedc41e352047705ab950385a9e44c6f91558",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_30fef",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "dismissed_points", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "supply_points", "withdrawn_on") VALUES (OLD."address_prefixes", OLD."dismissed_points", OLD."id", OLD."island_supply_on", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."reason", OLD."supply_points", OLD."withdrawn_on"); RETURN NULL;',
                    hash="91630c5f7749e96e7de4291ac73d869501087bc2",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_b5252",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="designatedarea",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "contracts_designatedareaevent" ("address_prefixes", "dismissed_points", "id", "island_supply_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "supply_points", "withdrawn_on") VALUES (NEW."address_prefixes", NEW."dismissed_points", NEW."id", NEW."island_supply_on", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."supply_points", NEW."withdrawn_on"); RETURN NULL;',
                    hash="a0c2d3e20b9ce67fa81334124202b0e513cad609",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_d57bb",
                    table="contracts_designatedarea",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="document",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (NEW."revision" > 1)',
                    func='INSERT INTO "contracts_documentevent" ("application_id", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "restarts_cooling_off", "revision") VALUES (NEW."application_id", NEW."kind", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."reason", NEW."restarts_cooling_off", NEW."revision"); RETURN NULL;',
                    hash="707f3bf6e02ad72b361d0ee259ef85f44eeecafb",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_20657",
                    table="contracts_document",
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
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                fields=("application", "kind", "revision"), name="one_document_revision"
            ),
        ),
        migrations.AddField(
            model_name="documentevent",
            name="application",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="contracts.application",
                verbose_name="application",
            ),
        ),
        migrations.AddField(
            model_name="documentevent",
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
            model_name="documentevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="application_kind_revision_reason_restarts_cooling_off_events",
                to="contracts.document",
            ),
        ),
        migrations.AddField(
            model_name="formersupplypoint",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="former_points", to="contracts.contract"
            ),
        ),
        migrations.AddField(
            model_name="formersupplypoint",
            name="supply_point",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="contracts.supplypoint"
            ),
        ),
        migrations.AddField(
            model_name="forwarding",
            name="change",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="forwarding", to="contracts.change"
            ),
        ),
        migrations.AddField(
            model_name="forwarding",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="forwardings", to="contracts.customer"
            ),
        ),
        migrations.AddIndex(
            model_name="documentevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="contracts_d_pgh_cre_f05717_idx"),
        ),
        migrations.AddIndex(
            model_name="documentevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="contracts_d_pgh_by_4bfd40_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="documentevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="32bbdc4f0a258fdbf404e84f72679c3957f14df3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a3336",
                    table="contracts_documentevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="formersupplypoint",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="96bf8b7d3f9a6a61fc72a4285510e2952a796463",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_721bb",
                    table="contracts_formersupplypoint",
                    when="BEFORE",
                ),
            ),
        ),
    ]

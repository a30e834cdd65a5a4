import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.datetime
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Statement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("dated", models.DateField()),
                ("start_on", models.DateField(null=True)),
                ("end_on", models.DateField(null=True)),
                ("kwh", models.DecimalField(decimal_places=6, max_digits=13, null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Unclaimed",
            fields=[
                (
                    "supply_point",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="contracts.supplypoint",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="UsageDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("provisional", "Provisional"),
                            ("confirmed", "Confirmed"),
                            ("agreed", "Agreed with the customer"),
                        ],
                        default="confirmed",
                        max_length=11,
                        verbose_name="standing",
                    ),
                ),
                ("revision", models.SmallIntegerField(default=0, verbose_name="revision")),
                ("day", models.DateField(verbose_name="day")),
                (
                    "slots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(null=True), size=48),
                ),
                ("wh", models.IntegerField(null=True)),
            ],
            options={
                "verbose_name": "half-hourly usage",
                "verbose_name_plural": "half-hourly usage",
            },
        ),
        migrations.CreateModel(
            name="ClaimingContract",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.contract",),
        ),
        migrations.CreateModel(
            name="Source",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255, verbose_name="file or person")),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("dated", models.DateField(null=True)),
                ("update_number", models.PositiveSmallIntegerField(null=True)),
                ("split_number", models.PositiveIntegerField(db_default=0, default=0)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "received_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), verbose_name="received at"
                    ),
                ),
            ],
            options={
                "verbose_name": "source of usage",
                "verbose_name_plural": "sources of usage",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("digest", ""), _negated=True),
                        fields=("digest", "dated", "update_number", "split_number"),
                        name="one_source_per_file",
                        nulls_distinct=False,
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("provisional", "Provisional"),
                            ("confirmed", "Confirmed"),
                            ("agreed", "Agreed with the customer"),
                        ],
                        default="confirmed",
                        max_length=11,
                        verbose_name="standing",
                    ),
                ),
                ("revision", models.SmallIntegerField(default=0, verbose_name="revision")),
                ("start_on", models.DateField(verbose_name="from")),
                ("end_on", models.DateField()),
                ("kwh", models.DecimalField(decimal_places=6, max_digits=13, null=True, verbose_name="kWh")),
                (
                    "supply_point",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="contracts.supplypoint",
                        verbose_name="supply point",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="metering.source",
                        verbose_name="source",
                    ),
                ),
            ],
            options={
                "verbose_name": "reading",
                "verbose_name_plural": "readings",
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="source",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e68a8399b214f448961dfa5bc7df70eea6f5d8be",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_6cfbc",
                    table="metering_source",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="statement",
            name="source",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="metering.source"
            ),
        ),
        migrations.AddField(
            model_name="statement",
            name="supply_point",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contracts.supplypoint",
            ),
        ),
        migrations.AddField(
            model_name="unclaimed",
            name="source",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="metering.source"
            ),
        ),
        migrations.AddField(
            model_name="usageday",
            name="source",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="metering.source",
                verbose_name="source",
            ),
        ),
        migrations.AddField(
            model_name="usageday",
            name="supply_point",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="contracts.supplypoint",
                verbose_name="supply point",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="claimingcontract",
            trigger=pgtrigger.compiler.Trigger(
                name="claim_usage",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="DELETE FROM metering_unclaimed WHERE supply_point_id = ANY(ARRAY(SELECT supply_point_id FROM written)); RETURN NULL;",
                    hash="c5a7c7c7cecae7c526c9580c43e331863f07fe53",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_claim_usage_c9f99",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(
                fields=("supply_point", "end_on", "start_on", "standing", "revision"), name="one_reading_per_revision"
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("end_on__gt", models.F("start_on"))), name="reading_has_days"
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(condition=models.Q(("kwh__gte", 0)), name="reading_is_not_negative"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reading",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="620d377084de55f3395b4d34afbd3bb8bb6fd71f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0c47c",
                    table="metering_reading",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="statement",
            index=models.Index(fields=["supply_point", "dated"], name="statement_by_point"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5d8ef7fbda8153fb86313ad09bd9e903eb3b0bc2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_761e1",
                    table="metering_statement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="usageday",
            constraint=models.UniqueConstraint(
                fields=("supply_point", "day", "standing", "revision"), name="one_day_per_revision"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="usageday",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="8403337f0951bcaf6e600da7b518da34f7ecb0d2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_febd7",
                    table="metering_usageday",
                    when="BEFORE",
                ),
            ),
        ),
    ]

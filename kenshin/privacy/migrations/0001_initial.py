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
            name="Record",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("export", "Exported"), ("erasure", "Erased")], max_length=10, verbose_name="kind"
                    ),
                ),
                ("by", models.CharField(max_length=150, verbose_name="entered by")),
                ("made_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="privacy_records",
                        to="contracts.application",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="privacy_records",
                        to="contracts.customer",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "permissions": [
                    ("export_data", "Can export a customer's data"),
                    ("erase_data", "Can erase a customer's data"),
                ],
                "default_permissions": ("view",),
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("customer__isnull", False), ("application__isnull", False), _connector="OR"
                        ),
                        name="record_is_about_someone",
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="record",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3a018d7446063004f7dc6120b91e6c46edbfe1e6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_71bb3",
                    table="privacy_record",
                    when="BEFORE",
                ),
            ),
        ),
    ]

import django.db.models.functions.datetime
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("console", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ListDownload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("by", models.CharField(max_length=150)),
                ("made_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("title", models.TextField(verbose_name="name of the page")),
                ("path", models.TextField(verbose_name="address of the page")),
            ],
            options={
                "verbose_name": "download of a list",
                "verbose_name_plural": "downloads of lists",
                "default_permissions": ("view",),
                "indexes": [
                    models.Index(fields=["made_at", "id"], name="console_lis_made_at_498df3_idx"),
                    models.Index(fields=["by", "made_at", "id"], name="console_lis_by_8505d4_idx"),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listdownload",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b58675845ff2efa85eafbf241137c5a53340b274",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_58ae4",
                    table="console_listdownload",
                    when="BEFORE",
                ),
            ),
        ),
    ]

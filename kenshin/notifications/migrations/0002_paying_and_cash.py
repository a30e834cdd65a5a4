import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("notifications", "0001_initial"),
        ("payments", "0002_paying_and_cash"),
    ]

    operations = [
        migrations.CreateModel(
            name="WatchedInstalmentPlan",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("payments.instalmentplan",),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedinstalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'instalment_plan', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="5c25efd42b26c0cdfc65acde77bd071ebba7c21d",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_f12b5",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="payments_instalmentplan",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedinstalmentplan",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'instalment_plan', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="66d743124ba230da9a220a84de9b714a830116ec",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_news_of_update_b3137",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="payments_instalmentplan",
                    when="AFTER",
                ),
            ),
        ),
    ]

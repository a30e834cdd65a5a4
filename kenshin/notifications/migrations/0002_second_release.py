import django.contrib.postgres.fields
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from kenshin.common.migrating import OneStepMigration


class Migration(OneStepMigration):
    dependencies = [
        ("contracts", "0002_second_release"),
        ("notifications", "0001_initial"),
        ("payments", "0002_second_release"),
    ]

    operations = [
        migrations.CreateModel(
            name="BatchPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "notice_ids",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("content", models.BinaryField(null=True)),
                ("pages", models.JSONField(default=list)),
                (
                    "failed",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Bounce",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("address", models.TextField()),
                ("reply", models.TextField()),
                ("received_on", models.DateField()),
                ("pending", models.BooleanField(default=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="BounceSource",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ("folder", models.TextField(blank=True)),
                ("last_uid", models.BigIntegerField(default=0)),
                ("fault", models.TextField(blank=True)),
                ("subscribe_url", models.TextField(blank=True)),
            ],
            options={
                "abstract": False,
                "default_permissions": (),
            },
        ),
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
        migrations.AddField(
            model_name="notice",
            name="lapsed_on",
            field=models.DateField(null=True, verbose_name="no longer owed since"),
        ),
        migrations.AddField(
            model_name="notice",
            name="obsolete",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="paperbatch",
            name="failed",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.BigIntegerField(), db_default=[], default=list, size=None
            ),
        ),
        migrations.AddField(
            model_name="paperbatch",
            name="pages",
            field=models.JSONField(db_default={}, default=dict),
        ),
        migrations.AlterField(
            model_name="attempt",
            name="outcome",
            field=models.CharField(
                choices=[
                    ("sent", "Accepted by the mail server"),
                    ("deferred", "Failed for now"),
                    ("rejected", "Rejected for good"),
                    ("bounced", "Came back undelivered"),
                    ("broken", "Could not be written"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="notice",
            name="paper_reason",
            field=models.CharField(
                blank=True,
                choices=[
                    ("no_consent", "No consent to electronic delivery"),
                    ("no_address", "No usable mail address"),
                    ("asked", "The customer asked for paper"),
                    ("rejected", "The mail was rejected"),
                    ("bounced", "The mail came back"),
                    ("gave_up", "The mail kept failing"),
                    ("staff", "Moved to paper by staff"),
                ],
                db_default="",
                max_length=10,
                verbose_name="why on paper",
            ),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(
                condition=models.Q(("status", "cancelled")), fields=["kind", "subject"], name="notice_cancelled"
            ),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(
                condition=models.Q(("delivered_on__gt", models.F("deadline"))),
                fields=["kind", "subject"],
                name="notice_late",
            ),
        ),
        migrations.AddField(
            model_name="batchpart",
            name="batch",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="parts", to="notifications.paperbatch"
            ),
        ),
        migrations.AddField(
            model_name="bounce",
            name="notice",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="bounces", to="notifications.notice"
            ),
        ),
        migrations.AddField(
            model_name="bounce",
            name="sent",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="bounce", to="notifications.attempt"
            ),
        ),
        migrations.AddConstraint(
            model_name="bouncesource",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="bouncesource_has_one_row"),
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
        migrations.AddIndex(
            model_name="bounce",
            index=models.Index(condition=models.Q(("pending", True)), fields=["id"], name="bounce_pending"),
        ),
    ]

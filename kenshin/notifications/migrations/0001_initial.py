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
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
        ("payments", "0001_initial"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveSmallIntegerField()),
                ("made_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("made_on", models.DateField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("sent", "Accepted by the mail server"),
                            ("deferred", "Failed for now"),
                            ("rejected", "Rejected for good"),
                            ("broken", "Could not be written"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reply", models.TextField()),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(db_collation="C", max_length=40, verbose_name="kind")),
                ("subject", models.CharField(db_collation="C", max_length=64)),
                ("legal", models.BooleanField(verbose_name="required by the terms")),
                ("owed_on", models.DateField(verbose_name="owed since")),
                ("deadline", models.DateField(null=True, verbose_name="deadline")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("sent", "Sent"),
                            ("paper", "To be posted"),
                            ("posted", "Posted"),
                            ("cancelled", "No longer owed"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("sender", models.BigIntegerField(null=True)),
                ("failures", models.PositiveSmallIntegerField(db_default=0)),
                ("retry_at", models.DateTimeField(null=True, verbose_name="next attempt")),
                (
                    "paper_reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("no_consent", "No consent to electronic delivery"),
                            ("no_address", "No usable mail address"),
                            ("asked", "The customer asked for paper"),
                            ("rejected", "The mail was rejected"),
                            ("gave_up", "The mail kept failing"),
                            ("staff", "Moved to paper by staff"),
                        ],
                        db_default="",
                        max_length=10,
                        verbose_name="why on paper",
                    ),
                ),
                ("delivered_on", models.DateField(null=True, verbose_name="sent or posted on")),
                ("read_at", models.DateTimeField(null=True, verbose_name="read at")),
            ],
            options={
                "verbose_name": "notice",
                "verbose_name_plural": "notices",
            },
        ),
        migrations.CreateModel(
            name="Dictionary",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="File",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="MailServer",
            fields=[
                ("id", models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ("free_at", models.DateTimeField(null=True)),
                ("accepted_at", models.DateTimeField(null=True)),
                ("fault", models.TextField(blank=True)),
            ],
            options={
                "abstract": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="MixMoment",
            fields=[
                (
                    "mix",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="moment",
                        serialize=False,
                        to="tariffs.powermix",
                    ),
                ),
                ("last_terms_id", models.BigIntegerField()),
                ("at", models.DateTimeField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="News",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=20)),
                ("kind", models.CharField(db_default="", max_length=40)),
                ("keys", django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), size=None)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="PaperBatch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("made_on", models.DateField(verbose_name="made on")),
                ("made_by", models.CharField(max_length=150, verbose_name="made by")),
                ("size", models.IntegerField(verbose_name="letters")),
                ("posted_on", models.DateField(null=True, verbose_name="posting day")),
                ("posted_by", models.CharField(blank=True, max_length=150, verbose_name="posted by")),
            ],
            options={
                "verbose_name": "batch of letters",
                "verbose_name_plural": "batches of letters",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Scan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("key", models.CharField(max_length=100)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="WatchedAmendment",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.amendment",),
        ),
        migrations.CreateModel(
            name="WatchedApplication",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.application",),
        ),
        migrations.CreateModel(
            name="WatchedBill",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("billing.bill",),
        ),
        migrations.CreateModel(
            name="WatchedCardAttempt",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("payments.cardattempt",),
        ),
        migrations.CreateModel(
            name="WatchedChange",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.change",),
        ),
        migrations.CreateModel(
            name="WatchedContract",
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
            name="WatchedCorrection",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("billing.correction",),
        ),
        migrations.CreateModel(
            name="WatchedDunningStep",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("payments.dunningstep",),
        ),
        migrations.CreateModel(
            name="WatchedFailedDebit",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("payments.faileddebit",),
        ),
        migrations.CreateModel(
            name="WatchedLinkRequest",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("payments.linkrequest",),
        ),
        migrations.CreateModel(
            name="WatchedPowerMix",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("tariffs.powermix",),
        ),
        migrations.CreateModel(
            name="WatchedTerms",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.terms",),
        ),
        migrations.CreateModel(
            name="WatchedWarning",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("contracts.breachwarning",),
        ),
        migrations.CreateModel(
            name="Copy",
            fields=[
                (
                    "notice",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="copy",
                        serialize=False,
                        to="notifications.notice",
                    ),
                ),
                ("title", models.TextField()),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.AddField(
            model_name="notice",
            name="application",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="notices",
                to="contracts.application",
                verbose_name="application",
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="contract",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="notices",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="customer",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="notices",
                to="contracts.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="attempt",
            name="notice",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="attempts",
                to="notifications.notice",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dictionary",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ccc9cc1ada28c11498d0375bfb758197f18eec9d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b34fd",
                    table="notifications_dictionary",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="file",
            name="notice",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="notifications.notice"
            ),
        ),
        migrations.AddConstraint(
            model_name="mailserver",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="mailserver_has_one_row"),
        ),
        migrations.AddField(
            model_name="paperbatch",
            name="file",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="notifications.file"
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="batch",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="notices",
                to="notifications.paperbatch",
            ),
        ),
        migrations.AddConstraint(
            model_name="scan",
            constraint=models.UniqueConstraint(fields=("kind", "key"), name="scanned_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedamendment",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'amendment', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="2249959f0946e276bae22017621b941e40966dbd",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_fb118",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_amendment",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'application', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="92b4402d630d61e9b3bc4e463e67f658facdaa78",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_f9212",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'application', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="7959ac09bf2ef21a2a1e56ce1b7627ab92956f14",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_news_of_update_2f815",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_application",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedbill",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'bill', array_agg(key) FROM (\n                SELECT number::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="da52ffa199d956b9a019651280cb56f3eac97158",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_268c6",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="billing_bill",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedcardattempt",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'card_attempt', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="e0c398fea0ac94449f211d1efefe64a5dd244ca4",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_news_of_update_f00c5",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="payments_cardattempt",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedchange",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'change', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="f6636ad09f19d1c83e9c306195496012d3986d4f",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_c5be7",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedchange",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'change', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="a9ae4d63da70a0777efa8fadbcc5d620ce3ac5f7",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_news_of_update_ebe53",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_change",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedcontract",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'contract', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="592324a030f2320a39a5c748e675648e4f7e3892",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_news_of_update_d119e",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedcorrection",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'correction', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="4b9cfd2a5e4153c7ee8f1ffe8f903dca57801639",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_news_of_update_c24df",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="billing_correction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watcheddunningstep",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'dunning_step', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="a3af3b99f329f6ecd0940ead0b919d7191a2fdaf",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_ea904",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="payments_dunningstep",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedfaileddebit",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'failed_debit', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="4cd6f8fd18e31d424cbb4f39dad06ef0c42c9048",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_7eaa4",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="payments_faileddebit",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedlinkrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'link_request', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="7e0c1ffe857a2dacad1180ba838de35728403525",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_244de",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="payments_linkrequest",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedpowermix",
            trigger=pgtrigger.compiler.Trigger(
                name="moment_of_publication",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n                    INSERT INTO notifications_mixmoment (mix_id, last_terms_id, at)\n                    SELECT NEW.id, coalesce(max(id), 0), clock_timestamp() FROM contracts_terms;\n                    RETURN NULL;\n                ",
                    hash="72c7a0b6d57c344b1537b21266ede04da0d6767c",
                    operation="INSERT",
                    pgid="pgtrigger_moment_of_publication_ed9bf",
                    table="tariffs_powermix",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedterms",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'contract', array_agg(key) FROM (\n                SELECT contract_id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="9f6e4c2d8cee47ef095df7c6c2ecb9adedac576f",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_a0f60",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_terms",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="watchedwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="news_of_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            INSERT INTO notifications_news (source, keys)\n            SELECT 'warning', array_agg(key) FROM (\n                SELECT id::text AS key, (row_number() OVER () - 1) / 5000 AS part FROM written\n            ) numbered GROUP BY part;\n            RETURN NULL;\n        ",
                    hash="03c98fb8b4c14353e3a203f69f39895a583ea2f7",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_news_of_insert_0f0d4",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="contracts_breachwarning",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="copy",
            name="dictionary",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="notifications.dictionary",
            ),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.UniqueConstraint(fields=("notice", "number"), name="attempts_are_numbered"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="attempt",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="88fe128e9b335285b7bae8d747c9338aebaab334",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ed8cf",
                    table="notifications_attempt",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(
                condition=models.Q(("status", "waiting")), fields=["-legal", "deadline", "id"], name="notice_waiting"
            ),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(condition=models.Q(("sender__isnull", False)), fields=["sender"], name="notice_claimed"),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(
                condition=models.Q(("status", "paper")), fields=["-legal", "deadline", "id"], name="notice_on_paper"
            ),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(condition=models.Q(("failures__gt", 0)), fields=["id"], name="notice_failed"),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(condition=models.Q(("batch__isnull", False)), fields=["batch"], name="notice_in_batch"),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(
                condition=models.Q(("application__isnull", False)), fields=["application"], name="notice_to_applicant"
            ),
        ),
        migrations.AddConstraint(
            model_name="notice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "cancelled"), _negated=True),
                fields=("kind", "subject", "contract"),
                name="notice_owed_once",
                nulls_distinct=False,
            ),
        ),
        migrations.AddConstraint(
            model_name="notice",
            constraint=models.CheckConstraint(
                condition=models.Q(("customer__isnull", False), ("application__isnull", False), _connector="OR"),
                name="notice_has_recipient",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="notice",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="251bf70d7edb25011ad70a401bbab45a807fb2cd",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_bf88a",
                    table="notifications_notice",
                    when="BEFORE",
                ),
            ),
        ),
    ]

import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.expressions
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

from kenshin.common.migrating import InitialMigration


class Migration(InitialMigration):
    initial = True

    dependencies = [
        ("pghistory", "0007_auto_20250421_0444"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("hint", models.CharField(max_length=20, unique=True)),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                (
                    "scopes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50), size=None, verbose_name="scopes"
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("valid_through", models.DateField(blank=True, null=True, verbose_name="valid through")),
                ("revoked_on", models.DateField(blank=True, null=True, verbose_name="revoked on")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="acts as",
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
                "verbose_name_plural": "API tokens",
            },
        ),
        migrations.CreateModel(
            name="Activity",
            fields=[
                (
                    "token",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="activity",
                        serialize=False,
                        to="api.token",
                    ),
                ),
                ("since", models.DateTimeField()),
                ("requests", models.IntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="KeptAnswer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=255)),
                ("fingerprint", models.CharField(max_length=64)),
                ("status", models.PositiveSmallIntegerField()),
                ("body", models.TextField()),
                ("kept_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                (
                    "token",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="api.token"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TokenEvent",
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
                ("id", models.BigIntegerField()),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("hint", models.CharField(max_length=20)),
                (
                    "scopes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50), size=None, verbose_name="scopes"
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("valid_through", models.DateField(blank=True, null=True, verbose_name="valid through")),
                ("revoked_on", models.DateField(blank=True, null=True, verbose_name="revoked on")),
                (
                    "pgh_context",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="pghistory.context",
                    ),
                ),
                (
                    "pgh_obj",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="events",
                        to="api.token",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="acts as",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="token",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="78f831b5ecac2dbcb3bc5baa7ceeef2f8e574020",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_919cd",
                    table="api_token",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="token",
            trigger=pgtrigger.compiler.Trigger(
                name="before_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."hint" IS DISTINCT FROM (NEW."hint") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."issued_on" IS DISTINCT FROM (NEW."issued_on") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."revoked_on" IS DISTINCT FROM (NEW."revoked_on") OR OLD."scopes" IS DISTINCT FROM (NEW."scopes") OR OLD."user_id" IS DISTINCT FROM (NEW."user_id") OR OLD."valid_through" IS DISTINCT FROM (NEW."valid_through"))',
                    func='INSERT INTO "api_tokenevent" ("hint", "id", "issued_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "revoked_on", "scopes", "user_id", "valid_through") VALUES (OLD."hint", OLD."id", OLD."issued_on", OLD."name", _pgh_attach_context(), NOW(), \'before\', OLD."id", OLD."revoked_on", OLD."scopes", OLD."user_id", OLD."valid_through"); RETURN NULL;',
                    hash="542da1cd09a9910250f1e91b44834bf46667274f",
                    operation="UPDATE",
                    pgid="pgtrigger_before_update_fee0a",
                    table="api_token",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="token",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."hint" IS DISTINCT FROM (NEW."hint") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."issued_on" IS DISTINCT FROM (NEW."issued_on") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."revoked_on" IS DISTINCT FROM (NEW."revoked_on") OR OLD."scopes" IS DISTINCT FROM (NEW."scopes") OR OLD."user_id" IS DISTINCT FROM (NEW."user_id") OR OLD."valid_through" IS DISTINCT FROM (NEW."valid_through"))',
                    func='INSERT INTO "api_tokenevent" ("hint", "id", "issued_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "revoked_on", "scopes", "user_id", "valid_through") VALUES (NEW."hint", NEW."id", NEW."issued_on", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."revoked_on", NEW."scopes", NEW."user_id", NEW."valid_through"); RETURN NULL;',
                    hash="eb4ecf7fbb31fc788372e380a792fd37627200e7",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_834f6",
                    table="api_token",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="token",
            trigger=pgtrigger.compiler.Trigger(
                name="delete_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "api_tokenevent" ("hint", "id", "issued_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "revoked_on", "scopes", "user_id", "valid_through") VALUES (OLD."hint", OLD."id", OLD."issued_on", OLD."name", _pgh_attach_context(), NOW(), \'delete\', OLD."id", OLD."revoked_on", OLD."scopes", OLD."user_id", OLD."valid_through"); RETURN NULL;',
                    hash="60c6bcb1736e86c3ab12f38f1038e498437cbbc8",
                    operation="DELETE",
                    pgid="pgtrigger_delete_delete_3a075",
                    table="api_token",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="token",
            trigger=pgtrigger.compiler.Trigger(
                name="insert_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO "api_tokenevent" ("hint", "id", "issued_on", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "revoked_on", "scopes", "user_id", "valid_through") VALUES (NEW."hint", NEW."id", NEW."issued_on", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."revoked_on", NEW."scopes", NEW."user_id", NEW."valid_through"); RETURN NULL;',
                    hash="45b2c0019ed940842147a4dc1e050fb8650c356d",
                    operation="INSERT",
                    pgid="pgtrigger_insert_insert_251c8",
                    table="api_token",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="keptanswer",
            constraint=models.UniqueConstraint(fields=("token", "key"), name="one_answer_per_key"),
        ),
        migrations.AddIndex(
            model_name="tokenevent",
            index=models.Index(fields=["pgh_created_at", "pgh_id"], name="api_tokenev_pgh_cre_6f2604_idx"),
        ),
        migrations.AddIndex(
            model_name="tokenevent",
            index=models.Index(fields=["pgh_by", "pgh_created_at", "pgh_id"], name="api_tokenev_pgh_by_22a38d_idx"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tokenevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e71f41f9fd0f9a9266406d6aa3aaac688c0147e0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_8247a",
                    table="api_tokenevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]

import pytest
from django.contrib.postgres.operations import CreateExtension
from django.db import connection, migrations, models
from django.db.migrations.exceptions import BadMigrationError
from django.db.migrations.state import ProjectState

from kenshin.billing.models import Bill
from kenshin.common.db import by_index, fetch
from kenshin.common.migrating import InitialMigration, OneStepMigration


def test_text_in_the_c_collation_has_one_index_which_also_finds_a_prefix(db):
    sql = (
        "SELECT DISTINCT indcollation[0] = (SELECT oid FROM pg_collation WHERE collname = 'C') "
        "FROM pg_index JOIN pg_opclass ON pg_opclass.oid = indclass[0] WHERE opcname LIKE '%%pattern_ops'"
    )
    assert fetch(sql) == [(False,)]
    with by_index():
        assert "Index Cond" in Bill.objects.filter(number__startswith="202501-").explain()


class CreateAndFill(migrations.CreateModel):
    def database_forwards(self, *args):
        raise NotImplementedError


def migrate_with(operation):
    migration = InitialMigration("0001_initial", "trial")
    migration.operations = [migrations.CreateModel("Thing", [("id", models.AutoField(primary_key=True))]), operation]
    with connection.schema_editor() as editor:
        migration.apply(ProjectState(), editor)


def test_an_initial_migration_creates_a_table_as_it_stands_after_all_its_operations(db):
    migrate_with(migrations.AddField("thing", "size", models.IntegerField()))

    assert fetch("SELECT id, size FROM trial_thing") == []


@pytest.mark.parametrize(
    "operation",
    [
        migrations.RunSQL("CREATE VIEW things AS TABLE trial_thing"),
        migrations.RunPython(print),
        migrations.SeparateDatabaseAndState(database_operations=[migrations.RunSQL("SELECT 1")]),
        CreateExtension("btree_gist"),
        CreateAndFill("Other", []),
    ],
    ids=lambda operation: type(operation).__name__,
)
def test_an_initial_migration_refuses_an_operation_that_it_would_skip(db, operation):
    with pytest.raises(BadMigrationError, match=f"trial.0001_initial .* would skip {type(operation).__name__}"):
        migrate_with(operation)


def test_a_one_step_migration_changes_old_tables_and_creates_new_ones_in_their_final_shape(db):
    key = ("id", models.AutoField(primary_key=True))
    first, second = InitialMigration("0001_initial", "trial"), OneStepMigration("0002_more", "trial")
    first.operations = [migrations.CreateModel("Thing", [key])]
    second.operations = [
        migrations.CreateModel("Part", [key]),
        migrations.AddField("thing", "size", models.IntegerField(default=7)),
        migrations.AddField("part", "thing", models.ForeignKey("trial.Thing", models.PROTECT)),
    ]
    with connection.schema_editor() as editor:
        state = first.apply(ProjectState(), editor)
        fetch("INSERT INTO trial_thing VALUES (1)")
        second.apply(state, editor)

    assert fetch("SELECT size, thing_id FROM trial_thing LEFT JOIN trial_part ON true") == [(7, None)]


@pytest.mark.parametrize("operation", [migrations.RunSQL("SELECT 1"), migrations.RenameField("thing", "a", "b")])
def test_a_one_step_migration_refuses_what_depends_on_the_steps_between(operation):
    migration = OneStepMigration("0002_more", "trial")
    migration.operations = [operation]
    with pytest.raises(BadMigrationError, match=type(operation).__name__):
        migration.apply(ProjectState(), None)

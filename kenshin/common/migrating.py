"""Creating and changing tables quickly, since every new home, demo and test run starts by doing so."""

import re

from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.exceptions import BadMigrationError
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState
from pgtrigger.migrations import AddTrigger, RemoveTrigger


class InitialMigration(migrations.Migration):
    """Creates each table as it stands after all the operations, with its constraints, indexes and triggers.

    Django would build every related model class anew after each operation, which takes ten times as long as the SQL.
    No operation is run, so one that does more than describe the tables, such as `RunSQL`, is refused.
    """

    def apply(
        self, project_state: ProjectState, schema_editor: BaseDatabaseSchemaEditor, collect_sql: bool = False
    ) -> ProjectState:
        if skipped := [type(one).__name__ for one in self.operations if not _only_describes_tables(one)]:
            raise BadMigrationError(
                f"{self} is an InitialMigration, which would skip {', '.join(skipped)}. "
                "Move that to an ordinary migration that depends on this one."
            )
        vars(project_state).pop("apps", None)
        state = self.mutate_state(project_state, preserve=False)
        for model in state.apps.get_app_config(self.app_label).get_models():
            if not model._meta.proxy:
                schema_editor.create_model(model)
                _skip_pattern_indexes(model, schema_editor)
        # A proxy has no table, but may put triggers on another app's.
        for operation in self.operations:
            if (
                isinstance(operation, AddTrigger)
                and state.apps.get_model(self.app_label, operation.model_name)._meta.proxy
            ):
                operation.database_forwards(self.app_label, schema_editor, state, state)
        return state


class OneStepMigration(migrations.Migration):
    """For what one run of `makemigrations` wrote. The model classes are built twice, not after every operation.

    Each operation runs between the state before the migration and the state after it, and new tables are created as
    they finally stand. That is wrong for an operation that renames or moves data, so such a one is refused.
    """

    def apply(
        self, project_state: ProjectState, schema_editor: BaseDatabaseSchemaEditor, collect_sql: bool = False
    ) -> ProjectState:
        if unfit := [type(one).__name__ for one in self.operations if type(one) not in _IN_ONE_STEP]:
            raise BadMigrationError(f"{self} is a OneStepMigration. Move {', '.join(unfit)} to an ordinary migration.")
        before = project_state.clone()
        vars(project_state).pop("apps", None)
        after = self.mutate_state(project_state, preserve=False)
        created = {one.name_lower for one in self.operations if isinstance(one, migrations.CreateModel)}
        for operation in self.operations:
            name = getattr(operation, "model_name", "").lower()
            if name not in created or after.apps.get_model(self.app_label, name)._meta.proxy:
                operation.database_forwards(self.app_label, schema_editor, before, after)
        for name in created:
            _skip_pattern_indexes(after.apps.get_model(self.app_label, name), schema_editor)
        return after


_IN_ONE_STEP = (
    *(migrations.CreateModel, migrations.AlterModelOptions, migrations.AddField, migrations.AlterField),
    *(migrations.AddIndex, migrations.AddConstraint, migrations.RemoveConstraint, AddTrigger, RemoveTrigger),
)


def _only_describes_tables(operation: Operation) -> bool:
    """Django's own operations on models and fields, and `AddTrigger`. A subclass of one may do more."""
    modules = ("django.db.migrations.operations.models", "django.db.migrations.operations.fields")
    return type(operation) is AddTrigger or type(operation).__module__ in modules


def _skip_pattern_indexes(model: type[models.Model], schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Django gives indexed text a second index for LIKE. Under the C collation the first one serves that too."""
    for field in model._meta.local_fields:
        if field.db_parameters(schema_editor.connection).get("collation") == "C":
            table, name = map(schema_editor.quote_name, (model._meta.db_table, str(field.column)))
            twin = re.compile(rf" ON {table} \({name} \w+_pattern_ops\)")
            schema_editor.deferred_sql = [sql for sql in schema_editor.deferred_sql if not twin.search(str(sql))]

from typing import Any

from django.apps import AppConfig, apps
from django.core.management import call_command
from django.db.models.signals import post_migrate

# Customers are users too, so there may be a million. The table is Django's, and takes no index from a model of ours.
_USER_INDEXES = {
    "user_by_name": "(upper(username))",
    "user_by_email": "(email)",
    "user_on_staff": "(username) WHERE is_staff",
}


class ConsoleConfig(AppConfig):
    name = "kenshin.console"

    def ready(self) -> None:
        from kenshin.console.access import second_step  # noqa: F401  Connects its receivers.

        # Permissions are created app by app, so all of them exist only after the last.
        last = [app for app in apps.get_app_configs() if app.models_module][-1]
        post_migrate.connect(_finish_database, sender=last)


def _finish_database(**kwargs: Any) -> None:
    from django.db import connection

    from kenshin.console.access.roles import make_groups

    call_command("createcachetable", verbosity=0)
    if "auth_group" in connection.introspection.table_names():  # Not so after migrating a single app.
        make_groups()
        with connection.cursor() as cursor:
            for name, definition in _USER_INDEXES.items():
                cursor.execute(f"CREATE INDEX IF NOT EXISTS {name} ON auth_user {definition}")

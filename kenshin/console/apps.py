from typing import Any

from django.apps import AppConfig, apps
from django.core.management import call_command
from django.db.models.signals import post_migrate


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

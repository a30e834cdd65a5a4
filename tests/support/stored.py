"""What an import or a catalog stores, in a form that two runs can be compared in."""

from django.apps import apps
from django.db import transaction

from tests.factories import command

_APPS = ("tariffs", "contracts", "metering", "billing", "payments")
_INCIDENTAL = ("id", "digest", "by")


def stored():
    found = {}
    for model in (model for app in _APPS for model in apps.get_app_config(app).get_models()):
        if hasattr(model, "pgh_tracked_model"):
            continue
        fields = [
            f"{field.name}__{natural}" if (natural := _natural_key(field)) else field.name
            for field in model._meta.concrete_fields
            if field.name not in _INCIDENTAL and not field.name.endswith("_at")
            if not field.is_relation or _natural_key(field)
        ]
        if fields and (rows := model.objects.values_list(*fields)):
            found[model._meta.label] = sorted(map(repr, rows))
    return found


def _natural_key(field):
    names = {each.name for each in field.related_model._meta.concrete_fields} if field.is_relation else set()
    return next((name for name in ("code", "number") if name in names), None)


def outcome(name, path, *, status=0):
    """What a command would store, leaving the database as it was."""
    with transaction.atomic():
        command(name, path, status=status)
        found = stored()
        transaction.set_rollback(True)
    return found

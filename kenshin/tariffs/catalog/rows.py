"""Setting what a file says onto stored rows. A key that the file leaves out keeps its stored value."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db import models

from kenshin.tariffs.catalog.document import Node, Readers
from kenshin.tariffs.models.fields import Named

M = TypeVar("M", bound=models.Model)

NAMES: Readers = {"name": Node.text, "name_en": Node.text}


def merged(model: type[M], key: dict[str, Any], values: dict[str, Any]) -> M:
    instance = model._default_manager.filter(**key).first() or model(**key)
    for name, value in values.items():
        setattr(instance, name, value)
    return instance


def required_if_new(model: type[Named], code: str, *keys: str) -> tuple[str, ...]:
    return () if model._default_manager.filter(code=code).exists() else keys


def one_of(choices: type[models.TextChoices]) -> Callable[[Node], str]:
    return lambda node: node.one_of(choices.values)

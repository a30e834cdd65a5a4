"""Commands, routes, the API and tasks. A name's line has words that must stay, and limits that must not appear."""

import json

from django.core.management import get_commands, load_command_class
from django.core.management.base import BaseCommand
from django.test import RequestFactory
from django.urls import URLResolver, get_resolver, resolve

from kenshin.config.celery import app
from kenshin.runtime.monitoring.probes import PROBES
from tests.release.surface.calls import parameters_of, takes_the_same_calls

_LIMITS = {"required", "may-be-null"}


def commands():
    return {
        f"command {name}": arguments_of(load_command_class(package, name).create_parser("kenshin", name))
        for name, package in get_commands().items()
        if package.startswith("kenshin.")
    }


def arguments_of(parser):
    """Flags by name and other arguments by position, without those that Django gives every command."""
    djangos = BaseCommand().create_parser("kenshin", "")._option_string_actions
    positional = [action for action in parser._actions if not action.option_strings]
    named = {f"#{place}": action for place, action in enumerate(positional, 1)} | parser._option_string_actions
    found = {}
    for name, action in named.items():
        words = [action.dest, "switch" if action.nargs == 0 else "value"]
        words += ["many"] if action.nargs in ("*", "+") else []
        words += ["required"] if action.required and action.nargs != "*" else []
        if name not in djangos:
            found[name] = " ".join([*words, *(f"={choice}" for choice in action.choices or ())])
    return found


def routes():
    found = {path: [] for path in PROBES}
    for path, name in _walk(get_resolver().url_patterns, "/", ""):
        found.setdefault(path, []).extend([name] if name else [])
    return {"routes": {path: " ".join(sorted(set(names))) for path, names in found.items()}}


def _walk(patterns, prefix, namespace):
    for one in patterns:
        if isinstance(one, URLResolver):
            inner = f"{namespace}{one.namespace}:" if one.namespace else namespace
            yield from _walk(one.url_patterns, f"{prefix}{one.pattern}", inner)
        else:
            yield f"{prefix}{one.pattern}", one.name and namespace + one.name


def tasks():
    """Their modules must have been imported."""
    return {"tasks": {name: parameters_of(task.run) for name, task in app.tasks.items() if name.startswith("kenshin.")}}


def api():
    return operations_of(json.loads(resolve("/api/schema/").func(RequestFactory().get("/api/schema/")).content))


def operations_of(description):
    """The fields of each operation in an OpenAPI description. Errors have one shape, which is listed once."""
    shapes = description["components"]["schemas"]
    found = {}
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            fields = found[f"api {method.upper()} {path}"] = {"operation": operation["operationId"]}
            for one in operation.get("parameters", ()):
                fields |= _fields(f"{one['in']}:{one['name']}", one["schema"], shapes, required=one.get("required"))
            for content in operation.get("requestBody", {}).get("content", {}).values():
                fields |= _fields("body", content["schema"], shapes, required=operation["requestBody"].get("required"))
            for status, response in operation["responses"].items():
                for media, content in response.get("content", {}).items():
                    if status.startswith("2"):
                        fields |= {f"status:{status}:{media}": "", **_fields("answer", content["schema"], shapes)}
                    else:
                        found["api errors"] = dict(_fields("answer", content["schema"], shapes))
    return found


def _fields(name, shape, shapes, *, required=False):
    shape, answer = _flat(shape, shapes), name.startswith("answer")
    kinds = shape.get("type", [])
    kinds = {kinds} if isinstance(kinds, str) else set(kinds)
    words = sorted(kinds - {"null", "object"})
    words += ["may-be-null" if answer else "takes-null"] if shape.get("nullable") or "null" in kinds else []
    words += ["required"] if required and not answer else []
    found = {name: " ".join([*words, *(f"={choice}" for choice in shape.get("enum", ()) if choice is not None)])}
    for field, inner in shape.get("properties", {}).items():
        found |= _fields(f"{name}.{field}", inner, shapes, required=field in shape.get("required", ()))
    return found | (_fields(f"{name}.*", shape["items"], shapes) if "items" in shape else {})


def _flat(shape, shapes):
    """A shape with its references and alternatives merged in."""
    if "$ref" in shape:
        return _flat(shapes[shape["$ref"].rpartition("/")[2]], shapes)
    flat = dict(shape)
    for part in [*shape.get("allOf", ()), *shape.get("oneOf", ())]:
        part = _flat(part, shapes)
        if part.get("type") == "null":
            flat["nullable"] = True
        else:
            flat = part | flat | {"enum": [*flat.get("enum", ()), *part.get("enum", ())]}
    return flat


def breaks(promised, offered):
    if offered is None:
        return ["is gone"]
    found = []
    for name, before in promised.items():
        if name not in offered:
            found.append(f"{name} is gone")
        elif not _kept(name, before=before, now=offered[name]):
            found.append(f"{name} was '{before}' and is now '{offered[name]}'")
    for name in sorted(offered.keys() - promised.keys()):
        parent = name.rpartition(".")[0]
        if "required" in offered[name].split() and (not parent or parent in promised):
            found.append(f"{name} is new and required")
    return found


def _kept(name, *, before, now):
    if before.startswith("("):
        return takes_the_same_calls(before=before, now=now)
    old, new = set(before.split()), set(now.split())
    old_choices, new_choices = ({word for word in words if word.startswith("=")} for words in (old, new))
    if new_choices and not old_choices and not name.startswith("answer"):
        return False
    return old - _LIMITS - (set() if new_choices else old_choices) <= new and new & _LIMITS <= old

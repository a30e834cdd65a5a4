"""The public names of each module: constants, functions, classes and their members.

A line ends in `< module:Class` where its class inherits or re-exports that one, whose members it must then keep too.
"""

import ast
import enum
import importlib
import inspect
import pkgutil
import sys
from functools import cache, partial
from pathlib import Path

from celery import Task

from tests.release.surface.calls import parameters_of, takes_the_same_calls

_SPECIAL = ("__call__", "__iter__", "__len__", "__getitem__", "__contains__", "__enter__", "__exit__")


def modules():
    """Every public module, imported. Not `wsgi`, which would set this process up as a server; `serve` is its test."""
    root = Path(importlib.import_module("kenshin").__file__).parent
    for file in sorted(root.rglob("*.py")):
        parts = [part for part in file.relative_to(root.parent).with_suffix("").parts if part != "__init__"]
        if not {"migrations", "wsgi"} & set(parts) and all(map(_is_public, parts)):
            yield importlib.import_module(".".join(parts))


def _is_public(name):
    return not name.startswith("_") or name in _SPECIAL


@cache
def tree_of(file):
    return ast.parse(Path(file).read_text(encoding="utf-8"))


def _defined(node):
    """The names that a module's or class's own statements bind, except by an import or under an `if`."""
    for inner in ast.iter_child_nodes(node):
        if isinstance(inner, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield inner.name
        elif isinstance(inner, ast.Name) and isinstance(inner.ctx, ast.Store):
            yield inner.id
        elif not isinstance(inner, ast.comprehension | ast.If):
            yield from _defined(inner)


@cache
def _own_members(cls):
    """What a class's body binds, and what its methods assign to `self`."""
    node = tree_of(sys.modules[cls.__module__].__file__)
    for name in cls.__qualname__.split("."):
        node = next((one for one in node.body if isinstance(one, ast.ClassDef) and one.name == name), None)
        if node is None:  # Made by a call, as the history's models are.
            return set()
    on_self = {
        one.attr
        for one in ast.walk(node)
        if isinstance(one, ast.Attribute) and isinstance(one.ctx, ast.Store) and getattr(one.value, "id", "") == "self"
    }
    # Django takes `Meta` as the class's settings.
    return set(filter(_is_public, {*_defined(node), *on_self})) - {"Meta"}


def _ours(cls, package):
    return [base for base in cls.__mro__ if base.__module__.partition(".")[0] == package]


def _has(cls, name, package):
    """Django moves the fields of forms and serializers off their class, and instances have more than it has."""
    return hasattr(cls, name) or any(name in _own_members(base) for base in _ours(cls, package))


def _parameters(thing, package):
    """Those of a function, or of a class unless a library decides them. Otherwise nothing."""
    if isinstance(thing, Task):
        return parameters_of(thing.run)
    if inspect.isclass(thing):
        maker = next(base for base in thing.__mro__ if {"__init__", "__new__"} & vars(base).keys())
        decided_here = maker is object or maker in _ours(thing, package)
        if decided_here and not issubclass(thing, enum.Enum) and not getattr(thing, "_is_protocol", False):
            return parameters_of(thing)
    elif isinstance(thing, partial) or _is_function(thing):
        return parameters_of(thing)
    return ""


def _is_function(thing):
    return callable(thing) and (inspect.ismethod(thing) or inspect.isfunction(inspect.unwrap(thing)))


def names_of(module):
    package = module.__name__.partition(".")[0]
    found = {}

    def add(name, thing):
        found[name] = _parameters(thing, package)
        if not inspect.isclass(thing):
            return
        elsewhere, members = [], set()
        for base in _ours(thing, package):
            path = f"{base.__module__}:{base.__qualname__}"
            if path != f"{module.__name__}:{name}" and all(map(_is_public, path.replace(":", ".").split("."))):
                elsewhere.append(path)
            else:
                members |= _own_members(base)
        if elsewhere:
            found[name] = f"{found[name]} < {' '.join(elsewhere)}".strip()
        for member in members:
            add(f"{name}.{member}", getattr(thing, member, None))

    for name in {*filter(_is_public, _defined(tree_of(module.__file__))), *getattr(module, "__all__", ())}:
        if hasattr(module, name):
            add(name, getattr(module, name))
    return found


def breaks(module_name, promised):
    try:
        module = importlib.import_module(module_name)
    except ModuleNotFoundError:
        return ["is gone"]
    package = module_name.partition(".")[0]
    names = _with_inherited(promised[f"module {module_name}"], promised)
    return [f"{name} {fault}" for name, detail in names.items() if (fault := _fault(module, name, detail, package))]


def _with_inherited(names, promised):
    found = dict(names)
    for name, detail in names.items():
        for base in detail.partition("< ")[2].split():
            module, _, prefix = base.partition(":")
            for member, its_detail in promised.get(f"module {module}", {}).items():
                if member.startswith(f"{prefix}."):
                    found.setdefault(name + member.removeprefix(prefix), its_detail)
    return found


def _fault(module, path, detail, package):
    *outer, name = path.split(".")
    owner = module
    for part in outer:
        if (owner := getattr(owner, part, None)) is None:
            return None  # The class itself is reported.
    if not (_has(owner, name, package) if inspect.isclass(owner) else hasattr(owner, name)):
        return "is gone"
    thing = getattr(owner, name, None)
    before, _, bases = (part.strip() for part in detail.partition("<"))
    if before:
        if not callable(thing):
            return "can no longer be called"
        now = _parameters(thing, package) or _taken_by_library(thing)
        if not takes_the_same_calls(before=before, now=now):
            return f"took {before} and now takes {now}"
    elif outer and not bases and inspect.isfunction(thing):
        return "was a value and is now a method"
    if inspect.isclass(thing) and issubclass(thing, Exception):
        for base in bases.split():
            if not issubclass(thing, _found(base)):
                return f"is no longer caught as {base}"
    return None


def _taken_by_library(thing):
    try:
        return parameters_of(thing)
    except ValueError:  # Written in C, as exceptions are.
        return "(*args)"


def _found(path):
    try:
        return pkgutil.resolve_name(path)
    except (ImportError, AttributeError):
        return object  # Its own module reports it.

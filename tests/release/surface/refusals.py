"""Refusal codes, read from the source: no table lists them."""

import ast
import re
from pathlib import Path

import kenshin
from tests.release.surface.python import tree_of

_CODE = re.compile(r"[a-z]+(_[a-z0-9]+)*")
_PRINTED = re.compile(r"([a-z]+(?:_[a-z]+)+): $")  # As in f"bad_setting: {error}".


def codes():
    files = [file for file in Path(kenshin.__file__).parent.rglob("*.py") if "migrations" not in file.parts]
    return dict.fromkeys(codes_in([tree_of(str(file)) for file in files]), "")


def codes_in(trees):
    """The strings given as the code of a refusal, directly or through a function or subclass that passes it on."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    places = {"Refusal": 0, "BadFigure": 0, "Unreadable": 1, "_Obstacle": 0}  # Where each takes its code.
    found = set()
    takers = [
        (node, [one.arg for one in node.args.args if one.arg not in ("self", "cls")])
        for node in nodes
        if isinstance(node, ast.FunctionDef) and "code" in [one.arg for one in node.args.args + node.args.kwonlyargs]
    ]
    for node in nodes:
        if isinstance(node, ast.ClassDef) and "Refusal" in map(_name, node.bases):
            places[node.name] = 0
            found |= {code for one in ast.walk(node) for code in _strings(_code_of(one, {"__init__": 0}))}
    for node, positional in takers:
        if any(_name(_code_of(one, places)) == "code" for one in ast.walk(node)):
            places[node.name] = positional.index("code") if "code" in positional else None
            found |= {code for default in node.args.defaults + node.args.kw_defaults for code in _strings(default)}
    for node in nodes:
        found.update(_strings(_code_of(node, places)))
        if isinstance(node, ast.JoinedStr) and node.values and isinstance(node.values[0], ast.Constant):
            found.update(match[1] for match in [_PRINTED.match(node.values[0].value)] if match)
    return found


def _name(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def _code_of(node, places):
    if not isinstance(node, ast.Call):
        return None
    name, arguments = _name(node.func), node.args
    if name == "partial" and arguments:
        name, arguments = _name(arguments[0]), arguments[1:]
    if name not in places:
        return None
    if places[name] is not None and places[name] < len(arguments):
        return arguments[places[name]]
    return next((one.value for one in node.keywords if one.arg == "code"), None)


def _strings(node):
    if isinstance(node, ast.IfExp):
        return _strings(node.body) + _strings(node.orelse)
    is_code = isinstance(node, ast.Constant) and isinstance(node.value, str) and _CODE.fullmatch(node.value)
    return [node.value] if is_code else []

import argparse
import ast
import importlib
import sys

import pytest

from tests.release import kept, surface
from tests.release.surface import doors, python, refusals


@pytest.mark.parametrize("release", kept.releases(), ids=lambda folder: folder.name)
def test_all_that_a_release_offered_to_programs_is_there_and_takes_the_same_calls(release):
    promised = surface.from_text((release / kept.SURFACE).read_text(encoding="utf-8"))
    assert {section.split()[0] for section in promised} == {"module", "command", "routes", "api", "refusals", "tasks"}

    broken = surface.breaks(promised)

    assert not broken, "\n".join(broken)


RELEASED = """
from dataclasses import dataclass
from os import sep
from os.path import join
from typing import NamedTuple
from django import forms

__all__ = ["join"]
LIMIT = 3
def bill(contract, month, draft=False, *, today, note=""): ...
def spread(first, /, *rest, **more): ...
def _helper(): ...
class Period(NamedTuple):
    start: int
    end: int
@dataclass
class Line:
    amount: int
    note: str = ""
class Entry(forms.Form):
    reason = forms.CharField()
class Base(Exception):
    def __init__(self): self.code = 1
    def post(self, amount): ...
    @property
    def total(self): ...
    @classmethod
    def of(cls, month): ...
class Child(Base): ...
"""


@pytest.fixture
def breaks_after(tmp_path, monkeypatch):
    """What is reported when one piece of `RELEASED` is replaced."""

    def load(source, folder):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "offered.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path / folder)
        sys.modules.pop("offered", None)
        return importlib.import_module("offered")

    def compare(old, new):
        assert old in RELEASED
        text = surface.as_text({"module offered": python.names_of(load(RELEASED, "before"))})
        load(RELEASED.replace(old, new), "now")
        return python.breaks("offered", surface.from_text(text))

    yield compare
    sys.modules.pop("offered", None)


@pytest.mark.parametrize(
    ("old", "new", "broken"),
    [
        ("LIMIT = 3", "", "LIMIT"),
        ("from os.path import join", "", "join"),
        ("def bill(", "def issue(", "bill"),
        ("def bill(", "bill = 1\ndef issue(", "bill"),
        (', note=""): ...', "): ...", "bill"),
        ("draft=False, ", "", "bill"),
        ("contract, month,", "contract, period,", "bill"),
        ("contract, month,", "month, contract,", "bill"),
        ("month, draft=False", "month, rush=False, draft=False", "bill"),
        ("*, today", "*, today, by", "bill"),
        ("draft=False, *,", "*, draft=False,", "bill"),
        ("contract, month,", "contract, /, month,", "bill"),
        ("draft=False", "draft", "bill"),
        ('note=""): ...', "note): ...", "bill"),
        ("*rest, ", "", "spread"),
        ("*rest, ", "second=1, *rest, ", "spread"),
        (", **more", "", "spread"),
        ("    start: int\n    end: int", "    end: int\n    start: int", "Period"),
        ("    end: int", "    until: int", "Period Period.end"),
        ('    note: str = ""', "    note: str", "Line"),
        ("    reason =", "    why =", "Entry.reason"),
        ("self.code = 1", "pass", "Base.code Child.code"),
        ("post(self, amount)", "post(self, amount, day)", "Base.post Child.post"),
        ("    @property\n", "", "Base.total Child.total"),
        ("    @classmethod\n", "", "Base.of Child.of"),
        ("Child(Base): ...", "Child(Base):\n    def post(self): ...", "Child.post"),
        ("Child(Base): ...", "Child(Exception): ...", "Child Child.code Child.of Child.post Child.total"),
        ("class Line:", "class Row:", "Line"),
    ],
)
def test_each_kind_of_break_in_a_module_is_reported(breaks_after, old, new, broken):
    assert sorted(fault.split()[0] for fault in breaks_after(old, new)) == broken.split()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("LIMIT = 3", "from math import pi as LIMIT\nMORE = 4"),
        ("from os import sep", ""),
        ("def _helper(): ...", ""),
        ("draft=False, *, today", "draft=False, rush=False, *, by=None, today=None"),
        ("*, today, note", "today=None, note"),
        ("def bill(", "def bill(*args, **kwargs): ...\ndef issue("),
        ("spread(first,", "spread(head,"),
        ("    end: int", "    end: int\n    days: int = 0"),
        ("class Line:\n", "class Row:\n    amount: int\n    note: str = ''\nLine = Row\nclass Other:\n"),
        ("Entry(forms.Form):\n    reason =", "_Why(forms.Form):\n    reason = 1\nclass Entry(_Why):\n    more ="),
    ],
)
def test_additions_aliases_inheritance_and_private_changes_pass(breaks_after, old, new):
    assert breaks_after(old, new) == []


def test_a_module_command_route_operation_code_or_task_that_is_gone_is_reported():
    gone = {"module kenshin.gone": {}, "command gone": {}, "api GET /gone/": {}, "routes": {"/gone/": ""}}
    gone |= {"refusals": {"gone_for_good": ""}, "tasks": {"kenshin.gone": "()"}}

    assert [fault.endswith(" is gone") for fault in surface.breaks(gone)] == [True] * len(gone)


def test_a_renamed_route_and_a_task_with_other_parameters_are_reported():
    assert doors.breaks({"/bills/": "bills"}, {"/bills/": "invoices"})
    assert doors.breaks({"kenshin.send": "(run_id)"}, {"kenshin.send": "(run_id, chunk)"})
    assert not doors.breaks({"kenshin.send": "(run_id)"}, {"kenshin.send": "(run_id, chunk=)"})


ARGUMENTS = {"name": {}, "files": {"nargs": "+"}, "--format": {"choices": ["csv", "xlsx"]}, "--month": {}}


def arguments(given):
    parser = argparse.ArgumentParser()
    for name, options in given.items():
        if options is not None:
            parser.add_argument(name, **options)
    return doors.arguments_of(parser)


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        (ARGUMENTS | {"--month": None}, True),
        (ARGUMENTS | {"--month": {"required": True}}, True),
        (ARGUMENTS | {"--month": {"action": "store_true"}}, True),
        (ARGUMENTS | {"--month": {"choices": ["2025-01"]}}, True),
        (ARGUMENTS | {"--format": {"choices": ["csv"]}}, True),
        (ARGUMENTS | {"--by": {"required": True}}, True),
        (ARGUMENTS | {"files": {}}, True),
        (ARGUMENTS | {"out": {}}, True),
        ({"files": {}} | ARGUMENTS, True),
        (ARGUMENTS | {"--by": {}, "out": {"nargs": "?"}}, False),
        (ARGUMENTS | {"--format": {"choices": ["csv", "xlsx", "pdf"]}, "files": {"nargs": "*"}}, False),
        (ARGUMENTS | {"--format": {}}, False),
    ],
)
def test_a_command_may_take_more_but_not_less(now, breaks):
    assert bool(doors.breaks(arguments(ARGUMENTS), arguments(now))) == breaks


TEXT = {"type": "string"}


def operation(body=None, required=("plan",), answer=None):
    shapes = {
        "Ask": {"properties": body or {"plan": TEXT, "note": TEXT}, "required": required},
        "Bill": {"properties": answer or {"total": TEXT}},
    }
    ask, bill = ({"$ref": f"#/components/schemas/{name}"} for name in shapes)
    post = {
        "operationId": "quote",
        "requestBody": {"content": {"application/json": {"schema": ask}}},
        "responses": {"200": {"content": {"application/json": {"schema": {"type": "array", "items": bill}}}}},
    }
    return doors.operations_of({"components": {"schemas": shapes}, "paths": {"/": {"post": post}}})["api POST /"]


@pytest.mark.parametrize(
    ("change", "broken"),
    [
        ({"body": {"plan": TEXT}}, ["body.note"]),
        ({"required": ("plan", "note")}, ["body.note"]),
        ({"body": {"plan": TEXT, "note": TEXT, "day": TEXT}, "required": ("plan", "day")}, ["body.day"]),
        ({"answer": {"sum": TEXT}}, ["answer.*.total"]),
        ({"answer": {"total": {"type": "integer"}}}, ["answer.*.total"]),
        ({"answer": {"total": TEXT | {"nullable": True}}}, ["answer.*.total"]),
        ({"answer": {"total": TEXT, "tax": TEXT}, "required": ()}, []),
        ({"body": {"plan": TEXT, "note": TEXT, "size": {"properties": {"unit": TEXT}, "required": ["unit"]}}}, []),
    ],
)
def test_the_api_may_gain_fields_but_not_lose_change_or_require_them(change, broken):
    assert [fault.split()[0] for fault in doors.breaks(operation(), operation(**change))] == broken


def test_refusal_codes_are_found_however_they_are_raised_and_not_where_they_are_only_compared():
    source = """
class Busy(Refusal): ...
class Declined(Refusal):
    def __init__(self): super().__init__("declined", "")
def choose(text, *, code="usual"): raise Refusal(code, text)
raise Refusal("early" if early else "late", "message")
raise Busy(code="busy", message="")
partial(choose, code="unusual")
exit(f"bad_setting: {error}")
refusal.code == "compared" and Plan(code="basic")
"""
    found = refusals.codes_in([ast.parse(source)])

    assert found == {"declined", "usual", "early", "late", "busy", "unusual", "bad_setting"}

"""Parameters as text, such as `(a, b=, *, c)`, and whether a callable still takes every call that they allowed."""

import inspect
from inspect import Parameter

_BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)


def parameters_of(thing):
    plain = [
        Parameter(one.name, one.kind, default=one.empty if one.default is one.empty else None)
        for one in inspect.signature(thing).parameters.values()
    ]
    return str(inspect.Signature(plain)).replace("=None", "=")


class _Parameters:
    def __init__(self, text):
        found = inspect.signature(eval(f"lambda {text[1:-1].replace('=', '=None')}: None")).parameters.values()
        self.by_position = [one.name for one in found if one.kind in _BY_POSITION]
        self.by_name = {one.name for one in found if one.kind in _BY_NAME}
        self.required = {one.name for one in found if one.kind in _BY_POSITION + _BY_NAME and one.default is one.empty}
        self.more_positions = any(one.kind == one.VAR_POSITIONAL for one in found)
        self.more_names = any(one.kind == one.VAR_KEYWORD for one in found)


def takes_the_same_calls(*, before, now):
    if before == now:
        return True
    old, new = _Parameters(before), _Parameters(now)
    same_place = list(zip(old.by_position, new.by_position, strict=False))
    always_given = (old.required & old.by_name) | {name for was, name in same_place if was in old.required}
    return all(
        [
            all(was == name for was, name in same_place if was in old.by_name),
            new.more_positions or len(new.by_position) >= len(old.by_position),
            new.more_names or old.by_name <= new.by_name,
            new.required <= always_given,
            not old.more_positions or (new.more_positions and len(new.by_position) <= len(old.by_position)),
            not old.more_names or new.more_names,
        ]
    )

"""What a release offers to programs, as a text file, and what today's code has broken of it.

The file has a `[section]` for each module, command and API operation, and one each for routes, refusal codes and
tasks. Each line under it is a name, a space, and what is promised of that name.
"""

from functools import cache

from tests.release.surface import doors, python, refusals


def of_today():
    modules = {f"module {module.__name__}": python.names_of(module) for module in python.modules()}
    return modules | _rest()


@cache
def _rest():
    list(python.modules())  # Importing them registers the tasks.
    return doors.commands() | doors.api() | doors.routes() | doors.tasks() | {"refusals": refusals.codes()}


def breaks(promised):
    """A sentence for each promise that today's code does not keep."""
    offered = _rest()
    found = []
    for section, names in promised.items():
        if section.startswith("module "):
            faults = python.breaks(section.removeprefix("module "), promised)
        else:
            faults = doors.breaks(names, offered.get(section))
        found += [f"[{section}] {fault}" for fault in faults]
    return found


def as_text(surface):
    return "\n".join(
        "".join([f"[{section}]\n", *(f"{name} {detail}".rstrip() + "\n" for name, detail in sorted(names.items()))])
        for section, names in sorted(surface.items())
    )


def from_text(text):
    surface = {}
    for block in text.split("\n\n"):
        heading, *lines = block.splitlines()
        surface[heading[1:-1]] = dict(line.partition(" ")[::2] for line in lines)
    return surface

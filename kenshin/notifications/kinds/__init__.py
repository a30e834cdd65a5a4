"""The kinds of notice. Each `Kind` with a `name`, in any module of this package, is found by itself."""

import importlib
import pkgutil
from functools import cache

from kenshin.notifications.kinds.base import Kind, Owed, Sweep

__all__ = ["Kind", "Owed", "Sweep", "all_kinds"]


@cache
def all_kinds() -> dict[str, Kind]:
    """By name, with legal notices first."""
    modules = [importlib.import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}.")]
    classes = {
        value
        for module in modules
        for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, Kind) and "name" in vars(value)
    }
    return {kind.name: kind() for kind in sorted(classes, key=lambda kind: (not kind.legal, kind.name))}

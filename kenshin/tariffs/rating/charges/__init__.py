"""One module for each kind of charge. Every module here is loaded, so none needs listing."""

from importlib import import_module
from pkgutil import iter_modules

from kenshin.tariffs.rating.charge import KINDS

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["KINDS"]

"""Load the `admin` module of every subpackage, so that a new subject needs no line anywhere else."""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules

from kenshin import console

for _subject in iter_modules(console.__path__, f"{console.__name__}."):
    if _subject.ispkg and find_spec(f"{_subject.name}.admin"):
        import_module(f"{_subject.name}.admin")

"""Makes pgtrigger's check for a trigger name that is already in use cheap.

For each trigger that is registered, it works out the names of all the others again, and hashes each. With hundreds of
triggers, that is about a third of the time that a command takes to start. The check stays the same.
"""

from typing import Any

from pgtrigger import registry


def keep_names() -> None:
    """Does nothing if the library no longer has these two properties."""
    kind = getattr(registry, "_Registry", None)
    if kind and all(isinstance(getattr(kind, name, None), property) for name in ("pg_function_names", "by_db_table")):
        names: dict[str, str] = {}

        def function_names(self: Any) -> set[str]:
            for uri in self.data.keys() - names.keys():
                model, trigger = self.data[uri]
                names[uri] = trigger.get_pgid(model)
            return {names[uri] for uri in self.data}

        kind.pg_function_names = property(function_names)
        kind.by_db_table = property(
            lambda self: {(model._meta.db_table, trigger.name): trigger for model, trigger in self.data.values()}
        )

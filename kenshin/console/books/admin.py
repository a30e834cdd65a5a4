"""The books: reports, closing months, and the journal."""

from kenshin.console.books import months, reports

__all__ = ["months", "reports"]

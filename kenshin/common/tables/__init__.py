"""The one reader behind every imported table, and the one writer behind every exported one."""

from kenshin.common.tables.header import Column, Layout
from kenshin.common.tables.reading import Table, open_table
from kenshin.common.tables.rows import Row, Series

__all__ = ["Column", "Layout", "Row", "Series", "Table", "open_table"]

"""The one reader behind every imported table."""

from kenshin.common.tables.layout import Column, Layout, Row, Table, open_table

__all__ = ["Column", "Layout", "Row", "Table", "open_table"]

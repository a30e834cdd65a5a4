"""The one reader behind every imported table, and the one writer behind every exported one.

An importer declares nothing for its headings and codes to be mapped. `checked_table`, and `open_table` with
`mapped=True`, follow the mappings that staff have saved, and give rows in the layout's own names and codes.
The console offers the first layout of each reader in `intake.kinds`, and calls a column by its first Japanese alias.
"""

from kenshin.common.tables.header import Column, Layout
from kenshin.common.tables.reading import Table, open_table
from kenshin.common.tables.rows import Row, Series

__all__ = ["Column", "Layout", "Row", "Series", "Table", "open_table"]

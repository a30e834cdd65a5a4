"""What the console's pages are built from."""

from kenshin.console.base.fields import DayField, MonthField, NumberField
from kenshin.console.base.model_admin import ReadOnlyAdmin
from kenshin.console.base.pages import OperationPage, Page
from kenshin.console.base.paging import page_of

__all__ = ["DayField", "MonthField", "NumberField", "OperationPage", "Page", "ReadOnlyAdmin", "page_of"]

from typing import Any

from django.contrib.admin import ShowFacets
from django.core.paginator import Paginator
from django.http import HttpRequest
from django.utils.functional import cached_property
from unfold.admin import ModelAdmin

from kenshin.console.base.paging import MAX_PAGES, PER_PAGE


class CappedPaginator(Paginator[Any]):
    """Counts no further than the last page that it will serve."""

    template_name = "console/pieces/admin_pager.html"

    @cached_property
    def count(self) -> int:
        rows: Any = self.object_list
        return int(rows.order_by().values("pk")[: MAX_PAGES * self.per_page].count())


class ReadOnlyAdmin(ModelAdmin):
    """A list and a detail page that change nothing, whoever asks. Changes go through an `OperationPage`."""

    actions = None
    list_per_page = PER_PAGE
    paginator = CappedPaginator
    show_facets = ShowFacets.NEVER
    show_full_result_count = False
    sortable_by: tuple[str, ...] = ()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

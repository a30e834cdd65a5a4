"""The tags of a list, which also offer it as a download."""

from decimal import Decimal

from django import template
from django.template.base import Parser, Token
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString


def framed(content: SafeString) -> str:
    return format_html('<div class="k-scroll" tabindex="0"><table class="k-table">{}</table></div>', content)


class _ListNode(template.Node):
    """`{% table %}` is shown, and `{% sheet %}` is only downloaded. `{% table no_download %}` is only shown."""

    def __init__(self, parser: Parser, token: Token) -> None:
        name, *flags = token.split_contents()
        if flags not in ([], ["no_download"]):
            raise template.TemplateSyntaxError(f"{name} takes only no_download.")
        self.is_shown, self.is_offered, self.line = name == "table", not flags, token.lineno
        self.nodelist = parser.parse([f"end{name}"])
        parser.delete_first_token()

    def render(self, context: template.Context) -> str:
        # Importing `console.base` renders a widget, which loads every library of tags, and so this module.
        from kenshin.console.base._downloads import TableFound, downloading, table_key

        request, offer = context.get("request"), ""
        # A card that is not paged shows a few of the latest rows, which are no list.
        is_list = self.is_offered and (context.get("page") or not context.get("in_panel"))
        if is_list and request and request.method == "GET":
            key = table_key(request, place=f"{self.origin.template_name!s}:{self.line}")
            if (wanted := downloading(request)) and wanted.table == key:
                raise TableFound(self.nodelist.render(context))
            offer = render_to_string("console/pieces/list_download.html", {"request": request, "key": key})
        return offer + framed(self.nodelist.render(context)) if self.is_shown else offer


def detail(label: str, value: object) -> str:
    """Small print in a cell, which has a column of its own in a download."""
    kind = "num" if isinstance(value, int | Decimal) else ""
    return format_html('<small class="{}" data-column="{}">{}</small>', kind, label, "" if value is None else value)


def add_tags(register: template.Library) -> None:
    register.tag("table", _ListNode)
    register.tag("sheet", _ListNode)
    register.simple_tag(detail)

"""The pieces that console pages are made of. Their looks are in `console.css`."""

from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import uuid4

from django import forms, template
from django.db.models import BLANK_CHOICE_DASH
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.common import clock
from kenshin.common.text import format_month, is_japanese
from kenshin.console import registry
from kenshin.console.templatetags import _tables

register = template.Library()
_tables.add_tags(register)

_ICONS = {"danger": "error", "warning": "warning", "success": "check_circle"}


@register.simple_tag
def icon(name: str) -> str:
    return format_html('<span class="material-symbols-outlined" aria-hidden="true">{}</span>', name) if name else ""


@register.simple_tag(takes_context=True)
def once(context: template.Context) -> str:
    """Goes beside `csrf_token` in a form that posts to an `OperationPage`, against double and stale saves."""
    hidden = {"once": context.get("once") or uuid4().hex, "opened": context.get("opened")}
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', (one for one in hidden.items() if one[1]))


@register.filter
def with_plain_blank(field: forms.BoundField) -> forms.BoundField:
    """Words in place of the row of hyphens that Django gives the empty choice of a list."""
    if isinstance(widget := field.field.widget, forms.Select):
        words = _("Choose one") if field.field.required else _("Not chosen")
        widget.choices = [choice if choice != BLANK_CHOICE_DASH[0] else ("", words) for choice in widget.choices]
    return field


@register.simple_block_tag
def card(content: SafeString, title: str = "", url: str = "", link: str = "") -> str:
    return render_to_string("console/pieces/card.html", {"content": content, "title": title, "url": url, "link": link})


def table(content: SafeString) -> str:
    """Around a `thead` and a `tbody`. Cells of class `num` are set to the right."""
    return _tables.framed(content)


@register.simple_block_tag
def facts(content: SafeString) -> str:
    return format_html('<dl class="k-facts">{}</dl>', content)


@register.simple_tag
def fact(label: str, value: object, url: str = "") -> str:
    shown = format_html('<a href="{}">{}</a>', url, value) if url else "—" if value in (None, "") else value
    return format_html("<div><dt>{}</dt><dd>{}</dd></div>", label, shown)


@register.simple_block_tag
def note(content: SafeString, tone: str = "info") -> str:
    return format_html('<div class="k-note k-{}">{}<div>{}</div></div>', tone, tone_icon(tone), content)


@register.simple_tag
def tone_icon(tone: str) -> str:
    return icon(_ICONS.get(tone, "info"))


@register.simple_tag
def badge(text: str, tone: str = "neutral") -> str:
    return format_html('<span class="k-badge k-{}">{}</span>', tone, capfirst(text))


@register.simple_tag
def button(label: str, url: str, symbol: str = "", primary: bool = False) -> str:
    style = "k-button k-primary" if primary else "k-button"
    return format_html('<a class="{}" href="{}">{}{}</a>', style, url, icon(symbol), label)


@register.simple_tag
def nothing(text: str, symbol: str = "inbox") -> str:
    """An empty state."""
    return format_html('<div class="k-empty">{}<p>{}</p></div>', icon(symbol), text)


@register.simple_tag
def stat(label: str, value: object, hint: str = "") -> str:
    """A headline figure; put several in a `k-stats`."""
    html = '<div class="k-stat"><span>{}</span><strong>{}</strong><small>{}</small></div>'
    return format_html(html, capfirst(label), value, hint)


@register.simple_tag
def progress(done: int, total: int) -> str:
    return format_html('<progress class="k-progress" value="{}" max="{}"></progress>', done, total or 1)


@register.inclusion_tag("console/pieces/chart.html")
def chart(
    points: Iterable[tuple[Any, int | Decimal | None]],
    unit: str = "",
    mark: object = None,
    earlier: Collection[date] = (),
) -> dict[str, Any]:
    """Bars for pairs of a label (or a month) and a value; None is a gap. The bar labelled `mark` stands out.

    The months in `earlier` are marked as the earlier system's.
    """
    pairs = list(points)
    top = max((value or 0 for _label, value in pairs), default=0)
    bars = []
    for index, (label, value) in enumerate(pairs):
        bar = {"name": label, "label": label, "value": value, "plain": mark is not None and label != mark}
        bar["earlier"] = label in earlier
        if isinstance(label, date):
            bar["name"], bar["label"] = format_month(label), f"{label.month}月" if is_japanese() else f"{label:%b}"
            bar["year"] = str(label.year) if index == 0 or label.month == 1 else ""
        bars.append(bar | {"height": f"{max(value or 0, 0) / top * 100:.1f}" if top > 0 else "0"})
    return {"bars": bars, "unit": unit, "any_earlier": any(bar["earlier"] for bar in bars)}


@register.inclusion_tag("console/pieces/pager.html", takes_context=True)
def pager(context: template.RequestContext, page: object) -> dict[str, Any]:
    return {"page": page, "request": context.request}


@register.simple_tag(takes_context=True)
def actions(context: template.RequestContext, subject: Any, most: int | None = None) -> str:
    """The buttons registered for a customer, a contract or a bill that this person can use now.

    Those after the first `most` are folded away.
    """
    links = registry.actions_for(context.request, subject, today=clock.today())
    shown = links[:most]
    return render_to_string("console/pieces/actions.html", {"links": shown, "more": links[len(shown) :]})


@register.inclusion_tag("console/pieces/panels.html", takes_context=True)
def panels(context: template.RequestContext, subject: Any = None) -> dict[str, Any]:
    return registry.panels_for(context.request, subject)


@register.simple_tag
def rehearsal_day() -> date | None:
    return clock.rehearsal_day()

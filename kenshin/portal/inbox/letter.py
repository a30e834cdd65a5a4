"""The stored HTML of a mail, as part of a page: only its structure and text, with no style, script or image."""

from html import escape
from html.parser import HTMLParser

from django.utils.safestring import SafeString, mark_safe

_KEPT = frozenset({"a", "div", "h2", "p", "table", "td", "th", "tr"})


class _Body(HTMLParser):
    """Takes what follows the title, up to the end of the element that holds it."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self.depth = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.depth and tag == "br":
            self.parts.append("<br>")
        elif self.depth and tag in _KEPT:
            url = dict(attrs).get("href") or ""
            link = f' href="{escape(url)}"' if url.startswith(("https://", "http://")) else ""
            self.parts.append(f"<{tag}{link}>")
            self.depth += 1

    def handle_endtag(self, tag: str) -> None:
        if tag == "h1":
            self.depth = 1
        elif self.depth and tag in _KEPT:
            self.depth -= 1
            self.parts.append(f"</{tag}>" if self.depth else "")

    def handle_data(self, data: str) -> None:
        if self.depth:
            self.parts.append(escape(data))


def body_of(html: str) -> SafeString:
    body = _Body()
    body.feed(html)
    return mark_safe("".join(body.parts))

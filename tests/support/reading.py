"""Going through the pages as their reader would, and finding what a reader should never see."""

import html
import re
from collections import Counter
from urllib.parse import urljoin, urlsplit

from django.urls import Resolver404, resolve

# Styles, scripts and icons are not read. A `code` is there to be copied.
_UNREAD = re.compile(r"<(script|style|svg|code|textarea)\b.*?</\1>|material-symbols[^>]*>[\s\w]*(?=<)", re.S)
_SCRIPTED = re.compile(r'\s(?:x-|@)[\w:.-]+="[^"]*"')  # Alpine's attributes, which may hold ">".
_ADDRESSES = re.compile(r"\S+@\S+|https?://\S+|[\w.-]+\.(?:csv|xlsx|xml|zip|txt|pdf|dat)\b", re.ASCII)
_JAPANESE = "[ぁ-んァ-ヶー一-龥]"
_LEAKS = re.compile(
    "|".join(
        [
            r"[A-Za-z]+_[A-Za-z_]+(?<!Shift_JIS)",  # A code, a field, a setting or a command.
            r"kenshin [a-z]+|(?<![\w-])--[a-z]+",
            r"%\(\w+\)|\{[\w.]+\}|[\[{]['\"]\w|Decimal\(|datetime\.| object (?:at|\()",
            r"KWh|[Ss]lug|スラッグ|^-{9}$",  # From here on, Django's own text.
            r"This field|Enter a valid|Select a valid|Ensure (?:this|that)|is not a valid",
            r"is not one of|with this .* exists",
            r"フィールド|正しく入力してください|は候補にありません|有効な[^。]*入力|でなければなりません|持った.*存在します",
        ]
    )
)
_ASCII_PUNCTUATION = re.compile(rf'{_JAPANESE}(?:[,:;"]| ?\([^()]*\))|[,;"] ?{_JAPANESE}|[“”]')


def text_of(page):
    """The lines that a person reads."""
    markup = re.sub(r"</?(?:a|b|strong|em|time)\b[^>]*>", "", _UNREAD.sub("<hr>", _SCRIPTED.sub("", page)))
    return [line for piece in re.split(r"<[^>]*>", markup) if (line := " ".join(html.unescape(piece).split()))]


def leaks_in(page, *, japanese):
    """The lines with a code, a command, a field's name or Django's own text, or with the wrong punctuation."""
    patterns = [_LEAKS, _ASCII_PUNCTUATION] if japanese else [_LEAKS]
    return [line for line in text_of(page) if any(each.search(_ADDRESSES.sub("", line)) for each in patterns)]


def browse(client, *starts, each=1):
    """Follow links, and give the route, URL and response of up to `each` pages of every route and tab."""
    waiting, seen, opened = list(starts), set(starts), Counter()
    while waiting:
        url = waiting.pop(0)
        try:
            match = resolve(urlsplit(url).path)
        except Resolver404:
            continue
        kind = match.view_name, *re.findall(r"tab=\w+", url)
        if "download=" in url:
            continue
        if opened[kind] >= each or re.search(r"pdf|csv|download|attachment|logout|api:", match.view_name):
            continue
        opened[kind] += 1
        response = client.get(url)
        if response.status_code == 200 and response["Content-Type"].startswith("text/html"):
            yield match, url, response
            links = re.findall(r'<a [^>]*href="([/?][^"#]*)', response.text)
            found = [link for link in dict.fromkeys(urljoin(url, html.unescape(x)) for x in links) if link not in seen]
            seen.update(found)
            waiting += found

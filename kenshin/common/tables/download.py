"""A table as a download, for the console, the portal and the API."""

from collections.abc import Iterator, Sequence

from django.http import HttpRequest, StreamingHttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from kenshin.common.tables.writing import FORMATS, Rows, table_bytes

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def wanted_format(request: HttpRequest) -> str:
    """What `?format=` asks for. Without it, CSV."""
    return asked if (asked := request.GET.get("format", "")) in FORMATS else "csv"


def download(name: str, header: Sequence[object], rows: Rows, *, format: str) -> StreamingHttpResponse:
    """`name` has no extension. The rows are read while the response is sent, in the language now active."""
    language = translation.get_language()

    def pieces() -> Iterator[bytes]:
        with translation.override(language):
            yield from table_bytes(header, rows, format=format)

    headers = {
        "Content-Disposition": content_disposition_header(True, f"{name}.{format}") or "",
        "Cache-Control": "private, no-store",
    }
    return StreamingHttpResponse(pieces(), content_type=CONTENT_TYPES[format], headers=headers)

from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from kenshin.common.tables.writing import csv_lines


def pdf_file(name: str, content: bytes) -> HttpResponse:
    return _file(name, content, "application/pdf")


def csv_file(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> HttpResponse:
    return _file(name, "".join(csv_lines(header, rows)), "text/csv; charset=utf-8")


def _file(name: str, content: bytes | str, content_type: str) -> HttpResponse:
    return HttpResponse(content, content_type, headers={"Content-Disposition": content_disposition_header(True, name)})

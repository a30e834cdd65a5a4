from django.http import HttpResponse
from django.utils.http import content_disposition_header


def pdf_file(name: str, content: bytes) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, "application/pdf", headers=headers)

"""Uploads go to a temporary file, and one over the limit is stopped before it fills the disk."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.core.files.uploadhandler import FileUploadHandler, StopUpload
from django.http import HttpRequest

from kenshin.common import limits


@contextmanager
def spooled(pieces: Iterable[bytes | memoryview]) -> Iterator[Path]:
    with NamedTemporaryFile(prefix="kenshin-import-") as file:
        for piece in pieces:
            file.write(piece)
        file.flush()
        yield Path(file.name)


def is_too_large(request: HttpRequest) -> bool:
    return _length(request) > limits.UPLOAD_BYTES


def _length(request: HttpRequest) -> int:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    return int(length) if length.isdecimal() else 0


class WithinLimit(FileUploadHandler):
    """The form then has its other fields, and no file."""

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        assert self.request
        # Checking the CSRF token reads the whole body, before any page has asked who sends it.
        limit = limits.UPLOAD_BYTES if self.request.user.is_staff else limits.VISITOR_UPLOAD_BYTES
        if _length(self.request) > limit:
            raise StopUpload(connection_reset=True)

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes:
        return raw_data

    def file_complete(self, file_size: int) -> None:
        return None

"""Looking for words in every column of every table, whatever the code says is there."""

import io
import zipfile

from django.contrib.sessions.models import Session
from django.db import connection

from kenshin.common import db
from kenshin.notifications import copies
from kenshin.notifications.models import Copy
from tests.support import pdf


def text_in(content):
    if content.startswith(b"%PDF"):
        return pdf.text_of(content)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return "\n".join(text_in(archive.read(name)) for name in archive.namelist())
    return "".join(content.decode(encoding, errors="ignore") for encoding in ("utf-8", "cp932"))


def _texts():
    for table, column, kind in db.fetch(
        "SELECT table_name, column_name, data_type FROM information_schema.columns WHERE table_schema = 'public' "
        "AND data_type !~ 'int|date|time|bool'"
    ):
        value = connection.ops.quote_name(column) + ("" if kind == "bytea" else "::text")
        for (found,) in db.fetch(f'SELECT DISTINCT {value} FROM "{table}" WHERE {value} IS NOT NULL'):
            yield f"{table}.{column}", text_in(bytes(found)) if kind == "bytea" else found
    for copy in Copy.objects.all():
        yield "notifications_copy.content", "".join(copies.unpack(copy))
    for session in Session.objects.all():
        yield "django_session.session_data", str(session.get_decoded())


def places_of(words):
    """Each `table.column` that holds one of the words."""
    return {place for place, text in _texts() if any(word in text for word in words)}

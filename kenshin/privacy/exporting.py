"""Everything held about a person, as one ZIP file."""

import io
import json
from datetime import date
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import BinaryField, QuerySet
from django.http import HttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.common.text import format_day
from kenshin.contracts.models import Document, Note
from kenshin.notifications import copies
from kenshin.notifications.models import Copy, File
from kenshin.privacy.holdings import HOLDINGS, names_staff
from kenshin.privacy.models import Record
from kenshin.privacy.people import Keys, Person, keys_of, link_to

# They would let the reader sign in.
_SECRETS = {"auth.User.password", "mfa.Authenticator.data", "account.EmailConfirmation.key"}
_REMARKS = {"reason", "reversal", "withdrawal", "outcome", "reply"}


class Export(NamedTuple):
    name: str
    content: bytes

    def response(self) -> HttpResponse:
        headers = {"Content-Disposition": f'attachment; filename="{self.name}"', "Cache-Control": "no-store"}
        return HttpResponse(self.content, "application/zip", headers=headers)


@transaction.atomic
def export(person: Person, *, today: date, by: str, own: bool = False) -> Export:
    """The person's `own` download leaves out what staff wrote and who they are, and masks account numbers."""
    Record.objects.create(kind=Record.Kind.EXPORT, by=by, **link_to(person))
    keys, out = keys_of(person), io.BytesIO()
    tables = {
        rows.model._meta.label: found
        for holding in HOLDINGS
        for rows in holding.tables(keys)
        if not (own and rows.model is Note) and (found := _records(rows, own=own))
    }
    with ZipFile(out, "w", ZIP_DEFLATED) as archive, translation.override(person.language):
        archive.writestr("README.txt", _guide(person, today=today, own=own))
        archive.writestr("data.json", _as_json(tables))
        _add_papers(archive, keys)
    return Export(f"personal-data-{person.number}.zip", out.getvalue())


def _records(rows: QuerySet[Any], *, own: bool) -> list[dict[str, Any]]:
    label = rows.model._meta.label
    columns = [
        field.attname
        for field in rows.model._meta.concrete_fields
        if not isinstance(field, BinaryField)
        and f"{label}.{field.name}" not in _SECRETS
        and not (own and not field.choices and (names_staff(field.name) or field.name in _REMARKS))
        and not (own and (label, field.name) == ("metering.Source", "name"))
    ]
    records = list(rows.order_by("pk").values(*columns))
    if own and "account_number" in columns:
        return [record | {"account_number": f"****{record['account_number'][-3:]}"} for record in records]
    return records


def _as_json(tables: dict[str, list[dict[str, Any]]]) -> str:
    """A row to a line, which indenting would not give."""
    encode = DjangoJSONEncoder(ensure_ascii=False).encode
    parts = [f"{json.dumps(name)}: [\n" + ",\n".join(map(encode, rows)) + "\n]" for name, rows in tables.items()]
    return "{\n" + ",\n".join(parts) + "\n}\n"


def _add_papers(archive: ZipFile, keys: Keys) -> None:
    for document in Document.objects.filter(application__in=keys.applications).select_related("application"):
        archive.writestr(f"documents/{document.filename}", bytes(document.pdf))
    for copy in Copy.objects.filter(notice__in=keys.notices).select_related("notice", "dictionary").order_by("pk"):
        wording = copies.unpack(copy)
        head = "\n".join([wording.subject, wording.date, f"{wording.name} {wording.address}"])
        archive.writestr(f"notices/{copy.notice}.txt", f"{head}\n\n{wording.text}")
    for file in File.objects.filter(notice__in=keys.notices).select_related("notice").iterator(chunk_size=20):
        archive.writestr(f"notices/{file.notice}-{file.digest[:8]}.pdf", bytes(file.content))


def _guide(person: Person, *, today: date, own: bool) -> str:
    lines = [
        _("The data held under number %(number)s, as of %(day)s") % {"number": person.number, "day": format_day(today)},
        "",
        "data.json: " + _("contact details, contracts, usage, bills and payments, with their history"),
        "documents/: " + _("the contract documents, as they were issued"),
        "notices/: " + _("the notices, as they were sent, with their enclosures"),
        "",
        _("Amounts are in yen. In a range of days, end_on is the day after the last."),
    ]
    if own:
        lines.append(_("Notes by our staff are left out, and account numbers are masked. Contact us for those."))
    return "\n".join([*lines, ""])

"""Keeping notices as they went out. Each is compressed against the layout that they all share."""

import hashlib
import zlib
from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.refusal import Refusal
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.models import Copy, Dictionary, File, Notice

_SEPARATOR = "\0"  # No text in PostgreSQL can hold it.


class Wording(NamedTuple):
    """`address` is a mail address, or for a letter a postal one. New fields go last, since copies keep this order."""

    subject: str
    text: str
    html: str
    name: str
    address: str
    sender_name: str
    sender: str
    date: str
    message_id: str
    attachment_name: str = ""
    attachment_digest: str = ""


class Draft(NamedTuple):
    notice: Notice
    title: str
    wording: Wording
    pdf: bytes | None
    store_pdf: bool
    specimen: bytes


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def store_file(content: bytes, notice: Notice | None = None) -> File:
    defaults = {"content": content, "notice": notice}
    return File.objects.defer("content").get_or_create(digest=digest_of(content), defaults=defaults)[0]


def keep(drafts: Sequence[Draft]) -> None:
    """Store each draft as its notice's copy, in place of that of an attempt that failed."""
    dictionaries = {
        content: Dictionary.objects.get_or_create(digest=digest_of(content), defaults={"content": content})[0].pk
        for content in {draft.specimen for draft in drafts}
    }
    files = {draft.pdf: draft.notice for draft in drafts if draft.pdf and draft.store_pdf}
    for pdf in sorted(files):
        store_file(pdf, files[pdf])
    rows = [(each.notice.pk, each.title, dictionaries[each.specimen], _packed(each)) for each in drafts]
    with transaction.atomic():
        ids = db.id_array(draft.notice.pk for draft in drafts)
        db.fetch("DELETE FROM notifications_copy WHERE notice_id = ANY(%s::bigint[])", [ids])
        db.copy_rows(Copy, ("notice_id", "title", "dictionary_id", "content"), rows)


def _packed(draft: Draft) -> bytes:
    packer = zlib.compressobj(level=4, memLevel=5, zdict=draft.specimen)
    return packer.compress(_SEPARATOR.join(draft.wording).encode()) + packer.flush()


def wording_of(notice: Notice) -> Wording | None:
    """None until it has been tried or printed."""
    copy = Copy.objects.select_related("dictionary").filter(notice=notice).first()
    return unpack(copy) if copy else None


def unpack(copy: Copy) -> Wording:
    content = zlib.decompressobj(zdict=copy.dictionary.content).decompress(copy.content)
    return Wording(*content.decode().split(_SEPARATOR))


def attachment_of(notice: Notice, wording: Wording) -> bytes:
    """The very bytes that were attached. One that was not stored is rendered again, and checked by its digest."""
    if file := File.objects.filter(digest=wording.attachment_digest).first():
        return bytes(file.content)
    pdf = all_kinds()[notice.kind].render_attachment(notice)
    if digest_of(pdf) != wording.attachment_digest:
        message = _("The attachment no longer prints exactly as it was sent. Open the bill itself for its PDF.")
        raise Refusal("attachment_differs", message)
    return pdf

"""What a retailer would find in the database. It ends by importing files and sending mail, so read a database once."""

import base64
import csv
import hashlib
import io
import json
import re
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.core.management import call_command
from django.test import Client

from kenshin.billing.models import Bill
from kenshin.contracts.models import Document
from kenshin.notifications.copies import attachment_of, wording_of
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.models import Notice, PaperBatch
from kenshin.payments.models import Receipt
from tests.factories import command
from tests.release.backup.home import CUSTOMER, NOT_SECRET, STAFF, TOKEN, mail_server, set_today


def find(*, today, exports, imported):
    set_today(today)
    notices = {notice: wording for notice in Notice.objects.order_by("pk") if (wording := wording_of(notice))}
    gone_out = {notice: wording for notice, wording in notices.items() if notice.delivered_on or notice.batch_id}
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out")
        found = {
            "today": today,
            "exports": {line: _export(line, out) for line in exports},
            "receipts": dict(Receipt.objects.order_by("pk").values_list("reference", "status")),
            "bill PDFs": {bill.pk: _bill_pdf(bill, out) for bill in Bill.objects.order_by("pk")},
            "documents": {one.filename: _digest(one.pdf) for one in Document.objects.order_by("pk")},
            "letters": {one.file_name: _digest(one.file.content) for one in PaperBatch.objects.order_by("pk")},
            "notices": {str(notice): _copy(notice, wording) for notice, wording in gone_out.items()},
            "audit": command("audit").out,
            "pages": _pages(gone_out.values()),
            "imported again": {file.name: _import(file) for file in sorted(imported.iterdir())},
        }
        found["changed by importing again"] = [one for one in exports if _export(one, out) != found["exports"][one]]
    with mail_server() as server:
        return found | {"mailed": _mailed(server), "mailed a second time": sum(map(len, _mailed(server).values()))}


def _digest(content):
    return hashlib.sha256(content).hexdigest()


def _export(line, out):
    """Records as dicts, rows of a table as lists, and a bank's file as its lines."""
    words = line.split()
    text = command(*(out if word == "OUT" else word for word in words)).out
    if "OUT" in words:
        text = _decoded(out.read_bytes())
    if words[0] == "export_debits":
        return text.splitlines(keepends=True)
    if text.startswith("{"):
        return [json.loads(record) for record in text.splitlines()]
    return list(csv.reader(io.StringIO(text)))


def _decoded(content):
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp932")


def _bill_pdf(bill, out):
    command("bill_pdf", bill.pk, out)
    return _digest(out.read_bytes())


def _copy(notice, wording):
    found = {"kind": notice.kind, "to": wording.address, "words": _digest((wording.text + wording.html).encode())}
    return found | ({"attachment": _digest(attachment_of(notice, wording))} if wording.attachment_digest else {})


def _pages(wordings):
    """The status of a page that needs each login, the token, and the key that signed a mailed payment link."""
    staff, customer = Client(), Client()
    staff.post("/console/login/", {"login": STAFF, "password": NOT_SECRET})
    code = hotp_value(base64.b32encode(NOT_SECRET.encode()).decode(), int(time.time()) // 30)
    staff.post("/accounts/2fa/authenticate/", {"code": format_hotp_value(code)})
    customer.post("/accounts/login/", {"login": CUSTOMER, "password": NOT_SECRET})
    *_earlier, link = (path for wording in wordings for path in re.findall(r"/pay/\S+/", wording.text))
    return {
        "staff": staff.get("/console/").status_code,
        "customer": customer.get("/my/").status_code,
        "token": Client().get("/api/v1/bills/", headers={"Authorization": f"Bearer {TOKEN}"}).status_code,
        "payment link": Client().get(link).status_code,
    }


def _import(file):
    """The command's line about the file, and the code of each refusal."""
    out, err = io.StringIO(), io.StringIO()
    with suppress(SystemExit):
        call_command(file.name.split("-")[1], str(file), stdout=out, stderr=err)
    summary = out.getvalue().partition("\n")[0].replace(f"{file}: ", "")
    return {"summary": summary, "refusals": re.findall(r":\d+: (\w+): ", err.getvalue())}


def _mailed(server):
    """What `send_notices` now hands to the mail server, by kind."""
    server.envelopes.clear()
    command("send_notices")
    by_id = {wording.message_id: notice for notice in Notice.objects.all() if (wording := wording_of(notice))}
    found = {kind: [] for kind in sorted(all_kinds())}
    for address, message in zip(server.recipients, server.messages, strict=True):
        notice = by_id[message["Message-ID"].strip()]
        found[notice.kind].append(f"{address} {notice.subject}")
    return {kind: sorted(mails) for kind, mails in found.items()}

"""`import_payments`: which of the five kinds of file this is, is told from its content."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

from django.utils.translation import gettext as _

from kenshin.common._import_steps import checked_table
from kenshin.common.imports import Report, in_steps
from kenshin.common.refusal import Refusal
from kenshin.payments.debits.results import import_results
from kenshin.payments.receipts.statements import import_statement
from kenshin.payments.receipts.table import PAYMENTS, import_listed
from kenshin.payments.receipts.websites.columns import STATEMENT
from kenshin.payments.receipts.websites.importing import import_website_statement
from kenshin.payments.stores.results import STORE_RESULTS, import_store_results
from kenshin.payments.zengin.records import DEBITS, type_of

# A bank file is checked whole before any of it is used. The largest that the format allows is about 200 MB.
MAX_BANK_MEGABYTES = 250


@in_steps
def import_payments(path: Path, *, report: Report, today: date) -> None:
    with path.open("rb") as file:
        head = file.read(256)
    if head.startswith(b"error:"):
        message = _("This is the collector's message that a download failed, and has no data. Download it again.")
        raise Refusal("failed_download", message)
    if (bank_file := type_of(head)) and path.stat().st_size > MAX_BANK_MEGABYTES * 10**6:
        message = _("This file is larger than %(limit)s MB. Download it from the bank in parts.")
        raise Refusal("too_large", message % {"limit": MAX_BANK_MEGABYTES})
    if bank_file == DEBITS:
        import_results(path.read_bytes(), report=report, today=today)
    elif bank_file:
        import_statement(path.read_bytes(), report=report, today=today)
    else:
        _import_table(path, report=report, today=today)
    if waiting := len(report.queued):
        report.notes.append(_("In doubt, and waiting in the console's matching queue: %(count)s.") % {"count": waiting})


def _import_table(path: Path, *, report: Report, today: date) -> None:
    with ExitStack() as stack:
        try:
            table = stack.enter_context(
                checked_table(path, PAYMENTS, STORE_RESULTS, report=report, finders=[STATEMENT.find])
            )
        except Refusal as refusal:
            raise offering_mapping(refusal) from None
        if table.header.by_finder:
            import_website_statement(table, report=report, today=today)
        elif table.layout is PAYMENTS:
            import_listed(table.rows, report=report, today=today)
        else:
            import_store_results(table.rows, report=report, today=today)


def offering_mapping(refusal: Refusal) -> Refusal:
    """The refusal of a table that was not recognised, with what to do if it is a bank's statement."""
    if refusal.code != "missing_column":
        return refusal
    return Refusal(refusal.code, f"{refusal.message} {mapping_cure()}", line=refusal.line)


def mapping_cure() -> str:
    return _("If a bank or another system wrote it, upload it on the Imports page and map its columns there.")

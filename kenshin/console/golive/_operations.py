"""Turning the rehearsal on and off, and storing what proves the move."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from django.db import transaction
from django.db.models import F, Q, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from kenshin.billing.book import BOOK
from kenshin.billing.models import Bill, GoLive
from kenshin.common import locks
from kenshin.common.refusal import Refusal, save_valid
from kenshin.contracts.models import Amendment
from kenshin.contracts.models import Change as ContractChange
from kenshin.notifications import obsolete
from kenshin.notifications.kinds.amendments import ContractChanged
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.models import Notice
from kenshin.notifications.previews.showing import send_plain_test
from kenshin.tariffs.catalog.loader import load_catalog
from kenshin.tariffs.models import Change, Policy, Retailer

Stage = GoLive.Stage
_UNSENT = [Notice.Status.WAITING, Notice.Status.PAPER]
# So many notices are checked while a page waits. Every one is checked again before it goes.
_CHECKED = 5000


def has_billed() -> bool:
    return Bill.objects.exclude(kind=Bill.Kind.EARLIER).exists()


def has_reached_customers() -> bool:
    """Bills that were issued while setting up do not count: nobody has been told of them."""
    return GoLive.current().stage != Stage.SETTING_UP and (has_billed() or Notice.objects.delivered().exists())


def _locked() -> GoLive:
    return GoLive.objects.select_for_update().get_or_create(pk=1)[0]


@transaction.atomic
def start_rehearsal(*, today: date) -> GoLive:
    row = _locked()
    if row.rehearsing:
        raise Refusal("no_change", _("The rehearsal is on already."))
    row.stage, row.switched_on = Stage.PAUSED if has_reached_customers() else Stage.SETTING_UP, today
    row.save()
    return row


@transaction.atomic
def go_live(*, today: date) -> None:
    """End the rehearsal. Create the notices that are owed first, so that those about mended mistakes are dropped."""
    row = _locked()
    if not row.rehearsing:
        raise Refusal("no_change", _("The rehearsal is over already."))
    if row.stage == Stage.SETTING_UP:
        row.early_corrections = [news.subject for news in Announcement.all(today=today) if news.is_past_correction]
        _drop_mended_changes(today=today)
    row.stage, row.switched_on = Stage.LIVE, today
    row.save()


def _drop_mended_changes(*, today: date) -> None:
    """Nobody is told of a change that was taken back, or of staff putting the imported past right."""
    backdated = Q(change__effective_on__lt=F("made_on")) & ~Q(change__reason="")
    mended = Q(change__withdrawn_on__isnull=False) | (backdated & ~Q(change__kind__in=ContractChange.DECISIONS))
    subjects = Amendment.objects.filter(mended).values_list(Cast("pk", TextField()))
    Notice.objects.filter(status__in=_UNSENT, kind=ContractChanged.name, subject__in=subjects).cancel(today=today)


def notices_to_go(*, today: date) -> Counter[tuple[str, str]]:
    """How many are still owed, by kind and status."""
    unsent = Notice.objects.filter(status__in=_UNSENT)
    counts = Counter(unsent.values_list("kind", "status").iterator(10_000))
    gone = obsolete.among(list(unsent.with_recipients().order_by("pk")[:_CHECKED]), today=today)
    return counts - Counter((notice.kind, notice.status) for notice in gone)


@transaction.atomic
def enter_totals(values: Mapping[str, Any]) -> None:
    row = _locked()
    for name, value in values.items():
        setattr(row, name, value)
    save_valid(row)


def try_mail(*, name: str, email: str, today: date) -> str:
    """Mail a member of staff, and return the server's answer. A failure is stored too, and then raised."""

    def store(answer: str, *, taken: bool) -> None:
        values = {"mail_tested_on": today, "mail_sender": Retailer.current().email, "mail_taken": taken}
        GoLive.objects.update_or_create(pk=1, defaults=values | {"mail_answer": answer})

    try:
        answer = send_plain_test(name=name, email=email)
    except Refusal as refusal:
        if refusal.code in ("mail_server_fault", "test_refused", "test_unconfirmed"):
            store(refusal.message, taken=False)
        raise
    store(answer, taken=True)
    return answer


def why_no_catalog() -> Refusal | None:
    """A file publishes with no second approver, which is safe only until customers are billed or told."""
    if not (Policy.current().second_approver and has_reached_customers()):
        return None
    message = _(
        "Customers have been billed or written to, so a second person approves each change of prices. "
        "Draft the change under Plans."
    )
    return Refusal("needs_second_approver", message)


@transaction.atomic
def load_in_console(path: Path, *, today: date) -> tuple[list[Change], Refusal | None]:
    """What it published, and the first figure that looks like a slip. The caller must have that confirmed."""
    locks.BOOK.take()
    if refusal := why_no_catalog():
        raise refusal
    try:
        return load_catalog(path, today=today, book=BOOK), None
    except Refusal as doubt:
        return load_catalog(path, today=today, book=BOOK, accept_unusual=True), doubt

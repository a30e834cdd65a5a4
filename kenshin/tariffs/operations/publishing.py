"""Drafting, approving, publishing and withdrawing a tariff version or a change of wording."""

from copy import deepcopy
from datetime import date, datetime, timedelta
from typing import TypeVar

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import format_day
from kenshin.common.unusual import question
from kenshin.tariffs import comparison
from kenshin.tariffs._doubts.versions import about_change
from kenshin.tariffs.models import Change, Plan, PlanVersion, Policy, WordingChange
from kenshin.tariffs.operations._sizes import check_sizes_kept
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.operations.plans import check_figures
from kenshin.tariffs.rewording import check_rewording_can_go, check_rewording_fits
from kenshin.tariffs.worsening import worsened_announcement

AnyChange = PlanVersion | WordingChange
C = TypeVar("C", PlanVersion, WordingChange)
Status = Change.Status


def earliest_day(today: date) -> date:
    return today + timedelta(days=Policy.current().tariff_notice_days)


def plans_reached(change: AnyChange) -> list[Plan]:
    """The plans whose customers it affects. A rider has prices of its own, but shares its base plan's wording."""
    if isinstance(change, PlanVersion):
        return [change.plan]
    plans = [change.plan, *change.plan.riders.all()] if change.plan else Plan.objects.all()
    return [plan for plan in plans if plan.pk not in change.unaffected_plan_ids]


def copy_of(change: C, *, effective_on: date) -> C:
    """An unsaved draft that says the same."""
    content = {name: deepcopy(getattr(change, name)) for name in change.CONTENT}
    subject = {name: getattr(change, name) for name in change.SUBJECT}
    return type(change)(effective_on=effective_on, **subject, **content)


@transaction.atomic
def save_draft(change: AnyChange, *, by: User | None) -> None:
    """Store a draft. Editing one that awaits approval makes it a draft again."""
    locks.BOOK.take()
    if change.pk:
        change.author_ids = _stored_draft(change).author_ids
    if isinstance(change, PlanVersion):
        check_figures(change)
    elif change.old_text == change.new_text:
        raise Refusal(
            "nothing_changed", _("The old and the new wording are the same. Change one."), place=("new_text",)
        )
    change.status, change.submitted_at = Status.DRAFT, None
    _add_author(change, by)
    save_valid(change)


def question_draft(change: AnyChange, *, today: date, accept_unusual: bool) -> None:
    """Before saving a draft, question the unlikely dates and figures that it did not have already."""
    if isinstance(change, PlanVersion):
        check_figures(change)
    question(about_change(change, today=today), accept_unusual=accept_unusual)


@transaction.atomic
def delete_draft(change: AnyChange) -> None:
    locks.BOOK.take()
    _stored_draft(change).delete()


@transaction.atomic
def submit(change: AnyChange, *, by: User, today: date, book: Book) -> None:
    _reload_draft(change)
    check_publishable(change, today=today, book=book)
    change.status, change.submitted_at = Status.SUBMITTED, timezone.now()
    _add_author(change, by)
    change.save()


@transaction.atomic
def send_back(change: AnyChange) -> None:
    _reload_draft(change)
    change.status, change.submitted_at = Status.DRAFT, None
    change.save()


def check_approver(change: AnyChange, user: User) -> None:
    if not user.has_perm(f"tariffs.approve_{change._meta.model_name}"):
        raise Refusal("not_permitted", _("You may not approve this change. Ask a colleague who may."))
    if Policy.current().second_approver and user.pk in change.author_ids:
        raise Refusal("own_change", _("You edited or submitted this change, so another person must approve it."))


@transaction.atomic
def approve(change: AnyChange, *, by: User, submitted_at: datetime | None, today: date, book: Book) -> None:
    """Publish the submission that the approver read, which `submitted_at` names. Notice counts from today."""
    _reload_draft(change)
    if change.status != Status.SUBMITTED or change.submitted_at != submitted_at:
        raise Refusal("not_submitted", _("This change was edited or sent back meanwhile. Read it again."))
    check_approver(change, by)
    change.published_by = by
    _publish(change, today=today, book=book)


@transaction.atomic
def publish_directly(change: AnyChange, *, today: date, book: Book, accept_unusual: bool = False) -> None:
    """Publish with no approver, as a catalog file does. The rules on notice are the same."""
    question_draft(change, today=today, accept_unusual=accept_unusual)
    save_draft(change, by=None)
    _publish(change, today=today, book=book)


@transaction.atomic
def withdraw(change: AnyChange, *, why: str, today: date, book: Book | None = None) -> None:
    """With a `book`, it refuses to take away a size that the version added and that contracts are due to have."""
    locks.BOOK.take()
    change.refresh_from_db()
    if change.status != Status.PUBLISHED:
        raise Refusal("not_published", _("Only a published change can be withdrawn."))
    if change.effective_on <= today:
        raise Refusal("already_in_force", _("This change has taken effect. Publish a new one, or a correction."))
    if isinstance(change, PlanVersion):
        _check_next_stays_true(change, told=change, instead=comparison.follows(change))
        if book and (before := comparison.follows(change)):
            check_sizes_kept(before, instead_of=change, over=change, today=today, book=book)
    elif change.section:
        check_rewording_can_go(change)
    change.status, change.retired_on, change.withdrawal = Status.WITHDRAWN, today, why
    save_valid(change)


def check_publishable(change: AnyChange, *, today: date, book: Book) -> None:
    """Refuse a change that gives customers too little notice or no reason, or that would alter a published one."""
    if isinstance(change, PlanVersion):
        check_sizes_kept(change, instead_of=comparison.baseline(change), over=change, today=today, book=book)
    elif change.section:
        check_rewording_fits(change)
    if change.correction:
        if isinstance(change, PlanVersion):
            _check_no_worse_than_announced(change, today=today, book=book)
        return
    # A change in the past also reaches customers who have since left.
    has_customers = book.has_customers(plans_reached(change), from_on=min(today, change.effective_on))
    if has_customers and change.effective_on < (earliest := earliest_day(today)):
        message = _(
            "Customers are owed notice of this change. The earliest date is %(day)s (%(iso)s). "
            "To put right something entered wrongly or late, give a reason for the correction."
        ) % {"day": format_day(earliest), "iso": earliest}
        raise Refusal("notice_too_short", message, place=("effective_on",))
    if comparison.published_for_same_day(change):
        message = _(
            "Something else is already published for this date, and cannot be changed. "
            "Use a later date, or give a reason for the correction."
        )
        raise Refusal("already_published", message, place=("effective_on",))
    if has_customers and not change.reason:
        message = _("Customers must be told why their terms change. Choose a reason: the law or the economy.")
        raise Refusal("reason_required", message, place=("reason",))
    if has_customers and isinstance(change, PlanVersion):
        _check_next_stays_true(change, told=comparison.follows(change), instead=change)
        _check_not_merely_earlier(change)


def _check_not_merely_earlier(version: PlanVersion) -> None:
    """The same prices on their date would reach contracts that still wait for them, and no notice would say so."""
    before, starts = comparison.follows(version), PlanVersion.Starts
    if before is None or (before.starts, version.starts) != (starts.NEXT_PERIOD, starts.ON_DATE):
        return
    if version.effective_on < add_months(before.effective_on, 1) and not comparison.changed_items(before, version):
        message = _(
            "These prices already start with each contract's first metering day from %(day)s. "
            "To start them on one day for everyone, correct that version."
        ) % {"day": format_day(before.effective_on)}
        raise Refusal("nothing_changed", message, place=("effective_on",))


def _check_no_worse_than_announced(version: PlanVersion, *, today: date, book: Book) -> None:
    announced = worsened_announcement(version)
    if announced is None or not book.had_customers_before(version.plan, day=announced.effective_on):
        return
    if version.effective_on < (earliest := earliest_day(today)):
        message = _(
            "This correction costs customers more than the change announced for %(announced)s, so it needs notice of "
            "its own. Publish these prices as a new change. The earliest date is %(day)s (%(iso)s)."
        ) % {"announced": format_day(announced.effective_on), "day": format_day(earliest), "iso": earliest}
        raise Refusal("notice_too_short", message, place=("effective_on",))
    _check_next_stays_true(version, told=comparison.baseline(version), instead=version)


def _check_next_stays_true(version: PlanVersion, *, told: PlanVersion | None, instead: PlanVersion | None) -> None:
    """A notice lists only what changes. If the next version came to change more than was listed, nobody would know."""
    later = version.plan.versions.filter(status=Status.PUBLISHED, effective_on__gt=version.effective_on).first()
    if later is None:
        return
    listed = {item.key for item in comparison.changed_items(told, later)}
    if unlisted := [item.label for item in comparison.changed_items(instead, later) if item.key not in listed]:
        message = _(
            "The version announced for %(day)s would then also change %(item)s, and its notice does not say so. "
            "Withdraw that version first."
        ) % {"day": format_day(later.effective_on), "item": unlisted[0]}
        raise Refusal("later_version", message, place=("effective_on",))


def _publish(change: AnyChange, *, today: date, book: Book) -> None:
    check_publishable(change, today=today, book=book)
    if wrong := comparison.published_for_same_day(change):
        wrong.status, wrong.retired_on = Status.REPLACED, today
        wrong.save()
        change.replaces_id, change.reason = wrong.pk, change.reason or wrong.reason
    change.status, change.published_on = Status.PUBLISHED, today
    change.save()


def _add_author(change: AnyChange, user: User | None) -> None:
    if user and user.pk not in change.author_ids:
        change.author_ids = [*change.author_ids, user.pk]


def _stored_draft(change: AnyChange) -> AnyChange:
    stored = type(change).objects.filter(pk=change.pk, status__in=Change.UNPUBLISHED).first()
    if stored is None:
        raise Refusal("already_published", _("This is no longer a draft. Copy it to a new draft instead."))
    return stored


def _reload_draft(change: AnyChange) -> None:
    locks.BOOK.take()
    _stored_draft(change)
    change.refresh_from_db()

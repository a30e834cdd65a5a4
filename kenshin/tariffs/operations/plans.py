"""Saving plans, publishing their versions and announcing their end."""

from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.calendar import after_months_of_notice
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import format_day
from kenshin.common.values import quoted
from kenshin.tariffs.models import AMPERES, Adjustment, Option, Plan, PlanVersion, Policy, Source
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.rating.bill import FEE_LABELS

# Held alone by whoever changes the catalog, and shared by each chunk of a bill run.
CATALOG_LOCK = "catalog"


@transaction.atomic
def save_plan(plan: Plan) -> None:
    db.lock(CATALOG_LOCK)
    options = Option.objects.values_list("code", flat=True)
    check_known(plan.excludes, options, "excludes")
    check_known(plan.drops, options, "drops")
    check_known(plan.sources, Source.values, "sources")
    if (base := plan.rider_of) and (base.rider_of_id or base.pk == plan.pk or base.area != plan.area):
        message = _("A rider must sit on a base plan of its own area. Choose another plan.")
        raise Refusal("invalid_value", message, place=("rider_of",))
    if stored := Plan.objects.filter(pk=plan.pk).first():
        for field in ("code", "area", "rider_of"):
            if getattr(stored, field) != getattr(plan, field):
                message = _("This cannot change once the plan exists. Add a plan with a new code instead.")
                raise Refusal("immutable", message, place=(field,))
    save_valid(plan)


@transaction.atomic
def save_draft(version: PlanVersion) -> None:
    if version.pk:
        _lock_draft(version)
    _check_figures(version)
    save_valid(version)


def check_publishable(version: PlanVersion, *, today: date, book: Book) -> None:
    """Refuse a version that gives customers too little notice or no reason, or that would alter a published one."""
    if version.correction:
        return
    # A version in the past also reaches customers who have since left.
    if book.has_customers(version.plan, from_on=min(today, version.effective_on)):
        earliest = today + timedelta(days=Policy.current().tariff_notice_days)
        if version.effective_on < earliest:
            message = _(
                "This plan has customers, who are owed notice. The earliest date is %(day)s (%(iso)s). "
                "To put right a version entered wrongly or late, say why in correction."
            ) % {"day": format_day(earliest), "iso": earliest}
            raise Refusal("notice_too_short", message, place=("effective_on",))
        if not version.reason:
            message = _("Customers must be told why prices change. Give the reason: law or economy.")
            raise Refusal("reason_required", message, place=("reason",))
    if _published(version.plan).filter(effective_on=version.effective_on).exists():
        message = _(
            "A version with other figures is already published for this date, and cannot be changed. "
            "Use a later date, or say why in correction."
        )
        raise Refusal("already_published", message, place=("effective_on",))


@transaction.atomic
def publish_version(version: PlanVersion, *, today: date, book: Book) -> None:
    """Publish a draft. A correction replaces the version published for the same day, if there is one."""
    db.lock(CATALOG_LOCK)
    _lock_draft(version)
    version.refresh_from_db()
    check_publishable(version, today=today, book=book)
    same_day = _published(version.plan).filter(effective_on=version.effective_on)
    same_day.update(status=PlanVersion.Status.REPLACED, retired_on=today)
    version.status, version.published_on = PlanVersion.Status.PUBLISHED, today
    version.save()


@transaction.atomic
def announce_plan_end(plan: Plan, *, ends_on: date, today: date, book: Book) -> None:
    """Close the plan to new customers from now, and take it out of force on `ends_on`."""
    db.lock(CATALOG_LOCK)
    plan.refresh_from_db()
    if plan.ends_on == ends_on:
        return
    if plan.ends_on:
        message = _("The end of this plan is already announced for %(day)s, and cannot be moved. Keep that date.")
        raise Refusal("already_published", message % {"day": format_day(plan.ends_on)}, place=("ends_on",))
    months = Policy.current().plan_end_notice_months
    earliest = after_months_of_notice(today, months)
    if ends_on < earliest and any(book.has_customers(each, from_on=today) for each in [plan, *plan.riders.all()]):
        message = _("Customers are owed %(months)s months' notice. The earliest date is %(day)s (%(iso)s).")
        values = {"months": months, "day": format_day(earliest), "iso": earliest}
        raise Refusal("notice_too_short", message % values, place=("ends_on",))
    plan.ends_on, plan.end_announced_on = ends_on, today
    plan.save()


def check_known(codes: Iterable[str], known: Iterable[str], field: str) -> None:
    choices = list(known)
    for code in codes:
        if code not in choices:
            message = _("%(value)s is not known. Use one of: %(choices)s.")
            values = {"value": quoted(code), "choices": ", ".join(choices) or "-"}
            raise Refusal("unknown_reference", message % values, place=(field,))


def _published(plan: Plan) -> QuerySet[PlanVersion]:
    return plan.versions.filter(status=PlanVersion.Status.PUBLISHED)


def _lock_draft(version: PlanVersion) -> None:
    if not PlanVersion.objects.select_for_update().filter(pk=version.pk, status=PlanVersion.Status.DRAFT):
        raise Refusal("already_published", _("This version is no longer a draft. Copy it to a new draft instead."))


def _check_figures(version: PlanVersion) -> None:
    check_known(version.base, map(str, AMPERES), "base")
    sizes = sorted(map(int, version.base))
    if skipped := [size for size in AMPERES if not sizes or (sizes[0] < size < sizes[-1] and size not in sizes)]:
        message = _("There is no base charge for %(amperes)s A. Add it.")
        raise Refusal("gap", message % {"amperes": skipped[0]}, place=("base",))

    bounds = [tier.get("up_to") for tier in version.tiers]
    if not bounds or bounds[-1] is not None or None in bounds[:-1]:
        message = _("Every kWh needs one price. Give each tier but the last an upper bound (up_to), and the last none.")
        raise Refusal("gap", message, place=("tiers",))
    for lower, upper in pairwise([0, *bounds[:-1]]):
        if upper <= lower:
            message = _("The bound %(upper)s does not lie above %(lower)s. List the tiers from lowest to highest.")
            raise Refusal("tiers_out_of_order", message % {"lower": lower, "upper": upper}, place=("tiers",))

    check_known(version.adjustments, Adjustment.objects.values_list("code", flat=True), "adjustments")
    if len(set(version.adjustments)) < len(version.adjustments):
        raise Refusal("invalid_value", _("An adjustment is listed twice. Remove one."), place=("adjustments",))
    check_known(version.discounts, Option.objects.values_list("code", flat=True), "discounts")
    check_known(version.fees, FEE_LABELS, "fees")

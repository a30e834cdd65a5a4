"""Saving plans, checking their figures and announcing or correcting their end."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common._hints import not_known
from kenshin.common.calendar import DAY, after_months_of_notice
from kenshin.common.refusal import Place, Refusal, require_reason, save_valid
from kenshin.common.text import format_day
from kenshin.common.unusual import question
from kenshin.tariffs._doubts.common import far_year
from kenshin.tariffs._doubts.versions import other_area
from kenshin.tariffs.catalog.document import Node
from kenshin.tariffs.catalog.keys import readers_of, refusing_bad_figures
from kenshin.tariffs.models import Adjustment, Option, Plan, PlanVersion, Policy, Source
from kenshin.tariffs.models.fields import Named
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.rating.bill import FEE_LABELS
from kenshin.tariffs.rating.charge import KINDS, PlanFacts, charge_keys
from kenshin.tariffs.rating.keys import Key, TableKey

CATALOG_LOCK = locks.BOOK.name  # The released name.


@transaction.atomic
def save_plan(plan: Plan) -> None:
    locks.BOOK.take()
    check_unchanged(plan, "code", "area", "rider_of", "size", "service")
    if plan.pk:
        plan.refresh_from_db(fields=["ends_on", "end_announced_on"])  # An end may have been announced meanwhile.
    options = Option.objects.values_list("code", flat=True)
    check_known(plan.excludes, options, "excludes")
    check_known(plan.drops, options, "drops")
    check_known(plan.sources, Source.values, "sources")
    if (base := plan.rider_of) and (base.rider_of_id or base.pk == plan.pk or base.area != plan.area):
        message = _("A rider must sit on a base plan of its own area. Choose another plan.")
        raise Refusal("invalid_value", message, place=("rider_of",))
    if base and (base.size, base.service) != (plan.size, plan.service):
        message = _("A rider has the contract size and service of its base plan. Choose the same.")
        raise Refusal("invalid_value", message, place=("size" if base.size != plan.size else "service",))
    if plan.known_from and plan.known_through and plan.known_through < plan.known_from:
        message = _("The last known month lies before the first. Check both.")
        raise Refusal("invalid_value", message, place=("known_through",))
    save_valid(plan)


@transaction.atomic
def announce_plan_end(plan: Plan, *, ends_on: date, today: date, book: Book, accept_unusual: bool = False) -> None:
    """Close the plan to new customers from now, and take it out of force on `ends_on`."""
    locks.BOOK.take()
    plan.refresh_from_db()
    if plan.ends_on == ends_on:
        return
    check_plan_end(plan, ends_on=ends_on, today=today, book=book)
    question(far_year(ends_on.year, today=today, place=("ends_on",)), accept_unusual=accept_unusual)
    if plan.end_revisions.exists():
        plan.end_revisions.create(ends_on=ends_on, made_on=today)
    plan.ends_on, plan.end_announced_on = ends_on, today
    plan.save()


@transaction.atomic
def correct_plan_end(
    plan: Plan, *, ends_on: date | None, reason: str, today: date, book: Book, accept_unusual: bool = False
) -> None:
    """Move the announced end, or with no `ends_on` cancel it. Those who were told are owed another notice."""
    locks.BOOK.take()
    plan.refresh_from_db()
    check_end_correction(plan, ends_on=ends_on, reason=reason, today=today, book=book, accept_unusual=accept_unusual)
    plan.end_revisions.create(
        was_ends_on=plan.ends_on, was_announced_on=plan.end_announced_on, ends_on=ends_on, made_on=today, reason=reason
    )
    plan.ends_on, plan.end_announced_on = ends_on, today if ends_on else None
    plan.save()
    book.follow_plan_end(plan, today=today, reason=reason)


def check_plan_end(plan: Plan, *, ends_on: date, today: date, book: Book) -> None:
    if plan.ends_on:
        message = _("The end of this plan is already announced for %(day)s. To move it, make a correction and say why.")
        raise Refusal("already_published", message % {"day": format_day(plan.ends_on)}, place=("ends_on",))
    _check_months_of_notice(plan, ends_on=ends_on, today=today, book=book)


def check_end_correction(
    plan: Plan, *, ends_on: date | None, reason: str, today: date, book: Book, accept_unusual: bool = False
) -> None:
    """A later end needs no notice period. An earlier one needs all of it, from today."""
    require_reason(reason)
    if plan.ends_on is None:
        raise Refusal("not_published", _("No end of this plan is announced, so there is nothing to correct."))
    if ends_on == plan.ends_on:
        raise Refusal("no_change", _("That is the date already announced. Give the right one."), place=("ends_on",))
    if plan.rider_of_id and plan.ends_on <= today and book.has_customers([plan], from_on=plan.ends_on - DAY):
        message = _("This plan has ended, and its customers are on %(base)s. Add a new plan to offer it again.")
        raise Refusal("already_in_force", message % {"base": plan.rider_of})
    if ends_on and ends_on < plan.ends_on:
        _check_months_of_notice(plan, ends_on=ends_on, today=today, book=book)
    if ends_on:
        question(far_year(ends_on.year, today=today, place=("ends_on",)), accept_unusual=accept_unusual)


def _check_months_of_notice(plan: Plan, *, ends_on: date, today: date, book: Book) -> None:
    months = Policy.current().plan_end_notice_months
    earliest = after_months_of_notice(today, months)
    if ends_on < earliest and book.has_customers([plan, *plan.riders.all()], from_on=min(today, ends_on)):
        message = _("Customers are owed %(months)s months' notice. The earliest date is %(day)s (%(iso)s).")
        values = {"months": months, "day": format_day(earliest), "iso": earliest}
        raise Refusal("notice_too_short", message % values, place=("ends_on",))


def check_known(codes: Iterable[str], known: Iterable[str], field: str) -> None:
    choices = list(known)
    for index, code in enumerate(codes):
        if code not in choices:
            place = (field, code if isinstance(codes, Mapping) else index)
            raise not_known(code, choices, code="unknown_reference", place=place)


def check_unchanged(entry: Named, *fields: str) -> None:
    if stored := type(entry)._default_manager.filter(pk=entry.pk).first():
        for field in fields:
            if getattr(stored, field) != getattr(entry, field):
                message = _("This cannot change once it is saved. Add another with a new code instead.")
                raise Refusal("immutable", message, place=(field,))


def check_figures(version: PlanVersion) -> None:
    _check_charges(version)
    check_known(version.adjustments, Adjustment.objects.values_list("code", flat=True), "adjustments")
    if len(set(version.adjustments)) < len(version.adjustments):
        raise Refusal("invalid_value", _("An adjustment is listed twice. Remove one."), place=("adjustments",))
    for other in Adjustment.objects.filter(code__in=version.adjustments).exclude(area__in=["", version.plan.area]):
        message = other_area(other, areas={other.area}, plan=version.plan)
        raise Refusal("wrong_area", message, place=("adjustments", version.adjustments.index(other.code)))
    check_known(version.discounts, Option.objects.values_list("code", flat=True), "discounts")
    for code, discount in version.discounts.items():
        if isinstance(discount, Mapping):
            _check_discount(code, discount)
    check_known(version.addons, Option.objects.values_list("code", flat=True), "addons")
    check_known(version.fees, FEE_LABELS, "fees")


def _check_charges(version: PlanVersion) -> None:
    figures, plan, keys = version.charge_figures, version.plan, charge_keys()
    # Read again, since a program can set figures that no file or form has checked.
    Node(figures).fields(readers_of(keys))
    for place in _for_other_sizes(figures, keys, size_unit=plan.size):
        message = _("This figure does not go with the plan's contract size (%(size)s). Remove it.")
        raise Refusal("invalid_value", message % {"size": plan.get_size_display()}, place=place)
    with refusing_bad_figures():
        for kind in KINDS:
            kind.check(figures, PlanFacts(size_unit=plan.size, area=plan.area))
    if not any(any(charge.price_rows()) for charge in version.prices(names={}).charges):
        raise Refusal("missing_key", _("This version has no prices. Give it a base charge, tiers or another charge."))


def _for_other_sizes(figures: Mapping[str, Any], keys: Mapping[str, Key], *, size_unit: str) -> Iterator[Place]:
    for name, value in figures.items():
        if (key := keys[name]).sizes and size_unit not in key.sizes:
            yield (name,)
        elif isinstance(key, TableKey):
            yield from ((name, *place) for place in _for_other_sizes(value, key.keys, size_unit=size_unit))


def _check_discount(code: str, discount: Mapping[str, Any]) -> None:
    if set(discount) not in ({"percent"}, {"percent", "cap"}, {"per_kwh"}):
        message = _("Give one of these: yen a month, a percentage with or without a cap, or yen per kWh.")
        raise Refusal("invalid_value", message, place=("discounts", code))
    if Decimal(discount.get("percent", 0)) > 100:
        message = _("A discount cannot be over 100 per cent. Check the figure.")
        raise Refusal("invalid_number", message, place=("discounts", code, "percent"))

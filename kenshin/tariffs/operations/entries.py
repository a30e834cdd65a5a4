"""Saving and deleting options, adjustments, monthly factors, the retailer and its general terms."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from itertools import chain

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import DO_NOTHING, Model, Q
from django.utils.translation import gettext as _

from kenshin.common import clock, locks
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.unusual import question
from kenshin.tariffs._doubts import factors as doubts
from kenshin.tariffs._doubts.versions import areas_using
from kenshin.tariffs.models import Adjustment, BlockUnit, Option, Plan, PlanVersion, Policy, Retailer
from kenshin.tariffs.models.factors import Factor
from kenshin.tariffs.models.retailer import Singleton
from kenshin.tariffs.operations._formulas import check_formulas, plans_whose_formula_changes
from kenshin.tariffs.operations._options import check_option, guard_holders
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.operations.plans import check_unchanged
from kenshin.tariffs.rating.bill import LEVY


@transaction.atomic
def save_option(option: Option, *, book: Book | None = None, accept_unusual: bool = False) -> None:
    """With a `book`, it also guards those who have the option against a change of its terms."""
    locks.BOOK.take()
    _check_code(option, others=Adjustment)
    check_option(option)
    for_holders = guard_holders(option, book=book) if book else []
    _save(option, doubts=chain(doubts.about_option(option), for_holders), accept_unusual=accept_unusual)


@transaction.atomic
def save_adjustment(
    adjustment: Adjustment, *, today: date, book: Book, correction: str = "", accept_unusual: bool = False
) -> None:
    """A formula that customers are billed by is part of their tariff, so only a correction may alter it in place."""
    locks.BOOK.take()
    _check_code(adjustment, others=Option)
    check_formulas(adjustment)
    adjustment.has_block_figure |= adjustment.block_per_1000 is not None
    if adjustment.area and areas_using(adjustment) - {adjustment.area}:
        message = _("Plans of another area use this adjustment. Check the area, or leave it empty.")
        raise Refusal("wrong_area", message, place=("area",))
    stored = Adjustment.objects.filter(pk=adjustment.pk).first()
    if stored and (plans := plans_whose_formula_changes(stored, adjustment)) is not None:
        if not correction and book.has_customers(plans, from_on=today):
            message = _(
                "Customers are billed by this formula, and are owed notice of a change. Add an adjustment with a new "
                "code and publish a version that uses it. "
                "If the formula was entered wrongly, give a reason for the correction."
            )
            raise Refusal("notice_too_short", message)
        adjustment.correction = correction
    _save(adjustment, doubts=doubts.about_adjustment(adjustment), accept_unusual=accept_unusual)


@transaction.atomic
def save_factor(
    factor: Factor, *, today: date | None = None, compare: bool = False, accept_unusual: bool = False
) -> None:
    """Store a unit, trade prices, a levy or a subsidy as a real figure. Bills already issued keep what they used.

    With `compare`, a large move from the figure before it is questioned too.
    """
    locks.BOOK.take()
    factor.invented = False
    found = doubts.about_factor(factor, today=today or clock.today(), compare=compare)
    _save(factor, doubts=found, accept_unusual=accept_unusual)
    if isinstance(factor, BlockUnit):
        Adjustment.objects.filter(pk=factor.adjustment_id, has_block_figure=False).update(has_block_figure=True)


@transaction.atomic
def save_settings(settings: Singleton, *, accept_unusual: bool = False) -> None:
    locks.BOOK.take()
    found = doubts.about_terms(settings) if isinstance(settings, Policy) else ()
    _save(settings, doubts=found, accept_unusual=accept_unusual)


@transaction.atomic
def save_transfer_account(account: Mapping[str, str]) -> None:
    """Set the account that customers pay into, by `Retailer.TRANSFER_KEYS`. Empty values remove it."""
    locks.BOOK.take()
    retailer = Retailer.current()
    if not retailer.name:
        raise Refusal("missing_settings", _("Enter the retailer's name and address first."))
    for key in Retailer.TRANSFER_KEYS:
        setattr(retailer, f"transfer_{key}", account[key])
    save_valid(retailer)


def is_in_use(entry: Plan | Option | Adjustment, *, book: Book) -> bool:
    """Whether a version, a plan, a contract or anything else refers to it."""
    if isinstance(entry, Option):
        code = [entry.code]
        if (
            PlanVersion.objects.filter(Q(discounts__has_key=entry.code) | Q(addons__has_key=entry.code)).exists()
            or Plan.objects.filter(Q(excludes__contains=code) | Q(drops__contains=code)).exists()
            or book.has_option(entry)
        ):
            return True
    if isinstance(entry, Adjustment) and PlanVersion.objects.filter(adjustments__contains=[entry.code]).exists():
        return True
    return any(
        relation.field.model._default_manager.filter(**{relation.field.name: entry}).exists()
        for relation in entry._meta.related_objects
        if relation.on_delete is not DO_NOTHING  # Its own history does not keep it.
    )


@transaction.atomic
def delete_entry(entry: Plan | Option | Adjustment | Factor, *, book: Book) -> None:
    locks.BOOK.take()
    if not isinstance(entry, Factor) and is_in_use(entry, book=book):
        message = _("%(name)s cannot be deleted, because prices, plans or contracts refer to it.")
        raise Refusal("in_use", message % {"name": entry})
    entry.delete()


def _save(row: Model, *, doubts: Iterable[Refusal], accept_unusual: bool) -> None:
    """Doubts are gathered against what is stored, and raised only once nothing is plainly wrong."""
    found = []
    with suppress(ValidationError):  # `save_valid` reports it.
        row.clean_fields()
        found = list(doubts)
    save_valid(row)
    question(found, accept_unusual=accept_unusual)


def _check_code(entry: Option | Adjustment, *, others: type[Option] | type[Adjustment]) -> None:
    """A bill's lines name options, adjustments and the levy by code, so no two of them may share one."""
    check_unchanged(entry, "code")
    if entry.code == LEVY or others.objects.filter(code=entry.code).exists():
        message = _("An option, an adjustment or the levy already has this code. Choose another.")
        raise Refusal("invalid_value", message, place=("code",))

"""Whether an option's terms make sense together, and whether they may change under those who have it."""

from datetime import date
from itertools import pairwise

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.tariffs._doubts.common import doubt
from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.rating.sizes import CHOICES


def check_option(option: Option) -> None:
    if option.has_fee and not option.term_months:
        message = _("A mid-term fee needs a term. Give the term in months, or remove the fee.")
        raise Refusal("missing_key", message, place=("term_months",))
    if option.fee_on_leaving and not option.has_fee:
        message = _("There is no mid-term fee to charge on leaving. Give the fee, or turn this off.")
        raise Refusal("missing_key", message, place=("fee_on_leaving",))
    largest = max(CHOICES["kva"])
    if any(low >= high for low, high in pairwise([0, *(each["above"] for each in option.larger_fees), largest])):
        message = _("The sizes must rise from one fee to the next, from 1 to %(most)s kVA or kW. 10 A count as 1.")
        raise Refusal("invalid_value", message % {"most": largest - 1}, place=("larger_fees",))
    if option.earned_by and (option.term_months or option.needs_gas or option.ends_after_bills):
        message = _(
            "Nobody holds an earned discount, so it cannot have a term, a number of bills or a need for gas. "
            "Remove those, or make it an ordinary option."
        )
        raise Refusal("invalid_value", message, place=("earned_by",))


def guard_holders(option: Option, *, book: Book) -> list[Refusal]:
    """Refuse a change that would leave their bills unexplained, and return the doubts about any other."""
    stored = Option.objects.filter(pk=option.pk).first()
    if stored is None:
        return []
    if stored.earned_by != option.earned_by:
        plans = Plan.objects.filter(versions__status="published", versions__discounts__has_key=option.code)
        if book.has_customers(plans, from_on=date.min) if stored.earned_by else book.has_option(stored):
            message = _("Customers have had this option, so the way to get it cannot change. Add a new option instead.")
            raise Refusal("in_use", message, place=("earned_by",))
    changed = [name for name in ("ends_after_bills", "larger_fees") if getattr(stored, name) != getattr(option, name)]
    changed += ["fee_on_leaving"] if option.fee_on_leaving and not stored.fee_on_leaving else []
    message = _(
        "This also changes the terms of customers who have the option, and they are not told. "
        "Go on only to put a slip right. For new terms, add a new option."
    )
    return [doubt(message, place=(changed[0],))] if changed and book.has_option(stored) else []

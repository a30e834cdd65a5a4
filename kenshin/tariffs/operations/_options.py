"""Whether an option's terms make sense together."""

from itertools import pairwise

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.tariffs.models import Option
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

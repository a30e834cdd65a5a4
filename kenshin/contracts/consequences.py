"""What an operation did to contracts, in the words that the customer is told it in."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_yen, labelled
from kenshin.contracts.models import Amendment, Contract, PaymentMethod
from kenshin.contracts.operations.payment import NEEDS_SETUP
from kenshin.contracts.own_prices import own_prices_on
from kenshin.contracts.queries import terms_on
from kenshin.contracts.timeline.items import ChangedItem, Item, dependant_sentence, describe_items, forwarding_sentence
from kenshin.contracts.timeline.values import Course
from kenshin.tariffs.models import Option
from kenshin.tariffs.option_terms import price_in_words, term_sentences
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.bill import fee_reasons


class Comparison(NamedTuple):
    heading: str
    rows: Sequence[ChangedItem]


@dataclass
class Consequence:
    """What an action does, in words. It must name no new id, because a rehearsal uses up another.

    `consent` is what the customer must agree to first, and `document` the HTML of what they must be shown.
    """

    notes: list[StrOrPromise] = field(default_factory=list)
    warnings: list[StrOrPromise] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    consent: StrOrPromise = ""
    document: str = ""


def consequence_of(
    amendments: Sequence[Amendment], catalog: Catalog, *, courses: Mapping[int, Course] | None = None
) -> Consequence:
    """`courses` stand in for the stored terms, after a change that was only imagined."""
    found = Consequence()
    items: dict[Contract, list[Item]] = {}
    for amendment in amendments:
        items.setdefault(amendment.contract, []).extend(amendment.items)
        if amendment.rebill_from:
            message = _("Days from %(day)s are billed already. Their bills will be listed under Corrections.")
            found.warnings.append(message % {"day": format_day(amendment.rebill_from)})
    for contract, changed in items.items():
        if changed:
            heading = f"{contract.address} · {contract}"
            found.comparisons.append(Comparison(heading, describe_items(changed, catalog)))
            found.warnings += _losses(contract, changed, catalog)
            found.notes += _sequels(contract, changed, catalog, course=(courses or {}).get(contract.pk))
    if not found.comparisons:
        found.notes.append(_("The terms of the contract stay as they are."))
    return found


def _losses(contract: Contract, items: Sequence[Item], catalog: Catalog) -> Iterator[str]:
    for item in items:
        on = date.fromisoformat(item["on"])
        values = {"option": catalog.options.get(item["code"]), "day": format_day(on)}
        if item["field"] == "fee" and item["new"]:
            message = _("A mid-term fee of %(amount)s for %(option)s goes on the first bill from %(day)s.")
            if any(other["field"] == "end_on" and other["new"] == item["on"] for other in items):
                message = _("A mid-term fee of %(amount)s for %(option)s goes on the final bill.")
            yield message % (values | {"amount": format_yen(item["new"])})
        elif item["field"] == "option" and not item["new"]:
            yield _("%(option)s no longer applies from %(day)s.") % values
        elif item["field"] == "end_on" and item["new"]:
            end_on = date.fromisoformat(item["new"])
            if end_on <= contract.start_on:
                yield _("The contract is called off, and no day of it is supplied.")
            else:
                message = _("The last day of supply is %(day)s. The final bill follows its reading.")
                yield message % {"day": format_day(end_on - DAY)}


def _sequels(contract: Contract, items: Sequence[Item], catalog: Catalog, *, course: Course | None) -> Iterator[str]:
    for item in items:
        if item["field"] in ("moved", "withdrawn"):
            yield dependant_sentence(item, catalog)
        if item["field"] == "forwarding":
            yield forwarding_sentence(item)
        if item["field"] == "end_on" and item["old"] and item["new"]:
            message = _("This replaces the earlier last day of supply, %(day)s.")
            yield message % {"day": format_day(date.fromisoformat(item["old"]) - DAY)}
        if item["field"] == "option" and item["new"]:
            day = date.fromisoformat(item["on"])
            yield from _option_terms(contract, catalog.options[item["code"]], day=day, catalog=catalog, course=course)
    if days := [item["on"] for item in items if item["field"] in ("payment", "awaited_payment", "paper", "plan")]:
        yield billing_fee(contract, date.fromisoformat(max(days)), catalog, course=course)


def _option_terms(
    contract: Contract, option: Option, *, day: date, catalog: Catalog, course: Course | None
) -> Iterator[str]:
    if course:
        plan_id, size = course.state_on(day).plan_id, course.size_on(day)
    else:
        terms = terms_on(contract, day)
        plan_id, size = terms.plan_id, terms.size
    if (prices := own_prices_on(contract, day, catalog, plan_id=plan_id)) and (price := price_in_words(option, prices)):
        yield labelled(option, price)
    yield from term_sentences(option, size=size)


def add_payment_terms(found: Consequence, method: str, *, replaces: bool) -> None:
    """`replaces` says that another method was waiting to be set up."""
    if replaces:
        found.warnings.append(_("The payment method that was waiting to be set up is withdrawn."))
    if method in NEEDS_SETUP:
        found.notes.insert(0, _("Until the set-up is confirmed, the present payment method stays."))


def billing_fee(contract: Contract, day: date, catalog: Catalog, *, course: Course | None = None) -> str:
    terms = course.state_on(day) if course else terms_on(contract, day)
    prices = own_prices_on(contract, max(day, contract.start_on), catalog, plan_id=terms.plan_id)
    reasons = fee_reasons(terms.payment_method, paper=terms.paper)
    fee = next((prices.fees[code] for code in reasons if prices and prices.fees.get(code)), 0)
    values = {"method": PaymentMethod(terms.payment_method).label, "amount": format_yen(fee)}
    if fee:
        return _("Each bill bears a fee of %(amount)s (payment method: %(method)s).") % values
    return _("Bills bear no fee (payment method: %(method)s).") % values

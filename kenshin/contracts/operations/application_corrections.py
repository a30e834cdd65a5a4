"""Putting a waiting application right. The applicant gets its pre-contract document anew."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.db import transaction
from django.forms import model_to_dict
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common.refusal import Refusal, require_reason, save_valid
from kenshin.common.unusual import question
from kenshin.contracts import documents
from kenshin.contracts.documents.particulars import differences_by_language
from kenshin.contracts.eligibility import check_on_sale
from kenshin.contracts.models import Application, BankAccount, Document
from kenshin.contracts.operations import payment
from kenshin.contracts.operations.application_doubts import far_start, other_plans_options
from kenshin.contracts.operations.applications import lock_undecided, prepare_application
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.sizes import size_change_label, size_text, size_text_in_words
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import NO_SIZE

APPLICANT = ("name", "kana", "phone", "email", "language", "electronic_consent")
CORRECTABLE = (
    *APPLICANT,
    *("supply_point", "postcode", "address", "premises", "metering_day", "wiring", "frequency", "start_on"),
    *("billing_name", "billing_postcode", "billing_address"),
    *("plan", "amperes", "capacity", "options", "year_round", "gas", "gives_up_discounts"),
    *("payment_method", "bank_account", "paper", "channel", "agent"),
)
# These decide what the applicant pays, so a change needs their consent to the important matters again.
PRICED = {"plan", "amperes", "capacity", "options"}


def changed_fields(application: Application, values: Mapping[str, Any]) -> set[str]:
    return {name for name, value in values.items() if _comparable(value) != _comparable(getattr(application, name))}


@transaction.atomic
def correct_application(
    application: Application,
    *,
    values: Mapping[str, Any],
    request: Request,
    matters_digest: str = "",
    accept_unusual: bool = False,
) -> Document:
    """Set some of `CORRECTABLE`, and return the new pre-contract document. The reason is told to the applicant.

    `matters_digest` names the important matters that the applicant has now seen and accepted.
    A plan that is sized otherwise starts with no size, so give its `amperes` or `capacity` if it takes one.
    """
    if others := values.keys() - set(CORRECTABLE):
        raise TypeError(f"These cannot be corrected: {sorted(others)}")
    require_reason(request.reason)
    locks.BOOK.take(shared=True)
    lock_undecided(application)
    catalog, before, had_cooling_off = Catalog(), _values(application), application.has_cooling_off
    old_plan, old_size = application.plan, _size_text(application)
    plan = catalog.plans[values.get("plan", old_plan).pk]
    if plan != old_plan:
        check_on_sale(plan, plan.rider_of)
    if plan.size != old_plan.size:
        application.size = NO_SIZE
    for name, value in values.items():
        setattr(application, name, value)
    if "wiring" not in values and plan.service != old_plan.service:
        application.wiring = ""  # The usual one of the new plan.
    if "frequency" not in values and application.supply_point[:2] != before["supply_point"][:2]:
        application.frequency = None  # The usual one of the new area.
    doubts = prepare_application(application, catalog=catalog)
    if _comparable(application.bank_account) == _comparable(before["bank_account"]):
        application.bank_account = before["bank_account"]
    application.bank_account = payment.saved_account(application.payment_method, application.bank_account)
    if not (changed := changed_fields(application, before)):
        raise Refusal("no_change", _("Nothing differs from what is on record."))
    _check_may_change(application, changed)
    if changed & PRICED:
        if not matters_digest:
            message = _("With another plan, size or option, the applicant must see and accept the matters again.")
            raise Refusal("consent_required", message, place=("matters",))
        current = documents.check_current(application.plan, digest=matters_digest, today=request.today)
        application.matters = documents.keep(current)
    doubts += _doubts(application, changed, had_cooling_off=had_cooling_off, request=request, catalog=catalog)
    question(doubts, accept_unusual=accept_unusual)
    save_valid(application)

    # The key of the premises means nothing to the applicant.
    told = {name: value for name, value in before.items() if name in changed - {"premises", "amperes", "capacity"}}
    corrected = differences_by_language(told, _values(application))
    if old_size != (new_size := _size_text(application)):
        for language, rows in corrected.items():
            with translation.override(language):
                old, new = size_text_in_words(old_size), size_text_in_words(new_size)
                rows.append((size_change_label(old_size, new_size), old, new))
    document = Document(
        application=application,
        kind=Document.Kind.PRE_CONTRACT,
        matters=application.matters,
        issued_on=request.today,
        revision=application.latest_document(Document.Kind.PRE_CONTRACT).revision + 1,
        reason=request.reason,
        by=request.by,
        corrected=corrected,
    )
    document.pdf = documents.render_pre_contract(application, reissue=document)
    document.save()
    return document


def _values(application: Application) -> dict[str, Any]:
    return {name: getattr(application, name) for name in CORRECTABLE}


def _size_text(application: Application) -> str:
    return size_text(application.size, unit=application.plan.size)


def _comparable(value: Any) -> Any:
    if isinstance(value, BankAccount):
        return model_to_dict(value, exclude=["id"])
    return sorted(set(value)) if isinstance(value, list) else value


def _check_may_change(application: Application, changed: Collection[str]) -> None:
    if application.customer and (field := next((name for name in APPLICANT if name in changed), None)):
        message = _("This is an existing customer's application. Correct their particulars on the customer's page.")
        raise Refusal("invalid_value", message, place=(field,))


def _doubts(
    application: Application, changed: set[str], *, had_cooling_off: bool, request: Request, catalog: Catalog
) -> Iterator[Refusal]:
    if "start_on" in changed:
        yield from far_start(application.start_on, today=request.today)
    if changed & {"plan", "options"}:
        yield from other_plans_options(application, catalog=catalog)
    if had_cooling_off and not application.has_cooling_off:
        yield Refusal("loses_cooling_off", _("This takes away the applicant's right to cool off."), place=("channel",))

"""From an application to a contract, or to its rejection, withdrawal or cooling-off."""

from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common.address_matching import Likeness, same_address
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import format_day
from kenshin.common.unusual import question
from kenshin.contracts import documents, eligibility
from kenshin.contracts.documents.particulars import particulars_of
from kenshin.contracts.imports.contract_rows import usual_frequency, usual_wiring
from kenshin.contracts.models import (
    Application,
    BillingMark,
    Change,
    Contract,
    Customer,
    DesignatedArea,
    Document,
    PaymentMethod,
    Terms,
)
from kenshin.contracts.operations import application_doubts, changes, payment, supply
from kenshin.contracts.operations.customers import check_electronic_consent, check_not_erased, save_customer
from kenshin.contracts.operations.premises import MAX_DAYS_AHEAD, Outcome, Request, lock_premises, locked
from kenshin.contracts.operations.supply_points import lock_supply_points, register_supply_points
from kenshin.contracts.parsing import at_field, parse_supply_point
from kenshin.contracts.particulars import BILLING_FIELDS, tidy_application
from kenshin.contracts.sizes import read_size
from kenshin.tariffs.models import AREA_PREFIXES, Policy
from kenshin.tariffs.operations.plans import check_known
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import Size

Status = Application.Status


@transaction.atomic
def submit_application(
    application: Application, *, matters_digest: str, today: date, accept_unusual: bool = False
) -> None:
    """Store a new application with the important matters that were shown, and issue its pre-contract document.

    Whether its supply point is free is left to the acceptance: anyone may apply.
    """
    locks.BOOK.take(shared=True)
    check_new_application(application, today=today, catalog=Catalog(), accept_unusual=accept_unusual)
    if not application.consents_to_matters:
        message = _("The applicant must see and accept the important matters first.")
        raise Refusal("consent_required", message, place=("consents_to_matters",))
    application.matters = documents.keep(documents.check_current(application.plan, digest=matters_digest, today=today))
    application.bank_account = payment.saved_account(application.payment_method, application.bank_account)
    save_valid(application)
    pdf = documents.render_pre_contract(application)
    application.documents.create(kind=Document.Kind.PRE_CONTRACT, matters=application.matters, issued_on=today, pdf=pdf)


def check_new_application(
    application: Application, *, today: date, catalog: Catalog, accept_unusual: bool = False
) -> None:
    """All that `submit_application` checks before the important matters are accepted."""
    documents.check_retailer_complete()
    application_doubts.name_the_agent(application)
    application.received_on, application.status = today, Status.RECEIVED
    plan = catalog.plans[application.plan_id]
    eligibility.check_on_sale(plan, plan.rider_of)
    doubts = prepare_application(application, catalog=catalog)
    question(
        [*doubts, *application_doubts.application_doubts(application, catalog=catalog)], accept_unusual=accept_unusual
    )


def prepare_application(application: Application, *, catalog: Catalog) -> list[Refusal]:
    """Tidy and check a new application or a corrected one, and return the doubts about its addresses.

    An empty `wiring` or `frequency` becomes the usual one.
    """
    if application.customer:
        check_not_erased(application.customer)
    doubts = tidy_application(application)
    check_application(application, catalog=catalog)
    application.frequency = application.frequency or usual_frequency(AREA_PREFIXES[application.supply_point[:2]])
    application.wiring = application.wiring or usual_wiring(application.plan)
    return doubts


def check_application(application: Application, *, catalog: Catalog) -> None:
    """Refuse an application whose place, plan, options and dates do not go together."""
    application.supply_point = at_field("supply_point", parse_supply_point, str(application.supply_point))
    plan, start_on = catalog.plans[application.plan_id], application.start_on
    application.size = _size_asked(application, unit=plan.size)
    if not 0 <= (start_on - application.received_on).days <= MAX_DAYS_AHEAD:
        message = _("Supply can start on %(day)s, or up to three years later. Check the date.")
        raise Refusal("invalid_dates", message % {"day": format_day(application.received_on)}, place=("start_on",))
    area = AREA_PREFIXES[application.supply_point[:2]]
    for each in filter(None, [plan, plan.rider_of]):
        eligibility.check_plan_fits(each, area=area, size=application.size, on=start_on, catalog=catalog)
        eligibility.check_plan_open(each, on=start_on, catalog=catalog)
        eligibility.check_year_round(each, confirmed=application.year_round)
    application.options = sorted(set(application.options))
    check_known(application.options, catalog.options, "options")
    eligibility.check_options_fit(plan, application.options, catalog=catalog)
    if not application.gas and any(catalog.options[code].needs_gas for code in application.options):
        message = _("A gas set needs a gas plan at the premises, billed together. Confirm that, or remove the option.")
        raise Refusal("option_conflict", message, place=("gas",))
    if not application.customer:
        check_electronic_consent(consent=application.electronic_consent, email=application.email)
    if (designated := _designated_area(application)) and designated.island_supply_on <= start_on:
        message = _("This place has the grid operator's island supply from %(day)s. Apply to the grid operator.")
        raise Refusal("not_eligible", message % {"day": format_day(designated.island_supply_on)}, place=("address",))


def _size_asked(application: Application, *, unit: str) -> Size:
    """A figure in the column that the plan does not use is refused."""
    amperes = f"{application.amperes}A" if str(application.amperes).isdigit() else str(application.amperes)
    capacity = str(Size("kva" if unit == "kva" else "kw", application.capacity or 0))
    given = [text for text, figure in [(amperes, application.amperes), (capacity, application.capacity)] if figure]
    return read_size(" ".join(given), unit=unit)


@transaction.atomic
def accept_application(
    application: Application,
    *,
    request: Request,
    metering_day: int | None = None,
    rider_from_start: bool = False,
    agree: bool = False,
    accept_unusual: bool = False,
) -> Contract:
    """Form the contract, and issue its post-contract document.

    `request.effective_on` is the start that the grid operator confirmed, if it is another.
    A rider begins on the first metering day; with `rider_from_start` and a reason, when supply does.
    `agree` records that the applicant now agrees to give up the discounts that the rider excludes.
    """
    locks.BOOK.take(shared=True)
    locks.ACCEPTANCE.take()
    lock_undecided(application)
    catalog, asked_for = Catalog(), application.start_on
    application.gives_up_discounts |= agree
    application.start_on = request.effective_on or application.start_on
    application.metering_day = metering_day or application.metering_day
    check_application(application, catalog=catalog)
    if not 1 <= (application.metering_day or 0) <= 31:
        message = _("Give the metering day that the grid operator reads this supply point on.")
        raise Refusal("missing_value", message, place=("metering_day",))
    doubts = application_doubts.acceptance_doubts(application, asked_for=asked_for, today=request.today)
    question(doubts, accept_unusual=accept_unusual)
    contract = _open_contract(application, today=request.today)

    opening = Request(
        today=request.today,
        by=request.by,
        reason=request.reason,
        opening=True,
        received_on=application.received_on,
        effective_on=contract.start_on,
    )
    if application.plan.rider_of_id:
        changes.join_rider(
            contract=contract,
            rider=application.plan,
            request=opening if rider_from_start else replace(opening, effective_on=None),
            agree=application.gives_up_discounts,
            agreed_day=rider_from_start,
        )
    for code in application.options:
        changes.start_option(contract=contract, option=catalog.options[code], request=opening, gas=application.gas)
    if application.payment_method in payment.NEEDS_SETUP:
        method, account = application.payment_method, application.bank_account
        payment.change_payment_method(contract=contract, method=method, bank_account=account, request=opening)
    if designated := _designated_area(application):
        supply.end_for_island_supply(contract=contract, area=designated, request=replace(opening, opening=False))

    application.contract, application.customer = contract, contract.customer
    _decide(application, Status.ACCEPTED, request)
    # The matters may have changed since the application, and the contract is formed on today's.
    matters = documents.keep(documents.current_matters(application.plan, today=request.today, catalog=catalog))
    contract.refresh_from_db()
    pdf = documents.render_post_contract(application, contract, matters, today=request.today)
    application.documents.create(
        kind=Document.Kind.POST_CONTRACT,
        matters=matters,
        issued_on=request.today,
        pdf=pdf,
        particulars=particulars_of(contract),
    )
    return contract


@transaction.atomic
def reject_application(application: Application, *, request: Request) -> None:
    """The reason is told to the applicant."""
    request.require_reason()
    lock_undecided(application)
    _decide(application, Status.REJECTED, request)


@transaction.atomic
def withdraw_application(application: Application, *, request: Request) -> None:
    lock_undecided(application)
    _decide(application, Status.WITHDRAWN, request)


def record_document_delivered(application: Application, *, delivered_on: date, revision: int | None = None) -> None:
    """The contract document has gone to the customer, by mail, post or hand. The first delivery counts.

    After a reissue that starts the cooling-off period again, that of an earlier `revision` does not.
    """
    later = Q(issued_on__gt=delivered_on) | (Q(revision__gt=revision) if revision else Q())
    restarts = Document.objects.filter(later, application=application, restarts_cooling_off=True)
    delivered = Application.objects.filter(pk=application.pk, status=Status.ACCEPTED, document_on=None)
    delivered = delivered.exclude(pk__in=restarts.values("application"))
    if delivered.filter(decided_on__lte=delivered_on).update(document_on=delivered_on):
        application.document_on = delivered_on


def forget_document_delivered(application: Application, *, delivered_on: date) -> None:
    """The mail of that day has come back, so cooling-off has not begun. A delivery on another day still counts."""
    Application.objects.filter(pk=application.pk, document_on=delivered_on).update(document_on=None)


def record_hand_over(application: Application, *, delivered_on: date, today: date) -> None:
    """Record a delivery that a person reports, and refuse one that cannot count."""
    if application.document_on:
        message = _("The document was delivered on %(day)s, and the first delivery counts.")
        raise Refusal("no_change", message % {"day": format_day(application.document_on)})
    eligibility.check_not_future(delivered_on, today=today, field="delivered_on")
    record_document_delivered(application, delivered_on=delivered_on)
    if not application.document_on:
        message = _("The document had not been issued by then. Give the day of its issue or a later one.")
        raise Refusal("invalid_dates", message, place=("delivered_on",))


def last_day_to_cool_off(application: Application) -> date | None:
    """None while the contract document has not been delivered, because the period has then not begun."""
    days = Policy.current().cooling_off_days
    return application.document_on + timedelta(days=days - 1) if application.document_on else None


def cool_off(application: Application, *, request: Request) -> Outcome:
    """Undo a door-to-door or telephone sale, so that the contract never ran and nothing is owed for it.

    `received_on` is the day the customer sent their notice, which is the day that counts in law.
    """
    if not (application.contract and application.has_cooling_off):
        message = _(
            "Only a contract from a door-to-door or telephone sale can be cooled off. Record a move-out instead."
        )
        raise Refusal("no_cooling_off", message)
    eligibility.check_not_future(request.day_received, today=request.today, field="received_on")
    if request.day_received < application.received_on:
        message = _("That is before the application, which came on %(day)s. Check the date.")
        raise Refusal("invalid_dates", message % {"day": format_day(application.received_on)}, place=("received_on",))
    with locked(application.contract) as premises:
        application.refresh_from_db()
        if application.status == Status.COOLED_OFF:
            raise Refusal("no_change", _("This contract is cooled off already. There is nothing more to do."))
        if (last := last_day_to_cool_off(application)) and request.day_received > last:
            message = _("The last day to cool off was %(day)s. Record a move-out instead.")
            raise Refusal("cooling_off_over", message % {"day": format_day(last)}, place=("received_on",))
        request = replace(request, correction=True, reason=request.reason or str(Change.Kind.COOLING_OFF.label))
        change = premises.draft(Change.Kind.COOLING_OFF, premises.contract.start_on, request)
        outcome = premises.add(change, request, even_idle=True)
        application.status = Status.COOLED_OFF
        application.save(update_fields=["status"])
        return outcome


def lock_undecided(application: Application) -> None:
    application.refresh_from_db(from_queryset=Application.objects.select_for_update(no_key=True))
    if application.status != Status.RECEIVED:
        message = _("This application is decided already (%(status)s). Reload the page.")
        raise Refusal("already_decided", message % {"status": application.get_status_display()})


def _decide(application: Application, status: str, request: Request) -> None:
    application.status, application.reason = status, request.reason
    application.decided_on, application.decided_by = request.today, request.by
    save_valid(application)


def _designated_area(application: Application) -> DesignatedArea | None:
    areas = DesignatedArea.objects.order_by("island_supply_on")
    return next(
        (a for a in areas if a.covers(address=application.address, supply_point=application.supply_point)), None
    )


def _open_contract(application: Application, *, today: date) -> Contract:
    number, start_on = application.supply_point, application.start_on
    customer = application.customer or _new_customer(application)
    premises = application.premises or _premises_of(application, customer)
    lock_supply_points([number])
    lock_premises(premises)
    eligibility.check_supply_point_free(number, start_on, None)
    area = AREA_PREFIXES[number[:2]]
    contract = Contract.objects.create(
        customer=customer,
        supply_point_id=register_supply_points([number])[number],
        premises=premises,
        address=application.address,
        postcode=application.postcode,
        **{name: getattr(application, name) for name in BILLING_FIELDS},
        area=area,
        metering_day=application.metering_day or 0,
        wiring=application.wiring,
        frequency=application.frequency or usual_frequency(area),
        start_on=start_on,
        bill_from=start_on,
        entered_on=today,
    )
    BillingMark.objects.create(contract=contract, unbilled_from=start_on, billed_until=start_on)
    waits = application.payment_method in payment.NEEDS_SETUP
    Terms.objects.create(
        contract=contract,
        start_on=start_on,
        plan_id=application.plan.rider_of_id or application.plan_id,
        amperes=application.amperes,
        capacity=application.capacity,
        payment_method=PaymentMethod.TRANSFER if waits else application.payment_method,
        paper=application.paper,
    )
    return contract


def _premises_of(application: Application, customer: Customer) -> str:
    """Those of an earlier contract for the supply point, or of the customer's own at the same address."""
    own = customer.contracts.order_by("-pk")
    known = Contract.objects.filter(supply_point__number=application.supply_point).last() or next(
        (contract for contract in own if same_address(contract.place, application.place) == Likeness.SAME), None
    )
    return known.premises if known else application.supply_point


def _new_customer(application: Application) -> Customer:
    number = 9_000_000_000 + application.pk  # Far from the numbers of a book that is taken over later.
    while Customer.objects.filter(number=str(number)).exists():
        number += 10_000_000_000
    particulars = ("name", "kana", "email", "phone", "language", "electronic_consent")
    customer = Customer(number=str(number), **{name: getattr(application, name) for name in particulars})
    save_customer(customer)
    return customer

"""Made-up cases for the notices that follow an act, so that staff can read one before doing it.

Each acts on the real contract, and returns the notice's subject. The caller undoes the transaction.
"""

from collections.abc import Callable
from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY, after_months_of_notice
from kenshin.contracts.documents import current_matters
from kenshin.contracts.models import (
    Application,
    BreachWarning,
    Change,
    Contract,
    Document,
    Ground,
    PaymentMethod,
    Terms,
)
from kenshin.contracts.operations import applications, changes, payment, terminations
from kenshin.contracts.operations.application_corrections import correct_application
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.operations.reissuing import reissue_contract_document
from kenshin.contracts.own_prices import own_prices_on
from kenshin.notifications.kinds import plan_end
from kenshin.notifications.kinds.amendments import ContractChanged
from kenshin.notifications.kinds.applications import ApplicationAccepted, ApplicationReceived, ApplicationRejected
from kenshin.notifications.kinds.reissues import ApplicationCorrected, DocumentReissued
from kenshin.notifications.kinds.terminations import Termination, TerminationWithdrawn, Warned
from kenshin.notifications.models import Notice
from kenshin.tariffs.models import Plan, Policy
from kenshin.tariffs.queries import Catalog

Trial = Callable[[Contract, date], Application | BreachWarning | Change | Document | int | str]


def notice_of(kind: str, trial: Trial, contract: Contract, today: date) -> Notice:
    made = trial(contract, today)
    notice = Notice(kind=kind, subject=str(getattr(made, "pk", made)), customer=contract.customer, owed_on=today)
    made = made.application if isinstance(made, Document) else made
    notice.application, notice.contract = (made, made.contract) if isinstance(made, Application) else (None, contract)
    return notice


def _request(today: date) -> Request:
    return Request(today=today, reason=_words())


def _words() -> str:
    return _("(What staff enter appears here.)")


def _terms(contract: Contract, today: date) -> Terms:
    return contract.terms.on(max(min(today, contract.last_day or today), contract.start_on)).get()


def _change_terms(contract: Contract, today: date) -> int:
    """Another size; or where none can be chosen, the paper slip started or stopped."""
    terms, request = _terms(contract, today), Request(today=today)
    prices = own_prices_on(contract, today, Catalog())
    if sizes := [size for size in (prices.sizes if prices else ()) if size != terms.size]:
        size = min(sizes, key=lambda size: (abs(size.units - terms.size.units), -size.units))
        change = changes.change_size(contract=contract, size=size, request=request).change
    else:
        change = payment.set_paper_slip(contract=contract, paper=not terms.paper, request=request).change
    return change.amendments.get(contract=contract).pk


def _end_plan(contract: Contract, today: date) -> str:
    """Not through its operation, whose lock on the catalog would hold up every other writer."""
    plan, ends_on = _terms(contract, today).plan, after_months_of_notice(today, Policy.current().plan_end_notice_months)
    Plan.objects.filter(pk=plan.pk, ends_on=None).update(ends_on=ends_on, end_announced_on=today)
    return plan_end.subject_of(plan)


def _warn(contract: Contract, today: date) -> BreachWarning:
    remedy_by = today + 14 * DAY
    return terminations.warn(
        contract=contract, ground=Ground.BREACH, detail=_words(), remedy_by=remedy_by, today=today, by="preview"
    )


def _terminate(contract: Contract, today: date) -> Change:
    warned_on = today - 15 * DAY
    Notice.objects.create(
        kind=Warned.name,
        subject=str(_warn(contract, warned_on).pk),
        contract=contract,
        customer=contract.customer,
        legal=True,
        owed_on=warned_on,
        status=Notice.Status.SENT,
        delivered_on=warned_on,
    )
    return terminations.terminate(contract=contract, ground=Ground.BREACH, request=_request(today)).change


def _withdraw_termination(contract: Contract, today: date) -> Change:
    return changes.withdraw_change(change=_terminate(contract, today), request=_request(today)).change


def _apply(contract: Contract, today: date) -> Application:
    """The same again, for a supply point that does not exist."""
    terms, customer = _terms(contract, today), contract.customer
    application = Application(
        customer=customer,
        name=customer.name,
        address=contract.address,
        supply_point=contract.supply_point.number[:2].ljust(22, "9"),
        metering_day=contract.metering_day,
        plan=terms.plan,
        amperes=terms.amperes,
        capacity=terms.capacity,
        start_on=today + 14 * DAY,
        channel=Application.Channel.WEB,
        payment_method=PaymentMethod.TRANSFER,
        year_round=True,
        gives_up_discounts=True,
        consents_to_matters=True,
    )
    digest = current_matters(terms.plan, today=today).digest
    applications.submit_application(application, matters_digest=digest, today=today)
    return application


def _accept(contract: Contract, today: date) -> Application:
    application = _apply(contract, today)
    applications.accept_application(application, request=Request(today=today))
    return application


def _reject(contract: Contract, today: date) -> Application:
    application = _apply(contract, today)
    applications.reject_application(application, request=_request(today))
    return application


def _correct_application(contract: Contract, today: date) -> Document:
    application = _apply(contract, today)
    return correct_application(application, values={"start_on": application.start_on + DAY}, request=_request(today))


def _reissue(contract: Contract, today: date) -> Document:
    return reissue_contract_document(_accept(contract, today), request=_request(today))


TRIALS: dict[str, Trial] = {
    ApplicationReceived.name: _apply,
    ApplicationAccepted.name: _accept,
    ApplicationRejected.name: _reject,
    ApplicationCorrected.name: _correct_application,
    DocumentReissued.name: _reissue,
    ContractChanged.name: _change_terms,
    plan_end.PlanEnd.name: _end_plan,
    Warned.name: _warn,
    Termination.name: _terminate,
    TerminationWithdrawn.name: _withdraw_termination,
}

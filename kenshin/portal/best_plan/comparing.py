"""A contract's own last twelve months, under each plan that it may take.

Each switch is imagined with the real operation. So a plan that would be refused is not offered, and the options lost
and the mid-term fee are those that the customer would get.
"""

from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import NamedTuple

from kenshin.billing.impact._coming import coming_terms
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract, PaymentMethod, Terms
from kenshin.contracts.operations import changes
from kenshin.contracts.operations._imagining import UnlockedPremises
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.queries import other_plans_open_to, riders_open_to, terms_on
from kenshin.contracts.timed_options import TimedOptions, has_timed
from kenshin.portal.best_plan._usage import BilledPeriod, last_contract_power, last_year, with_half_hours
from kenshin.tariffs.household import goes_by_half_hours, size_on
from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import Household, Quote, quote
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, Size


class Switch(NamedTuple):
    terms: Terms
    fee: int = 0
    affects_others: bool = False


@dataclass(frozen=True)
class Choice:
    """`saving` is against staying, after the fee."""

    quote: Quote
    is_current: bool
    saving: int
    fee: int
    lost: list[Option]
    affects_others: bool

    @property
    def cost(self) -> int:
        return self.quote.total + self.fee

    @property
    def extra(self) -> int:
        return -self.saving

    @property
    def link_query(self) -> str:
        """Carries the quoted size to the form that changes the plan."""
        return f"?size={self.quote.size}" if self.quote.size.unit in CHOICES else ""


class Advice(NamedTuple):
    """The cheapest choice first; staying wins a tie."""

    from_on: date
    kwh: list[int]
    choices: list[Choice]

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for choice in self.choices for note in choice.quote.notes))


def advise(contract: Contract, *, today: date, catalog: Catalog) -> Advice | None:
    """None if there is no whole month to go by, or no supply to come."""
    district = district_of(contract, catalog)
    day = district.first_metering_day(max(today + DAY, contract.start_on))
    first_month = district.period_on(day).month
    periods = last_year(contract, first_month=first_month, catalog=catalog)
    if not periods or not contract.is_supplied_on(day):
        return None

    now = terms_on(contract, day)
    others = [now.plan.rider_of, *riders_open_to(now, catalog, on=day), *other_plans_open_to(now, catalog, on=day)]
    plans = list(filter(None, others))
    household = _household(now, periods, day=day, first_month=first_month, catalog=catalog)
    if any(goes_by_half_hours(plan, catalog) for plan in (now.plan, *plans)):
        power = last_contract_power(contract, catalog=catalog) if now.plan.size == Plan.SizeUnit.DEMAND else None
        household = replace(household, past=with_half_hours(contract, periods), contract_power=power)

    def quoted(terms: Terms) -> Quote:
        options = [code for code in household.options if code in terms.options or code not in now.options]
        return quote(catalog.plans[terms.plan_id], replace(household, options=options), today=today, catalog=catalog)

    staying = quoted(now)
    choices = [Choice(staying, is_current=True, saving=0, fee=0, lost=[], affects_others=False)]
    premises = UnlockedPremises(contract, catalog)
    for plan in plans:
        try:
            size = NO_SIZE
            if plan.size != now.plan.size and plan.size in CHOICES and (prices := catalog.prices_on(plan.pk, day)):
                size = size_on(plan, prices, household).size
            switch = _switch(premises, plan=plan, size=size, day=day, today=today)
            offer = quoted(switch.terms)
        except Refusal:
            continue
        lost = [catalog.options[code] for code in now.options if code not in switch.terms.options]
        saving = staying.total - offer.total - switch.fee
        choices.append(
            Choice(
                offer, is_current=False, saving=saving, fee=switch.fee, lost=lost, affects_others=switch.affects_others
            )
        )
    return Advice(day, list(map(int, household.kwh)), sorted(choices, key=lambda choice: choice.cost))


def _household(now: Terms, periods: list[BilledPeriod], *, day: date, first_month: date, catalog: Catalog) -> Household:
    contract = now.contract
    coming = coming_terms([contract.pk], plan_id=now.plan_id, from_on=day)[contract.pk]
    bills_had = TimedOptions.of(contract, catalog).bills_had(on=day) if has_timed(coming.options, catalog) else {}
    return Household(
        size=coming.size(now.plan.size),
        kwh=[period.kwh for period in periods],
        first_month=first_month,
        options=coming.options,
        bills_had=bills_had,
        debited=now.payment_method == PaymentMethod.DEBIT,
        metering_day=contract.metering_day,
        payment_method=coming.payment_method,
        paper=coming.paper,
    )


def _switch(premises: UnlockedPremises, *, plan: Plan, size: Size, day: date, today: date) -> Switch:
    contract, request = premises.contract, Request(today=today, effective_on=day)
    consents = {"agree": True, "year_round": True}
    switch = partial(changes.switch_plan, contract=contract, plan=plan, request=request, size=size, **consents)
    (change, amendments), courses = premises.imagine(switch)
    fees = [fee for course in courses.values() for (cause, _code), fee in course.fees.items() if cause == change.pk]
    terms = Terms(contract=contract, **courses[contract.pk].state_on(day)._asdict())
    return Switch(terms, fee=sum(fee.amount for fee in fees), affects_others=len(amendments) > 1)

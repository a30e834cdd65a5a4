"""Checking rows of `contracts.csv` against what is stored, and against the rows before them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, search_key
from kenshin.common.values import quoted
from kenshin.contracts.eligibility import check_plan_fits
from kenshin.contracts.imports.contract_rows import ContractRow, digest_without_addresses
from kenshin.contracts.models import Agent, DesignatedArea
from kenshin.contracts.signals import saved_cards_wanted
from kenshin.contracts.sizes import stored_size
from kenshin.tariffs.queries import Catalog


class _Supply(NamedTuple):
    """A row that is yet to be stored has no `contract_id`, and nor has a contract under a former number."""

    start_on: date
    end_on: date | None
    digest: int | None
    customer: str
    contract_id: int | None = None


class _Held(NamedTuple):
    start_on: date
    end_on: date | None
    plan_id: int
    options: list[str]
    contract_id: int | None = None


def _overlap(one: _Supply | _Held, other: ContractRow | _Held) -> bool:
    return max(one.start_on, other.start_on) < min(one.end_on or date.max, other.end_on or date.max)


class AgentsByName:
    """One that is not known is added by its name alone."""

    def __init__(self) -> None:
        self._ids = {search_key(name): id_ for name, id_ in Agent.objects.values_list("name", "pk")}

    def find(self, name: str) -> int | None:
        return self._ids.get(search_key(name))

    def id_of(self, name: str) -> int | None:
        if name and not self.find(name):
            self._ids[search_key(name)] = Agent.objects.get_or_create(name=name)[0].pk
        return self.find(name) if name else None


class Known:
    """What is already stored for a step's supply points, customers and premises, and the rows admitted since.

    Customers are by number. `columns` are those that the file has.
    """

    def __init__(self, rows: Sequence[ContractRow], *, columns: Collection[str]) -> None:
        self.columns, self.catalog, self.agents = columns, Catalog(), AgentsByName()
        self.areas = list(DesignatedArea.objects.order_by("island_supply_on"))
        self.priced: set[tuple[object, ...]] = set()
        self.corrected: set[tuple[str, str, date]] = set()
        self.supplies: dict[str, list[_Supply]] = defaultdict(list)
        places = {row.premises for row in rows}
        for number, premises, *supply in db.fetch(
            """
            SELECT point.number, contract.premises,
                   contract.start_on, contract.end_on, contract.row_digest, customer.number, contract.id
            FROM string_to_table(%s, ',') wanted,
            LATERAL (SELECT * FROM contracts_supplypoint WHERE number = wanted OFFSET 0) point,
            LATERAL (SELECT * FROM contracts_contract WHERE supply_point_id = point.id OFFSET 0) contract,
            LATERAL (SELECT number FROM contracts_customer WHERE id = contract.customer_id OFFSET 0) customer
            """,
            [",".join({row.supply_point for row in rows})],
        ):
            self.supplies[number].append(_Supply(*supply))
            places.add(premises)
        # A row is known under a number that has been corrected since, but takes none of that number's days.
        for number, start_on, digest, customer in db.fetch(
            """
            SELECT point.number, contract.start_on, contract.row_digest, customer.number
            FROM contracts_formersupplypoint former
            JOIN contracts_supplypoint point ON point.id = former.supply_point_id
            JOIN contracts_contract contract ON contract.id = former.contract_id
            JOIN contracts_customer customer ON customer.id = contract.customer_id
            WHERE point.number = ANY(string_to_array(%s, ','))
            """,
            [",".join(row.supply_point for row in rows)],
        ):
            self.supplies[number].append(_Supply(start_on=start_on, end_on=start_on, digest=digest, customer=customer))
            self.corrected.add((number, customer, start_on))

        customers = db.fetch(
            "SELECT number, id, name, email, electronic_consent FROM contracts_customer "
            "WHERE number = ANY(string_to_array(%s, ','))",
            [",".join(row.customer for row in rows)],
        )
        self.customer_ids: dict[str, int] = {number: id_ for number, id_, *_rest in customers}
        self.names: dict[str, str] = {number: name for number, _id, name, *_rest in customers}
        self.consent: dict[str, bool] = {number: consent for number, *_rest, email, consent in customers if email}
        self.new_customers: dict[str, ContractRow] = {}  # With the row that gives their particulars.
        self.cards: dict[str, tuple[str, str]] = {}
        self.new_cards: dict[str, tuple[str, str]] = {}
        if customers and "stripe_payment_method" in columns:
            answers: list[tuple[Any, Any]] = saved_cards_wanted.send(None, customer_ids=[*self.customer_ids.values()])
            [(_receiver, cards)] = answers
            self.cards = {number: cards[id_] for number, id_ in self.customer_ids.items() if id_ in cards}

        self.held: dict[str, list[_Held]] = defaultdict(list)
        for premises, *held in db.fetch(
            """
            SELECT contract.premises, terms.start_on, least(terms.end_on, contract.end_on), plan_id, options,
                   contract.id
            FROM string_to_table(%s, E'\\n') wanted,  -- OFFSET 0 keeps the joins in this order.
            LATERAL (SELECT * FROM contracts_contract WHERE premises = wanted OFFSET 0) contract,
            LATERAL (SELECT * FROM contracts_terms WHERE contract_id = contract.id OFFSET 0) terms
            WHERE terms.replaced_at IS NULL
            """,
            ["\n".join(places)],
        ):
            self.held[premises].append(_Held(*held))

    def has(self, row: ContractRow) -> bool:
        """Whether this very row was imported, whatever has happened to its contract and customer since."""
        return any(supply.digest == row.digest for supply in self.supplies[row.supply_point])

    def has_without_addresses(self, row: ContractRow) -> bool:
        supplies = self.supplies[row.supply_point]
        return bool(supplies) and any(supply.digest == digest_without_addresses(row) for supply in supplies)

    def contracts_of(self, rows: Sequence[ContractRow]) -> dict[int, int]:
        """By line, the stored contract that a row stands for: its customer's at that supply point, on some same days.

        No two rows stand for one contract. The row that it was imported from comes first, and then one with its start.
        """
        found = sorted(
            (supply.digest != row.digest, supply.start_on != row.start_on, row.line, supply.contract_id)
            for row in rows
            for supply in self.supplies[row.supply_point]
            if supply.contract_id and supply.customer == row.customer and supply.end_on != supply.start_on
            if supply.digest == row.digest or supply.start_on == row.start_on or _overlap(supply, row)
        )
        contracts: dict[int, int] = {}
        taken = set()
        for *_rank, line, contract_id in found:
            if line not in contracts and contract_id not in taken:
                contracts[line] = contract_id
                taken.add(contract_id)
        return contracts

    def consents(self, row: ContractRow) -> bool:
        """Of a new customer. A mail address stands for consent only in a file that has no column for it."""
        return bool(row.email) and self.consent.get(row.customer, "electronic_consent" not in self.columns)

    def forget(self, row: ContractRow, *, contract_id: int, premises: str) -> None:
        """Free the days of a contract that the row replaces."""
        supplies = self.supplies[row.supply_point]
        supplies[:] = [one for one in supplies if one.contract_id != contract_id]
        self.held[premises] = [one for one in self.held[premises] if one.contract_id != contract_id]

    def admit(self, row: ContractRow) -> None:
        self.check(row)
        self._check_customer(row)
        self.hold(row)
        self.names.setdefault(row.customer, row.name)
        if row.customer not in self.customer_ids:
            if (first := self.new_customers.get(row.customer)) is None or not first.email:
                self.new_customers[row.customer] = row
            if row.electronic_consent is not None:
                self.consent[row.customer] = row.electronic_consent

    def hold(self, row: ContractRow) -> None:
        """Take the row's days, and its card."""
        self.supplies[row.supply_point].append(_Supply(row.start_on, row.end_on, row.digest, row.customer))
        self.held[row.premises] += _held(row)
        if (card := row.card) and card != self.cards.get(row.customer):
            self.cards[row.customer] = self.new_cards[row.customer] = card

    def check(self, row: ContractRow, *, in_place_of: int = 0) -> None:
        """Whether the contract fits, leaving aside the stored one that it would be `in_place_of`."""
        # Again, since prices may have been published since the file was opened.
        if (
            key := (row.plan.pk, row.amperes, row.capacity, row.bill_from, row.end_on, row.rider_from)
        ) not in self.priced:
            size = stored_size(row.plan.size, amperes=row.amperes, capacity=row.capacity)
            days: dict[str, Any] = {"on": row.bill_from, "until": row.end_on}
            check_plan_fits(row.plan, area=row.plan.area, size=size, **days, catalog=self.catalog)
            if row.rider_from and row.bill_from < row.rider_from and (base := row.plan.rider_of):
                days["until"] = row.rider_from
                check_plan_fits(base, area=base.area, size=size, **days, catalog=self.catalog)
            self.priced.add(key)
        for supply in self.supplies[row.supply_point]:
            if supply.contract_id == in_place_of:
                continue
            same = _overlap(supply, row) and (supply.customer, supply.start_on) == (row.customer, row.start_on)
            if same or (row.supply_point, row.customer, row.start_on) in self.corrected:
                message = _(
                    "This contract is already stored with other values, and an import changes nothing. "
                    "Remove the row, and make the change with a request or on the customer's page."
                )
                raise Refusal("overlapping_contract", message)
            if _overlap(supply, row):
                message = _(
                    "This supply point already has a contract from %(day)s that covers some of these days. "
                    "Mend the dates, or change that contract with a request."
                )
                raise Refusal("overlapping_contract", message % {"day": format_day(supply.start_on)})
        for area in self.areas:
            if area.island_supply_on < (row.end_on or date.max) and area.covers(
                address=row.address, supply_point=row.supply_point
            ):
                message = _("This place has the grid operator's island supply from %(day)s. End the contract by then.")
                raise Refusal("not_eligible", message % {"day": format_day(area.island_supply_on)}, place=("end_on",))
        for held, own in ((held, own) for held in self.held[row.premises] for own in _held(row)):
            for plan_id, options in [(own.plan_id, held.options), (held.plan_id, own.options)]:
                plan = self.catalog.plans[plan_id]
                barred = set(plan.excludes) & set(options)
                if barred and _overlap(held, own) and held.contract_id != in_place_of:
                    message = _("%(option)s and %(plan)s cannot be held at the same premises. Remove one of them.")
                    values = {"option": str(self.catalog.options[min(barred)]), "plan": str(plan)}
                    raise Refusal("option_conflict", message % values)

    def _check_customer(self, row: ContractRow) -> None:
        name = self.names.get(row.customer, row.name)
        if name != row.name and search_key(name) != search_key(row.name):
            message = _("Customer %(number)s is %(name)s. Use that name, or another customer number.")
            values = {"number": row.customer, "name": quoted(name)}
            raise Refusal("customer_mismatch", message % values, place=("name",))
        if row.electronic_consent not in (None, self.consent.get(row.customer, row.electronic_consent)):
            message = _(
                "Customer %(number)s has the opposite answer in another row or on record. "
                "Make the rows agree, and import them with the choice to update known customers."
            )
            raise Refusal("customer_mismatch", message % {"number": row.customer}, place=("electronic_consent",))
        check_one_card(row, card=self.cards.get(row.customer))


def check_one_card(row: ContractRow, *, card: tuple[str, str] | None) -> None:
    if card and row.card not in (None, card):
        message = _(
            "Customer %(number)s has another card, and one card pays all of a customer's contracts. "
            "Give that card, or leave both of Stripe's cells empty."
        )
        raise Refusal("customer_mismatch", message % {"number": row.customer}, place=("stripe_payment_method",))


def _held(row: ContractRow) -> list[_Held]:
    return [_Held(day, end_on or row.end_on, plan_id, options) for day, end_on, options, plan_id in row.spans()]

"""What the rows of `contracts.csv` become in the database."""

from collections.abc import Iterator, Sequence
from datetime import date
from operator import attrgetter
from typing import Any

import orjson

from kenshin.common import db
from kenshin.common.addresses import Address, search_words
from kenshin.contracts.imports._known import Known
from kenshin.contracts.imports.contract_rows import ACCOUNT, ContractRow
from kenshin.contracts.models import BankAccount, BillingMark, Change, Contract, Customer, Terms
from kenshin.contracts.operations.supply_points import register_supply_points
from kenshin.contracts.signals import cards_brought_over
from kenshin.tariffs.queries import Catalog

SUPPLY_FIELDS = ("premises", "metering_day", "wiring", "frequency", "start_on", "end_on", "bill_from")
TERMS_FIELDS = (
    *("start_on", "end_on", "options", "plan_id", "amperes", "capacity"),
    *("payment_method", "paper", "bank_account_id", "gas", "together"),
)
_CUSTOMER_TEXTS = ("name", "kana", "email", "phone", "language", "search_text")
_ADDRESS_FIELDS = ("address", "postcode", "billing_name", "billing_postcode", "billing_address", "address_words")


def new_rows(rows: Sequence[ContractRow], *, known: Known, today: date) -> list[db.NewRows]:
    """For `db.inserting`. Supply points and agents are stored at once."""
    point_ids = register_supply_points([row.supply_point for row in rows])
    people = known.new_customers
    customer_ids = known.customer_ids | dict(zip(people, db.reserve_ids(Customer, len(people)), strict=True))
    texts = attrgetter(*_CUSTOMER_TEXTS)
    customers = [(customer_ids[number], number, known.consents(row), *texts(row)) for number, row in people.items()]
    cards = {customer_ids[number]: card for number, card in known.new_cards.items()}
    answers: list[tuple[Any, Any]] = cards_brought_over.send(None, cards=cards, today=today) if cards else []

    # Customers who pay from one account each get a row of it, so that erasing one leaves the other's.
    mandates = list(dict.fromkeys((row.customer, row.account, row.debit_number) for row in rows if row.account))
    account_ids: dict[object, int] = dict(zip(mandates, db.reserve_ids(BankAccount, len(mandates)), strict=True))
    accounts = [(account_ids[key], *key[1], key[2]) for key in mandates]

    contracts, terms, changes, marks = [], [], [], []
    supply = attrgetter(*SUPPLY_FIELDS)
    for id_, row in zip(db.reserve_ids(Contract, len(rows)), rows, strict=True):
        links = (customer_ids[row.customer], point_ids[row.supply_point], known.agents.id_of(row.agent))
        contracts.append((id_, *links, row.plan.area, today, row.digest, *supply(row), *_addresses(row)))
        account_id = account_ids.get((row.customer, row.account, row.debit_number))
        for start_on, end_on, options, *rest in terms_of(row, account_id=account_id, catalog=known.catalog):
            terms.append((id_, start_on, end_on, "{" + ",".join(options) + "}", *rest))
        for kind, day, value in changes_of(row):
            changes.append((id_, kind, min(today, day), day, orjson.dumps(value).decode()))
        marks.append((id_, row.bill_from, row.bill_from))
    own = ("id", "customer_id", "supply_point_id", "agent_id", "area", "entered_on", "row_digest")
    return [
        (Customer, ("id", "number", "electronic_consent", *_CUSTOMER_TEXTS), customers),
        *(card_rows for _receiver, card_rows in answers),
        (BankAccount, ("id", *ACCOUNT, "debit_number"), accounts),
        (Contract, (*own, *SUPPLY_FIELDS, *_ADDRESS_FIELDS), contracts),
        (Terms, ("contract_id", *TERMS_FIELDS), terms),
        (Change, ("contract_id", "kind", "received_on", "effective_on", "value"), changes),
        (BillingMark, ("contract_id", "unbilled_from", "billed_until"), marks),
    ]


def terms_of(row: ContractRow, *, account_id: int | None, catalog: Catalog) -> Iterator[tuple[Any, ...]]:
    """The values of `TERMS_FIELDS`. A file that lists a gas set vouches for its gas plan and combined billing."""
    gas = any(catalog.options[code].needs_gas for code in row.options)
    for span in row.spans():
        yield *span, row.amperes, row.capacity, row.payment_method, row.paper, account_id, gas, gas


def changes_of(row: ContractRow) -> Iterator[tuple[str, date, dict[str, Any]]]:
    """The kind, day and value of each change that the row implies. They get no amendment, so nobody is told."""
    for code, since in row.option_starts:
        yield Change.Kind.START_OPTION.value, since, {"option": code}
    if row.rider_from:
        yield (
            Change.Kind.JOIN_RIDER.value,
            row.rider_from,
            {"plan_id": row.plan.pk, "drops": row.plan.drops, "gives_up": []},
        )
    if row.end_on:
        yield Change.Kind.MOVE_OUT.value, row.end_on, {}


def _addresses(row: ContractRow) -> tuple[str, ...]:
    place = Address(text=row.address, postcode=row.postcode)
    if not row.billing_address:
        return row.address, place.postcode, row.billing_name, "", "", search_words(place)
    billed_at = Address(text=row.billing_address, postcode=row.billing_postcode)
    words = search_words(place, billed_at)
    return row.address, place.postcode, row.billing_name, billed_at.postcode, billed_at.text, words

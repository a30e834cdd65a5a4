"""Taking over an existing book of contracts, a batch at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack
from datetime import date
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common import db, imports, locks
from kenshin.common._import_steps import checked_table, filling_tables, step, steps_of
from kenshin.common.addresses import Address, search_words
from kenshin.common.imports import Report, in_steps
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, search_key
from kenshin.common.values import quoted
from kenshin.contracts.eligibility import check_plan_fits
from kenshin.contracts.imports._size_columns import check_size_column
from kenshin.contracts.imports.contract_checks import DoubtfulRows, check_row
from kenshin.contracts.imports.contract_rows import (
    ACCOUNT,
    LAYOUT,
    ContractRow,
    digest_without_addresses,
    parse_contract,
)
from kenshin.contracts.models import BankAccount, BillingMark, Change, Contract, Customer, DesignatedArea, Terms
from kenshin.contracts.operations.supply_points import lock_supply_points, register_supply_points
from kenshin.contracts.parsing import Names
from kenshin.contracts.sizes import stored_size
from kenshin.tariffs.queries import Catalog

_ADDRESS_COLUMNS = ("postcode", "billing_name", "billing_postcode", "billing_address", "address_words")


@in_steps
def import_contracts(path: Path, *, report: Report, today: date) -> None:
    catalog, doubtful, unread = Catalog(), DoubtfulRows(), 0
    with checked_table(path, LAYOUT, report=report) as table, ExitStack() as storing:
        check_size_column(table.header, plans=catalog.plans.values())
        batches = report.batches(table.rows, partial(parse_contract, catalog=catalog, names=Names(catalog)))
        for rows in steps_of(batches, report=report, size=imports.BATCH, subjects=_subjects):
            storing.close()  # The last batch went in while this one was being parsed.
            # A dry run only reads, since `_Known` makes every check.
            storing.enter_context(step(report, lock=lambda: None) if report.dry_run else _locked(rows, report))
            storing.enter_context(filling_tables(report))
            known = _Known(rows, Catalog())
            new = []
            for row in rows:
                with report.row(row.line):
                    if known.has(row):
                        report.skipped += 1
                    elif known.has_without_addresses(row):
                        report.skipped += 1
                        unread += 1
                    else:
                        check_row(row, today=today)
                        known.admit(row)
                        new.append(row)
            if not report.dry_run:
                storing.enter_context(db.inserting(list(_new_rows(new, known.customer_ids, known.catalog, today))))
            report.added += len(new)
            for row in new:
                doubtful.look_at(row)
    report.notes += doubtful.notes()
    if unread:
        message = _(
            "Rows imported earlier without their postcode or billing name and address: %(count)s. "
            "An import changes no contract, so enter those on the customer's page."
        )
        report.notes.append(message % {"count": f"{unread:,}"})


def _subjects(row: ContractRow) -> tuple[str, ...]:
    return f"place {row.supply_point}", f"place {row.premises}", f"customer {row.customer}"


def _locked(rows: Sequence[ContractRow], report: Report) -> AbstractContextManager[None]:
    """A step in which no contract is formed at the rows' supply points, and none changes at their premises."""

    def lock() -> None:
        locks.BOOK.take(shared=True)
        locks.SUPPLY_POINTS.take()
        with db.by_index():
            lock_supply_points({row.supply_point for row in rows})
            db.fetch(
                "SELECT FROM contracts_contract WHERE premises = ANY(string_to_array(%s, E'\\n')) "
                "ORDER BY id FOR NO KEY UPDATE",
                ["\n".join({row.premises for row in rows})],
            )

    return step(report, lock=lock)


class _Supply(NamedTuple):
    start_on: date
    end_on: date | None
    digest: int | None
    customer: str


class _Held(NamedTuple):
    start_on: date
    end_on: date | None
    plan_id: int
    options: list[str]


def _overlap(one: _Supply | _Held, row: ContractRow) -> bool:
    return max(one.start_on, row.start_on) < min(one.end_on or date.max, row.end_on or date.max)


class _Known:
    """What is already stored for a batch's supply points, customers and premises, and the rows admitted since."""

    def __init__(self, rows: Sequence[ContractRow], catalog: Catalog) -> None:
        self.catalog = catalog
        self.areas = list(DesignatedArea.objects.order_by("island_supply_on"))
        self.priced: set[tuple[object, ...]] = set()
        self.corrected: set[tuple[str, str, date]] = set()
        self.supplies: dict[str, list[_Supply]] = defaultdict(list)
        for number, *supply in db.fetch(
            """
            SELECT point.number, contract.start_on, contract.end_on, contract.row_digest, customer.number
            FROM contracts_supplypoint point
            JOIN contracts_contract contract ON contract.supply_point_id = point.id
            JOIN contracts_customer customer ON customer.id = contract.customer_id
            WHERE point.number = ANY(string_to_array(%s, ','))
            """,
            [",".join(row.supply_point for row in rows)],
        ):
            self.supplies[number].append(_Supply(*supply))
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
            "SELECT number, id, name FROM contracts_customer WHERE number = ANY(string_to_array(%s, ','))",
            [",".join(row.customer for row in rows)],
        )
        self.customer_ids: dict[str, int] = {number: id_ for number, id_, _name in customers}
        self.names: dict[str, str] = {number: name for number, _id, name in customers}

        self.held: dict[str, list[_Held]] = defaultdict(list)
        for premises, *held in db.fetch(
            """
            SELECT contract.premises, terms.start_on, least(terms.end_on, contract.end_on), plan_id, options
            FROM string_to_table(%s, E'\\n') wanted,  -- OFFSET 0 keeps the joins in this order.
            LATERAL (SELECT * FROM contracts_contract WHERE premises = wanted OFFSET 0) contract,
            LATERAL (SELECT * FROM contracts_terms WHERE contract_id = contract.id OFFSET 0) terms
            WHERE terms.replaced_at IS NULL
            """,
            ["\n".join({row.premises for row in rows})],
        ):
            self.held[premises].append(_Held(*held))

    def has(self, row: ContractRow) -> bool:
        """Whether this very row was imported, whatever has happened to its contract and customer since."""
        return any(supply.digest == row.digest for supply in self.supplies[row.supply_point])

    def has_without_addresses(self, row: ContractRow) -> bool:
        supplies = self.supplies[row.supply_point]
        return bool(supplies) and any(supply.digest == digest_without_addresses(row) for supply in supplies)

    def admit(self, row: ContractRow) -> None:
        # Again, since prices may have been published since the file was opened.
        if (key := (row.plan.pk, row.amperes, row.capacity, row.bill_from, row.end_on)) not in self.priced:
            size = stored_size(row.plan.size, amperes=row.amperes, capacity=row.capacity)
            days: dict[str, Any] = {"on": row.bill_from, "until": row.end_on}
            check_plan_fits(row.plan, area=row.plan.area, size=size, **days, catalog=self.catalog)
            self.priced.add(key)
        for supply in self.supplies[row.supply_point]:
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
        name = self.names.get(row.customer, row.name)
        if name != row.name and search_key(name) != search_key(row.name):
            message = _("Customer %(number)s is %(name)s. Use that name, or another customer number.")
            values = {"number": row.customer, "name": quoted(name)}
            raise Refusal("customer_mismatch", message % values, place=("name",))
        for held in self.held[row.premises]:
            for plan, options in [(row.plan, held.options), (self.catalog.plans[held.plan_id], row.options)]:
                if _overlap(held, row) and (barred := set(plan.excludes) & set(options)):
                    message = _("%(option)s and %(plan)s cannot be held at the same premises. Remove one of them.")
                    values = {"option": str(self.catalog.options[min(barred)]), "plan": str(plan)}
                    raise Refusal("option_conflict", message % values)
        self.supplies[row.supply_point].append(_Supply(row.start_on, row.end_on, row.digest, row.customer))
        self.names[row.customer] = name
        self.held[row.premises].append(_Held(row.start_on, row.end_on, row.plan.pk, row.options))


def _addresses(row: ContractRow) -> tuple[str, ...]:
    place = Address(text=row.address, postcode=row.postcode)
    if not row.billing_address:
        return place.postcode, row.billing_name, "", "", search_words(place)
    billed_at = Address(text=row.billing_address, postcode=row.billing_postcode)
    return place.postcode, row.billing_name, billed_at.postcode, billed_at.text, search_words(place, billed_at)


def _new_rows(
    rows: list[ContractRow], customer_ids: dict[str, int], catalog: Catalog, today: date
) -> Iterator[db.NewRows]:
    point_ids = register_supply_points([row.supply_point for row in rows])

    people: dict[str, ContractRow] = {}
    for row in rows:
        if row.customer not in customer_ids and (row.customer not in people or not people[row.customer].email):
            people[row.customer] = row
    customer_ids = customer_ids | dict(zip(people, db.reserve_ids(Customer, len(people)), strict=True))
    yield (
        Customer,
        ("id", "number", "name", "kana", "email", "phone", "language", "electronic_consent", "search_text"),
        (
            (
                *(customer_ids[r.customer], r.customer, r.name, r.kana, r.email, r.phone, r.language),
                *(bool(r.email), r.search_text),
            )
            for r in people.values()
        ),
    )

    # Customers who pay from one account each get a row of it, so that erasing one leaves the other's.
    accounts = list(dict.fromkeys((row.customer, row.account) for row in rows if row.account))
    account_ids = dict(zip(accounts, db.reserve_ids(BankAccount, len(accounts)), strict=True))
    yield (BankAccount, ("id", *ACCOUNT), ((id_, *account) for (_customer, account), id_ in account_ids.items()))

    contracts = list(zip(db.reserve_ids(Contract, len(rows)), rows, strict=True))
    own = ("premises", "address", "metering_day", "wiring", "frequency", "start_on", "end_on", "bill_from")
    values = attrgetter(*own)
    yield (
        Contract,
        ("id", "customer_id", "supply_point_id", "area", "entered_on", "row_digest", *own, *_ADDRESS_COLUMNS),
        (
            (
                *(id_, customer_ids[r.customer], point_ids[r.supply_point], r.plan.area, today, r.digest),
                *(*values(r), *_addresses(r)),
            )
            for id_, r in contracts
        ),
    )
    # A file that lists a gas set vouches for the gas plan and the combined billing that it needs.
    gas_sets = {code for code, option in catalog.options.items() if option.needs_gas}
    yield (
        Terms,
        (
            *("contract_id", "start_on", "plan_id", "amperes", "options", "payment_method", "paper"),
            *("bank_account_id", "gas", "together", "capacity"),
        ),
        (
            (
                *(id_, r.start_on, r.plan.pk, r.amperes, "{" + ",".join(r.options) + "}", r.payment_method, r.paper),
                account_ids[r.customer, r.account] if r.account else None,
                *[not gas_sets.isdisjoint(r.options)] * 2,
                r.capacity,
            )
            for id_, r in contracts
        ),
    )
    yield (
        Change,
        ("contract_id", "kind", "received_on", "effective_on"),
        ((id_, Change.Kind.MOVE_OUT.value, min(today, r.end_on), r.end_on) for id_, r in contracts if r.end_on),
    )
    yield (
        BillingMark,
        ("contract_id", "unbilled_from", "billed_until"),
        ((id_, r.bill_from, r.bill_from) for id_, r in contracts),
    )

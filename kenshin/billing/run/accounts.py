"""Everything that billing needs to know about a set of contracts, read in a few queries."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from kenshin.common import db, locks
from kenshin.contracts.districts import district_of
from kenshin.metering.queries import Billable, billable_usage
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried


class TermsRow(NamedTuple):
    start_on: date
    end_on: date | None
    plan_id: int
    amperes: int
    options: list[str]
    payment_method: str
    paper: bool
    together: bool
    capacity: Decimal | int = 0


@dataclass(slots=True)
class Account:
    """A contract as billing sees it. `billed` has the end of each bill from the period of `unbilled_from` on."""

    id: int
    customer_id: int
    supply_point_id: int
    area: str
    metering_day: int
    wiring: str
    end_on: date | None
    bill_from: date
    unbilled_from: date
    billed_until: date
    terms: list[TermsRow] = field(default_factory=list)
    usage: Billable = field(default_factory=Billable)
    items: dict[int, Carried] = field(default_factory=dict)
    billed: dict[date, date | None] = field(default_factory=dict)
    earlier_metering_days: Any = None

    def terms_on(self, day: date) -> TermsRow:
        for terms in reversed(self.terms):
            if terms.start_on <= day:
                return terms
        return self.terms[0]


def lock_contracts_of(customer_ids: Sequence[int]) -> list[int]:
    """Lock these customers' contracts, in the order of their ids as every operation does, and return the ids."""
    sql = "SELECT id FROM contracts_contract WHERE customer_id = ANY(%s::bigint[]) ORDER BY id"
    sql += "" if locks.are_skipped() else " FOR NO KEY UPDATE"
    return [id_ for (id_,) in db.fetch(sql, [db.id_array(customer_ids)])]


def load_accounts(
    contract_ids: Sequence[int], *, catalog: Catalog, today: date, since: date | None = None
) -> list[Account]:
    """Read the contracts with their usage: from `since`, or else from the first day that each has unbilled.

    Call it after taking the locks, so that it sees what whoever held them committed.
    """
    ids = [db.id_array(contract_ids)]
    accounts: dict[int, Account] = {}
    for row in db.fetch(
        "SELECT id, customer_id, supply_point_id, area, metering_day, wiring, end_on, "
        "bill_from, unbilled_from, billed_until, earlier_metering_days::text "
        "FROM contracts_contract JOIN contracts_billingmark ON contract_id = id "
        "WHERE id = ANY(%s::bigint[]) AND contract_id = ANY(%s::bigint[]) ORDER BY id",
        ids * 2,
    ):
        accounts[row[0]] = account = Account(*row[:-1])
        if row[-1]:
            account.earlier_metering_days = json.loads(row[-1])
    for row in db.fetch(
        f"SELECT contract_id, {', '.join(TermsRow._fields)} FROM contracts_terms "
        "WHERE contract_id = ANY(%s::bigint[]) AND replaced_at IS NULL ORDER BY start_on",
        ids,
    ):
        accounts[row[0]].terms.append(TermsRow._make(row[1:]))
    for contract_id, item_id, *item in db.fetch(
        "SELECT contract_id, id, kind, label, amount, taxable FROM contracts_pendingitem "
        "WHERE contract_id = ANY(%s::bigint[]) AND bill_number = '' AND charge_from <= %s ORDER BY id",
        [*ids, today],
    ):
        accounts[contract_id].items[item_id] = Carried(*item)
    months = (district_of(a, catalog).period_on(a.unbilled_from).month for a in accounts.values())
    for contract_id, month, end_on in db.fetch(
        "SELECT wanted.id, month, end_on FROM unnest(%s::bigint[], %s::date[]) wanted(id, since), LATERAL ("
        "SELECT month, end_on, revision FROM billing_bill WHERE contract_id = wanted.id AND kind = 'period' "
        "AND month >= wanted.since OFFSET 0) bill ORDER BY revision",
        [db.id_array(accounts), db.day_array(months)],
    ):
        accounts[contract_id].billed[month] = end_on

    first_days: dict[int, date] = {}
    for account in accounts.values():
        day = since or account.unbilled_from
        if account.end_on is None or day < account.end_on:
            first_days[account.supply_point_id] = min(day, first_days.get(account.supply_point_id, day))
    usage = billable_usage(first_days)
    for account in accounts.values():
        account.usage = usage[account.supply_point_id]
    return list(accounts.values())

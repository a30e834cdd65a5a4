"""Comparing a row's terms with those of its stored contract, and putting right one that was wrongly imported."""

from collections.abc import Collection
from datetime import date
from typing import Any

import pgtrigger
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.contracts.eligibility import check_options_fit
from kenshin.contracts.imports._known import Known
from kenshin.contracts.imports._new_rows import SUPPLY_FIELDS, TERMS_FIELDS, changes_of, terms_of
from kenshin.contracts.imports.contract_rows import ACCOUNT, ContractRow, check_days, usual_wiring
from kenshin.contracts.models import Amendment, BankAccount, BillingMark, Change, Contract, Terms
from kenshin.contracts.queries import held_since, rider_since

# The fields of a row that are read from an optional column, with that column.
_OPTIONAL = {
    **{field: field for field in ("end_on", "bill_from", "premises", "wiring", "frequency", "options", "paper")},
    "option_starts": "options",
    "account": "bank",
    "debit_number": "debit_number",
    "rider_from": "rider_from",
}


def with_terms(ids: Collection[int]) -> QuerySet[Contract]:
    """The contracts as the functions here need them."""
    terms = Terms.objects.live().select_related("bank_account").order_by("start_on")
    contracts = Contract.objects.filter(pk__in=ids).select_related("customer", "mark")
    amended = Exists(Amendment.objects.filter(contract=OuterRef("pk")))
    return contracts.annotate(is_amended=amended).prefetch_related(Prefetch("terms", terms, to_attr="live_terms"))


def can_be_replaced(contract: Contract) -> bool:
    """Whether it came from a file, and has had no bill and no request since."""
    untouched = contract.mark.billed_until <= contract.bill_from and not vars(contract)["is_amended"]
    return contract.row_digest is not None and untouched


def _as_rows(contract: Contract, known: Known) -> list[dict[str, Any]]:
    """The fields of a row for each of the contract's terms that a file may mean: first, present or scheduled."""
    history: list[Terms] = vars(contract)["live_terms"]
    found = []
    for terms in history[-1:] if can_be_replaced(contract) else history:
        account, days = terms.bank_account, {code: held_since(history, code, terms.start_on) for code in terms.options}
        found.append(
            {field: getattr(contract, field) for field in SUPPLY_FIELDS}
            | {field: getattr(terms, field) for field in ("amperes", "capacity", "payment_method", "paper")}
            | {
                "plan": known.catalog.plans[terms.plan_id],
                "rider_from": rider_since(history, day=terms.start_on, catalog=known.catalog),
                "options": sorted(terms.options),
                "option_starts": tuple(sorted(one for one in days.items() if one[1] != contract.start_on)),
                "account": account and tuple(getattr(account, field) for field in ACCOUNT),
                "debit_number": account.debit_number if account else "",
            }
        )
    return found


def other_terms(row: ContractRow, contract: Contract, *, known: Known) -> list[str]:
    """The fields in which the row differs, apart from particulars. A column that the file lacks differs in nothing."""
    stored = _as_rows(contract, known)
    given = row._asdict() | {"debit_number": row.debit_number.zfill(20) if row.account else "0" * 20}
    for values in stored:
        values["debit_number"] = values["debit_number"].zfill(20)
    fields = [field for field in stored[0] if field not in _OPTIONAL or _OPTIONAL[field] in known.columns]
    found = [field for field in fields if all(values[field] != given[field] for values in stored)]
    return found + ["card"] * (row.card not in (None, known.cards.get(row.customer)))


def replace_contract(contract: Contract, row: ContractRow, *, known: Known, today: date) -> None:
    """Store it as if it had been imported so. It keeps its id, and with that its past bills and their arrears."""
    [stored] = _as_rows(contract, known)
    row = _completed(row, stored, columns=known.columns)
    check_days(start_on=row.start_on, end_on=row.end_on, bill_from=row.bill_from)
    check_options_fit(row.plan, row.options, catalog=known.catalog)
    known.check(row, in_place_of=contract.pk)
    known.forget(row, contract_id=contract.pk, premises=contract.premises)
    known.hold(row)

    account_id = vars(contract)["live_terms"][-1].bank_account_id if row.account else None
    if row.account and (row.account, row.debit_number) != (stored["account"], stored["debit_number"]):
        account = dict(zip(ACCOUNT, row.account, strict=True))
        account_id = BankAccount.objects.create(**account, debit_number=row.debit_number).pk
    for field in SUPPLY_FIELDS:
        setattr(contract, field, getattr(row, field))
    contract.save(update_fields=SUPPLY_FIELDS)
    BillingMark.objects.filter(contract=contract).update(unbilled_from=row.bill_from, billed_until=row.bill_from)
    with pgtrigger.ignore("contracts.Terms:never_deleted"):  # Changes are replayed from a contract's oldest row.
        Terms.objects.filter(contract=contract).delete()
    Terms.objects.bulk_create(
        Terms(contract=contract, **dict(zip(TERMS_FIELDS, values, strict=True)))
        for values in terms_of(row, account_id=account_id, catalog=known.catalog)
    )
    _replace_changes(contract, row, today=today)


def _completed(row: ContractRow, stored: dict[str, Any], *, columns: Collection[str]) -> ContractRow:
    """With what is stored in place of the columns that the file lacks. What was only a default follows the row."""
    kept = {field: stored[field] for field, column in _OPTIONAL.items() if column not in columns}
    if "bill_from" in kept:
        was_default = stored["bill_from"] == stored["start_on"]
        kept["bill_from"] = row.start_on if was_default else max(row.start_on, stored["bill_from"])
    if kept.get("wiring") == usual_wiring(stored["plan"]):
        del kept["wiring"]
    if "option_starts" in kept:
        kept["option_starts"] = tuple(one for one in stored["option_starts"] if one[1] > row.start_on)
    if (day := kept.get("rider_from")) and (row.plan != stored["plan"] or day <= row.start_on):
        kept["rider_from"] = None
    return row._replace(**kept)


def take_back(contract: Contract, row: ContractRow, *, known: Known, today: date) -> None:
    """End it on the day that it starts, so that it never ran and its supply point is free."""
    own = Contract.objects.filter(pk=contract.pk)
    if own.filter(past_bills__isnull=False).exists() or contract.pending_items.exists():
        message = _("This contract has past bills or one-off items. Take those back first.")
        raise Refusal("in_use", message, place=("end_on",))
    known.forget(row, contract_id=contract.pk, premises=contract.premises)
    contract.end_on = contract.start_on
    contract.save(update_fields=["end_on"])
    _replace_changes(contract, row._replace(end_on=contract.start_on, option_starts=(), rider_from=None), today=today)


def _replace_changes(contract: Contract, row: ContractRow, *, today: date) -> None:
    contract.changes.standing().update(withdrawn_on=today)
    Change.objects.bulk_create(
        Change(
            contract=contract,
            kind=kind,
            value=value,
            received_on=min(today, day),
            effective_on=day,
        )
        for kind, day, value in changes_of(row)
    )

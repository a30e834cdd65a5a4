"""Contract changes from a file, in its order, through the same operations as every other door."""

import hashlib
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common import db, locks
from kenshin.common._digits import plain
from kenshin.common._import_steps import checked_table, is_in_the_way, step, steps_of
from kenshin.common.calendar import DAY
from kenshin.common.imports import Report, in_steps
from kenshin.common.refusal import Place, Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.unusual import Unusual
from kenshin.common.values import parse_choice, parse_day, parse_yes, spellings
from kenshin.contracts import parsing
from kenshin.contracts.bank_accounts import parse_holder
from kenshin.contracts.imports._paying_columns import ACCOUNT, ACCOUNT_COLUMNS, account_of
from kenshin.contracts.imports._size_columns import SIZE_COLUMNS, size_cell
from kenshin.contracts.models import BankAccount, Change, Contract, ImportedRequest, PaymentMethod
from kenshin.contracts.operations import changes, payment, supply
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.queries import contract_at
from kenshin.contracts.sizes import split_size
from kenshin.tariffs.queries import Catalog

Kind = Change.Kind
_SWITCH_OUT = "switch_out"
# A file's refusals so far, by ("premises", its key), or by ("contract", its id) or ("size", the same).
_Refused = dict[tuple[str, object], list[ImportedRequest]]

LAYOUT = (
    parsing.SUPPLY_POINT,
    Column("request", ("申込内容", "申込種別", "依頼内容", "依頼", "手続き", "変更内容", "種別")),
    Column("received_on", ("受付日", "申込日", "受付年月日")),
    Column("effective_on", ("適用日", "適用開始日", "変更日", "希望日", "効力発生日"), required=False),
    Column("value", ("値", "内容", "変更後"), required=False),
    *SIZE_COLUMNS,
    *ACCOUNT_COLUMNS,
    Column("agree", ("同意", "承諾"), required=False),
    Column("accept_unusual", ("日付確認済み",), required=False),
)
_SIZES = ("アンペア", "契約電流", "契約容量", "容量", "契約電力", "契約サイズ")
_PAYMENT_CHANGES = ("支払方法変更", "支払い方法変更", "お支払方法変更", "お支払い方法変更")
_REQUESTS = spellings(
    {
        kind: (kind, kind.replace("_", ""), *japanese)
        for kind, japanese in {
            Kind.JOIN_RIDER: ("特約加入", "特約開始"),
            Kind.LEAVE_RIDER: ("特約解約", "特約終了"),
            Kind.CHANGE_AMPERES: ("change_size", "changesize", *(f"{name}変更" for name in _SIZES)),
            Kind.CHANGE_PLAN: ("プラン変更", "料金プラン変更"),
            Kind.START_OPTION: ("オプション開始", "オプション追加"),
            Kind.END_OPTION: ("オプション終了", "オプション解約"),
            Kind.MOVE_OUT: ("廃止", "転出", "退去", "使用終了"),
            _SWITCH_OUT: ("他社切替", "他社切替え", "他社への切替", "他社への切替え", "スイッチング廃止", "離脱"),
            Kind.PAYMENT_METHOD: ("change_payment_method", "changepaymentmethod", *_PAYMENT_CHANGES),
        }.items()
    }
)
# By code, the name of each for people.
_NAMES = {str(kind): kind.label for kind in Kind if kind in _REQUESTS.values()}
_NAMES[_SWITCH_OUT] = gettext_lazy("Switch to another retailer")

_OF_THE_PLAN = (Kind.JOIN_RIDER, Kind.LEAVE_RIDER, Kind.CHANGE_PLAN)
_OF_AN_OPTION = (Kind.START_OPTION, Kind.END_OPTION)
# The refusals that another change of plan or option at the premises can lift.
_LIFTABLE = ("not_eligible", "no_rider", "option_conflict")
# Those that another change of the contract's own plan can lift.
_OF_A_SIZE = ("invalid_amperes", "invalid_size")
# A move-out that was refused for one of these must not later replace the move-out of a row below it.
_BEFORE_A_MOVE_OUT = ("overlapping_contract", "implausible_date")
_SECONDS_IN_THE_WAY = 0.3  # After this long, a dry run lets whoever waits for the premises go first.
_PREMISES = """
    SELECT premises FROM contracts_contract
    WHERE supply_point_id IN (SELECT id FROM contracts_supplypoint WHERE number = ANY(%s))
"""


class _Keys:
    """What each row of a file is known by. A repeated row is a new request only if another undid it in between."""

    def __init__(self) -> None:
        self._last: dict[tuple[object, ...], str] = {}
        self._times: Counter[str] = Counter()

    def of(self, number: str, kind: str, received_on: date, effective_on: date | None, value: object) -> str:
        matter = "plan" if kind in _OF_THE_PLAN else value if kind in _OF_AN_OPTION else kind
        subject = (number, matter, None if kind == Kind.MOVE_OUT else effective_on or received_on)
        text = f"{number} {kind} {received_on} {effective_on} {value}"
        if self._last.get(subject) != text:
            self._last[subject] = text
            self._times[text] += 1
        return _digest(f"{text} {self._times[text]}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@in_steps
def import_requests(path: Path, *, report: Report, today: date, accept_unusual: bool = False) -> None:
    """Each row is a transaction. A dry run tries the rows of one premises at a time."""
    names, keys = parsing.Names(Catalog()), _Keys()
    refused: _Refused = defaultdict(list)
    request = Request(today=today, by=Path(report.name).name, accept_unusual=accept_unusual)
    with checked_table(path, LAYOUT, report=report) as table:
        for rows in steps_of(report.batches(table.rows, lambda row: row), report=report, size=1, subjects=_subjects):
            outcomes = None
            while outcomes is None:
                if report.dry_run:
                    keys, refused = _Keys(), defaultdict(list)
                with step(report, lock=partial(_lock, rows)):
                    outcomes = _outcomes(
                        rows, partial(_import, names=names, keys=keys, refused=refused, request=request)
                    )
            for row, outcome in zip(rows, outcomes, strict=True):
                if isinstance(outcome, Refusal):
                    report.refuse(row.line, outcome)
                elif outcome:
                    report.added += 1
                else:
                    report.skipped += 1


def _numbers(rows: Sequence[Row]) -> list[str]:
    numbers = set()
    for row in rows:
        with suppress(Refusal):
            numbers.add(row.get("supply_point", parsing.parse_supply_point))
    return list(numbers)


def _subjects(row: Row) -> list[str]:
    numbers = _numbers([row])
    return [*numbers, *(premises for (premises,) in db.fetch(_PREMISES, [numbers]))]


def _lock(rows: Sequence[Row]) -> None:
    locks.BOOK.take(shared=True)
    there = f"SELECT FROM contracts_contract WHERE premises = ANY(ARRAY({_PREMISES})) ORDER BY id FOR NO KEY UPDATE"
    db.fetch(there, [_numbers(rows)])


def _outcomes(rows: Sequence[Row], apply: Callable[[Row], bool]) -> list[bool | Refusal] | None:
    """None if it stopped between two rows to let somebody pass. Only a dry run has two rows in a step."""
    outcomes: list[bool | Refusal] = []
    polite_from = time.monotonic() + _SECONDS_IN_THE_WAY
    for row in rows:
        if outcomes and time.monotonic() >= polite_from and is_in_the_way():
            return None
        try:
            outcomes.append(apply(row))
        except Refusal as refusal:
            outcomes.append(refusal)
    return outcomes


def _import(row: Row, names: parsing.Names, keys: _Keys, refused: _Refused, request: Request) -> bool:
    """Whether the row changed anything.

    A refusal is stored once a later row changes a plan or an option at the premises, or the contract's move-out.
    Otherwise a second run of the file would apply the two out of order.
    """
    number = row.get("supply_point", parsing.parse_supply_point)
    kind = row.get("request", partial(parse_choice, choices=_REQUESTS, code="unknown_request"))
    received_on, effective_on = row.get("received_on", parse_day), row.optional("effective_on", parse_day)
    operation = _operation(kind, row, names)
    kind = Kind.MOVE_OUT if kind == _SWITCH_OUT else kind

    value, unit = _value_asked(operation)
    key = keys.of(number, kind, received_on, effective_on, value)
    refusal_key = _digest(f"{key} {operation.keywords.get('agree')}{unit}")
    accept_unusual = request.accept_unusual or bool(row.optional("accept_unusual", parse_yes))
    known = dict(ImportedRequest.objects.filter(pk__in=[key, refusal_key]).values_list("key", "refused_as"))
    if key in known:
        return False
    if known:
        message = _(
            "This row was refused before, and a later row has since changed the plan, options or move-out there. "
            "If the customer still wants it, send it with a new received_on."
        )
        raise Refusal(known[refusal_key], message)
    request = replace(request, received_on=received_on, effective_on=effective_on, accept_unusual=accept_unusual)
    day = effective_on or received_on
    contract = _leaving(number, day=day, received_on=received_on) if kind == Kind.MOVE_OUT else contract_at(number, day)
    if contract is None:
        message = _("No contract has this supply point. Check the number, or import its contract first.")
        raise Refusal("unknown_supply_point", message, place=("supply_point",))
    changed = True
    try:
        operation(contract=contract, request=request)
    except Refusal as refusal:
        record = ImportedRequest(key=refusal_key, refused_as=refusal.code)
        if refusal.code in _LIFTABLE:
            refused["premises", contract.premises].append(record)
        elif refusal.code == "not_supplied" or (kind == Kind.MOVE_OUT and refusal.code in _BEFORE_A_MOVE_OUT):
            refused["contract", contract.pk].append(record)
        elif refusal.code in _OF_A_SIZE:
            refused["size", contract.pk].append(record)
        if isinstance(refusal, Unusual):
            advice = _("%(doubt)s If it is right, write yes in a column named accept_unusual.")
            raise Refusal(refusal.code, advice % {"doubt": refusal.message}, place=refusal.place) from None
        if refusal.code != "no_change":
            raise Refusal(refusal.code, refusal.message, place=_column_at_fault(refusal, kind, row)) from None
        changed = False
    overtaken = []
    if changed and kind not in (Kind.CHANGE_AMPERES, Kind.PAYMENT_METHOD):
        overtaken = refused.pop(
            ("contract", contract.pk) if kind == Kind.MOVE_OUT else ("premises", contract.premises), []
        )
    if changed and kind in _OF_THE_PLAN:
        overtaken += refused.pop(("size", contract.pk), [])
    ImportedRequest.objects.bulk_create([ImportedRequest(key=key), *overtaken], ignore_conflicts=True)
    return changed


def _value_asked(operation: "partial[Outcome]") -> tuple[str, str]:
    """The row's value however it was spelt, and apart from it any kVA or kW that was written with a size."""
    asked = operation.keywords
    if "method" in asked:
        account = [getattr(asked["bank_account"], field) for field in ACCOUNT] if asked["bank_account"] else []
        return " ".join([asked["method"], *account]), ""
    codes = [asked[name].code for name in ("rider", "plan", "option") if name in asked]
    if not asked.get("size"):
        return "".join(codes), ""
    number, unit = split_size(asked["size"])
    return " ".join([*codes, asked["size"] if number is None else plain(number)]), "" if unit == "amperes" else unit


def _column_at_fault(refusal: Refusal, kind: str, row: Row) -> Place:
    if refusal.place in (("amperes",), ("size",)):
        return ("size",) if kind == Kind.CHANGE_PLAN or not row["value"] else ("value",)
    return ("value",) if refusal.place in (("plan",), ("option",)) else refusal.place


def _leaving(number: str, *, day: date, received_on: date) -> Contract | None:
    """The tenant of the last day of use. If nobody has that day, it is a later date from the tenant who is leaving."""
    last_day = max(day, date.min + DAY) - DAY
    contract = contract_at(number, last_day)
    if contract and not contract.is_supplied_on(last_day) and day != contract.start_on:
        return contract_at(number, min(received_on, last_day))
    return contract


def _operation(kind: str, row: Row, names: parsing.Names) -> "partial[Outcome]":
    """Whoever sends a row vouches for what the file has no column for: year-round use, and a gas set's gas plan."""
    match kind:
        case Kind.JOIN_RIDER:
            agree = bool(row.optional("agree", parse_yes))
            return partial(changes.join_rider, rider=row.get("value", names.plan), agree=agree)
        case Kind.CHANGE_AMPERES:
            size = row["value"] or size_cell(row, unit="")[1] or row.get("value", str)
            return partial(changes.change_size, size=size)
        case Kind.CHANGE_PLAN:
            plan = row.get("value", names.plan)
            return partial(changes.change_plan, plan=plan, year_round=True, size=size_cell(row, unit=plan.size)[1])
        case Kind.START_OPTION:
            return partial(changes.start_option, option=row.get("value", names.option), gas=True)
        case Kind.END_OPTION:
            return partial(changes.end_option, option=row.get("value", names.option))
        case Kind.LEAVE_RIDER:
            return partial(changes.leave_rider)
        case Kind.PAYMENT_METHOD:
            method = row.get("value", parsing.parse_payment_method)
            account = _account(row) if method == PaymentMethod.DEBIT else None
            return partial(payment.change_payment_method, method=method.value, bank_account=account)
        case _leaves:
            return partial(supply.switch_out if kind == _SWITCH_OUT else supply.move_out)


def _account(row: Row) -> BankAccount | None:
    if not (values := account_of(row)):
        return None
    account = BankAccount(**dict(zip(ACCOUNT, values, strict=True)))
    account.account_holder = parsing.at_field("account_holder", parse_holder, account.account_holder)
    return account

"""Contract changes from a file, in its order, through the same operations as every other door."""

import hashlib
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.calendar import DAY
from kenshin.common.imports import Report
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row, open_table
from kenshin.common.values import parse_choice, parse_day, parse_yes, spellings
from kenshin.contracts import parsing
from kenshin.contracts.models import Change
from kenshin.contracts.operations import changes, supply
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.queries import contract_at
from kenshin.tariffs.operations.plans import CATALOG_LOCK
from kenshin.tariffs.queries import Catalog

Kind = Change.Kind

LAYOUT = (
    parsing.SUPPLY_POINT,
    Column("request", ("申込内容", "申込種別", "依頼内容", "依頼", "手続き", "変更内容", "種別")),
    Column("received_on", ("受付日", "申込日", "受付年月日")),
    Column("effective_on", ("適用日", "適用開始日", "変更日", "希望日", "効力発生日"), required=False),
    Column("value", ("値", "内容", "変更後"), required=False),
    Column("agree", ("同意", "承諾"), required=False),
)
_REQUESTS = spellings(
    {
        kind: (kind, kind.replace("_", ""), *japanese)
        for kind, japanese in {
            Kind.JOIN_RIDER: ("特約加入", "特約開始"),
            Kind.LEAVE_RIDER: ("特約解約", "特約終了"),
            Kind.CHANGE_AMPERES: ("アンペア変更", "契約電流変更"),
            Kind.CHANGE_PLAN: ("プラン変更", "料金プラン変更"),
            Kind.START_OPTION: ("オプション開始", "オプション追加"),
            Kind.END_OPTION: ("オプション終了", "オプション解約"),
            Kind.MOVE_OUT: ("廃止", "転出", "退去", "使用終了"),
        }.items()
    }
)


def import_requests(path: Path, *, report: Report, today: date) -> None:
    db.lock(CATALOG_LOCK)  # The rows lock premises in no fixed order, so nobody else may be locking any.
    names = parsing.Names(Catalog())
    with open_table(path, LAYOUT) as table:
        for rows in report.batches(table.rows, lambda row: row):
            for row in rows:
                with report.row(row.line):
                    if _import(row, names, Request(today=today, by=Path(report.name).name)):
                        report.added += 1
                    else:
                        report.skipped += 1


def _import(row: Row, names: parsing.Names, request: Request) -> bool:
    """Whether the row changed anything."""
    number = row.get("supply_point", parsing.parse_supply_point)
    kind = row.get("request", partial(parse_choice, choices=_REQUESTS, code="unknown_request"))
    received_on, effective_on = row.get("received_on", parse_day), row.optional("effective_on", parse_day)
    operation = _operation(kind, row, names)

    values = [getattr(value, "code", value) for name, value in operation.keywords.items() if name != "agree"]
    key = hashlib.sha256(" ".join(map(str, [number, kind, received_on, effective_on, *values])).encode()).hexdigest()
    if Change.objects.filter(row_key=key).exclude(row_key="").exists():
        return False
    day = effective_on or received_on
    contract = contract_at(number, day - DAY if kind == Kind.MOVE_OUT else day)
    if contract is None:
        message = _("No contract has this supply point. Check the number, or import its contract first.")
        raise Refusal("unknown_supply_point", message, place=("supply_point",))
    try:
        operation(
            contract=contract, request=replace(request, received_on=received_on, effective_on=effective_on, row_key=key)
        )
    except Refusal as refusal:
        if refusal.code == "no_change":
            return False
        place = ("value",) if refusal.place in (("plan",), ("option",)) else refusal.place
        raise Refusal(refusal.code, refusal.message, place=place) from None
    return True


def _operation(kind: str, row: Row, names: parsing.Names) -> "partial[Outcome]":
    """Whoever sends a row vouches for what the file has no column for: year-round use, and a gas set's gas plan."""
    match kind:
        case Kind.JOIN_RIDER:
            agree = bool(row.optional("agree", parse_yes))
            return partial(changes.join_rider, rider=row.get("value", names.plan), agree=agree)
        case Kind.CHANGE_AMPERES:
            return partial(changes.change_amperes, amperes=row.get("value", parsing.parse_amperes))
        case Kind.CHANGE_PLAN:
            return partial(changes.change_plan, plan=row.get("value", names.plan), year_round=True)
        case Kind.START_OPTION:
            return partial(changes.start_option, option=row.get("value", names.option), gas=True)
        case Kind.END_OPTION:
            return partial(changes.end_option, option=row.get("value", names.option))
        case Kind.LEAVE_RIDER:
            return partial(changes.leave_rider)
        case _move_out:
            return partial(supply.move_out)

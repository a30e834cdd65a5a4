"""The `[options]` of a catalog file."""

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.tariffs.catalog.document import Node, Readers
from kenshin.tariffs.catalog.plans import PlanLoader
from kenshin.tariffs.catalog.rows import NAMES, merged, required_if_new
from kenshin.tariffs.models import Option
from kenshin.tariffs.operations import entries


def load_options(table: Node, *, load: PlanLoader) -> None:
    readers: Readers = NAMES | {
        "term_months": Node.whole,
        "mid_term_fee": _fee_steps,
        "free_last_months": Node.whole,
        "needs_gas": Node.flag,
        "fee_on_leaving": Node.flag,
        "ends_after_bills": Node.whole,
        "earned_by": lambda node: node.text() and node.one_of(Option.EarnedBy.values),
    }
    for code, node in table.keyed(Node.code).items():
        values = node.fields(readers, required=required_if_new(Option, code, "name"))
        if "mid_term_fee" in values:
            values["fee_steps"] = values.pop("mid_term_fee")
        option = merged(Option, {"code": code}, values)
        if not option.pk and "needs_gas" not in values:
            option.needs_gas = code.startswith("gas-set") and not option.earned_by
        with node.here(code=(), larger_fees=("mid_term_fee",)):
            entries.save_option(option, book=load.book, accept_unusual=load.accept_unusual)


def _fee_steps(node: Node) -> list[dict[str, int]]:
    if not isinstance(node.value, list):
        return [{"yen": node.whole()}]
    readers: Readers = {"up_to": Node.whole, "yen": Node.whole}
    rows = node.elements()
    steps = [row.fields(readers, required=("yen",) if row is rows[-1] else ("up_to", "yen")) for row in rows]
    if not steps or "up_to" in steps[-1]:
        message = _("The last fee is for every larger size. End the list with a fee that has no up_to.")
        raise Refusal("invalid_value", message, place=rows[-1].place if rows else node.place)
    return steps

"""A bill as people read it, in the active language, from what the bill stored."""

from dataclasses import dataclass

from kenshin.billing import stored
from kenshin.billing.models import Bill
from kenshin.contracts.models import PaymentMethod
from kenshin.tariffs.explain import ExplainedLine, ExplainedSegment, explain_lines, explain_segments
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.per_bill import LEVY


@dataclass(frozen=True)
class Statement:
    """`invented` says that a factor behind the bill was made up for the demo."""

    bill: Bill
    issuer: dict[str, str]
    segments: list[ExplainedSegment]
    lines: list[ExplainedLine]
    payment_method: PaymentMethod
    tax_percent: int
    untaxed: int
    invented: bool

    @property
    def taxable(self) -> int:
        return self.bill.total - self.untaxed

    @property
    def charged(self) -> int:
        """How many lines make up the electricity charge. They come first, and the levy follows them."""
        return next((index for index, line in enumerate(self.lines) if line.kind == LEVY), 0)


def statement_of(bill: Bill, catalog: Catalog) -> Statement:
    basis, carried = bill.basis.data, stored.carried_of(bill.inputs)
    supply = stored.supply_of(bill.month, bill.inputs, catalog.prices)
    segments = explain_segments(supply.segments if supply else (), catalog, basis["plans"], lines=bill.lines)
    return Statement(
        bill=bill,
        issuer=basis["issuer"],
        segments=segments,
        lines=explain_lines(bill.lines, segments, catalog),
        payment_method=PaymentMethod(bill.inputs["payment_method"]),
        tax_percent=stored.rules_of(bill.basis).tax_percent,
        untaxed=bill.total if bill.is_old_debt else sum(item.amount for item in carried if not item.taxable),
        invented=any(line.get("code", line["kind"]) in basis["invented"] for line in bill.lines),
    )

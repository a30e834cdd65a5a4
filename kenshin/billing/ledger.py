"""How a bill posts to the ledger today. A change here needs a new postings format: see docs/formats.md."""

from collections.abc import Sequence

from kenshin.tariffs.rating import Carried, Rating

BILL_ACCOUNTS = ("receivable", "sales", "levy", "fees", "sundry", "untaxed", "tax_expense", "tax_payable")


def bill_postings(rating: Rating, carried: Sequence[Carried]) -> tuple[int, ...]:
    """The amounts for `BILL_ACCOUNTS`: debits positive, credits negative."""
    untaxed = sum(item.amount for item in carried if not item.taxable)
    sundry = rating.other - untaxed
    return (rating.total, -rating.charge, -rating.levy, -rating.fees, -sundry, -untaxed, rating.tax, -rating.tax)

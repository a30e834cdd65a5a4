"""Format 1 of a bill's ledger entry. Frozen: see docs/formats.md."""

from kenshin.billing.formats.inputs_1 import ExpectedBill, Json, untaxed_of


def postings(bill: ExpectedBill, inputs: Json) -> dict[str, int]:
    """The amount for each account: debits positive, credits negative. Every other account gets 0."""
    amounts, untaxed = bill.columns, untaxed_of(inputs)
    return {
        "receivable": amounts["total"],
        "sales": -amounts["charge"],
        "levy": -amounts["levy"],
        "fees": -amounts["fees"],
        "sundry": untaxed - amounts["other"],
        "untaxed": -untaxed,
        "tax_expense": amounts["tax"],
        "tax_payable": -amounts["tax"],
    }

"""Bank account numbers are shown whole only to those who collect the money. `str(account)` is always masked."""

UNMASK = "console.unmask_accounts"


def masked(number: str) -> str:
    return f"****{number[-3:]}"

"""Recent months have a payout, the bank's charges and a sweep. All but the last are tied to the bank."""

from datetime import date

from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.payments.books import bank
from kenshin.payments.books.payouts import record_payout
from kenshin.payments.books.summary import summarise
from kenshin.payments.models import Payout
from kenshin.runtime.sample.payments import BY
from kenshin.runtime.sample.state import Sample

OPENING = 3_000_000
SWEEP = 500_000
CARD_FEE_PER_MILLE = 36
MONTHS = 3


def fill(sample: Sample) -> None:
    months = [add_months(month_of(sample.today), -back) for back in range(MONTHS, 0, -1)]
    summarise()
    paid_out = 0
    for month in months:
        gross, day = bank.BankTie(add_months(month, -1)).held["agents"] - paid_out, month.replace(day=15)
        if gross > 0:
            _pay_out(sample, Payout.Sender.CARD, day, gross=gross, exempt_charges=gross * CARD_FEE_PER_MILLE // 1000)
            paid_out += gross
        _pay_out(sample, Payout.Sender.BANK, day, charges=2200)
        last = add_months(month, 1) - DAY
        bank.add_movement(moved_on=last, amount=-SWEEP, note="運転資金の口座へ振替", today=sample.today, by=BY)
    summarise()
    before = bank.BankTie(months[0])
    outside = OPENING - before.ledger_opening
    for month in months[:-1]:
        opening, closing = (
            OPENING if month == before.month else None,
            outside + bank.BankTie(month).ledger_closing - SWEEP,
        )
        bank.enter_balance(month, opening=opening, closing=closing, note="", today=sample.today, by=BY)
        outside -= SWEEP


def _pay_out(
    sample: Sample, sender: str, day: date, *, gross: int = 0, charges: int = 0, exempt_charges: int = 0
) -> None:
    figures = {"gross": gross, "charges": charges, "exempt_charges": exempt_charges}
    record_payout(Payout(sender=sender, paid_on=day, by=BY, **figures), today=sample.today)

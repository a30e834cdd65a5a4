"""Whose transfer is this? By a bill or customer number, or else by name and amount. What is in doubt stays so."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from string import ascii_uppercase
from typing import NamedTuple

from django.db import connection

from kenshin.billing.old_debts import past_bills_named
from kenshin.common import db
from kenshin.common.text import compact, narrow
from kenshin.contracts.models.customers import NUMBER_AMONG
from kenshin.payments.models import Receipt
from kenshin.payments.receipts.booking import Arrival
from kenshin.payments.zengin.kana import name_key

_Paid = dict[int | None, list[Arrival]]

MAX_CANDIDATES = 10
_BILL = re.compile(r"(?<![0-9])([0-9]{6})-?([0-9]{8,9}(?=-)|[0-9]{7})-?(S?[0-9]{1,2})(?![0-9])")
_OLD_DEBT = re.compile(r"(?<![0-9])([0-9]{6})-?([0-9]{7,9}E[0-9]{1,2})-?([0-9]{1,2})(?![0-9])")
_DIGITS = re.compile(r"[0-9]+")
# Kana input gives a long vowel mark for a hyphen.
_LETTERED = re.compile(r"[0-9A-Z]+(?:[-ー‐][0-9A-Z]+)*")
_OWNERS = """
    SELECT bill.number, customer.number FROM billing_bill bill
    JOIN contracts_contract contract ON contract.id = contract_id
    JOIN contracts_customer customer ON customer.id = customer_id WHERE bill.number = ANY(%s)
"""
_PAYERS = """
    SELECT id, number, kana, ARRAY(
               SELECT account_holder::text FROM contracts_contract contract
               JOIN contracts_terms ON contract_id = contract.id
               JOIN contracts_bankaccount account ON account.id = bank_account_id
               WHERE customer_id = customer.id AND replaced_at IS NULL),
           ARRAY(SELECT bill_id || ' ' || owed FROM billing_openitem
                 WHERE customer_id = customer.id ORDER BY due_on, bill_id)
    FROM contracts_customer customer WHERE
"""


class Transfer(NamedTuple):
    """`code` is the field meant for a customer number; `message` is free text that came with the money."""

    arrival: Arrival
    code: str
    message: str


@dataclass(slots=True)
class _Payer:
    id: int
    number: str
    names: set[str]
    owed: dict[str, int]

    def fits(self, amount: int) -> bool:
        return amount in self.owed.values() or amount == sum(self.owed.values())

    def is_named_in(self, text: str) -> bool:
        """The name may come with the customer's number, whose letters are no part of it."""
        if not self.number.isdigit():
            text = re.sub("[-ー‐]?".join(compact(self.number)), " ", narrow(text).upper())
        return name_key(text) in self.names

    def take(self, one: Arrival) -> None:
        """What this pays is no longer owed, so the same amount again is not matched on the strength of it."""
        one.customer_id, one.doubt, one.candidates = self.id, "", ()
        one.bill_id = one.bill_id or next((bill for bill, owed in self.owed.items() if owed == one.amount), None)
        self.pay(one)

    def pay(self, one: Arrival) -> None:
        left = one.amount
        for bill in sorted(self.owed, key=lambda bill: bill != one.bill_id):
            paid = min(left, self.owed[bill])
            left, self.owed[bill] = left - paid, self.owed[bill] - paid


class _Quoted(NamedTuple):
    """The customers whose bill numbers and whose own numbers came with a transfer."""

    by_bill: dict[str, _Payer]
    by_number: list[_Payer]


def match(transfers: Sequence[Transfer], *, unstored: Sequence[Arrival] = ()) -> None:
    """Give each arrival its customer, or its doubt. It takes four queries, however many there are.

    What the `unstored` payments of a dry run have paid is taken as no longer owed.
    """
    paid: _Paid = defaultdict(list)
    for payment in unstored:
        paid[payment.customer_id].append(payment)
    quoted, payers = _quoted_in(transfers)
    for payer in payers.values():
        _deduct(payer, paid)
    for one, found in zip(transfers, quoted, strict=True):
        _by_number(one, found.by_bill, found.by_number)
    if rest := [one.arrival for one in transfers if not one.arrival.customer_id and not one.arrival.doubt]:
        _by_name(rest, payers, paid)


def _deduct(payer: _Payer, paid: _Paid) -> None:
    for payment in paid.get(payer.id, ()):
        payer.pay(payment)


def quoted_customers(transfers: Sequence[Transfer]) -> list[set[int]]:
    """For each transfer, the ids of the customers whose numbers or bills it gives."""
    return [{payer.id for payer in (*found.by_bill.values(), *found.by_number)} for found in _quoted_in(transfers)[0]]


def names_of(customer_ids: Collection[int]) -> dict[int, set[str]]:
    """The names under which each customer may pay, as `name_key` gives them."""
    return {payer.id: payer.names for payer in _payers("id = ANY(%s)", [list(customer_ids)])}


def _quoted_in(transfers: Sequence[Transfer]) -> tuple[list[_Quoted], dict[str, _Payer]]:
    """What each transfer quotes, and all those customers by number."""
    texts = [narrow(f"{one.message} {one.arrival.payer}").upper() for one in transfers]
    bills = [["-".join(found) for found in (*_BILL.findall(text), *_OLD_DEBT.findall(text))] for text in texts]
    rests = [_BILL.sub(" ", _OLD_DEBT.sub(" ", text)) for text in texts]
    # A bill that came from another Kenshin has a number like ours, and one of ours may have the same.
    words = [
        {one.message, *_LETTERED.findall(rest), *numbers} - {""}
        for one, rest, numbers in zip(transfers, rests, bills, strict=True)
    ]
    old_debts = {word: past.number for word, past in past_bills_named(set().union(*words)).items() if past.number}
    owners: dict[str, str] = dict(db.fetch(_OWNERS, [[*chain(*bills), *old_debts.values()]]))
    wanted = {number.replace("-", "") for number in owners.values()}
    for one, rest in zip(transfers, rests, strict=True):
        wanted.update(_spellings(one.code), _DIGITS.findall(rest), *map(_readings, _LETTERED.findall(rest)))
    payers = {payer.number: payer for payer in _payers(NUMBER_AMONG, [list(wanted)] * 2)}
    numbered = defaultdict(list)
    for number, payer in payers.items():
        numbered[number.replace("-", "")].append(payer)
    for at, one in enumerate(transfers):
        for word in sorted(words[at] & old_debts.keys()):
            if _means_old_debt(word, one, payers[owners[old_debts[word]]]):
                bills[at].append(old_debts[word])
                rests[at] = rests[at].replace(narrow(word).upper(), " ")  # Its digits are no customer's number.
    quoted = [
        _Quoted(
            by_bill={bill: payers[owners[bill]] for bill in its_bills if bill in owners},
            by_number=[
                payer for key in _spellings(one.code) | _numbers_in(rest, numbered) for payer in numbered.get(key, ())
            ],
        )
        for one, its_bills, rest in zip(transfers, bills, rests, strict=True)
    ]
    return quoted, payers


def _means_old_debt(reference: str, transfer: Transfer, payer: _Payer) -> bool:
    """Bare digits may be anybody's customer number, so the amount or the name must bear them out."""
    one = transfer.arrival
    is_alone = reference == transfer.message and not one.payer
    return not reference.isdigit() or is_alone or payer.fits(one.amount) or payer.is_named_in(one.payer)


def _readings(word: str) -> list[str]:
    """A word of letters and digits, and then as far as its last digit, since a name in letters may follow at once."""
    return [compact(word), compact(word).rstrip(ascii_uppercase)]


def _numbers_in(text: str, known: Collection[str]) -> set[str]:
    """Without hyphens. The digits of a known number with letters are not a second number."""
    found = set()
    for word in _LETTERED.findall(text):
        if number := next((one for one in _readings(word) if one in known and not one.isdigit()), None):
            found.add(number)
            text = text.replace(word, " ")
    return found | set(_DIGITS.findall(text))


def _spellings(code: str) -> set[str]:
    """A bank fills the field with zeros, and a customer number may start with some of its own."""
    zeros = len(code) - len(code.lstrip("0"))
    return {code[start:] for start in range(zeros + 1)} if code.strip("0") else set()


def _by_number(transfer: Transfer, bills: Mapping[str, _Payer], numbered: Collection[_Payer]) -> None:
    one = transfer.arrival
    found = {payer.id: payer for payer in (*bills.values(), *numbered)}
    if len(found) > 1:
        _doubt(one, Receipt.Doubt.SEVERAL, found)
    elif found:
        (payer,) = found.values()
        # A mistyped customer number is often somebody else's, so something must bear it out where anything can.
        unopposed = not payer.names and compact(payer.number) in _spellings(transfer.code)
        if bills or unopposed or payer.fits(one.amount) or payer.is_named_in(one.payer):
            one.bill_id = next(iter(bills), None)
            payer.take(one)
        else:
            _doubt(one, Receipt.Doubt.NUMBER, found)


def _by_name(arrivals: Sequence[Arrival], loaded: Mapping[str, _Payer], paid: _Paid) -> None:
    names = [name_key(one.payer) for one in arrivals]
    wanted, namesakes = set(names), defaultdict(list)
    for payer in _payers("id IN (SELECT customer_id FROM billing_openitem)", []):
        _deduct(payer, paid)
        for name in payer.names & wanted if any(payer.owed.values()) else ():
            namesakes[name].append(loaded.get(payer.number, payer))
    for one, name in zip(arrivals, names, strict=True):
        fitting = [payer for payer in namesakes[name] if payer.fits(one.amount)]
        if len(fitting) == 1:
            fitting[0].take(one)
        else:
            doubts = Receipt.Doubt
            doubt = doubts.SEVERAL if fitting else doubts.AMOUNT if namesakes[name] else doubts.NOBODY
            _doubt(one, doubt, [payer.id for payer in fitting or namesakes[name]])


def _doubt(one: Arrival, doubt: Receipt.Doubt, candidates: Collection[int]) -> None:
    one.doubt, one.candidates = doubt.value, sorted(candidates)[:MAX_CANDIDATES]


def _payers(condition: str, params: list[list[str] | list[int]]) -> Iterator[_Payer]:
    with connection.chunked_cursor() as cursor:
        cursor.execute(_PAYERS + condition, params)
        while rows := cursor.fetchmany(5000):
            for id_, number, kana, holders, items in rows:
                names = {name_key(name) for name in {kana, *holders}} - {""}
                yield _Payer(id_, number, names, {bill: int(owed) for bill, owed in map(str.split, items)})

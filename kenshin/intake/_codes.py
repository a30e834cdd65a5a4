"""The columns that hold codes, with what staff may map another system's codes to."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from kenshin.billing.items.importing import parse_taxable
from kenshin.common.refusal import Refusal
from kenshin.common.tables._cells import as_code, is_placeholder
from kenshin.common.text import in_language
from kenshin.common.values import parse_choice, parse_yes
from kenshin.contracts import parsing
from kenshin.contracts.imports import contract_rows, requests
from kenshin.contracts.imports._paying_columns import ACCOUNT_TYPES
from kenshin.contracts.models import BankAccount, Contract, PaymentMethod
from kenshin.contracts.sizes import split_size
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import CHOICES

# Every import takes this for an empty cell, where a cell may be empty.
_NOTHING = "-"


class Codes(NamedTuple):
    choices: Mapping[str, StrOrPromise]  # By our code: its name for people.
    parse: Callable[[str], object]

    def knows(self, text: str) -> bool:
        try:
            self.parse(as_code(text))
        except Refusal:
            return is_placeholder(text) and _NOTHING in self.choices
        return True


def coded_columns() -> dict[str, Codes]:
    """By the name that a column has in every layout."""
    catalog = Catalog()
    names = parsing.Names(catalog)
    plans = {code: in_language(one.name, one.name_en) for code, one in catalog.plans_by_code.items()}
    options = {code: in_language(one.name, one.name_en) for code, one in catalog.options.items()}
    amperes = {f"{size}A": f"{size}A" for size in CHOICES["amperes"]}
    nothing = {_NOTHING: _("(empty)")}
    answers = {"yes": _("Yes"), "no": _("No")}
    languages = {"ja": "日本語", "en": "English"}
    accounts = dict(BankAccount.Type.choices)
    return {
        "plan": Codes(_told_apart(plans), names.plan),
        "options": Codes(_told_apart(options) | nothing, names.option),
        "amperes": Codes(amperes | nothing, _size),
        "payment_method": Codes(dict(PaymentMethod.choices), parsing.parse_payment_method),
        "account_type": Codes(accounts | nothing, _one_of(ACCOUNT_TYPES)),
        "language": Codes(languages, _one_of(contract_rows._LANGUAGES)),
        "wiring": Codes(dict(Contract.Wiring.choices) | nothing, _one_of(contract_rows._WIRINGS)),
        "request": Codes(requests._NAMES, _one_of(requests._REQUESTS)),
        "value": Codes(
            _told_apart(plans | options) | amperes | dict(PaymentMethod.choices) | nothing,
            _any_of([names.plan, names.option, _size, parsing.parse_payment_method]),
        ),
        "taxable": Codes(answers, parse_taxable),
        **dict.fromkeys(("paper", "electronic_consent", "agree"), Codes(answers, parse_yes)),
    }


def _told_apart(names: dict[str, str]) -> dict[str, StrOrPromise]:
    """A plan often has the same name in each area."""
    every = list(names.values())
    return {code: f"{name} ({code})" if every.count(name) > 1 else name for code, name in names.items()}


def _one_of(choices: Mapping[str, object]) -> Callable[[str], object]:
    return partial(parse_choice, choices=choices)


def _any_of(parsers: Iterable[Callable[[str], object]]) -> Callable[[str], object]:
    def parse(text: str) -> object:
        return text if any(Codes({}, one).knows(text) for one in parsers) else parse_choice(text, {})

    return parse


def _size(text: str) -> object:
    """Whether the plan takes that size is for the import to say."""
    return parse_choice(text, {}) if split_size(text)[0] is None else text

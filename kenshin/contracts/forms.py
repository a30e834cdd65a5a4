"""The fields of an application and of a payment method, for any door that asks a person for them.

They read what is typed. Whether it all goes together is for the operations to say.
"""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date
from functools import partial
from typing import Any

import jaconv
from django import forms
from django.utils.translation import gettext_lazy as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import narrow
from kenshin.common.values import parse_day
from kenshin.contracts import parsing
from kenshin.contracts.models import Application, BankAccount, PaymentMethod
from kenshin.contracts.queries import open_plans
from kenshin.tariffs.models import AMPERES, Option, Plan
from kenshin.tariffs.queries import Catalog

_CHOOSE = ("", _("Choose one"))


def add_refusal(form: forms.BaseForm, refusal: Refusal, *, places: Mapping[str, str] | None = None) -> None:
    """Show a refusal on the last field that its place names, or else above the form. `places` renames fields."""
    names = ((places or {}).get(str(name), str(name)) for name in reversed(refusal.place))
    form.add_error(next((name for name in names if name in form.fields), None), refusal.message)


class ParsedField(forms.Field):
    """Reads its text with one of the parsers that files go through, given here or by a subclass."""

    parse: Callable[[str], Any]

    def __init__(self, parse: Callable[[str], Any] | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if parse:
            self.parse = parse

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        try:
            return self.parse(text) if text else None
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message, code=refusal.code) from refusal


class EmailField(forms.EmailField):
    def to_python(self, value: Any) -> str | None:
        return super().to_python(narrow(value or ""))


def named_field(items: Iterable[Plan | Option], **kwargs: Any) -> forms.TypedChoiceField:
    """A choice of plans or options, posted by code. The only one is chosen already."""
    by_code = {item.code: item for item in items}
    choices = [(code, str(item)) for code, item in by_code.items()]
    return forms.TypedChoiceField(
        choices=choices if len(choices) == 1 else [_CHOOSE, *choices], coerce=by_code.__getitem__, **kwargs
    )


def amperes_field(sizes: Iterable[int] = AMPERES) -> forms.TypedChoiceField:
    choices = [_CHOOSE, *((size, f"{size} A") for size in sorted(sizes))]
    return forms.TypedChoiceField(label=_("contract current"), choices=choices, coerce=int)


def digits_field(parse: Callable[[str], Any], **kwargs: Any) -> ParsedField:
    return ParsedField(parse, widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "off"}), **kwargs)


def _parse_holder(text: str) -> str:
    """Banks know an account's holder in katakana and capitals only."""
    holder = " ".join(jaconv.hira2kata(unicodedata.normalize("NFKC", text)).upper().split())
    if len(holder) > 60 or not all(" " <= c <= "~" or "ァ" <= c <= "ー" for c in holder):
        raise Refusal("invalid_value", _("Write the holder's name in katakana, as it is in the passbook."))
    return holder


class PaymentForm(forms.Form):
    """A payment method. `cleaned_data["bank_account"]` is an unsaved account for a direct debit, and else None."""

    ACCOUNT = ("bank", "branch", "account_type", "account_number", "account_holder")

    payment_method = forms.ChoiceField(label=_("payment method"), choices=PaymentMethod, widget=forms.RadioSelect)
    bank = digits_field(partial(parsing.parse_padded, width=4), label=_("bank code"))
    branch = digits_field(partial(parsing.parse_padded, width=3), label=_("branch code"))
    account_type = forms.ChoiceField(label=_("account type"), choices=BankAccount.Type)
    account_number = digits_field(partial(parsing.parse_padded, width=7), label=_("account number"))
    account_holder = ParsedField(_parse_holder, label=_("account holder"), help_text=_("In katakana."))

    def offer(self, methods: Collection[str]) -> None:
        """Show only these methods. A form that was opened while there were others can still be sent."""
        widget = self.fields["payment_method"].widget
        widget.choices = [(method, label) for method, label in widget.choices if method in methods]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        account = {name: data.pop(name) for name in self.ACCOUNT if name in data}
        if data.get("payment_method") == PaymentMethod.DEBIT:
            return data | {"bank_account": BankAccount(**account)}
        for name in self.ACCOUNT:
            self.errors.pop(name, None)
        return data | {"bank_account": None}


def model_fields(*names: str) -> dict[str, forms.Field]:
    """Fields of an application as the model describes them."""
    return forms.fields_for_model(Application, names, field_classes={"email": EmailField})


class ApplicationForm(PaymentForm):
    """What an applicant gives. A door drops the fields that it knows the answers to, and adds its own."""

    APPLICANT = ("name", "kana", "phone", "email", "language", "electronic_consent")
    PLACE = ("supply_point", "address", "start_on")
    TERMS = ("plan", "amperes", "year_round", "options", "gas")
    PAYMENT = ("payment_method", *PaymentForm.ACCOUNT, "paper")

    supply_point = ParsedField(
        parsing.parse_supply_point,
        label=_("supply point number"),
        help_text=_("The 22 digits on a meter slip or a bill."),
    )
    start_on = ParsedField(parse_day, label=_("supplied from"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    amperes = amperes_field()

    def __init__(self, *args: Any, catalog: Catalog, today: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.today = today
        self.fields |= model_fields(*self.APPLICANT, "address", "year_round", "gas", "paper")
        self.fields["plan"] = named_field(open_plans(catalog, on=today), label=_("plan"))
        self.fields["options"] = forms.MultipleChoiceField(
            label=_("Options"),
            choices=[(code, str(option)) for code, option in catalog.options.items()],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        self.order_fields([*self.APPLICANT, *self.PLACE, *self.TERMS, *self.PAYMENT])

    def application(self, **known: Any) -> Application:
        """The unsaved application. One for a `customer` carries that customer's particulars."""
        if customer := known.get("customer"):
            known |= {name: getattr(customer, name) for name in self.APPLICANT}
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        return Application(received_on=self.today, **given | known)

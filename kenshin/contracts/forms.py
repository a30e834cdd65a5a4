"""The fields of an application and of a payment method, for any door that asks a person for them.

They read what is typed. Whether it all goes together is for the operations to say.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from kenshin.common.addresses import Address
from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_day
from kenshin.contracts import bank_accounts, parsing
from kenshin.contracts.models import Application, BankAccount, PaymentMethod
from kenshin.contracts.particular_fields import EmailField as EmailField
from kenshin.contracts.particular_fields import SuggestingInput, particular_fields
from kenshin.contracts.particulars import BILLING_FIELDS, postcode_doubts
from kenshin.contracts.plan_offers import holdable
from kenshin.contracts.queries import open_plans
from kenshin.contracts.size_fields import CHOOSE, SizedForm, mark_units, size_field, units_of, with_size_columns
from kenshin.tariffs.models import AMPERES, AREA_PREFIXES, Option, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import CHOICES, Size


def add_refusal(form: forms.BaseForm, refusal: Refusal, *, places: Mapping[str, str] | None = None) -> None:
    """Show a refusal on the last field that its place names, or else above the form. `places` renames fields."""
    names = ((places or {}).get(str(name), str(name)) for name in reversed(refusal.place))
    if refusal.place == ("size",) and "size" not in form.fields:  # Each unit has a field of its own.
        names = (unit for unit in CHOICES if getattr(form, "cleaned_data", {}).get(unit))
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
            raise forms.ValidationError(parsing.message_for_typed(refusal, text), code=refusal.code) from refusal


def named_field(items: Iterable[Plan | Option], **kwargs: Any) -> forms.TypedChoiceField:
    """A choice of plans or options, posted by code. The only one is chosen already."""
    by_code = {item.code: item for item in items}
    choices = [(code, str(item)) for code, item in by_code.items()]
    return forms.TypedChoiceField(
        choices=choices if len(choices) == 1 else [CHOOSE, *choices], coerce=by_code.__getitem__, **kwargs
    )


def amperes_field(sizes: Iterable[int] = AMPERES) -> forms.TypedChoiceField:
    return size_field("amperes", (Size("amperes", amperes) for amperes in sizes))


def digits_field(parse: Callable[[str], Any], **kwargs: Any) -> ParsedField:
    return ParsedField(parse, widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "off"}), **kwargs)


class PaymentForm(forms.Form):
    """A payment method. `cleaned_data["bank_account"]` is an unsaved account for a direct debit, and else None."""

    ACCOUNT = ("bank", "branch", "account_type", "account_number", "account_holder")

    payment_method = forms.ChoiceField(label=_("payment method"), choices=PaymentMethod, widget=forms.RadioSelect)
    bank = forms.CharField(
        label=_("Bank"), help_text=_("Its name, or its four-digit code."), max_length=100, widget=SuggestingInput
    )
    branch = forms.CharField(
        label=_("Branch"),
        help_text=_("Its name or code. For Japan Post Bank, the passbook's five-digit symbol (記号)."),
        max_length=100,
        widget=SuggestingInput,
    )
    account_type = forms.ChoiceField(label=_("account type"), choices=BankAccount.Type)
    account_number = digits_field(
        str, label=_("account number"), help_text=_("For Japan Post Bank, the passbook's number (番号).")
    )
    account_holder = ParsedField(bank_accounts.parse_holder, label=_("account holder"), help_text=_("In katakana."))

    def offer(self, methods: Collection[str]) -> None:
        """Show only these methods. A form that was opened while there were others can still be sent."""
        widget = self.fields["payment_method"].widget
        widget.choices = [(method, label) for method, label in widget.choices if method in methods]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        account = {name: data.pop(name) for name in self.ACCOUNT if name in data}
        if data.get("payment_method") == PaymentMethod.DEBIT:
            return data | {"bank_account": self._read_account(account)}
        for name in self.ACCOUNT:
            self.errors.pop(name, None)
        return data | {"bank_account": None}

    def _read_account(self, typed: dict[str, str]) -> BankAccount | None:
        try:
            codes = bank_accounts.read_account(
                bank=typed.get("bank", "0"),  # A field that was left empty has its message already.
                branch=typed.get("branch", "0"),
                account_number=typed.get("account_number", "1"),
            )
        except Refusal as refusal:
            if "bank" in typed or refusal.place != ("branch",):
                add_refusal(self, refusal)
            return None
        return BankAccount(**typed | {name: code for name, code in codes._asdict().items() if code})

    def doubts(self) -> Iterator[Refusal]:
        if account := self.cleaned_data.get("bank_account"):
            yield from bank_accounts.account_doubts(bank=account.bank, branch=account.branch)


def model_fields(*names: str) -> dict[str, forms.Field]:
    """Fields of an application as the model describes them."""
    return particular_fields(Application, names)


class ApplicationForm(PaymentForm, SizedForm):
    """What an applicant gives. A door drops the fields that it knows the answers to, and adds its own."""

    APPLICANT = ("name", "kana", "phone", "email", "language", "electronic_consent")
    PLACE = ("supply_point", "postcode", "address", "start_on")
    TERMS = ("plan", *CHOICES, "year_round", "options", "gas")
    PAYMENT = ("payment_method", *PaymentForm.ACCOUNT, "paper")

    supply_point = ParsedField(
        parsing.parse_supply_point,
        label=_("supply point number"),
        help_text=_("The 22 digits on a meter slip or a bill."),
    )
    start_on = ParsedField(parse_day, label=_("supplied from"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    amperes: forms.Field | None = None  # See `offer_plans`.

    def __init__(self, *args: Any, catalog: Catalog, today: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.today = today
        self.fields |= model_fields(
            *self.APPLICANT, "postcode", "address", *BILLING_FIELDS, "year_round", "gas", "paper"
        )
        self.fields["options"] = forms.MultipleChoiceField(
            label=_("Options"),
            choices=[(option.code, str(option)) for option in holdable(catalog.options.values())],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        self.offer_plans(open_plans(catalog, on=today))

    def offer_plans(self, plans: Sequence[Plan]) -> None:
        """With a field of size for each unit that they go by."""
        self.fields = {name: field for name, field in self.fields.items() if name not in CHOICES}
        self.fields |= {unit: size_field(unit) for unit in units_of(plans)}
        self.fields["plan"] = named_field(plans, label=_("plan"))
        mark_units(self.fields["plan"], plans)
        self.order_fields([*self.APPLICANT, *self.PLACE, *self.TERMS, *self.PAYMENT, *BILLING_FIELDS])

    def clean(self) -> dict[str, Any]:
        SizedForm.clean(self)
        return super().clean()

    def application(self, **known: Any) -> Application:
        """The unsaved application. One for a `customer` carries that customer's particulars."""
        if customer := known.get("customer"):
            known |= {name: getattr(customer, name) for name in self.APPLICANT}
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        return Application(received_on=self.today, **with_size_columns({"wiring": ""} | given | known))

    def doubts(self) -> Iterator[Refusal]:
        yield from super().doubts()
        data = self.cleaned_data
        area = AREA_PREFIXES.get(data.get("supply_point", "")[:2], "")
        for prefix, in_area in [("", area), ("billing_", "")]:
            address = Address(text=data.get(f"{prefix}address", ""), postcode=data.get(f"{prefix}postcode", ""))
            yield from postcode_doubts(address, field=f"{prefix}postcode", area=in_area)

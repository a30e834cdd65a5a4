"""A customer's particulars and notes, and the facts about a contract that do not affect its price."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import narrow, one_line
from kenshin.contracts.models import Contract, Customer, Note
from kenshin.contracts.models.customers import search_text

CUSTOMER_FIELDS = ("name", "kana", "email", "phone", "address", "language", "electronic_consent", "fixed_day")
SITE_FIELDS = ("address", "wiring", "frequency")


def check_not_erased(customer: Customer) -> None:
    """Nothing personal is added afterwards, since nothing would erase it."""
    if Customer.objects.filter(pk=customer.pk, erased_on__isnull=False).exists():
        message = _("This customer's personal data has been erased. Enter them as a new customer.")
        raise Refusal("already_erased", message)


def save_customer(customer: Customer) -> None:
    check_not_erased(customer)
    for field in ("name", "kana", "address"):
        setattr(customer, field, one_line(getattr(customer, field)))
    customer.email, customer.phone = narrow(customer.email), narrow(one_line(customer.phone))
    check_electronic_consent(consent=customer.electronic_consent, email=customer.email)
    customer.search_text = search_text(customer.name, customer.kana, customer.phone, customer.email)
    save_valid(customer)


def check_electronic_consent(*, consent: bool, email: str) -> None:
    if consent and not email:
        message = _("Electronic delivery needs an email address. Give one, or choose paper.")
        raise Refusal("missing_value", message, place=("email",))


@transaction.atomic
def update_customer(customer: Customer, **particulars: Any) -> None:
    """Change some of `CUSTOMER_FIELDS`, and leave the rest as whoever last changed them did."""
    customer.refresh_from_db(from_queryset=Customer.objects.select_for_update(no_key=True))
    _assign(customer, particulars, CUSTOMER_FIELDS)
    save_customer(customer)


@transaction.atomic
def update_site(contract: Contract, **particulars: Any) -> None:
    """Mend some of `SITE_FIELDS`. Bills already issued keep the address that they were made out to."""
    contract.refresh_from_db(from_queryset=Contract.objects.select_for_update(no_key=True))
    check_not_erased(contract.customer)
    _assign(contract, particulars, SITE_FIELDS)
    contract.address = one_line(contract.address)
    save_valid(contract)


def add_note(*, customer: Customer, text: str, by: str) -> Note:
    check_not_erased(customer)
    note = Note(customer=customer, text=text.strip(), by=by)
    save_valid(note)
    return note


def _assign(instance: Customer | Contract, values: dict[str, Any], allowed: tuple[str, ...]) -> None:
    if others := values.keys() - set(allowed):
        raise TypeError(f"These cannot be set here: {sorted(others)}")
    for field, value in values.items():
        setattr(instance, field, value)

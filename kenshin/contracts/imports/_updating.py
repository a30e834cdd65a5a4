"""The particulars that `import_contracts --update` brings up to date. They pass through the console's operations.

An empty cell says nothing, and a placeholder such as `-` removes what is stored.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from kenshin.common.addresses import Address
from kenshin.common.mail_addresses import spellings_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import search_key
from kenshin.contracts.imports.contract_rows import ContractRow
from kenshin.contracts.logins import login_name
from kenshin.contracts.models import Contract, Customer
from kenshin.contracts.operations.customers import update_billing, update_customer, update_site
from kenshin.contracts.particulars import BILLING_FIELDS

OF_THE_CUSTOMER = ("name", "kana", "email", "phone", "language", "electronic_consent")
OF_THE_CONTRACT = ("address", "postcode", *BILLING_FIELDS)


def stated(row: ContractRow, fields: Sequence[str], *, columns: Collection[str]) -> dict[str, Any]:
    """What the row says of these fields, as an import would store it."""
    values = {field: getattr(row, field) for field in fields if field in columns}
    if "address" in values:
        billed_at = Address(text=row.billing_address, postcode=row.billing_postcode)
        values["postcode"] = Address(text=row.address, postcode=row.postcode).postcode
        values |= {"billing_address": billed_at.text, "billing_postcode": billed_at.postcode}
    return {field: value for field, value in values.items() if value not in (None, "") or field in row.removed}


def differing(stored: Customer | Contract, values: Mapping[str, Any]) -> dict[str, Any]:
    return {field: new for field, new in values.items() if _key(field, new) != _key(field, getattr(stored, field))}


def left_empty(row: ContractRow, contract: Contract, *, columns: Collection[str]) -> Iterator[str]:
    """The texts that are stored, and that have an empty cell in the row."""
    for stored, fields in ((contract.customer, OF_THE_CUSTOMER), (contract, OF_THE_CONTRACT)):
        given = stated(row, fields, columns=columns)
        empty = (field for field in fields if field in columns and field not in given)
        yield from (field for field in empty if getattr(row, field) == "" and getattr(stored, field))


def _key(field: str, value: Any) -> Any:
    if field in ("name", "kana"):
        return "".join(value.split())
    return value.lower() if field == "email" else value


def agreed(rows: Sequence[ContractRow], *, columns: Collection[str]) -> tuple[dict[str, Any], list[str]]:
    """What one customer's rows say of them, and the fields on which the rows contradict each other."""
    said: dict[str, dict[Any, Any]] = {}
    for row in rows:
        for field, value in stated(row, OF_THE_CUSTOMER, columns=columns).items():
            said.setdefault(field, {}).setdefault(_key(field, value), value)
    disputed = [field for field, values in said.items() if len(values) > 1]
    return {field: next(iter(values.values())) for field, values in said.items() if field not in disputed}, disputed


def update_particulars(customer: Customer, values: dict[str, Any], *, today: date) -> bool:
    """Whether anything changed. As for a new customer, there is no consent without a mail address."""
    if not values.get("email", customer.email):
        values = values | {"electronic_consent": False}
    if changes := differing(customer, values):
        if changes.get("email"):
            _check_login_stays(customer, email=changes["email"], name=changes.get("name", customer.name))
        update_customer(customer, today=today, **changes)
    return bool(changes)


def _check_login_stays(customer: Customer, *, email: str, name: str) -> None:
    """A login sees every customer who has its mail address, so a file must not hand a customer to someone else."""
    if _has_login(email):
        names = Customer.objects.filter(email__iexact=email).values_list("name", flat=True)
        if search_key(name) not in map(search_key, names):
            message = _(
                "Someone else signs in to My page with this mail address, and would see this customer's bills. "
                "Check the address. If it is right, enter it on the customer's page."
            )
            raise Refusal("login_in_use", message, place=("email",))
    if search_key(name) != search_key(customer.name) and _has_login(customer.email):
        message = _(
            "This customer uses My page, and the row has another name and another mail address. "
            "If it is another person, give them another customer number. If not, enter both on the customer's page."
        )
        raise Refusal("login_in_use", message, place=("email",))


def _has_login(email: str) -> bool:
    return User.objects.filter(username__in=[login_name(one) for one in spellings_of(email)]).exists()


def update_addresses(contract: Contract, row: ContractRow, *, columns: Collection[str], today: date) -> bool:
    """Whether anything changed. A postcode in doubt is stored, as it is for a new contract."""
    values = stated(row, OF_THE_CONTRACT, columns=columns)
    site = {field: value for field, value in values.items() if field not in BILLING_FIELDS}
    billing = {field: value for field, value in values.items() if field in BILLING_FIELDS}
    if moved := bool(differing(contract, site)):
        update_site(contract, accept_unusual=True, **site)
    if redirected := bool(differing(contract, billing)):
        update_billing(contract, today=today, accept_unusual=True, **billing)
    return moved or redirected

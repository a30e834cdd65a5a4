"""Whom post goes to, and where, on a given day. Bills, letters and documents all ask here.

The name is the contract's billing name, or else the customer's. The address is the first of these that there is:
the contract's billing address, a move-out's forwarding address, the customer's postal address, the place of supply.
For many customers, prefetch their `forwardings`, or use `post_for_contracts`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

from kenshin.common import db
from kenshin.common.addresses import Address
from kenshin.contracts.models import Application, Contract, Customer, Forwarding

_NONE = Address()


class PostTo(NamedTuple):
    """`str(address)` has the postcode with its 〒."""

    name: str
    address: Address


class _Particulars(NamedTuple):
    contract_id: int | None
    start_on: date
    name: str
    billing_name: str
    billing: Address
    postal: Address
    place: Address


def post_for(contract: Contract, *, on: date, customer: Customer | None = None) -> PostTo:
    """Pass the contract's `customer` where it is loaded already."""
    customer = customer or contract.customer
    return _resolve(_particulars(contract, customer, contract_id=contract.pk), customer.forwardings.all(), on=on)


def post_for_customer(customer: Customer, *, on: date) -> PostTo:
    """For post about no one contract. A billing name or address counts only if all their contracts share it."""
    forwardings = list(customer.forwardings.all())
    known = [_particulars(one, customer, contract_id=one.pk) for one in customer.contracts.order_by("pk")]
    if not known:
        return PostTo(name=customer.name, address=customer.postal_address)
    shared = len({(one.billing_name, one.billing) for one in known}) == 1
    return _resolve(known[-1] if shared else _without_billing(known[-1]), forwardings, on=on)


def post_for_application(application: Application, *, on: date) -> PostTo:
    if application.contract:
        return post_for(application.contract, on=on)
    customer = application.customer or Customer(name=application.name)
    forwardings = customer.forwardings.all() if customer.pk else []
    return _resolve(_particulars(application, customer, contract_id=None), forwardings, on=on)


def post_for_contracts(contract_ids: Collection[int], *, on: date, with_billing: bool = True) -> dict[int, PostTo]:
    """In a few queries, however many there are. Not `with_billing`, it says where the customers themselves live."""
    return {id_: to for id_, to, _place in posts_with_places(contract_ids, on=on, with_billing=with_billing)}


def posts_with_places(
    contract_ids: Collection[int], *, on: date, with_billing: bool = True
) -> Iterator[tuple[int, PostTo, str]]:
    """As `post_for_contracts`, each with its contract's id and place of supply."""
    rows = db.fetch(
        """
        SELECT contract.id, customer.id, contract.start_on, customer.name, billing_name,
               billing_address, billing_postcode, customer.address, customer.postcode,
               contract.address, contract.postcode
        FROM contracts_contract contract JOIN contracts_customer customer ON customer.id = contract.customer_id
        WHERE contract.id = ANY(%s::bigint[])
        """,
        [db.id_array(contract_ids)],
    )
    forwardings = defaultdict[int, list[Forwarding]](list)
    of_customers = "SELECT * FROM contracts_forwarding WHERE customer_id = ANY(%s::bigint[])"
    for one in Forwarding.objects.raw(of_customers, [db.id_array({row[1] for row in rows})]).prefetch_related("change"):
        forwardings[one.customer_id].append(one)
    for row in rows:
        known = _from_row(row) if with_billing else _without_billing(_from_row(row))
        yield row[0], _resolve(known, forwardings.get(row[1], ()), on=on), known.place.text


def forwarding_in_force(forwardings: Iterable[Forwarding], *, on: date) -> Forwarding | None:
    """That of the latest move-out that stands and whose day has come."""
    begun = [
        one
        for one in forwardings
        if not one.change.withdrawn_on and _first_day(one) <= on < (one.replaced_on or date.max)
    ]
    return max(begun, key=lambda one: (_first_day(one), one.pk), default=None)


def _first_day(forwarding: Forwarding) -> date:
    return forwarding.change.effective_on or date.max


def _resolve(known: _Particulars, forwardings: Iterable[Forwarding], *, on: date) -> PostTo:
    address = known.billing or known.postal or known.place
    if forwardings and (forwarding := forwarding_in_force(forwardings, on=on)) and _follows(known, forwarding):
        address = forwarding.to
    return PostTo(name=known.billing_name or known.name, address=address)


def _follows(known: _Particulars, forwarding: Forwarding) -> bool:
    moved_out_of_here = forwarding.change.contract_id == known.contract_id
    if known.billing:  # Someone else who gets the bills has not moved.
        return moved_out_of_here and known.billing_name in ("", known.name)
    # A contract that starts after the move is a newer home than the forwarding address.
    return moved_out_of_here or bool(known.postal) or known.start_on < _first_day(forwarding)


def _without_billing(known: _Particulars) -> _Particulars:
    return known._replace(billing_name="", billing=_NONE)


def _particulars(supply: Contract | Application, customer: Customer, *, contract_id: int | None) -> _Particulars:
    return _Particulars(
        contract_id=contract_id,
        start_on=supply.start_on,
        name=customer.name,
        billing_name=supply.billing_name,
        billing=supply.billed_at,
        postal=customer.postal_address,
        place=supply.place,
    )


def _from_row(row: tuple[Any, ...]) -> _Particulars:
    contract_id, _customer_id, start_on, name, billing_name = row[:5]
    billing, billing_code, postal, postal_code, place, place_code = row[5:]
    return _Particulars(
        contract_id=contract_id,
        start_on=start_on,
        name=name,
        billing_name=billing_name,
        billing=Address(text=billing, postcode=billing_code) if billing else _NONE,
        postal=Address(text=postal, postcode=postal_code) if postal else _NONE,
        place=Address(text=place, postcode=place_code) if place else _NONE,
    )

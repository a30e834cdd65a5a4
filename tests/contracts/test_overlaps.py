"""What the database itself refuses, whatever an operation lets through."""

from datetime import date, timedelta
from itertools import combinations_with_replacement, product

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from kenshin.contracts.models import Contract, Terms
from tests import factories

DAYS = [date(2025, 1, 10) + timedelta(days=n) for n in range(3)]
RANGES = [*combinations_with_replacement(DAYS, 2), *((day, None) for day in DAYS)]


def stored(*rows):
    try:
        with transaction.atomic():
            for row in rows:
                row.save()
            transaction.set_rollback(True)
    except IntegrityError as error:
        return error.__cause__.diag.constraint_name
    return True


@pytest.fixture
def neighbours(catalog):
    """Two contracts with consecutive ids and supply points, over before `DAYS`."""
    contracts = [factories.add_contract(n, end_on="2024-12-10") for n in (1, 2)]
    Terms.objects.update(replaced_at=timezone.now())
    return contracts


def contract_like(old, start_on, end_on):
    new = Contract.objects.get(pk=old.pk)
    new.pk, new.start_on, new.bill_from, new.end_on = None, start_on, start_on, end_on
    return new


def terms_like(old, start_on, end_on):
    new = old.terms.first()
    new.pk, new.replaced_at, new.start_on, new.end_on = None, None, start_on, end_on
    return new


@pytest.mark.parametrize(
    ("like", "constraint"), [(contract_like, "one_contract_per_supply_point"), (terms_like, "one_terms_per_day")]
)
def test_two_ranges_are_refused_exactly_when_they_share_an_owner_and_a_day(neighbours, like, constraint):
    first, second = neighbours
    for one, other in product(RANGES, repeat=2):
        share = max(one[0], other[0]) < min(one[1] or date.max, other[1] or date.max)

        assert stored(like(first, *one), like(first, *other)) == (constraint if share else True), (one, other)
        assert stored(like(first, *one), like(second, *other)) is True

    assert stored(like(first, DAYS[1], DAYS[0])).endswith("_ends_after_start")

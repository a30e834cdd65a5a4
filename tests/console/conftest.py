import pytest
from django.contrib.auth.models import Permission, User
from django.test import Client

from tests import factories


@pytest.fixture
def staff_with(db):
    """A client signed in as a member of staff who holds just these permissions, as in `billing.view_bill`."""

    def sign_in(*permissions):
        user = User.objects.create_user(f"staff{User.objects.count()}", is_staff=True)
        for name in permissions:
            app, codename = name.split(".")
            user.user_permissions.add(Permission.objects.get(content_type__app_label=app, codename=codename))
        client = Client()
        client.force_login(user)
        return client

    return sign_in


@pytest.fixture
def catalog(db, today):
    today("2024-12-28")
    factories.load_catalog()


@pytest.fixture
def billed(catalog):
    """A contract with its bill for December 2024."""
    contract = factories.add_contract(1)
    factories.add_reading(contract)
    factories.bill_now()
    return contract


@pytest.fixture
def held(catalog):
    """A contract whose bill for December 2024 waits for usage."""
    contract = factories.add_contract(2)
    factories.bill_now()
    return contract

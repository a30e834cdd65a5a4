"""Members of staff who are signed in. The test settings ask for no second step unless a test turns that on."""

from django.conf import settings
from django.contrib.auth.models import Group, User
from django.test import Client

from kenshin.console.access.roles import ADMINISTRATOR


def member(*roles, username=None, **fields):
    """A member of staff with these roles, as in "tariff editor" or `ADMINISTRATOR`."""
    username = username or f"staff{User.objects.count()}"
    user = User.objects.create_user(username, is_staff=True, is_superuser=ADMINISTRATOR in roles, **fields)
    user.groups.set(Group.objects.get(name=role) for role in roles if role != ADMINISTRATOR)
    return user


def client_of(user):
    client = Client()
    client.force_login(user)
    client.user = user
    return client


def client_for(*roles, **fields):
    """A client signed in as a new member of staff, who is its `user`."""
    return client_of(member(*roles, **fields))


def sign_in(page, live_server, user):
    """Sign a browser in without going through the form."""
    name = settings.SESSION_COOKIE_NAME
    page.context.add_cookies([{"name": name, "value": client_of(user).cookies[name].value, "url": live_server.url}])

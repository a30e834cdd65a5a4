"""What an administrator does to the accounts of staff. Nobody but its owner ever knows a password."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common.refusal import Refusal
from kenshin.console.access.roles import ADMINISTRATOR, ROLES
from kenshin.contracts.visibility import SALES_AGENT


def add_member(*, by: User, username: str, last_name: str, first_name: str, email: str, roles: Collection[str]) -> User:
    with _administering(by):
        if User.objects.filter(username__iexact=username).exists():
            raise Refusal("name_taken", _("This user name is taken. Choose another."), place=("username",))
        _check(roles)
        names = {"last_name": last_name, "first_name": first_name}
        member = User.objects.create_user(
            username, email.lower(), is_staff=True, is_superuser=ADMINISTRATOR in roles, **names
        )
        _set_groups(member, roles)
        return member


def edit_member(*, by: User, member: User, last_name: str, first_name: str, email: str, roles: Collection[str]) -> None:
    with _administering(by):
        _check(roles)
        if ADMINISTRATOR not in roles:
            _not_oneself(by, member)
        member.last_name, member.first_name, member.email = last_name, first_name, email.lower()
        member.is_superuser = ADMINISTRATOR in roles
        member.save(update_fields=["last_name", "first_name", "email", "is_superuser"])
        _set_groups(member, roles)


def deactivate(*, by: User, member: User) -> None:
    """The password goes too, so that no old session or link comes back to life with the account."""
    with _administering(by):
        _not_oneself(by, member)
        member.is_active = False
        member.set_unusable_password()
        member.save(update_fields=["is_active", "password"])


def reset_password(*, by: User, member: User) -> None:
    """End the member's password, sessions and earlier links. One who was deactivated is active again."""
    with _administering(by):
        _not_oneself(by, member)
        member.is_active = True
        member.set_unusable_password()
        member.save(update_fields=["is_active", "password"])


def reset_second_step(*, by: User, member: User) -> None:
    with _administering(by):
        _not_oneself(by, member)
        Authenticator.objects.filter(user=member).delete()


def password_link(member: User) -> str:
    """The path at which the member chooses a password, once."""
    key = {"uidb36": user_pk_to_url_str(member), "key": default_token_generator.make_token(member)}
    return reverse("account_reset_password_from_key", kwargs=key)


@contextmanager
def _administering(by: User) -> Iterator[None]:
    # One at a time, and read afresh: two administrators who remove each other must not leave none.
    with transaction.atomic():
        locks.STAFF.take()
        if not User.objects.filter(pk=by.pk, is_superuser=True, is_active=True).exists():
            raise Refusal("not_administrator", _("Only an administrator can change staff. Ask one to do it."))
        yield


def _not_oneself(by: User, member: User) -> None:
    if by.pk == member.pk:
        raise Refusal("own_account", _("You cannot take away your own access. Ask another administrator."))


def _check(roles: Collection[str]) -> None:
    for alone in (SALES_AGENT, "auditor"):
        if alone in roles and len(set(roles)) > 1:
            message = _("The role %(role)s cannot be combined with another. Choose it alone, or leave it out.")
            raise Refusal("role_conflict", message % {"role": ROLES[alone].label}, place=("roles",))


def _set_groups(member: User, roles: Collection[str]) -> None:
    member.groups.set(Group.objects.filter(name__in=roles))

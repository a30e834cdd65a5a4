"""Customers' logins. There is one for each mail address, made when somebody first asks for a link to that address."""

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.common import _allowances
from kenshin.common.broker import wake
from kenshin.common.refusal import Refusal
from kenshin.contracts.logins import login_name
from kenshin.contracts.models import Customer
from kenshin.contracts.operations.customers import add_note, update_customer
from kenshin.notifications.documents import Block, Document, Facts, Link, Paragraph
from kenshin.portal.frame.mail import may_mail, send_now
from kenshin.portal.frame.ownership import customers_at


def login_at(address: str) -> User | None:
    return User.objects.filter(username=login_name(address)).first()


def make_login(address: str) -> User:
    """It has no password, and sees nothing until `confirm_mailbox`."""
    defaults = {"email": address.lower(), "password": make_password(None)}
    return User.objects.get_or_create(username=login_name(address), defaults=defaults)[0]


def confirm_mailbox(user: User) -> None:
    EmailAddress.objects.update_or_create(user=user, email=user.email, defaults={"verified": True, "primary": True})


def ask_for_link(address: str, language: str = "") -> None:
    """A worker looks the address up, so neither the answer nor the time it takes says whether it is a customer's.

    Beyond the hour's allowance nothing is queued, and nothing is said.
    """
    if _allowances.PASSWORD_LINKS.take(address):
        _queue_link(address, language)


def _queue_link(address: str, language: str) -> None:
    wake("kenshin.portal.tasks.send_password_link", address, language or get_language())


def send_link(address: str) -> None:
    """Mail a link that sets the password, if a customer has this address."""
    customer = customers_at(address).first()
    if customer is None or not may_mail(address) or not (user := make_login(customer.email)).is_active:
        return
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    url = settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=key)
    if user.has_usable_password():
        title, opening = _("Choose a new password"), _("Open this link to choose a new password for My page.")
    else:
        title = _("Start using My page")
        opening = _("Open this link and choose a password. You can then see your bills and usage at any time.")
    caution = _("The link works once, for %(hours)s hours. If you did not ask for it, you need do nothing.")
    blocks: list[Block] = [
        Paragraph(opening),
        Link(_("Choose a password"), url),
        Paragraph(caution % {"hours": settings.PASSWORD_RESET_TIMEOUT // 3600}, small=True),
    ]
    references = Facts([(_("Email"), user.email)])
    send_now(Document(title, blocks), address=customer.email, name=customer.name, references=references)


@transaction.atomic
def help_in(customer: Customer, *, afresh: bool, by: str) -> None:
    """Send a caller the link. `afresh` ends every session too, and leaves the mailbox as the only way in."""
    if not customer.email:
        raise Refusal("missing_value", _("This customer has no email address. Enter one first."))
    if not may_mail(customer.email):
        refuse_in_rehearsal()
    if afresh and (user := login_at(customer.email)):
        Authenticator.objects.filter(user=user).delete()
        user.set_unusable_password()
        user.save(update_fields=["password"])
        add_note(customer=customer, text=_("Removed the password and two-step sign-in of My page."), by=by)
    # An allowance of their own, so that a stranger who uses up the other cannot keep staff from helping.
    _allowances.PASSWORD_LINKS_BY_STAFF.take_or_refuse(customer.email)
    _queue_link(customer.email, customer.language)


@transaction.atomic
def change_address(*, customers: list[Customer], old: User, address: str) -> User | None:
    """Give the customers a new mail address, and move the old login's password and second step to it.

    Returns the new login, or None if the address has a login already, which keeps its own password.
    """
    for customer in customers:
        update_customer(customer, email=address)
    heir = make_login(address)
    inherits = heir.is_active and not heir.has_usable_password()
    if inherits:
        heir.password = old.password
        heir.save(update_fields=["password"])
        Authenticator.objects.filter(user=old).update(user=heir)
        confirm_mailbox(heir)
    old.set_unusable_password()  # Which also ends its other sessions.
    old.save(update_fields=["password"])
    return heir if inherits else None

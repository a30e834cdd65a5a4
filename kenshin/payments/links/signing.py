"""A link names a bill and its own last day, and is signed. Nothing is stored, so making one costs no query."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.signing import b64_encode
from django.utils.crypto import constant_time_compare, salted_hmac

from kenshin.payments.cards import gateway
from kenshin.payments.models import CollectionSettings


class PayLink(NamedTuple):
    number: str
    last_day: date

    @property
    def token(self) -> str:
        text = f"{self.number}.{self.last_day:%Y%m%d}"
        return f"{text}.{_signature(text)}"

    @property
    def path(self) -> str:
        return f"/pay/{self.token}/"

    @property
    def url(self) -> str:
        return f"{settings.SITE_URL}{self.path}"


def _signature(text: str) -> str:
    return b64_encode(salted_hmac("kenshin.pay-link", text, algorithm="sha256").digest()[:18]).decode()


def read_token(token: str) -> PayLink | None:
    """The link, expired or not, if it is one of ours."""
    text, _dot, signature = token.rpartition(".")
    if not constant_time_compare(signature, _signature(text)):
        return None
    number, _dot, day = text.rpartition(".")
    return PayLink(number, date.fromisoformat(day))


def link_maker(*, today: date) -> Callable[[str, date], PayLink] | None:
    """A function from a bill's number and due date to its link. None if the page would offer no way to pay."""
    agreed = CollectionSettings.current()
    if not (gateway.enabled() or agreed.takes_slips):
        return None
    return lambda number, due_on: PayLink(number, max(due_on, today) + timedelta(days=agreed.link_days))

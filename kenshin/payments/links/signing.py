"""A link names a bill and its own last day, and is signed. Nothing is stored, so making one costs no query."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.signing import b64_encode
from django.utils.crypto import constant_time_compare, salted_hmac

from kenshin.payments.models import CollectionSettings
from kenshin.payments.owing import ways_by_hand

_ALL = "all."


class PayLink(NamedTuple):
    number: str
    last_day: date

    @property
    def token(self) -> str:
        return _signed(f"{self.number}.{self.last_day:%Y%m%d}")

    @property
    def path(self) -> str:
        return f"/pay/{self.token}/"

    @property
    def url(self) -> str:
        return f"{settings.SITE_URL}{self.path}"


class OverdueLink(PayLink):
    """For all that the bill's customer has overdue on the day that it is opened."""

    __slots__ = ()

    @property
    def token(self) -> str:
        return _signed(f"{_ALL}{self.number}.{self.last_day:%Y%m%d}")


def _signed(text: str) -> str:
    return f"{text}.{_signature(text)}"


def _signature(text: str) -> str:
    return b64_encode(salted_hmac("kenshin.pay-link", text, algorithm="sha256").digest()[:18]).decode()


def read_token(token: str) -> PayLink | None:
    """The link, expired or not, if it is one of ours."""
    text, _dot, signature = token.rpartition(".")
    if not constant_time_compare(signature, _signature(text)):
        return None
    number, _dot, day = text.rpartition(".")
    kind = OverdueLink if number.startswith(_ALL) else PayLink
    return kind(number=number.removeprefix(_ALL), last_day=date.fromisoformat(day))


def link_maker(*, today: date) -> Callable[[str, date], PayLink] | None:
    """A function from a bill's number and due date to its link. None if the page would offer no way to pay."""
    if not ways_by_hand():
        return None
    agreed = CollectionSettings.current()
    return lambda number, due_on: PayLink(number, max(due_on, today) + timedelta(days=agreed.link_days))

"""The one exception by which an operation says no. Each door shows it in its own way."""

from typing import NoReturn

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.utils.translation import gettext as _

Place = tuple[str | int, ...]
MAX_REASON = 2000


class Refusal(Exception):
    """A stable `code`, and a translated sentence that gives the cause and the way forward.

    `place` is the field or key path at fault, and `line` its line in a file, where there is one.
    """

    def __init__(self, code: str, message: object, *, place: Place = (), line: int | None = None) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = str(message)
        self.place = place
        self.line = line

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def raise_refusal(index: int, refusal: Refusal) -> NoReturn:
    """The `on_refusal` of a caller that wants a batch to stop at its first refusal."""
    raise refusal


def save_valid(instance: models.Model) -> None:
    """Save a row after the checks that a form would make, and refuse it with the first that fails."""
    try:
        instance.full_clean()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Refusal("invalid_value", messages[0], place=() if field == NON_FIELD_ERRORS else (field,)) from error
    instance.save()


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise Refusal("reason_required", _("This is kept on record. Say why."), place=("reason",))
    if len(reason) > MAX_REASON:
        message = _("This is longer than %(limit)s characters. Shorten it.")
        raise Refusal("too_long", message % {"limit": MAX_REASON}, place=("reason",))

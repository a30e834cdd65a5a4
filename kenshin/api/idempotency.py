"""A write that is sent again with its `Idempotency-Key` is answered again, and not done again."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response

from kenshin.api.errors import Unreadable
from kenshin.api.models import KeptAnswer, Token
from kenshin.common import locks

KEPT_FOR = timedelta(hours=24)
KEY = r"^[!-~]{1,255}$"


@transaction.atomic
def once(write: Callable[[], Response], *, token: Token, key: str | None, asked: object) -> Response:
    """`asked` is all that makes the request what it is. A refused write changed nothing, so its key stays free."""
    if key is None:
        return write()
    if not re.fullmatch(KEY, key):
        message = _("An Idempotency-Key has 1 to 255 ASCII characters and no space. A UUID will do.")
        raise Unreadable(400, "invalid_idempotency_key", message)
    fingerprint = hashlib.sha256(json.dumps(asked, sort_keys=True).encode()).hexdigest()
    locks.API_REQUEST.of(token.pk, key).take()  # A twin waits here until the first has committed its answer.
    answers = KeptAnswer.objects.filter(token=token, key=key)
    if kept := answers.filter(kept_at__gt=timezone.now() - KEPT_FOR).first():
        if kept.fingerprint != fingerprint:
            message = _("This Idempotency-Key was used for another request. Give each request a key of its own.")
            raise Unreadable(409, "idempotency_key_reused", message)
        return Response(json.loads(kept.body), kept.status, headers={"Idempotent-Replayed": "true"})
    response = write()
    answers.delete()
    body = JSONRenderer().render(response.data).decode()
    KeptAnswer.objects.create(token=token, key=key, fingerprint=fingerprint, status=response.status_code, body=body)
    return response


def forget_old_answers() -> None:
    KeptAnswer.objects.filter(kept_at__lte=timezone.now() - KEPT_FOR).delete()

"""One connection to the mail server, and what its answers mean."""

import re
import smtplib
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from django.core.mail.backends.smtp import EmailBackend

from kenshin.common.text import one_line
from kenshin.notifications.models import Attempt

Outcome = Attempt.Outcome
_GO_AHEAD, _CLOSING = 354, 421
_NO_SUCH_MAILBOX = re.compile(r"\b5\.1\.1\b")
# Many servers save their objections to us for the recipient or the data, and give them the same codes.
_ABOUT_US = re.compile(
    r"^53[0458]|\b5\.1\.[78]\b|relay|sender|authenticat|not verified|client host|sending (quota|limit)", re.IGNORECASE
)


class ServerFault(Exception):
    """The server would take no mail from us, whoever it was for."""


class Answer(NamedTuple):
    outcome: Outcome
    reply: str
    about_us: bool = False


class Connection:
    """Opened when first needed, kept for message after message, and opened again if the server hangs up."""

    def __init__(self) -> None:
        self._smtp: smtplib.SMTP | None = None

    def open(self) -> smtplib.SMTP:
        if not self._smtp:
            backend = EmailBackend()
            try:
                backend.open()
                assert backend.connection
                backend.connection.ehlo_or_helo_if_needed()
            except (OSError, UnicodeError) as error:
                with suppress(OSError):
                    backend.close()
                raise ServerFault(_describe(error)) from error
            self._smtp = backend.connection
        return self._smtp

    def close(self) -> None:
        if smtp := self._smtp:
            self._smtp = None
            with suppress(OSError):
                smtp.putcmd("QUIT")  # Not waiting for the reply, which a broken connection would never give.
            smtp.close()

    def send(
        self, message: bytes, *, sender: str, recipient: str, before_data: Callable[[], None] = lambda: None
    ) -> Answer:
        try:
            try:
                code, text = self._envelope(sender, recipient)
            except OSError:  # Servers drop connections that are old or idle. Nothing has been sent yet.
                self.close()
                code, text = self._envelope(sender, recipient)
            if code // 100 == 2:
                before_data()
                code, text = self._data(message)
        except smtplib.SMTPResponseException as error:
            self.close()
            return _judge(_describe(error), recipient)
        except OSError as error:
            self.close()
            return Answer(Outcome.DEFERRED, _describe(error))
        if code // 100 == 2:
            return Answer(Outcome.SENT, _reply(code, text))
        try:
            self.open().rset()
        except OSError:
            self.close()
        return _judge(_reply(code, text), recipient)

    def _data(self, message: bytes) -> tuple[int, bytes]:
        """As `SMTP.data`, without its slow search for lines that begin with a dot. The message ends in CRLF."""
        smtp = self.open()
        code, text = smtp.docmd("DATA")
        if code != _GO_AHEAD:
            raise smtplib.SMTPDataError(code, text)
        smtp.send(message.replace(b"\n.", b"\n..") + b".\r\n")
        return smtp.getreply()

    def _envelope(self, sender: str, recipient: str) -> tuple[int, bytes]:
        smtp = self.open()
        code, text = smtp.docmd(f"MAIL FROM:<{sender}>")
        if code // 100 == 2:
            code, text = smtp.docmd(f"RCPT TO:<{recipient}>")
        elif code != _CLOSING:
            raise ServerFault(_reply(code, text))
        if code == _CLOSING:
            raise smtplib.SMTPResponseException(code, text)
        return code, text


def _judge(reply: str, recipient: str) -> Answer:
    if not reply.startswith("5"):
        return Answer(Outcome.DEFERRED, reply)
    words = reply.replace(recipient, "")
    if _ABOUT_US.search(words) and not _NO_SUCH_MAILBOX.search(words):
        return Answer(Outcome.DEFERRED, reply, about_us=True)
    return Answer(Outcome.REJECTED, reply)


def _reply(code: int, text: bytes | str) -> str:
    return one_line(f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}")[:500]


def _describe(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        return _reply(error.smtp_code, error.smtp_error)
    return one_line(str(error))[:500] or type(error).__name__

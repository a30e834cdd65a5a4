"""A real SMTP server on loopback, which keeps what it accepts and can be told to misbehave."""

import asyncio
import email
import email.policy
import socket

import pytest

from kenshin.runtime.smtp_server import serving


class Server:
    """`at_sender`, `at_recipient` and `at_data` are functions of an address, which return a reply or None to accept."""

    def __init__(self):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.envelopes, self.connections = [], set()
        self.at_sender = self.at_recipient = self.at_data = lambda address: None
        self.delay = 0
        # After this many messages, the next is taken but gets no reply for as long as this is not None.
        self.stall_after = None

    @property
    def messages(self):
        return [email.message_from_bytes(each.content, policy=email.policy.default) for each in self.envelopes]

    @property
    def recipients(self):
        return [address for each in self.envelopes for address in each.rcpt_tos]

    async def handle_MAIL(self, server, session, envelope, address, options):
        self.connections.add(session.peer)
        if reply := self.at_sender(address):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if reply := self.at_recipient(address):
            return reply
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        await asyncio.sleep(self.delay)
        if reply := self.at_data(envelope.rcpt_tos[0]):
            return reply
        self.envelopes.append(envelope)
        while self.stall_after is not None and len(self.envelopes) > self.stall_after:
            await asyncio.sleep(0.01)
        return "250 OK"


def text_of(message):
    return message.get_body(["plain"]).get_content()


@pytest.fixture
def smtp(settings):
    """This process sends to it. Give other processes `EMAIL_URL=smtp.url`."""
    server = Server()
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_CONFIGURED = "127.0.0.1", server.port, True
    with serving(server.listener, server):
        yield server

"""An SMTP server on an inherited socket, until its standard input ends. NOOP reports its tally and clears it."""

import socket
import sys
from typing import Any

from kenshin.runtime.smtp_server import serving


class Tally:
    messages = size = 0

    async def handle_DATA(self, server: object, session: object, envelope: Any) -> str:
        self.messages += 1
        self.size += len(envelope.content)
        return "250 OK"

    async def handle_NOOP(self, *_details: object) -> str:
        reply = f"250 {self.messages} {self.size}"
        self.messages = self.size = 0
        return reply


if __name__ == "__main__":
    with serving(socket.socket(fileno=int(sys.argv[1])), Tally()):
        sys.stdin.read()

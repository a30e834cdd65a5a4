"""An SMTP server on a thread of this process, for the demo's mailbox and for tests."""

import asyncio
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from aiosmtpd.smtp import SMTP


@contextmanager
def serving(listener: socket.socket, handler: object) -> Iterator[None]:
    """`handler` has aiosmtpd's `handle_DATA` and its like. The listener is closed at the end."""
    stop = threading.Event()

    async def serve() -> None:
        loop = asyncio.get_running_loop()
        server = await loop.create_server(lambda: SMTP(handler, hostname="localhost", loop=loop), sock=listener)
        while not stop.is_set():
            await asyncio.sleep(0.05)
        server.close()

    thread = threading.Thread(target=lambda: asyncio.run(serve()), daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()

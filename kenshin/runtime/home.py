"""The data folder. Naming a path in it creates nothing, so that loading the settings leaves no trace."""

import fcntl
import hashlib
import os
import re
import secrets
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal

# Leaves room for a socket's name within the limit of about 100 bytes, and needs no quoting in an address.
_FIT_FOR_SOCKETS = re.compile(r"[\w./-]{1,70}", re.ASCII)


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def from_environment(cls) -> "Home":
        return cls(Path(os.environ.get("KENSHIN_HOME") or platformdirs.user_data_dir("kenshin")).expanduser().resolve())

    @property
    def short_path(self) -> Path:
        """The name by which clients reach the sockets in this folder: its own, or else a link that `prepare` makes."""
        if _FIT_FOR_SOCKETS.fullmatch(str(self.path)):
            return self.path
        # Not TMPDIR, which may itself be too long.
        return Path(f"/tmp/kenshin-{os.geteuid()}") / hashlib.sha256(bytes(self.path)).hexdigest()[:16]

    @property
    def database_socket_folder(self) -> Path:
        return self.short_path / "postgres"

    @property
    def broker_socket(self) -> Path:
        return self.short_path / "broker.sock"

    def prepare(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        link = self.short_path
        if link == self.path:
            return
        link.parent.mkdir(mode=0o700, exist_ok=True)
        folder = link.parent.lstat()
        if not stat.S_ISDIR(folder.st_mode) or folder.st_uid != os.geteuid() or folder.st_mode & 0o077:
            message = _("%(path)s is open to other users. Remove it, or give KENSHIN_HOME a short, plain path.")
            raise Refusal("unsafe_folder", message % {"path": link.parent})
        with suppress(FileExistsError):
            link.symlink_to(self.path)

    def remove_link(self) -> None:
        if self.short_path != self.path:
            self.short_path.unlink(missing_ok=True)

    def secret_key(self) -> str:
        """This home's key, made on first use. Of several processes that make one at once, the first wins."""
        file = self.path / "secret_key"
        if not file.exists():
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile("w", dir=self.path) as draft, suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                file.hardlink_to(draft.name)
        return file.read_text().strip()

    @contextmanager
    def open(self, name: str) -> Iterator[int]:
        """The descriptor of a private file to lock or append to."""
        descriptor = os.open(self.path / name, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o600)
        try:
            yield descriptor
        finally:
            os.close(descriptor)


def try_lock(descriptor: int) -> bool:
    """Take a file's lock unless it is held. The kernel frees it when its last holder ends, however that happens."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True

"""`make keep-release`: keep today's surface, a backup and what is found in it, under the package's version."""

import shutil
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from tests.release import kept
from tests.release.backup.home import NOT_SECRET, new_home


def add(release):
    if release.exists():
        sys.exit(f"Release {release.name} is kept already, and never changes. Raise the version in pyproject.toml.")
    with tempfile.TemporaryDirectory() as scratch:  # So that a failure leaves no half-made release.
        draft = Path(scratch, "draft")
        (draft / kept.IMPORTED).mkdir(parents=True)
        _write(draft)
        shutil.copytree(draft, release, copy_function=shutil.copyfile)
    print(f"Kept release {release.name} in {release}. Commit that folder.")


def _write(folder):
    with new_home() as server:
        from django.conf import settings

        from kenshin.runtime import database
        from tests.factories import command
        from tests.release import surface
        from tests.release.backup import findings, story

        (settings.HOME.path / "secret_key").write_text(NOT_SECRET)
        with database.ready(server):
            story.tell(folder / kept.IMPORTED)
            command("backup", folder / kept.BACKUP)
            found = findings.find(today=story.LAST_DAY, exports=story.EXPORTS, imported=folder / kept.IMPORTED)
            (folder / kept.EXPECTED).write_text(kept.as_json(found) + "\n", encoding="utf-8")
            (folder / kept.SURFACE).write_text(surface.as_text(surface.of_today()), encoding="utf-8")


if __name__ == "__main__":
    add(kept.FOLDER / metadata.version("kenshin"))

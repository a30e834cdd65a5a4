"""Restore a kept release's backup and migrate it, and write what is found in it as JSON."""

import json
import sys
from pathlib import Path

from tests.release import kept
from tests.release.backup.home import new_home

release = Path(sys.argv[1])
with new_home() as server:
    from kenshin.runtime import database
    from tests.factories import command
    from tests.release.backup.findings import find

    command("restore", release / kept.BACKUP)
    with database.ready(server):
        expected = kept.expected_of(release)
        found = find(today=expected["today"], exports=expected["exports"], imported=release / kept.IMPORTED)
print(json.dumps(found))

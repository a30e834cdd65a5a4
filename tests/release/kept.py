"""Where each release's files are kept."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent / "releases"
SURFACE, BACKUP, EXPECTED, IMPORTED = "surface.txt", "backup.zip", "expected.json", "imported"


def releases():
    return sorted(folder for folder in FOLDER.iterdir() if folder.is_dir())


def expected_of(release):
    return json.loads((release / EXPECTED).read_text(encoding="utf-8"))


def corrected_of(release):
    """Reports whose open month the release had wrong, as an upgrade puts them right. See docs/releases.md."""
    return json.loads(FOLDER.with_name("corrected.json").read_text(encoding="utf-8")).get(release.name, {})


def as_json(value, depth=0):
    """JSON with one record on each line."""
    if depth == 3 or not value or not isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    margin = " " * depth
    if isinstance(value, list):
        items = [as_json(one, 3) for one in value]
    else:
        items = [f"{as_json(key)}: {as_json(one, depth + 1)}" for key, one in value.items()]
    opening, closing = "[]" if isinstance(value, list) else "{}"
    return f"{opening}\n" + ",\n".join(f"{margin} {item}" for item in items) + f"\n{margin}{closing}"

"""What issued bills depend on stays as it is. docs/formats.md says what to do instead of changing it."""

import ast
import hashlib
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest
from pylopdf_fonts_jp import sans_path

from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.kinds.base import Kind

ROOT = Path(__file__).parents[3]
FORMATS = ROOT / "kenshin/billing/formats"
# As `sha256sum` writes it.
FROZEN = {
    ROOT / name: digest
    for digest, name in map(str.split, Path(__file__).with_name("frozen.sha256").read_text().splitlines())
}
BEFORE_AN_UPGRADE = """
Mailed bills are not stored. They are printed again and checked against a digest, and another Typst or font gives other
bytes, so every bill mailed so far would be refused as attachment_differs. Before changing a version, store those
attachments: see "Upgrading Typst or the font" in docs/formats.md.
"""


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_no_frozen_file_is_edited():
    edited = [str(path.relative_to(ROOT)) for path, digest in FROZEN.items() if sha256(path) != digest]
    assert not edited, "Issued bills depend on these. Undo the edit, and add a format: see docs/formats.md."


def test_every_file_of_a_format_is_frozen():
    files = {path for path in FORMATS.rglob("*") if path.suffix in (".py", ".typ", ".txt", ".svg", ".toml")}
    unlisted = files - FROZEN.keys() - {FORMATS / "__init__.py"}
    assert not unlisted, "Add these to frozen.sha256: see docs/formats.md."


def test_a_frozen_file_uses_only_frozen_files_and_the_models():
    allowed = {module_of(path) for path in FROZEN} | {"kenshin.billing.models", "kenshin.tariffs.models"}
    libraries = {"holidays", "pylopdf_fonts_jp", "typst"} | sys.stdlib_module_names
    for path in FROZEN:
        if path.suffix == ".typ":
            names = [line.split('"')[1] for line in path.read_text().splitlines() if line.startswith("#import")]
            files = {(ROOT / f"kenshin{name}" if name[0] == "/" else path.parent / name).resolve() for name in names}
            assert files <= FROZEN.keys(), path
        for node in ast.walk(ast.parse(path.read_text())) if path.suffix == ".py" else ():
            for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
                source = getattr(node, "module", alias.name)
                assert source.split(".")[0] in libraries or {source, f"{source}.{alias.name}"} & allowed, (path, source)


def test_a_bill_is_the_only_attachment_that_is_printed_again():
    again = {name for name, kind in all_kinds().items() if type(kind).render_attachment is not Kind.render_attachment}
    assert again == {"bill_ready"}, "Store the new attachment, or give it frozen formats: see docs/formats.md."


@pytest.mark.parametrize(("name", "pinned"), [("typst", "0.15.2"), ("pylopdf-fonts-jp", "0.1.1")])
def test_typst_and_the_font_are_pinned_to_the_versions_that_bills_were_printed_with(name, pinned):
    required = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert f"{name}=={pinned}" in required, BEFORE_AN_UPGRADE
    assert version(name) == pinned, BEFORE_AN_UPGRADE


def test_the_font_folder_holds_the_same_fonts():
    """Typst is given the whole folder, so a bold face added to it would change the headings."""
    fonts = {path.name: sha256(path)[:16] for path in sans_path().parent.rglob("*.[ot]t[fc]")}
    assert fonts == {"NotoSansJP-Regular.otf": "dff723ba59d57d13", "NotoSerifJP-Regular.otf": "2c9a12dbd4f2408c"}, (
        BEFORE_AN_UPGRADE
    )

import re
from random import Random

import pytest
from django.db import transaction

from kenshin.billing.book import BOOK
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.tariffs.catalog.document import open_document
from kenshin.tariffs.catalog.loader import BUNDLED, load_catalog
from tests.factories import FIXTURES, command, with_file
from tests.support.stored import outcome

TEXT = BUNDLED.read_text(encoding="utf-8")
VALUES = [
    "0",
    "-1",
    "1e400",
    "nan",
    "inf",
    "true",
    '""',
    '"\\u0000"',
    "[]",
    "{}",
    "[[]]",
    "[{}]",
    "{ a = 1 }",
    "07:00:00",
]
VALUES += ["0001-01-01", "9999-12-31", "2024-12-01T00:00:00Z", "9" * 30, f'"{"あ" * 3000}"', "0.001", '"standard-s"']


def test_a_catalog_saved_by_notepad_or_with_bare_prices_stores_the_same(db, tmp_path):
    bare = re.sub(r'= "(-?\d+(\.\d+)?)"', r"= \1", TEXT)
    ways = [TEXT.replace("\n", "\r\n").encode(encoding) for encoding in ["utf-8-sig", "utf-16", "cp932"]]
    ways += [bare.encode()]
    ways += [re.sub(r"(?m)^(\w+) = ", "\u3000\\1\xa0=\u3000", TEXT).encode()]
    expected = outcome("load_catalog", BUNDLED)
    assert bare != TEXT and expected["tariffs.PlanVersion"]

    for content in ways:
        (path := tmp_path / "catalog.toml").write_bytes(content)
        assert outcome("load_catalog", path) == expected


def test_a_wide_space_inside_a_string_is_kept(tmp_path):
    (path := tmp_path / "a.toml").write_text('# it\'s\na　= "1\\"　2"\nb = \'3　4\'\nc = """5"\n　6"""　\n')

    with open_document(path) as root:
        assert root.value == {"a": '1"　2', "b": "3　4", "c": '5"\n　6'}


def test_an_empty_catalog_is_refused(db):
    assert with_file("load_catalog", "# nothing\n", status=1).err.startswith("FILE:1: empty_file: ")


def damaged(random, text):
    lines = [line for line in text.splitlines() if line and not line.startswith("#")]
    at = random.choice([at for at, line in enumerate(lines) if "=" in line])
    match random.randrange(6):
        case 0:
            del lines[random.randrange(len(lines))]
        case 1:
            data = bytearray("\n".join(lines).encode(random.choice(["utf-8", "utf-16"])))
            data[random.randrange(len(data))] = random.randrange(256)
            return bytes(data[: random.randrange(len(data) * 2)])
        case _:
            value = random.choice([*re.finditer(r'(?<== )("[^"]*"|[\w.-]+|.*)', lines[at])])
            lines[at] = lines[at][: value.start()] + random.choice(VALUES) + lines[at][value.end() :]
    return "\n".join(lines).encode()


@pytest.mark.parametrize("name", ["bundled", "retailer", "metering", "revision", "plan-end"])
def test_a_damaged_catalog_is_loaded_or_refused_and_never_crashes(db, today, tmp_path, name):
    today("2024-12-28")
    if name != "bundled":
        command("load_catalog")
    random, codes = Random(name), set()
    for _case in range(12 if name == "bundled" else 25):
        text = TEXT if name == "bundled" else (FIXTURES / f"{name}.toml").read_text(encoding="utf-8")
        (path := tmp_path / "catalog.toml").write_bytes(damaged(random, text))
        try:
            with transaction.atomic():
                load_catalog(path, today=clock.today(), book=BOOK)
                transaction.set_rollback(True)
        except Refusal as refusal:
            codes.add(refusal.code)

    assert len(codes) > 2

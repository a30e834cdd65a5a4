import json
import random
import zipfile

import psycopg
import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction

from kenshin.common.refusal import Refusal
from kenshin.runtime import backup
from kenshin.runtime.postgres import Postgres
from tests import factories
from tests.support.services import Installation, url_of_test_database


def contents(cursor):
    """Every table's rows, and the definitions that guard them."""
    tables = [name for (name,) in cursor.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")]
    cursor.execute("SET timezone = 'UTC'")
    found = {name: sorted(cursor.execute(f"SELECT whole::text FROM {name} whole").fetchall()) for name in tables}
    for sql in [
        "SELECT tgrelid::regclass::text, tgname FROM pg_trigger WHERE NOT tgisinternal",
        "SELECT conrelid::regclass::text, conname FROM pg_constraint WHERE connamespace = 'public'::regnamespace",
        "SELECT sequencename, last_value FROM pg_sequences WHERE sequencename LIKE 'billing%'",
    ]:
        found[sql] = sorted(cursor.execute(sql).fetchall())
    return found


def test_a_backup_taken_during_work_restores_the_same_bills_notices_and_logins(
    transactional_db, kenshin, tmp_path, today, smtp
):
    today("2024-12-28")
    factories.load_examples()
    number = factories.bill_now()[0]["number"]
    factories.command("send_notices")
    factories.command("bill_pdf", number, tmp_path / "before.pdf")
    User.objects.create_superuser("boss", password="open sesame, twice")
    before = contents(connection.cursor().cursor)
    assert len(before["notifications_copy"]) == len(smtp.envelopes) > 0

    file = tmp_path / "backup.zip"
    source = Installation(tmp_path, home="source")
    with transaction.atomic():
        factories.add_contract(11)
        source.run("backup", file, DATABASE_URL=url_of_test_database())
        transaction.set_rollback(True)
    assert file.stat().st_mode & 0o077 == 0

    with Postgres(kenshin.home).in_use():
        kenshin.run("restore", file)
        with psycopg.connect(host=str(kenshin.home.database_socket_folder), user="kenshin") as restored:
            assert contents(restored.cursor()) == before
        checks = [kenshin.start("audit"), kenshin.start("bill_pdf", number, "after.pdf")]
        assert [check.wait().returncode for check in checks] == [0, 0]
        assert "home_not_empty" in kenshin.run("restore", file, status=1).stderr
    assert (tmp_path / "after.pdf").read_bytes() == (tmp_path / "before.pdf").read_bytes()
    assert kenshin.home.secret_key() == source.home.secret_key()


def write(path, sql, **manifest):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(backup.MANIFEST, json.dumps({"format": 1, "version": "9", "migrations": []} | manifest))
        archive.writestr(backup.SQL, sql)
    return path


def refusal_of(path):
    with pytest.raises(Refusal) as refused:
        backup.restore(path, on_progress=lambda done, total: None)
    return refused.value.code


def test_a_backup_that_is_cut_off_or_altered_anywhere_in_its_data_is_refused(tmp_path):
    seeded = random.Random(1)
    whole = write(tmp_path / "good", seeded.randbytes(5000).hex()).read_bytes()
    damaged = [b"", b"not a backup", *(whole[: seeded.randrange(len(whole))] for _ in range(50))]
    for at in seeded.sample(range(200, len(whole) - 200), 100):
        damaged.append(whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1 :])

    for content in damaged:
        (tmp_path / "bad").write_bytes(content)
        assert refusal_of(tmp_path / "bad") == "damaged_backup"


@pytest.mark.parametrize("manifest", [{"format": 2}, {"migrations": [["billing", "9999_future"]]}])
def test_a_later_releases_backup_is_refused(tmp_path, manifest):
    assert refusal_of(write(tmp_path / "later", "", **manifest)) == "backup_too_new"


def test_a_restore_that_fails_part_way_leaves_the_database_as_it_was(transactional_db, tmp_path):
    tables = connection.introspection.table_names()

    assert refusal_of(write(tmp_path / "odd", "CREATE TABLE half (a int); SELECT 1/0;\n" * 9999)) == "database_error"
    assert connection.introspection.table_names() == tables

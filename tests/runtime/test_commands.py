import os
import signal
import socket
import stat

import psutil
import psycopg
import pytest

from kenshin.runtime.postgres import Postgres
from tests.support.services import Installation, alive, url_of_test_database, wait_until

QUERY = "from kenshin.common.db import fetch; print(*fetch({!r})[0])"
ADD_A_GROUP_AND_STAY = "import time; Group.objects.create(name='kept'); print('added', flush=True); time.sleep(600)"


def shell(code):
    return "shell", "--verbosity=0", "--command", code


@pytest.fixture
def fresh(tmp_path):
    """No home yet, and an awkward path for it: too long for a socket, with spaces, below a private folder."""
    tmp_path.chmod(0o700)
    installation = Installation(tmp_path, home=f"検針 data, {'long ' * 25}/home")
    yield installation
    installation.close()


def test_commands_at_once_on_a_fresh_home_share_one_private_server_and_the_last_stops_it(fresh):
    sql = (
        "SELECT count(*) - count(DISTINCT (app, name)), current_setting('fsync'), current_setting('server_encoding'),"
        " current_setting('listen_addresses') = '' FROM django_migrations"
    )
    code = f"{QUERY.format(sql)}; from django.conf import settings; print(settings.SECRET_KEY)"

    commands = [command.wait() for command in [fresh.start(*shell(code)) for _ in range(2)]]

    assert {(each.stdout, each.stderr) for each in commands} == {(f"0 on UTF8 True\n{fresh.home.secret_key()}\n", "")}
    assert not fresh.database_is_running()
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (fresh.folder, fresh.home.path, Postgres(fresh.home).data)]
    assert modes == [0o700] * 3
    assert stat.S_IMODE((fresh.home.path / "secret_key").stat().st_mode) == 0o600


def test_the_next_command_recovers_what_was_committed_before_everything_was_killed(kenshin):
    command = kenshin.start(*shell(ADD_A_GROUP_AND_STAY))
    command.wait_for_output("added")
    server = command.descendants()
    command.stop(signal.SIGKILL)
    os.killpg(Postgres(kenshin.home).pid(), signal.SIGKILL)

    assert kenshin.run(*shell("print(Group.objects.filter(name='kept').count())")).stdout == "1\n"
    assert not alive(server)
    assert not kenshin.database_is_running()


def test_the_server_outlives_the_command_that_started_it_while_another_uses_it(kenshin):
    first = kenshin.start(*shell(ADD_A_GROUP_AND_STAY))
    first.wait_for_output("added")
    postgres = Postgres(kenshin.home)
    server = psutil.Process(postgres.pid())

    with postgres.in_use():
        assert first.stop().returncode == 128 + signal.SIGTERM
        assert alive([server])

    wait_until(lambda: not alive([server]))
    assert first.stderr == ""


def test_help_leads_with_our_commands_and_makes_no_home(fresh):
    text = fresh.run("help").stdout

    assert text.index("serve") < text.index("createsuperuser") < text.index("makemigrations")
    assert " export_corrections " in text
    assert not fresh.home.path.exists()


def test_a_home_of_another_major_version_is_refused_and_left_as_it_is(fresh):
    version = Postgres(fresh.home).data / "PG_VERSION"
    version.parent.mkdir(parents=True)
    version.write_text("16\n")

    refusal = fresh.run("clearsessions", status=1).stderr

    assert refusal.startswith("wrong_database_version:") and "PostgreSQL 16" in refusal
    assert [path for path in fresh.home.path.rglob("*") if path.is_file()] == [version]


@pytest.mark.parametrize(
    ("variables", "cure"),
    [
        ({"KENSHIN_TODAY": "tomorrow"}, "Write a date such as"),
        ({"DATABASE_URL": "mysql://kenshin:hush@localhost/kenshin"}, "Write it as postgres://"),
        ({"KENSHIN_HOME": "/dev/null/home"}, "Set KENSHIN_HOME"),
    ],
)
def test_a_bad_variable_gets_one_line_with_the_cure(fresh, variables, cure):
    command = fresh.run("clearsessions", status=1, **variables)

    (line,) = command.stderr.splitlines()
    assert cure in line and "hush" not in line
    assert command.stdout == ""


def test_an_unreachable_database_gets_one_line_with_the_cure(fresh):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"postgres://kenshin@127.0.0.1:{closed.getsockname()[1]}/kenshin"
        (line,) = fresh.run("clearsessions", status=1, DATABASE_URL=url).stderr.splitlines()

    assert line.startswith("database_unreachable:") and "DATABASE_URL" in line


def test_an_operator_s_own_database_is_used_but_never_migrated_unasked(fresh, db, settings):
    empty = f"postgres://kenshin@/postgres?host={settings.HOME.database_socket_folder}"

    refusal = fresh.run("clearsessions", status=1, DATABASE_URL=empty).stderr
    name = fresh.run(*shell(QUERY.format("SELECT current_database()")), DATABASE_URL=url_of_test_database()).stdout

    assert refusal.endswith("Run: kenshin migrate\n")
    with psycopg.connect(empty) as connection:
        assert connection.execute("SELECT to_regclass('django_migrations')").fetchone() == (None,)
    assert name.startswith("test_kenshin")
    assert not fresh.home.path.exists()


def test_japanese_is_printed_where_the_locale_has_none(kenshin):
    assert kenshin.run(*shell(r"print('\u691c\u91dd')"), PYTHONIOENCODING="ascii").stdout == "検針\n"

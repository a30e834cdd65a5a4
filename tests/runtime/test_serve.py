import signal
import socket
from contextlib import suppress
from urllib.request import ProxyHandler, build_opener

import psutil
import psycopg
from celery import Celery

from kenshin.runtime.postgres import Postgres
from tests.support.services import Installation, alive, child, wait_until


def status_of(url):
    with suppress(OSError), build_opener(ProxyHandler({})).open(url, timeout=30) as response:
        return response.status


def worker_answers(home):
    app = Celery(broker=f"redis+socket://{home.broker_socket}", set_as_current=False, fixups=[])
    with app.connection_for_write() as connection:
        return app.control.ping(timeout=1, limit=1, connection=connection)


def database_answers(home):
    with suppress(psycopg.OperationalError), psycopg.connect(host=str(home.database_socket_folder), user="kenshin"):
        return True


def test_serve_restarts_whatever_dies_and_ctrl_c_leaves_no_process(kenshin):
    server = kenshin.serve()
    assert server.stdout == f"Staff console: {server.url}/console/\n"
    assert "kenshin createsuperuser" in server.stderr
    assert status_of(f"{server.url}/static/admin/css/base.css") == 200
    assert kenshin.run("serve", "--port", "0", status=1).stderr.startswith("already_serving:")
    wait_until(lambda: worker_answers(kenshin.home))
    first = server.descendants()

    killed = {word: child(server, word) for word in ("gunicorn", "unixsocket", "--schedule", "postgres")}
    for process in killed.values():
        process.kill()

    wait_until(lambda: all(child(server, word) not in (None, process) for word, process in killed.items()))
    wait_until(lambda: database_answers(kenshin.home))
    wait_until(lambda: status_of(f"{server.url}/console/") == 200)
    wait_until(lambda: worker_answers(kenshin.home))
    second = server.descendants()
    assert server.stop(signal.SIGINT).returncode == 0
    assert not alive(first + second)


def test_when_serve_is_killed_its_children_go_and_the_next_command_takes_over_the_database(kenshin):
    server = kenshin.serve()
    everything = server.descendants()
    postgres = psutil.Process(Postgres(kenshin.home).pid())

    server.stop(signal.SIGKILL)

    wait_until(lambda: set(alive(everything)) <= {postgres, *postgres.children()})
    kenshin.run("clearsessions")
    wait_until(lambda: not alive(everything))


def test_a_port_in_use_is_refused_before_anything_starts(tmp_path):
    kenshin = Installation(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        refusal = kenshin.run("serve", "--port", port, status=1).stderr

    assert refusal.startswith(f"port_in_use: Port {port} is in use.")
    assert not kenshin.home.path.exists()


def test_the_demo_keeps_off_real_data_prints_a_working_login_and_leaves_nothing(tmp_path, page):
    kenshin = Installation(tmp_path)
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    real = {"DATABASE_URL": f"postgres://kenshin@/real?host={tmp_path}", "REDIS_URL": f"redis+socket://{tmp_path}/real"}
    try:
        demo = kenshin.serve("demo", TMPDIR=str(scratch), **real)
        url, name, password = demo.wait_for_output(r"(http\S+)\s+User name: (\S+)\s+Password: (\S+)").groups()
        page.goto(url)
        page.fill("input[name=login]", name)
        page.fill("input[name=password]", password)
        with page.expect_navigation():
            page.press("input[name=password]", "Enter")
        assert page.url == url
        page.goto("about:blank")
        everything = demo.descendants()

        assert demo.stop().returncode == 0
    finally:
        kenshin.close()

    assert not alive(everything)
    assert not list(scratch.glob("kenshin-*"))
    assert not kenshin.home.path.exists()

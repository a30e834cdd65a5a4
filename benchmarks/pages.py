"""How quickly pages answer on a built book, from the real web server over loopback."""

import socket
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from random import Random
from typing import NamedTuple
from urllib.parse import quote

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.models import User
from django.test import Client

from benchmarks import book
from benchmarks.harness import heading, show
from kenshin.common.calendar import DAY
from kenshin.console.access.second_step import PASSED
from kenshin.contracts.models import Contract
from kenshin.portal.accounts import logins
from kenshin.runtime.children import web_server_command
from kenshin.runtime.supervisor import Child, supervised

SAMPLES, CLIENTS, SECONDS = 40, 4, 15


class Visitor(NamedTuple):
    contract: Contract
    bill: str
    cookie: str


Path = Callable[[Visitor], str]


def _search(text: Callable[[Contract], str]) -> Path:
    return lambda who: f"/console/search/?q={quote(text(who.contract))}"


def _at(pattern: str) -> Path:
    return lambda who: pattern.format(contract=who.contract.pk, customer=who.contract.customer_id, bill=who.bill)


_LISTS = "customers contracts bills holds runs applications payments receipts debits debts corrections notices history"
CONSOLE: dict[str, Path] = {
    "dashboard": _at("/console/"),
    "search: name": _search(lambda contract: contract.customer.name),
    "search: two kana": _search(lambda contract: contract.customer.kana[:2]),
    "search: phone": _search(lambda contract: contract.customer.phone),
    "search: mail address": _search(lambda contract: contract.customer.email),
    "search: supply point": _search(lambda contract: contract.supply_point.number),
    "search: no match": _search(lambda contract: f"該当なし{contract.pk}"),
    "customer": _at("/console/customers/{customer}/"),
    "bill": _at("/console/bills/{bill}/"),
    **{f"list of {name}": _at(f"/console/{name}/") for name in _LISTS.split()},
}
PORTAL: dict[str, Path] = {
    "front page": _at("/"),
    "home": _at("/my/{contract}/"),
    "bills": _at("/my/{contract}/bills/"),
    "bill": _at("/my/bills/{bill}/"),
    "usage": _at("/my/{contract}/usage/"),
    "usage by day": _at("/my/{contract}/usage/days/"),
    "best plan": _at("/my/{contract}/best-plan/"),
    "inbox": _at("/my/{contract}/inbox/"),
}


def pages(size: int) -> None:
    heading(f"Pages, {size:,} contracts: 95th percentile of {SAMPLES} requests, each for another customer")
    book.settle_down()
    visitors, staff = [_visitor(id_) for id_ in Random(1).sample(range(1, size + 1), SAMPLES)], _staff_cookie()
    with _server() as port:
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            for side, paths in [("console", CONSOLE), ("portal", PORTAL)]:
                for name, path in paths.items():
                    asked = [(path(who), staff if side == "console" else who.cookie) for who in visitors]
                    _warm(port, *asked[0])
                    connection.close()  # The server may have dropped it meanwhile. The next request reopens it.
                    times = [_get(connection, *each) * 1000 for each in asked]
                    slow = statistics.quantiles(times, n=20, method="inclusive")[-1]
                    show(f"{side}, {name}", f"{slow:.0f} ms", f"median {statistics.median(times):.0f}")
        served = _load(port, visitors, seconds=SECONDS)
    show(f"portal pages in turn, {CLIENTS} clients", f"{served / SECONDS:.0f} requests/s", f"{served:,} with no error")


def _visitor(contract_id: int) -> Visitor:
    contract = Contract.objects.select_related("customer", "supply_point").get(pk=contract_id)
    user = logins.make_login(contract.customer.email)
    logins.confirm_mailbox(user)
    return Visitor(contract, contract.bills.latest("month").pk, _cookie(user))


def _staff_cookie() -> str:
    user, _new = User.objects.get_or_create(username="benchmark", is_staff=True, is_superuser=True)
    second_step, _new = Authenticator.objects.get_or_create(user=user, type=Authenticator.Type.TOTP, data={})
    return _cookie(user, **{PASSED: second_step.pk})


def _cookie(user: User, **values: object) -> str:
    client = Client()
    client.force_login(user)
    session = client.session
    session.update(values)
    session.save()
    return f"{settings.SESSION_COOKIE_NAME}={session.session_key}"


@contextmanager
def _server() -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        today = {"KENSHIN_TODAY": str(book.MEASURED + DAY)}
        command = web_server_command(listener)
        with supervised([Child("web server", command, environment=today, descriptors=[listener.fileno()])]):
            yield listener.getsockname()[1]


def _get(connection: HTTPConnection, path: str, cookie: str) -> float:
    """The seconds until the page has come, through a search's redirect to its only match."""
    started = time.perf_counter()
    connection.request("GET", path, headers={"Cookie": cookie})
    response = connection.getresponse()
    response.read()
    if response.status == 302 and response.headers["Location"].startswith("/console/customers/"):
        _get(connection, response.headers["Location"], cookie)
    elif response.status != 200:
        raise SystemExit(f"{path} answered {response.status}")
    return time.perf_counter() - started


def _warm(port: int, path: str, cookie: str) -> None:
    """Each of the server's processes compiles a page's templates once, which is not what is measured."""

    def visit(_number: int) -> None:
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            _get(connection, path, cookie)

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(visit, range(2 * CLIENTS)))


def _load(port: int, visitors: list[Visitor], *, seconds: float) -> int:
    def browse(seed: int) -> int:
        random, served = Random(seed), 0
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            _get(connection, "/", "")
            deadline = time.monotonic() + seconds
            while time.monotonic() < deadline:
                who = random.choice(visitors)
                _get(connection, random.choice(list(PORTAL.values()))(who), who.cookie)
                served += 1
        return served

    with ThreadPoolExecutor(CLIENTS) as pool:
        return sum(pool.map(browse, range(CLIENTS)))

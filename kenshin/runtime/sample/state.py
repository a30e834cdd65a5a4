"""What the steps hand on to each other."""

import csv
import io
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple, NoReturn

from django.db import connection

from kenshin.common.calendar import add_months, month_of
from kenshin.common.imports import Importer, Report, run_import
from kenshin.common.refusal import Refusal

MONTHS = 13


class Login(NamedTuple):
    role: str
    path: str
    username: str
    password: str


class Habit(NamedTuple):
    """The names of the shapes of a supply point's days, and its usage on a mild day."""

    weekday: str
    weekend: str
    mild_wh: float


@dataclass
class Sample:
    today: date
    customers: int
    random: Random = field(default_factory=Random)
    logins: list[Login] = field(default_factory=list)
    # The supply points and days for which the meter sent no half-hours.
    silent_days: set[tuple[str, date]] = field(default_factory=set)
    # By supply point. One that is not here is a household, whose usage goes by its amperes.
    habits: dict[str, Habit] = field(default_factory=dict)
    # The days on which a direct debit was requested.
    debits_requested: set[date] = field(default_factory=set)
    # The first of the month in which the retailer took over its book.
    first_month: date = field(init=False)

    def __post_init__(self) -> None:
        self.first_month = add_months(month_of(self.today), -MONTHS - 1)

    def add_login(self, *, role: str, path: str, username: str) -> Login:
        """A login with a new random password, to be printed when the demo is up. The caller creates its user."""
        password = "-".join(secrets.token_hex(2) for _ in range(4))
        self.logins.append(Login(role, path, username, password))
        return self.logins[-1]


def analyze() -> None:
    """The tables grow faster than autovacuum notices, and query plans would suffer."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def import_rows(importer: Importer, name: str, rows: Sequence[Mapping[str, object]], *, today: date) -> None:
    """Import the rows as a CSV file."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list({column: None for row in rows for column in row}))
    writer.writeheader()
    writer.writerows(rows)
    import_file(importer, name, text.getvalue().encode(), today=today)


def import_file(importer: Importer, name: str, content: bytes, *, today: date) -> None:
    """A refused row is a fault in the sample, so it stops the demo."""

    def refuse(line: int, refusal: Refusal) -> NoReturn:
        raise ValueError(f"{name}:{line}: {refusal.code}: {refusal.message}")

    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        run_import(importer, path, report=Report(name, on_problem=refuse), today=today)

from argparse import ArgumentParser
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common import clock, commands
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Application, Customer
from kenshin.privacy import retention
from kenshin.privacy.erasing import erase
from kenshin.privacy.people import person_numbered


class Command(commands.Command):
    help = "List those whose retention period is over. With --confirm, erase their personal data for good."

    def add_arguments(self, parser: ArgumentParser) -> None:
        who = parser.add_mutually_exclusive_group(required=True)
        who.add_argument("numbers", nargs="*", default=[], help="customer numbers, or application numbers")
        who.add_argument("--due", action="store_true", help="everyone whose data may be erased today")
        parser.add_argument("--confirm", action="store_true", help="erase; without this, nothing is changed")

    def handle(self, *args: Any, numbers: list[str], confirm: bool, **options: Any) -> None:
        today, done, refused = clock.today(), 0, 0
        for number in dict.fromkeys(numbers or _due(today)):
            try:
                person = person_numbered(number)
                if confirm:
                    erase(person, today=today, by="erase_customers")
                elif refusal := retention.refusal_to_erase(person, today=today):
                    raise refusal
            except Refusal as error:
                self.stderr.write(f"{number}: {error}")
                refused += 1
            else:
                self.stdout.write(person.number)
                done += 1
        summary = _("Erased: %(count)s.") if confirm else _("Can be erased: %(count)s. Add --confirm to erase them.")
        self.note(summary % {"count": f"{done:,}"})
        if refused:
            raise SystemExit(1)


def _due(today: date) -> Iterator[str]:
    yield from retention.due(Customer, today=today).values_list("number", flat=True)
    # A customer who is due takes their applications along.
    applications = retention.due(Application, today=today)
    with_customer = retention.due(Customer, today=today).values("pk")
    yield from (each.number for each in applications.exclude(customer__in=with_customer).only("pk").iterator())

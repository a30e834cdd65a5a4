from typing import Any

from kenshin.common import clock, commands
from kenshin.payments.dunning.ladder import advance


class Command(commands.Command):
    help = "Take the dunning steps that are due. send_notices then tells the customers."

    def handle(self, *args: Any, **options: Any) -> None:
        for rung, count in advance(today=clock.today()).items():
            self.stdout.write(f"{rung.label}: {count}")

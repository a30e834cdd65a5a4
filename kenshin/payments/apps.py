from datetime import date
from typing import Any

from django.apps import AppConfig


class PaymentsConfig(AppConfig):
    name = "kenshin.payments"

    def ready(self) -> None:
        from kenshin.billing.debts import bills_to_spare

        bills_to_spare.connect(_spare)


def _spare(*, customer_id: int, today: date, **signal: Any) -> list[str]:
    from kenshin.payments.dunning.queries import no_ground

    return list(no_ground(today).filter(customer=customer_id).values_list("pk", flat=True))

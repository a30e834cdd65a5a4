from datetime import date
from typing import Any

from django.apps import AppConfig


class PaymentsConfig(AppConfig):
    name = "kenshin.payments"

    def ready(self) -> None:
        from kenshin.billing.debts import bills_to_spare, debits_waiting_wanted
        from kenshin.contracts.signals import cards_brought_over, payment_methods_wanted, saved_cards_wanted

        bills_to_spare.connect(_spare)
        debits_waiting_wanted.connect(_debits_waiting)
        payment_methods_wanted.connect(_methods)
        saved_cards_wanted.connect(_saved_cards)
        cards_brought_over.connect(_bring_cards_over)


def _spare(*, customer_id: int, today: date, **signal: Any) -> list[str]:
    from kenshin.payments.dunning.queries import no_ground

    return list(no_ground(today).filter(customer=customer_id).values_list("pk", flat=True))


def _debits_waiting(*, customer_ids: list[int], **signal: Any) -> list[str]:
    from kenshin.payments.models import Debit

    waiting = Debit.objects.filter(contract__customer__in=customer_ids, status=Debit.Status.WAITING)
    return list(waiting.values_list("bill", flat=True))


def _methods(**signal: Any) -> list[str]:
    from kenshin.payments.ways import methods_to_offer

    return list(methods_to_offer())


def _saved_cards(*, customer_ids: list[int], **signal: Any) -> dict[int, tuple[str, str]]:
    from kenshin.payments.cards._brought_over import saved_cards

    return saved_cards(customer_ids)


def _bring_cards_over(*, cards: dict[int, tuple[str, str]], today: date, **signal: Any) -> object:
    from kenshin.payments.cards._brought_over import bring_over

    return bring_over(cards, today=today)

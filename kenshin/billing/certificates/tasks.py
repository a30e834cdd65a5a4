from celery import shared_task

from kenshin.billing import certificates


@shared_task
def count_billed_kwh() -> None:
    certificates.count_billed()
